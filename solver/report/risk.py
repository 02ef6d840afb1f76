"""The risk report: how likely a plan is to run out of seats or be late, by stop, by route and in all."""

from collections.abc import Container, Iterator, Mapping

from pydantic import Field

from solver.documents.fields import is_none
from solver.documents.load import Party
from solver.documents.plan import Plan, PlannedStop, Result, Route
from solver.documents.policy import Risk, RiskModel
from solver.documents.request import Request, StopKind
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.model.cabin import Cabin, seats_beside
from solver.report.simulation import SimulatedRoute, StatedDemand, service_rate, simulate_route
from solver.rules.seats import hoeffding_bound, seats_needed, stop_risk, tight_bound

SCENARIOS = 5_000


class StopRisk(Result):
    """The seats after a stop: `booked`, `held_back` and `free` add up to those of its best layout."""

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
    late_risk: float | None = Field(default=None, exclude_if=is_none)
    """As in the plan."""


class RouteRisk(Result):
    vehicle: str
    seats: int
    """With no wheelchair on board."""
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
    max_late_risk: float | None = Field(default=None, exclude_if=is_none)
    """The largest `late_risk` at one of its stops."""
    stops: list[StopRisk]


class RiskReport(Result):
    model: RiskModel
    violation_probability: float
    """ψ, the most risk that one stop may have."""
    max_risk: float
    service_rate: float
    """The simulated share of all requests that are carried whole. An unserved request is not;
    a no-show or a will-call is not counted."""
    expected_on_time: float | None = Field(default=None, exclude_if=is_none)
    """As in the plan."""
    late_probability: float | None = Field(default=None, exclude_if=is_none)
    """The most `late_risk` that one stop may have."""
    scenarios: int
    seed: int
    law: str
    """What the scenarios were drawn from."""
    routes: list[RouteRisk]


def risk_report(round_: Round, plan: Plan, *, scenarios: int = SCENARIOS, seed: int = 0) -> RiskReport:
    if scenarios < 1:
        raise InputError(Fault("scenarios", "must be at least 1"))
    requests = {request.id: request for request in round_.requests}
    cabins = {vehicle.id: vehicle for vehicle in round_.vehicles}
    if faults := list(_strangers(plan, requests, cabins)):
        raise InputError(*faults)
    demand = StatedDemand.under(round_.risk, scenarios=scenarios, seed=seed)
    outcomes = [simulate_route(route, cabins[route.vehicle_type], requests, demand) for route in plan.routes]
    routes = [
        _route_risk(route, cabins[route.vehicle_type], requests, round_.risk, outcome)
        for route, outcome in zip(plan.routes, outcomes, strict=True)
    ]
    wanted = {request.id for request in round_.requests if not request.will_call}.difference(plan.no_shows)
    return RiskReport(
        model=round_.risk.model,
        violation_probability=round_.risk.violation_probability,
        max_risk=max((route.max_risk for route in routes), default=0),
        service_rate=service_rate(outcomes, len(wanted)),
        expected_on_time=plan.expected_on_time,
        late_probability=round_.risk.late_limit,
        scenarios=scenarios,
        seed=seed,
        law=demand.law,
        routes=routes,
    )


def _strangers(plan: Plan, requests: Container[str], types: Container[str]) -> Iterator[Fault]:
    for i, route in enumerate(plan.routes):
        if route.vehicle_type not in types:
            yield Fault(f"routes[{i}].vehicle_type", f"{route.vehicle_type!r} is not in the round")
        for j, stop in enumerate(route.stops):
            if stop.request not in requests:
                yield Fault(f"routes[{i}].stops[{j}].request", f"{stop.request!r} is not in the round")


def _loads(route: Route, cabin: Cabin, requests: Mapping[str, Request]) -> Iterator[tuple[list[Party], int]]:
    """After each stop, the parties on board and the seats that there are for them."""
    riding: dict[str, Party] = {}
    for stop in route.stops:
        if stop.kind == "pickup":
            riding[stop.request] = requests[stop.request].load.party
        else:
            riding.pop(stop.request, None)
        yield list(riding.values()), seats_beside(sum(requests[name].wheelchairs for name in riding), cabin)


def _route_risk(
    route: Route, cabin: Cabin, requests: Mapping[str, Request], risk: Risk, outcome: SimulatedRoute
) -> RouteRisk:
    loads = list(_loads(route, cabin, requests))
    stops = [_stop_risk(stop, *load, risk, outcome) for stop, load in zip(route.stops, loads, strict=True)]
    return RouteRisk(
        vehicle=route.vehicle,
        seats=seats_beside(0, cabin),
        max_risk=max((stop.risk for stop in stops), default=0),
        max_hoeffding=max((hoeffding_bound(*load) for load in loads), default=0),
        max_tight=max((tight_bound(*load) for load in loads), default=0),
        overflow_probability=outcome.overflow_probability,
        late_min=sum(stop.late_min for stop in route.stops),
        max_late_risk=max((stop.late_risk for stop in stops if stop.late_risk is not None), default=None),
        stops=stops,
    )


def _stop_risk(
    stop: PlannedStop, load: list[Party], seats: int, risk: Risk, outcome: SimulatedRoute
) -> StopRisk:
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
        late_risk=stop.late_risk,
    )
