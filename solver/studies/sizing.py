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
        changes = {"seats": seats, "fixed_cost": 0}
        vehicles = [v.model_copy(update=changes | {"count": counts.get(v.id, 0)}) for v in round_.vehicles]
        plan = lab.solve(
            _counting(round_, vehicles), until=lambda p: p.objective < _UNIT or _some_unserved(p)
        )
        proven &= not plan.unserved or _some_unserved(plan)
        return not plan.unserved

    low = _seats_for(round_, [[request] for request in round_.requests])
    high = _seats_for(round_, _loads(round_, known.plan))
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


def _counting(round_: Round, vehicles: list[VehicleType]) -> Round:
    most_driving = max(1, sum(vehicle.count for vehicle in vehicles)) * round_.clock.minute(round_.end)
    per_min = min(_DRIVING / most_driving, limits.MAX_RATE)
    policy = round_.policy.model_copy(update={"cost_per_min": per_min, "cost_per_km": 0})
    costs = {"late_cost_per_min": 0, "unserved_cost": _UNSERVED_UNITS * _UNIT}
    requests = [request.model_copy(update=costs) for request in round_.requests]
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
