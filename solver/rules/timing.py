"""Puts times to a stop order. The kernel holds the rule itself."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from solver.kernel.instance import compile_problem
from solver.model.day import Day
from solver.model.problem import Trip, VehicleType
from solver.model.timetable import Activity, Order, Timetable, Vehicle
from solver.rules.seats import overloads
from solver.travel.matrices import place_key


def with_orders(day: Day, orders: Mapping[str, Order]) -> Day:
    return day.with_timetables([timed(day, day.timetable(name), order) for name, order in orders.items()])


def timed(day: Day, timetable: Timetable, order: Order) -> Timetable:
    """The timetable's past, followed by these stops. An order that breaks limits is timed too."""
    vehicle, past = timetable.vehicle, timetable.past
    if not past and not order:
        return Timetable(vehicle, now=day.minute)
    if order:
        ahead = list(_ahead(day, timetable, order))
    else:
        leaves = past[-1].departure
        end = leaves + day.minutes(timetable.place, vehicle.home)
        ahead = [Activity("return", None, vehicle.home, leaves, end, end)]
    activities = with_boarding(day, vehicle, [*past, *ahead])
    return Timetable(vehicle, activities[: len(past)], activities[len(past) :], day.minute)


def onward(day: Day, timetable: Timetable) -> VehicleType:
    """The vehicle as a type of its own, which starts where and when its future does."""
    kind = replace(timetable.vehicle.type, count=1, earliest=timetable.ready)
    if not timetable.past:
        return kind
    return replace(
        kind,
        start=place_key(timetable.place, day.travel.source),
        latest=min(kind.latest, timetable.start + kind.max_duration),
        max_duration=math.inf,
        under_way=True,
    )


def with_boarding(day: Day, vehicle: Vehicle, activities: Iterable[Activity]) -> tuple[Activity, ...]:
    """Says of each pickup whether its rider may board."""
    in_service = vehicle.name not in day.out_of_service
    aboard: dict[str, Trip] = {}
    marked = []
    for activity in activities:
        if activity.request and activity.kind == "pickup":
            aboard[activity.request] = day.trips[activity.request]
            may_board = in_service and not overloads(list(aboard.values()), vehicle.type, day.settings.risk)
            if may_board != activity.may_board:
                activity = activity._replace(may_board=may_board)
        elif activity.request and activity.kind == "dropoff":
            del aboard[activity.request]
        marked.append(activity)
    return tuple(marked)


def _ahead(day: Day, timetable: Timetable, order: Order) -> Iterator[Activity]:
    times = _times(day, timetable, order)
    before = timetable.past[-1] if timetable.past else None
    sets_off = times[0][1]
    for k, ((request, kind), (arrival, time)) in enumerate(zip(order, times[1:-1], strict=True)):
        place = day.requests[request].stop(kind)
        if not k and before and before.kind == "waypoint" and not day.minutes(before.place, place):
            sets_off = arrival = before.arrival  # It is waiting there already.
        service = day.trips[request].stop(kind).service
        yield Activity(kind, request, place, sets_off, arrival, time, service)
        sets_off = time + service
    yield Activity("return", None, timetable.vehicle.home, sets_off, *times[-1])


def _times(day: Day, timetable: Timetable, order: Order) -> Sequence[tuple[float, float]]:
    """The arrival and the time at the start, at each stop, and at the end."""
    numbers = {request: i for i, request in enumerate(dict.fromkeys(request for request, _ in order))}
    problem = day.problem([day.trips[request] for request in numbers], [onward(day, timetable)])
    nodes = [numbers[request] + len(numbers) * (kind == "dropoff") for request, kind in order]
    return compile_problem(problem).timetable(0, nodes).times
