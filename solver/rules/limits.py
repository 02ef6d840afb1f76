"""How far a timetable stays inside each of its limits."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from solver.documents.request import Request, StopKind
from solver.model.day import Day
from solver.model.numbers import own_window
from solver.model.timetable import NOISE_MIN, SAME_TIME_MIN, Activity, Timetable
from solver.rules.breaks import break_slack, due_breaks, stretches
from solver.rules.carriers import barriers
from solver.rules.seats import overloads


class Margin(NamedTuple):
    """How far a timetable is inside one limit.

    `slack` is in minutes, and negative where the limit is broken. A rule without a time has −∞.
    """

    rule: str
    request: str | None
    slack: float
    position: int
    """Of the activity that it concerns, in the timetable."""
    aboard: Sequence[str] = ()
    """Those who make up a load that does not fit."""

    @property
    def broken(self) -> bool:
        return self.slack < -SAME_TIME_MIN


def broken_ahead(day: Day, timetable: Timetable) -> list[Margin]:
    """The limits that the vehicle would break from here on."""
    return [margin for margin in margins(day, timetable) if margin.position >= len(timetable.past)]


def overrun(day: Day, timetable: Timetable) -> float:
    """The minutes, summed, by which the vehicle would overrun its limits from here on."""
    ahead = (m for m in margins(day, timetable, below=-NOISE_MIN) if m.position >= len(timetable.past))
    return -sum(margin.slack for margin in ahead)


def total_overrun(day: Day, timetables: Iterable[Timetable]) -> float:
    """A vehicle with no stops left counts too: its break or its return is no less late for that."""
    return sum(overrun(day, timetable) for timetable in timetables)


def margins(day: Day, timetable: Timetable, *, below: float = -SAME_TIME_MIN) -> Iterator[Margin]:
    """The limits with less slack than `below`: by default, the broken ones.

    Being early matters only where it has happened.
    """
    return (margin for margin in _margins(day, timetable) if margin.slack < below)


def _margins(day: Day, timetable: Timetable) -> Iterator[Margin]:
    if not (activities := timetable.activities):
        return
    kind, boarded = timetable.vehicle.type, dict[str, float]()
    for k, activity in enumerate(activities):
        if boarded and kind.max_wait < math.inf and activity.time > timetable.now:
            slack = kind.max_wait - (activity.time - max(activity.arrival, timetable.now))
            if slack < 0:  # a delay shortens a wait, so one that is inside its limit is not at risk
                yield Margin("wait", None, slack, k)
        if (request := activity.request) and activity.kind == "pickup":
            boarded[request] = activity.departure
            yield from _window(day, day.requests[request], "pickup", activity, k)
            if not activity.may_board:
                for rule in overloads([day.trips[rider] for rider in boarded], kind, day.settings.risk):
                    yield Margin(rule, request, -math.inf, k, list(boarded))
                for barrier in barriers(day.requests[request], timetable.vehicle):
                    yield Margin(barrier, request, -math.inf, k)
        elif request and activity.kind == "dropoff":
            yield from _window(day, day.requests[request], "dropoff", activity, k)
            ride = activity.time - boarded.pop(request)
            yield Margin("ride_time", request, day.trips[request].max_ride - ride, k)
    if (slack := timetable.start - kind.earliest) < -SAME_TIME_MIN:
        yield Margin("shift", None, slack, 0)
    last = len(activities) - 1
    yield Margin("shift", None, kind.latest - timetable.end, last)
    yield Margin("duration", None, kind.max_duration - (timetable.end - timetable.start), last)
    for due in due_breaks(timetable):
        yield Margin("break", None, *break_slack(due, timetable))
    if kind.max_work < math.inf:
        for began, k in stretches(timetable, activities):
            yield Margin("work", None, kind.max_work - (activities[k].time - began), k)


def _window(day: Day, request: Request, kind: StopKind, activity: Activity, k: int) -> Iterator[Margin]:
    stop, time = day.trips[request.id].stop(kind), activity.time
    opens, closes = stop.earliest, stop.deadline
    if promised := kind == "pickup" and request.promised:
        opens, _, closes = own_window(day.settings, day.clock, request, kind)
    if time - opens < -SAME_TIME_MIN:
        yield Margin("early", request.id, time - opens, k)
    yield Margin("late", request.id, closes - time, k)
    if promised:
        early = time - day.clock.minute(request.promised_from, -math.inf)
        late = day.clock.minute(request.promised_until, math.inf) - time
        yield Margin("promise", request.id, early if early < -SAME_TIME_MIN else late, k)
