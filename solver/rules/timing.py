"""Puts times to a stop order. The kernel holds the rule itself."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from solver.kernel import _native
from solver.kernel.instance import compile_problem
from solver.model.day import Day
from solver.model.problem import Trip, VehicleType
from solver.model.timetable import NOISE_MIN, Activity, Order, Timetable, Vehicle, break_at
from solver.rules.breaks import due_breaks, rested_at_home, sent_home, stretches, taken_at
from solver.rules.carriers import barriers
from solver.rules.seats import overloads
from solver.travel.matrices import place_key


def with_orders(day: Day, orders: Mapping[str, Order]) -> Day:
    return day.with_timetables([timed(day, day.timetable(name), order) for name, order in orders.items()])


def timed(day: Day, timetable: Timetable, order: Order) -> Timetable:
    """The timetable's past, followed by these stops and the breaks that they need.

    An order that breaks limits is timed too.
    """
    timetable = rested_at_home(timetable) if order else timetable
    vehicle, past = timetable.vehicle, timetable.past
    if not past and not order:
        return Timetable(vehicle, now=day.minute)
    if order or _may_rest_before_going_home(timetable):
        ahead = list(_ahead(day, timetable, order))
    else:
        leaves = past[-1].departure
        end = leaves + day.minutes(timetable.place, vehicle.home)
        ahead = [Activity("return", None, vehicle.home, leaves, end, end)]
    activities = with_boarding(day, vehicle, [*past, *ahead])
    return Timetable(vehicle, activities[: len(past)], activities[len(past) :], day.minute)


def onward(day: Day, timetable: Timetable) -> VehicleType:
    """The vehicle as a type of its own, which starts where and when its future does."""
    timetable = rested_at_home(timetable)
    kind = replace(timetable.vehicle.type, count=1, earliest=timetable.ready)
    if not timetable.past:
        return kind
    *_, (stretch_began, _) = stretches(timetable, timetable.past)
    return replace(
        kind,
        start=place_key(timetable.place, day.travel.source),
        latest=min(kind.latest, timetable.start + kind.max_duration),
        max_duration=math.inf,
        breaks=tuple(due for due in due_breaks(timetable) if taken_at(due, timetable.past) is None),
        under_way=True,
        worked=max(0.0, timetable.ready - stretch_began - NOISE_MIN),
    )


def with_boarding(day: Day, vehicle: Vehicle, activities: Iterable[Activity]) -> tuple[Activity, ...]:
    """Says of each pickup whether its rider may board."""
    in_service = vehicle.name not in day.out_of_service
    aboard: dict[str, Trip] = {}
    marked = []
    for activity in activities:
        if activity.request and activity.kind == "pickup":
            aboard[activity.request] = day.trips[activity.request]
            allowed = in_service and not barriers(day.requests[activity.request], vehicle)
            may_board = allowed and not overloads(list(aboard.values()), vehicle.type, day.settings.risk)
            if may_board != activity.may_board:
                activity = activity._replace(may_board=may_board)
        elif activity.request and activity.kind == "dropoff":
            del aboard[activity.request]
        marked.append(activity)
    return tuple(marked)


def _may_rest_before_going_home(timetable: Timetable) -> bool:
    kind = timetable.vehicle.type
    return bool(kind.breaks or kind.max_work < math.inf) and not (timetable.aboard or sent_home(timetable))


def _ahead(day: Day, timetable: Timetable, order: Order) -> Iterator[Activity]:
    timing = _timing(day, timetable, order)
    times, breaks = timing.times, timing.breaks
    place, sets_off = timetable.place, times[0][1]
    waiting = timetable.past[-1] if timetable.past and timetable.past[-1].kind == "waypoint" else None
    for k, (arrival, time) in enumerate(times[1:]):
        for after, start, end in breaks:
            if after == k:
                yield break_at(place, start, end)
                sets_off, waiting = end, None
        if k == len(order):
            yield Activity("return", None, timetable.vehicle.home, sets_off, arrival, time)
            return
        request, kind = order[k]
        place = day.requests[request].stop(kind)
        if waiting and not day.minutes(waiting.place, place):
            sets_off = arrival = waiting.arrival  # It is waiting there already.
        service = day.trips[request].stop(kind).service
        yield Activity(kind, request, place, sets_off, arrival, time, service)
        sets_off, waiting = time + service, None


def _timing(day: Day, timetable: Timetable, order: Order) -> _native.Timetable:
    # A vehicle with nothing left to do has not waited for the present to go home.
    kind = onward(day, timetable if order else replace(timetable, now=-math.inf))
    numbers = {request: i for i, request in enumerate(dict.fromkeys(request for request, _ in order))}
    problem = day.problem([day.trips[request] for request in numbers], [kind])
    nodes = [numbers[request] + len(numbers) * (kind == "dropoff") for request, kind in order]
    # Timing reads the stated windows, so the kernel need not look for shortcuts.
    return compile_problem(replace(problem, metric=True)).timetable(0, nodes)
