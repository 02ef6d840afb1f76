"""The risk report: how likely a plan is to run out of seats, by stop, by route and for the round."""

from collections.abc import Iterator, Mapping

from solver.documents.load import Party
from solver.documents.plan import Plan, PlannedStop, Result, Route
from solver.documents.policy import Risk, RiskModel
from solver.documents.request import StopKind
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.report.simulation import Outcome, StatedDemand, service_rate, simulate_route
from solver.rules.seats import hoeffding_bound, seats_needed, stop_risk, tight_bound

SCENARIOS = 5_000


class StopRisk(Result):
    """The seats after a stop: `booked`, `held_back` and `free` add up to the vehicle's."""

    request: str
    kind: StopKind
    booked: int
    held_back: int
    """Kept empty because the parties on board may be larger than booked."""
    free: int
    risk: float
    """The chance of more riders than seats, as the round's model bounds it."""
    left_behind: float
    """The simulated chance that this stop's party finds no room; 0 at a drop-off."""


class RouteRisk(Result):
    vehicle: str
    seats: int
    max_risk: float
    """The largest risk at one of its stops."""
    max_hoeffding: float
    """The same by the paper's Γ."""
    max_tight: float
    """The same by the `tight` bound."""
    overflow_probability: float
    """The simulated chance that at least one party is left behind."""
    late_min: float
    """Lateness, summed over its stops."""
    stops: list[StopRisk]


class RiskReport(Result):
    model: RiskModel
    violation_probability: float
    """ψ, the most risk that one stop may have."""
    max_risk: float
    service_rate: float
    """The simulated share of all requests that are carried whole. An unserved request is not;
    a no-show is not counted."""
    scenarios: int
    seed: int
    law: str
    """What the scenarios were drawn from."""
    routes: list[RouteRisk]


def risk_report(round_: Round, plan: Plan, *, scenarios: int = SCENARIOS, seed: int = 0) -> RiskReport:
    if scenarios < 1:
        raise InputError(Fault("scenarios", "must be at least 1"))
    parties = {request.id: request.load.party for request in round_.requests}
    seats = {vehicle.id: vehicle.seats for vehicle in round_.vehicles}
    if faults := list(_strangers(plan, parties, seats)):
        raise InputError(*faults)
    demand = StatedDemand.under(round_.risk, scenarios=scenarios, seed=seed)
    outcomes = [simulate_route(route, seats[route.vehicle_type], parties, demand) for route in plan.routes]
    routes = [
        _route_risk(route, seats[route.vehicle_type], parties, round_.risk, outcome)
        for route, outcome in zip(plan.routes, outcomes, strict=True)
    ]
    return RiskReport(
        model=round_.risk.model,
        violation_probability=round_.risk.violation_probability,
        max_risk=max((route.max_risk for route in routes), default=0),
        service_rate=service_rate(outcomes, len(parties.keys() - plan.no_shows)),
        scenarios=scenarios,
        seed=seed,
        law=demand.law,
        routes=routes,
    )


def _strangers(plan: Plan, parties: Mapping[str, Party], seats: Mapping[str, int]) -> Iterator[Fault]:
    for i, route in enumerate(plan.routes):
        if route.vehicle_type not in seats:
            yield Fault(f"routes[{i}].vehicle_type", f"{route.vehicle_type!r} is not in the round")
        for j, stop in enumerate(route.stops):
            if stop.request not in parties:
                yield Fault(f"routes[{i}].stops[{j}].request", f"{stop.request!r} is not in the round")


def _on_board(route: Route, parties: Mapping[str, Party]) -> Iterator[list[Party]]:
    riding: dict[str, Party] = {}
    for stop in route.stops:
        if stop.kind == "pickup":
            riding[stop.request] = parties[stop.request]
        else:
            riding.pop(stop.request, None)
        yield list(riding.values())


def _route_risk(
    route: Route, seats: int, parties: Mapping[str, Party], risk: Risk, outcome: Outcome
) -> RouteRisk:
    loads = list(_on_board(route, parties))
    stops = [
        _stop_risk(stop, load, seats, risk, outcome) for stop, load in zip(route.stops, loads, strict=True)
    ]
    return RouteRisk(
        vehicle=route.vehicle,
        seats=seats,
        max_risk=max((stop.risk for stop in stops), default=0),
        max_hoeffding=max((hoeffding_bound(load, seats) for load in loads), default=0),
        max_tight=max((tight_bound(load, seats) for load in loads), default=0),
        overflow_probability=outcome.overflow_probability,
        late_min=sum(stop.late_min for stop in route.stops),
        stops=stops,
    )


def _stop_risk(stop: PlannedStop, load: list[Party], seats: int, risk: Risk, outcome: Outcome) -> StopRisk:
    booked = sum(party.booked for party in load)
    needed = seats_needed(load, risk, at_most=seats)
    taken = max(booked, seats if needed is None else needed)
    return StopRisk(
        request=stop.request,
        kind=stop.kind,
        booked=booked,
        held_back=taken - booked,
        free=max(seats - taken, 0),
        risk=stop_risk(load, seats, risk),
        left_behind=outcome.left_behind[stop.request] if stop.kind == "pickup" else 0,
    )
