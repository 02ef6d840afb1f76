"""The drives and boardings that a day's reports have timed."""

from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

from solver.documents.events import STOP_OF_EVENT
from solver.history.drives import Boarding, History, PastDrive, kinds_of
from solver.history.learning import SHORTEST_BOARDING_MIN, day_of
from solver.model.day import Day
from solver.model.timetable import Activity, same_place
from solver.report.round import nameless_place

_IN_NO_TIME = 0.2
"""Of a leg's usual minutes. One that seems quicker was reported afterwards, with its neighbours."""
_AT_ONCE = 0.8
"""A driver has no reason to dawdle where the next window opens within this share of the usual minutes."""


class _Visit(NamedTuple):
    activity: Activity
    opens: float
    reached: float
    reported: float
    left: float
    boarding: Boarding | None


def reported_history(day: Day, kinds: Collection[str] = ()) -> History:
    """Only legs between two reported stops count, and only where the vehicle had no time to spare."""
    history, all_kinds = History([], []), kinds_of(day_of(day.settings), *kinds)
    for name, timetable in day.timetables.items():
        visits = [
            _visit(day, name, activity)
            for before, activity in zip([None, *timetable.activities], timetable.activities, strict=False)
            if not (before and activity.kind == "waypoint" and same_place(before.place, activity.place))
        ]
        legs = [(k, a, b, _usual(day, a, b)) for k, (a, b) in enumerate(pairwise(visits)) if a and b]
        rushed = {k for k, a, b, usual in legs if usual > 1 and b.reached - a.reported < _IN_NO_TIME * usual}
        for k, a, b, usual in legs:
            if rushed.isdisjoint((k - 1, k, k + 1)) and b.opens <= a.left + _AT_ONCE * usual:
                start = day.clock.moment(a.left).replace(tzinfo=None)
                origin, destination = nameless_place(a.activity), nameless_place(b.activity)
                history.drives.append(PastDrive(start, b.reached - a.left, origin, destination, all_kinds))
        history.boardings.extend(
            visit.boarding
            for k, visit in enumerate(visits)
            if visit and visit.boarding and rushed.isdisjoint((k - 1, k))
        )
    return history


def _usual(day: Day, a: _Visit, b: _Visit) -> float:
    return day.drives.at(a.activity.place, b.activity.place, a.left)


def _visit(day: Day, vehicle: str, activity: Activity) -> _Visit | None:
    """A driver who reports the arrival and the pickup apart has timed the boarding. Otherwise it follows."""
    if (name := activity.request) is None:
        return None
    reports = (event for event in day.reports(name) if STOP_OF_EVENT[event.kind] == activity.kind)
    if (report := next(reports, None)) is None or report.vehicle != vehicle:
        return None
    time, opens = day.clock.minute(report.time), day.trips[name].stop(activity.kind).earliest
    arrival = day.arrival(name) if activity.kind != "dropoff" else None
    if arrival is None and activity.kind == "no_show":
        return None
    reached = day.clock.minute(arrival.time) if arrival else time
    if activity.kind == "pickup" and (minutes := time - max(reached, opens)) >= SHORTEST_BOARDING_MIN:
        boarding = Boarding(minutes, day.requests[name].wheelchairs > 0)
        return _Visit(activity, opens, reached, time, time, boarding)
    return _Visit(activity, opens, reached, time, time + activity.service, None)
