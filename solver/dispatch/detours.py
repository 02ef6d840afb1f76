"""A quick test of which vehicles are worth trying for a trip, over the whole fleet at once."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from solver.model.day import Day
from solver.model.drives import SITE_COLUMNS, Site, site_row
from solver.model.problem import Trip
from solver.model.timetable import NOISE_MIN, SAME_TIME_MIN, Activity, Timetable
from solver.travel.matrices import Table

_Rows = NDArray[np.intp]
_BEFORE, _AFTER = slice(SITE_COLUMNS), slice(SITE_COLUMNS, 2 * SITE_COLUMNS)
_FREE, _DUE, _SPARE, _BUSY, _SERVICE = range(2 * SITE_COLUMNS, 2 * SITE_COLUMNS + 5)


class _Gaps(NamedTuple):
    """The legs of a timetable, into which stops might be put. A break is part of the leg after it."""

    rows: Table
    """Each has its two sites; how early the vehicle could leave the one (`_FREE`) and how late reach the
    other (`_DUE`); how much longer those on board may ride (`_SPARE`); the minutes of driving and service
    until it arrives (`_BUSY`); and the `_SERVICE` there."""
    free: list[float]
    due: list[float]
    fixed_until: list[float]
    """From then on, the vehicle may have begun the leg, or stand elsewhere than at its first site."""


_known: WeakKeyDictionary[Timetable, _Gaps] = WeakKeyDictionary()


def least_detours(day: Day, vehicles: Sequence[str], request: str) -> Table:
    """What carrying the rider would add to each vehicle's cost at least: ∞ where it has no time to.

    It is −∞ where nothing can be said: for a vehicle not in use, or one for which a stop is a shortcut.
    """
    trip = day.trips[request]
    over = min(trip.dropoff.deadline, trip.pickup.deadline + trip.pickup.service + trip.max_ride)
    in_use = [k for k, name in enumerate(vehicles) if name in day.timetables]
    least = np.full(len(vehicles), -math.inf)
    least[in_use] = math.inf
    if found := [_gaps_between(day, vehicles[k], trip.pickup.earliest, over) for k in in_use]:
        owners = np.repeat(in_use, list(map(len, found)))
        np.minimum.at(least, owners, _least_by_gap(day, request, np.concatenate(found), owners))
    return least


def _least_by_gap(day: Day, request: str, gaps: Table, owners: _Rows) -> Table:
    """With the pickup in that gap."""
    trip, each = day.trips[request], day.drives.between
    pickup, dropoff = trip.pickup, trip.dropoff
    origin, goal = (np.array([site_row(site)]) for site in day.drives.sites(day.requests[request]))
    before, after = gaps[:, _BEFORE], gaps[:, _AFTER]
    leg, direct = each(before, after), each(origin, goal)
    to_origin, from_origin = each(before, origin), each(origin, after)
    to_goal, from_goal = each(before, goal), each(goal, after)
    boards = np.maximum(np.maximum(gaps[:, _FREE], day.minute) + to_origin.minutes, pickup.earliest)
    reachable, leaves = boards <= pickup.deadline + SAME_TIME_MIN, boards + pickup.service
    # The minutes of driving and service that take the place of the leg, for one stop and for both.
    fetching = to_origin.minutes + pickup.service + from_origin.minutes
    dropping = to_goal.minutes + dropoff.service + from_goal.minutes
    both = to_origin.minutes + pickup.service + direct.minutes + dropoff.service + from_goal.minutes
    room = leg.minutes + gaps[:, _SPARE]

    def cost(i: _Rows, j: _Rows, ride: Table, driving: Table) -> Table:
        unhindered = np.where(j > i, gaps[j, _FREE] + to_goal.minutes[j], -math.inf)
        ends = np.maximum(np.maximum(leaves[i] + ride, unhindered), dropoff.earliest)
        in_time = ends + dropoff.service + from_goal.minutes[j] <= gaps[j, _DUE]
        in_time &= _is_in_time(trip, ride, ends)
        saved = day.settings.policy.extra_ride_cost_per_min * np.maximum(direct.minutes - ride, 0)
        return np.where(in_time, driving - saved, math.inf)

    least = np.full(len(gaps), math.inf)
    i = np.flatnonzero(reachable & (both <= room))
    least[i] = cost(i, i, direct.minutes, (to_origin.cost + direct.cost + from_goal.cost - leg.cost)[i])

    fetch_cost = to_origin.cost + from_origin.cost - leg.cost
    drop_cost = to_goal.cost + from_goal.cost - leg.cost
    i = j = np.flatnonzero(reachable & (fetching <= room) & (leaves + from_origin.minutes <= gaps[:, _DUE]))
    while len(i):
        ride = from_origin.minutes[i] + gaps[j, _BUSY] - gaps[i, _BUSY] + gaps[j, _SERVICE]
        j = j + 1
        going = (j < len(gaps)) & (owners[j % len(gaps)] == owners[i])
        going &= _is_in_time(trip, ride, leaves[i] + ride)
        i, j, ride = i[going], j[going], ride[going]
        found = cost(i, j, ride + to_goal.minutes[j], fetch_cost[i] + drop_cost[j])
        least[i] = np.minimum(least[i], np.where(dropping[j] <= room[j], found, math.inf))

    quickest = np.minimum(dropping, np.where(reachable, np.minimum(fetching, both), math.inf))
    return np.where(quickest < leg.minutes - NOISE_MIN, -math.inf, least)


def _is_in_time(trip: Trip, ride: Table, ends: Table) -> NDArray[np.bool_]:
    return (ride <= trip.max_ride + SAME_TIME_MIN) & (ends <= trip.dropoff.deadline + SAME_TIME_MIN)


def _gaps_between(day: Day, vehicle: str, since: float, until: float) -> Table:
    """Those ahead that need not be over before the one minute, and can begin by the other."""
    if (gaps := _known.get(stored := day.timetables[vehicle])) is None:
        gaps = _known[stored] = _gaps(day, stored)
    first, last = bisect_left(gaps.due, since), bisect_right(gaps.free, until + SAME_TIME_MIN)
    if first >= len(gaps.due) or day.minute < gaps.fixed_until[first]:
        return gaps.rows[first:last]
    timetable = day.timetable(vehicle)
    current = len(gaps.due) - sum(activity.kind != "break" for activity in timetable.ahead)
    if current < first or current == len(gaps.due):
        return gaps.rows[max(first, current) : last]
    rows = gaps.rows[current : max(last, current + 1)].copy()
    rows[0, _BEFORE] = site_row(day.site_after(timetable.vehicle, timetable.past))
    rows[0, _FREE] = timetable.ready - SAME_TIME_MIN
    return rows


def _gaps(day: Day, timetable: Timetable) -> _Gaps:
    """The last leg of the past is among them, since the vehicle may come to wait at its end."""
    last, ahead = (
        [activity for activity in part if activity.kind != "break"]
        for part in (timetable.past, timetable.ahead)
    )
    activities = [*last[-1:], *ahead]
    sites = np.array([site_row(site) for site in (Site(timetable.vehicle.depot), *map(day.site, activities))])
    drives = day.drives.between(sites[:-1], sites[1:]).minutes
    if hours := day.drives.hours:  # A vehicle that has stood for a break drives on in other hours.
        after_break = [b for a, b in pairwise(timetable.activities) if a.kind == "break"]
        drives[[activity in after_break for activity in activities]] *= hours.least / hours.most
    opens, closes, service = np.array([_window(day, timetable, a) for a in activities]).reshape(-1, 3).T
    busy = np.cumsum(drives + service) - service
    starts = np.minimum(busy + np.maximum.accumulate(opens - busy), [a.time for a in activities])
    free = np.maximum.accumulate(np.r_[-math.inf, starts + service][:-1]) - SAME_TIME_MIN
    due = busy + np.minimum.accumulate((closes - busy)[::-1])[::-1] + SAME_TIME_MIN
    spare, boarded = np.full(len(activities), math.inf), dict[str | None, int]()
    for k, activity in enumerate(ahead, len(last[-1:])):
        if activity.kind == "pickup":
            boarded[activity.request] = k
        elif activity.request and (since := boarded.get(activity.request)) is not None:
            limit = max(day.trips[activity.request].max_ride, activity.time - activities[since].departure)
            left = limit - (busy[k] - busy[since] - service[since]) + SAME_TIME_MIN
            np.minimum(during := spare[since + 1 : k + 1], left, out=during)
    fixed_until = [*[-math.inf] * len(last[-1:]), -math.inf, *(a.sets_off for a in ahead)]
    rows = np.column_stack([sites[:-1], sites[1:], free, due, spare, busy, service])
    return _Gaps(rows, free.tolist(), due.tolist(), fixed_until)


def _window(day: Day, timetable: Timetable, activity: Activity) -> tuple[float, float, float]:
    """With its service. It is widened to the planned time, since a limit that is broken may stay so."""
    if activity.request is None:
        return -math.inf, max(timetable.vehicle.type.latest, timetable.end), 0.0
    stop = day.trips[activity.request].stop(activity.kind)
    return min(stop.earliest, activity.time), max(stop.deadline, activity.time), activity.service
