"""A quick test of which vehicles are worth trying for a trip. It holds where no stop is a shortcut."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

from solver.documents.request import Place
from solver.model.day import Day
from solver.model.drives import Site
from solver.model.timetable import SAME_TIME_MIN, Activity, Timetable
from solver.rules.cost import drive_cost


class _Slack(NamedTuple):
    """By the windows alone: how early the vehicle could leave each activity, and how late reach it."""

    leaves: list[float]
    due: list[float]


_slacks: WeakKeyDictionary[Timetable, _Slack] = WeakKeyDictionary()


class _Gap(NamedTuple):
    """A leg of a timetable, into which stops might be put."""

    before: Place
    free: float
    """The earliest that the vehicle could leave `before`."""
    after: Place
    due: float


def least_detour(day: Day, vehicle: str, request: str) -> float:
    """What carrying the rider would add to this vehicle's driving at least: ∞ where it has no time to."""
    if vehicle not in day.timetables:
        return 0.0
    trip, booked = day.trips[request], day.requests[request]
    pickup, dropoff, origin, goal = trip.pickup, trip.dropoff, booked.pickup, booked.dropoff
    minutes = day.travel.minutes
    over = min(dropoff.deadline, pickup.deadline + pickup.service + trip.max_ride) + SAME_TIME_MIN

    def has_time_to_drop(gap: _Gap, arrival: float) -> bool:
        leaves = max(arrival, dropoff.earliest) + dropoff.service
        return arrival <= over and leaves + minutes(goal, gap.after) <= gap.due

    def detour(gap: _Gap, *stops: Place) -> float:
        sites = [Site(place) for place in (gap.before, *stops, gap.after)]
        return sum(drive_cost(day, *leg) for leg in pairwise(sites)) - drive_cost(day, sites[0], sites[-1])

    least = to_fetch = math.inf
    for gap in _gaps(day, vehicle, pickup.earliest):
        if gap.free > (over if to_fetch < least else pickup.deadline):
            break
        if to_fetch < least and has_time_to_drop(gap, gap.free + minutes(gap.before, goal)):
            least = min(least, to_fetch + detour(gap, goal))
        if gap.free > pickup.deadline:
            continue
        time = max(pickup.earliest, gap.free + minutes(gap.before, origin))
        if time <= pickup.deadline and time + pickup.service + minutes(origin, gap.after) <= gap.due:
            to_fetch = min(to_fetch, detour(gap, origin))
            if has_time_to_drop(gap, time + pickup.service + minutes(origin, goal)):
                least = min(least, detour(gap, origin, goal))
    return least


def _gaps(day: Day, vehicle: str, since: float) -> Iterator[_Gap]:
    """Those ahead, in order, that need not be over before that minute."""
    if (stored := day.timetables[vehicle]) not in _slacks:
        _slacks[stored] = _slack(day, (*stored.past[-1:], *stored.ahead))
    timetable, (leaves, due) = day.timetable(vehicle), _slacks[stored]
    ahead, ready = timetable.ahead, timetable.ready
    first = len(due) - len(ahead)
    for k in range(bisect_left(due, since, lo=first), len(due)):
        # A break is taken wherever the vehicle stands, so the leg after it stands for both.
        if (after := ahead[k - first]).kind != "break":
            before, free = (
                (ahead[k - first - 1].place, leaves[k - 1]) if k > first else (timetable.place, ready)
            )
            yield _Gap(before, max(free, ready) - SAME_TIME_MIN, after.place, due[k])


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
