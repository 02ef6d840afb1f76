"""The fewest vehicles, and the fewest seats, that serve everyone.

Both are asked of the solver through a round whose costs make its objective a count: every vehicle or unserved
request costs a multiple of one unit, and all the driving together costs a small part of one.
"""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from solver import limits
from solver.documents.plan import Plan
from solver.documents.request import Request
from solver.documents.round import Round
from solver.documents.vehicle import VehicleType
from solver.model.cabin import seats_beside, wheelchair_places
from solver.rules.seats import seats_needed
from solver.solve import Progress
from solver.studies.lab import Lab

_UNIT = 100_000
_DRIVING = _UNIT / 20
_UNSERVED_UNITS = 10


class FewestVehicles(NamedTuple):
    counts: dict[str, int]
    """By vehicle type."""
    unserved: set[str]
    proven: bool
    plan: Plan


class Seats(NamedTuple):
    seats: int | None
    """None where no size of vehicle was found to be enough."""
    proven: bool


def fewest_vehicles(lab: Lab, round_: Round) -> FewestVehicles:
    """Of the round's own types, in any number."""
    types = [vehicle for vehicle in round_.vehicles if vehicle.count]
    count = min(len(round_.requests), limits.MAX_VEHICLES // len(types))
    plenty = [vehicle.model_copy(update={"count": count, "fixed_cost": _UNIT}) for vehicle in types]
    plan = lab.solve(_counting(round_, plenty), until=_count_is_proven)
    counts = Counter(route.vehicle_type for route in plan.routes)
    return FewestVehicles(
        dict(counts), {entry.request for entry in plan.unserved}, _count_is_proven(plan), plan
    )


def fewest_seats(lab: Lab, round_: Round, counts: Mapping[str, int], known: FewestVehicles) -> Seats:
    """With so many vehicles of each type, all of one size. `known` serves everyone, if given the seats."""
    proven = True

    def suffice(seats: int) -> bool:
        nonlocal proven
        vehicles = [_resized(vehicle, seats, counts.get(vehicle.id, 0)) for vehicle in round_.vehicles]
        plan = lab.solve(
            _counting(round_, vehicles), until=lambda p: p.objective < _UNIT or _some_unserved(p)
        )
        proven &= not plan.unserved or _some_unserved(plan)
        return not plan.unserved

    low = _seats_for(round_, [[request] for request in round_.requests])
    high = _seats_for(round_, _loads(round_, known.plan))
    if high is not None:
        folded = max(seats_beside(0, v) - seats_beside(wheelchair_places(v), v) for v in round_.vehicles)
        high = high + folded if high + folded <= limits.MAX_PEOPLE else None
    if low is None:
        return Seats(None, proven)
    if high is None or any(counts.get(name, 0) < count for name, count in known.counts.items()):
        high = limits.MAX_PEOPLE
        if not suffice(high):
            return Seats(None, proven)
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if suffice(middle) else (middle + 1, high)
    return Seats(high, proven)


def _resized(vehicle: VehicleType, seats: int, count: int) -> VehicleType:
    """Its largest layout has so many seats, and each other folds away as many as it did."""
    more = seats - seats_beside(0, vehicle)
    layouts = [x.model_copy(update={"seats": max(x.seats + more, 0)}) for x in vehicle.layouts]
    cabin = {"seats": max(vehicle.seats + more, 0), "layouts": layouts}
    return vehicle.model_copy(update=cabin | {"count": count, "fixed_cost": 0})


def _counting(round_: Round, vehicles: list[VehicleType]) -> Round:
    """Pins are released, since they name the vehicles of another fleet."""
    vehicles = [vehicle.model_copy(update={"cost_per_duty_min": 0}) for vehicle in vehicles]
    most_driving = max(1, sum(vehicle.count for vehicle in vehicles)) * round_.clock.minute(round_.end)
    per_min = min(_DRIVING / most_driving, limits.MAX_RATE)
    rates = {"cost_per_min": per_min, "cost_per_km": 0, "extra_ride_cost_per_min": 0}
    policy = round_.policy.model_copy(update=rates)
    changes = {"vehicle": None, "late_cost_per_min": 0, "unserved_cost": _UNSERVED_UNITS * _UNIT}
    requests = [request.model_copy(update=changes) for request in round_.requests]
    return round_.model_copy(update={"vehicles": vehicles, "requests": requests, "policy": policy})


def _count_is_proven(state: Progress | Plan) -> bool:
    """A plan with one unit fewer would cost less than the bound."""
    return state.bound is not None and state.bound > (state.objective // _UNIT - 1) * _UNIT + _DRIVING


def _some_unserved(state: Progress | Plan) -> bool:
    """A plan that served everyone would cost less than the bound."""
    return state.bound is not None and state.bound > _DRIVING


def _loads(round_: Round, plan: Plan) -> list[list[Request]]:
    requests, loads = {request.id: request for request in round_.requests}, []
    for route in plan.routes:
        aboard: set[str] = set()
        for stop in route.stops:
            aboard ^= {stop.request}
            loads.append([requests[name] for name in sorted(aboard)])
    return loads


def _seats_for(round_: Round, loads: list[list[Request]]) -> int | None:
    most = 0
    for load in loads:
        seats = seats_needed([request.load.party for request in load], round_.risk, at_most=limits.MAX_PEOPLE)
        if seats is None:
            return None
        most = max(most, seats)
    return most
