"""A quick test of which vehicles are worth trying for a trip. It holds where no stop is a shortcut."""

import math
from bisect import bisect_left
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

from solver.model.day import Day
from solver.model.drives import Site
from solver.model.timetable import SAME_TIME_MIN, Activity, Timetable
from solver.rules.cost import drive_cost


class _Slack(NamedTuple):
    """By the windows alone: how early the vehicle could leave each activity, and how late reach it."""

    leaves: list[float]
    due: list[float]


_slacks: WeakKeyDictionary[Timetable, _Slack] = WeakKeyDictionary()


def least_detour(day: Day, vehicle: str, request: str) -> float:
    """What fetching the rider would add to this vehicle's driving at least: ∞ where it has no time to."""
    if (stored := day.timetables.get(vehicle)) is None:
        return 0.0
    if stored not in _slacks:
        _slacks[stored] = _slack(day, (*stored.past[-1:], *stored.ahead))
    timetable, (leaves, due) = day.timetable(vehicle), _slacks[stored]
    place, pickup, ahead = day.requests[request].pickup, day.trips[request].pickup, timetable.ahead
    first, least = len(due) - len(ahead), math.inf
    for k in range(bisect_left(due, pickup.earliest, lo=first), len(due)):
        after = ahead[k - first]
        before, free = (
            (ahead[k - first - 1].place, leaves[k - 1]) if k > first else (timetable.place, -math.inf)
        )
        if (free := max(free, timetable.ready) - SAME_TIME_MIN) > pickup.deadline:
            break
        time = max(pickup.earliest, free + day.travel.minutes(before, place))
        # A break is taken wherever the vehicle stands, so the leg after it stands for both.
        if after.kind == "break" or time > pickup.deadline:
            continue
        if time + pickup.service + day.travel.minutes(place, after.place) <= due[k]:
            a, via, b = Site(before), Site(place), Site(after.place)
            least = min(least, drive_cost(day, a, via) + drive_cost(day, via, b) - drive_cost(day, a, b))
    return least


def _slack(day: Day, activities: tuple[Activity, ...]) -> _Slack:
    stops = [day.trips[a.request].stop(a.kind) if a.request else None for a in activities]
    steps = [
        day.travel.minutes(a.place, b.place) + (a.service if a.request else 0)
        for a, b in pairwise(activities)
    ]
    starts: list[float] = []
    due: list[float] = []
    for k, (activity, stop) in enumerate(zip(activities, stops, strict=True)):
        reached = starts[-1] + steps[k - 1] if k else -math.inf
        starts.append(min(activity.time, max(reached, stop.earliest) if stop else reached))
    for k, stop in reversed(list(enumerate(stops))):
        onward = due[-1] - steps[k] if due else math.inf
        due.append(min(onward, max(stop.deadline, activities[k].time) + SAME_TIME_MIN if stop else math.inf))
    leaves = [start + (stop.service if stop else 0) for start, stop in zip(starts, stops, strict=True)]
    return _Slack(leaves, due[::-1])
