"""What is counted of a booking that is erased or refused: a kind and an hour, and nothing else."""

import math
from datetime import datetime
from typing import Literal, NamedTuple

from solver.model.day import Day
from solver.report.figures.trips import missed, pickup_due, was_let_down

TallyKind = Literal[
    "cancellation",
    "late_cancellation",
    "excused_cancellation",
    "no_show",
    "missed_trip",
    "denial",
    "denial_without_offer",
    "referral",
    "referral_done",
    "referral_no_show",
    "referral_missed",
]
FIGURES_OF_TALLY: dict[TallyKind, tuple[str, ...]] = {
    "cancellation": ("cancellations",),
    "late_cancellation": ("cancellations", "late_cancellations"),
    "excused_cancellation": ("cancellations", "late_cancellations"),
    "no_show": ("no_shows",),
    "missed_trip": ("no_shows", "missed_trips"),
    "denial": ("denials",),
    "denial_without_offer": ("denials", "denials_without_offer"),
    "referral": ("referred",),
    "referral_done": ("referred", "referred_completed"),
    "referral_no_show": ("referred", "referred_no_shows"),
    "referral_missed": ("referred", "referred_missed"),
}


class Tally(NamedTuple):
    kind: TallyKind
    hour: int
    """Of the pickup, on the round's clock."""


def cancellation(day: Day, request: str, now: datetime | None) -> Tally:
    """`day` still holds the request. A no-show that is cleared away stays a no-show."""
    booked = day.requests[request]
    if no_show := day.events.get((request, "no_show")):
        return Tally("missed_trip" if missed(day, booked, no_show.time) else "no_show", no_show.time.hour)
    due, minute = pickup_due(day, booked), max(day.minute, day.clock.minute(now, -math.inf))
    kind: TallyKind = "cancellation"
    if due - minute < day.settings.policy.late_cancel_min and not booked.will_call:
        kind = "excused_cancellation" if was_let_down(day, booked, minute) else "late_cancellation"
    return Tally(kind, day.clock.moment(due).hour)


def denial(wanted: datetime, *, offered: bool) -> Tally:
    """`wanted` is on the round's clock. `offered`: the rider was told of another time that would work."""
    return Tally("denial" if offered else "denial_without_offer", wanted.hour)
