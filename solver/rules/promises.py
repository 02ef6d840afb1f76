"""What a rider is promised, and when a promise is left out of the planning."""

import math
from collections.abc import Iterable
from datetime import datetime, timedelta
from weakref import WeakKeyDictionary

from solver.documents.request import Request
from solver.documents.round import Round
from solver.model.caution import caution_of
from solver.model.day import Day
from solver.model.numbers import own_window
from solver.model.timetable import SAME_TIME_MIN
from solver.rules.safe_clock import StopKey, promisable

_ROUNDING = timedelta(minutes=2 * SAME_TIME_MIN)
# A whole day is confirmed at once, and each vehicle's promises are worked out together.
_promisable: WeakKeyDictionary[Day, dict[str, dict[StopKey, tuple[float, float]]]] = WeakKeyDictionary()


def promised(day: Day, request: Request, time: datetime) -> Request:
    """The request with a promise around `time`. A pickup that is outside its own limits gets none."""
    round_, policy = day.settings, day.settings.policy
    before, after = timedelta(minutes=policy.promise_before_min), timedelta(minutes=policy.promise_after_min)
    deadline = day.clock.exact_moment(own_window(round_, day.clock, request, "pickup")[2])
    first = request.pickup.earliest or round_.start
    first, deadline = (
        max(first, request.promised_from or first),
        min(deadline, request.promised_until or deadline),
    )
    last = in_time_for_appointment(day, request, time, deadline)
    opens, closes = max(time - before, first), min(max(time + after, round_.start), last)
    if _promises_in_full(round_):
        # It keeps out of the lateness that a soft window allows, as far as its width lets it.
        on_time = max(time, request.pickup.latest or last)
        opens = max(first, min(closes, on_time) - before - after)
        closes = min(last, opens + before + after)
    if needed := _safe_promise(day, request):
        closes = min(max(closes, needed[1]), deadline)
        opens = max(first, min(closes - before - after, time, needed[0]))
    if not opens - _ROUNDING <= time <= closes + _ROUNDING:
        return request
    return request.model_copy(update={"promised_from": min(opens, closes), "promised_until": closes})


def exact_promise_width(round_: Round) -> timedelta:
    """Of a promise that opens at the very time that its caller was offered."""
    before = round_.policy.promise_before_min if _promises_in_full(round_) else 0
    return timedelta(minutes=before + round_.policy.promise_after_min)


def _promises_in_full(round_: Round) -> bool:
    return bool(round_.policy.promise_in_full or round_.risk.late_limit)


def _safe_promise(day: Day, request: Request) -> tuple[datetime, datetime] | None:
    """What a promise must cover for its route to stay within the limit on lateness, if there is one."""
    if (caution := caution_of(day.settings)) is None:
        return None
    vehicle, known = day.carriers[request.id], _promisable.setdefault(day, {})
    if vehicle not in known:
        known[vehicle] = promisable(day, day.timetable(vehicle))
    if (span := known[vehicle].get((request.id, "pickup"))) is None:
        return None
    opens, closes = span[0], span[1] + caution.buffer(0, day.trips[request.id].pickup.service)
    first, last = (round(60 * minute, 6) for minute in (opens, closes))
    return day.clock.moment(math.floor(first) / 60), day.clock.moment(math.ceil(last) / 60)


def in_time_for_appointment(day: Day, request: Request, planned: datetime, closes: datetime) -> datetime:
    """A promise's end, brought forward to the last pickup from which the drop-off is reached when due."""
    if (due := request.dropoff.latest) is None:
        return closes
    ride = day.trips[request.id].pickup.service + day.drives.direct(request)
    return min(closes, max(planned, day.clock.moment(math.floor(60 * (day.clock.minute(due) - ride)) / 60)))


def promise_is_void(old: Request, new: Request) -> bool:
    """Has an edit moved the pickup's window away from a promise that it left as it was?"""
    if (old.promised_from, old.promised_until) != (new.promised_from, new.promised_until):
        return False
    stop = new.pickup
    moved = (old.pickup.earliest, old.pickup.latest) != (stop.earliest, stop.latest)
    too_early = stop.earliest and new.promised_until and new.promised_until <= stop.earliest
    too_late = stop.latest and new.promised_from and new.promised_from >= stop.latest
    return moved and bool(too_early or too_late)


def room_outside_promise(day: Day, request: str) -> float:
    """The minutes of a pickup's own window that its promise takes away."""
    opens, _, closes = own_window(day.settings, day.clock, day.requests[request], "pickup")
    pickup = day.trips[request].pickup
    return (pickup.earliest - opens) + (closes - pickup.deadline)


def earlier_than_promised(day: Day, request: str, minute: float) -> bool:
    """Such a pickup is timed without its promise, which would hold it back."""
    return minute < day.clock.minute(day.requests[request].promised_from, -math.inf) - SAME_TIME_MIN


def waiving_early_pickups(day: Day, vehicles: Iterable[str]) -> Day:
    """Brings `waived` in line with these vehicles' timetables."""
    vehicles = set(vehicles)
    elsewhere = {r for r in day.waived if r in day.carriers and day.carriers[r] not in vehicles}
    early = {
        activity.request
        for name in vehicles & day.timetables.keys()
        for activity in day.timetables[name].activities
        if activity.request
        and activity.kind == "pickup"
        and earlier_than_promised(day, activity.request, activity.time)
    }
    return day.waiving(elsewhere | early)
