"""Turns the parts of a round into numbers. Every default of the document is filled in here."""

import math
from collections.abc import Sequence

from solver.documents.clock import Clock
from solver.documents.policy import NO_ROAD
from solver.documents.request import Request, StopKind
from solver.documents.round import Round
from solver.model.caution import caution_of, with_safe_windows
from solver.model.drives import Drives, Site
from solver.model.problem import NO_TABLE, Break, Layout, Problem, Stop, Trip, VehicleType
from solver.model.timetable import Vehicle
from solver.model.unserved import unserved_cost
from solver.travel.matrices import place_key


def make_trip(round_: Round, clock: Clock, drives: Drives, request: Request) -> Trip:
    policy = round_.policy

    def stop(kind: StopKind, site: Site) -> Stop:
        earliest, latest, deadline = own_window(round_, clock, request, kind)
        if kind == "pickup":
            earliest = max(earliest, clock.minute(request.promised_from, -math.inf))
            deadline = min(deadline, clock.minute(request.promised_until, math.inf))
        service = policy.service_at(request.stop(kind), request)
        late_cost = _given(request.late_cost_per_min, policy.late_cost_per_min)
        return Stop(drives.key(site), earliest, latest, deadline, service, late_cost)

    origin, destination = drives.sites(request)
    direct = drives.minutes(origin, destination)
    trip = Trip(
        pickup=stop("pickup", origin),
        dropoff=stop("dropoff", destination),
        party=request.load.party,
        wheelchairs=request.wheelchairs,
        max_ride=policy.longest_ride(request, direct) if direct < NO_ROAD else 0.0,
        unserved_cost=unserved_cost(policy, drives.source, request),
        private=request.private,
    )
    return with_safe_windows(trip, request, round_, drives)


def own_window(round_: Round, clock: Clock, request: Request, kind: StopKind) -> tuple[float, float, float]:
    """When service at a stop may start, is late, and is forbidden, leaving any promise aside."""
    stop, horizon = request.stop(kind), clock.minute(round_.end)
    latest = clock.minute(stop.latest, horizon)
    allowance = _given(stop.max_late_min, math.inf) if stop.window == "soft" else 0.0
    return clock.minute(stop.earliest), latest, min(latest + allowance, horizon)


def make_vehicles(round_: Round) -> dict[str, Vehicle]:
    clock, travel = round_.clock, round_.travel
    vehicles: dict[str, Vehicle] = {}
    for stated in round_.vehicles:
        home = stated.end or stated.start
        numbers = VehicleType(
            count=stated.count,
            seats=stated.seats,
            wheelchairs=stated.wheelchairs,
            start=place_key(stated.start, travel.source),
            end=place_key(home, travel.source),
            earliest=max(clock.minute(stated.available_from), clock.minute(stated.held_until, -math.inf)),
            latest=clock.minute(stated.available_until or round_.end),
            max_duration=_given(stated.max_duration_min, math.inf),
            fixed_cost=stated.fixed_cost,
            duty_cost=stated.cost_per_duty_min,
            layouts=tuple(Layout(layout.seats, layout.wheelchairs) for layout in stated.layouts),
            breaks=tuple(
                Break(clock.minute(x.earliest), clock.minute(x.latest), x.duration_min) for x in stated.breaks
            ),
            max_work=_given(stated.max_work_min, math.inf),
            break_min=stated.break_min,
            max_wait=_given(round_.policy.max_wait_min, math.inf),
        )
        features, since = frozenset(stated.features), clock.minute(stated.van_since, -math.inf)
        vehicles |= {
            name: Vehicle(name, stated.id, numbers, stated.start, home, features, since)
            for name in stated.names
        }
    return vehicles


def make_problem(
    round_: Round, drives: Drives, trips: Sequence[Trip], vehicle_types: Sequence[VehicleType]
) -> Problem:
    """As yet without tables."""
    policy = round_.policy
    return Problem(
        trips,
        vehicle_types,
        round_.risk,
        NO_TABLE,
        NO_TABLE,
        0.0,
        drives.metric,
        move_cost=policy.move_cost,
        extra_ride_cost=policy.extra_ride_cost_per_min,
        by_the_hour=drives.hours is not None,
        safe_factor=caution.factor if (caution := caution_of(round_)) else None,
        tabulator=drives.tabulator,
    )


def _given(value: float | None, default: float) -> float:
    return default if value is None else value
