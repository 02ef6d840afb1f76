"""The figures that a study takes from a plan."""

from dataclasses import dataclass
from itertools import pairwise

from solver.documents.clock import Clock
from solver.documents.plan import Plan
from solver.documents.request import Request, StopKind
from solver.documents.round import Round
from solver.model.drives import Drives, Site
from solver.report.simulation import service_rate, simulate_route
from solver.studies.lab import Lab
from solver.travel.sources import travel_times

WAITING = (
    "Waiting runs from the opening of the pickup window to the pickup. Where the drop-off has the narrower "
    "window, it is the time between the drop-off and that window's close. The solver does not minimise it. "
    "Total time is travel time plus all waiting."
)


@dataclass(frozen=True, kw_only=True)
class Measures:
    served: int
    unserved: int
    vehicles: int
    km: float
    travel_min: float
    depot_min: float
    """Driving from and to the depots."""
    waiting_min: float
    """The mean for a served request."""
    late_min: float
    total_min: float
    cost: float
    """The objective without the unserved requests."""
    objective: float
    service_rate: float
    solve_seconds: float
    labels: int
    proven: bool
    gap: float | None


def trial(lab: Lab, variant: Round, *, depot_legs: bool = True) -> Measures:
    """Solves a variant, and simulates its plan on the demand of the study's own round."""
    plan, drives = lab.solve(variant), Drives(variant, travel_times(variant, lab.roads))
    sites = {request.id: drives.sites(request) for request in variant.requests}
    requests = {request.id: request for request in lab.round.requests}
    vehicles = {vehicle.id: vehicle for vehicle in variant.vehicles}
    demand = lab.demand
    between: list[tuple[Site, Site]] = []
    depot: list[tuple[Site, Site]] = []
    outcomes = []
    for route in plan.routes:
        vehicle = vehicles[route.vehicle_type]
        places = [sites[stop.request][stop.kind == "dropoff"] for stop in route.stops]
        between += pairwise(places)
        depot += [(Site(vehicle.start), places[0]), (places[-1], Site(vehicle.end or vehicle.start))]
        outcomes.append(simulate_route(route, vehicle, requests, demand))
    legs = between + depot if depot_legs else between
    travel_min, waiting = sum(drives.minutes(*leg) for leg in legs), _waiting(variant, plan)
    served = len(requests) - len(plan.unserved)
    return Measures(
        served=served,
        unserved=len(plan.unserved),
        vehicles=len(plan.routes),
        km=sum(drives.source.km(a.place, b.place) for a, b in legs),
        travel_min=travel_min,
        depot_min=sum(drives.minutes(*leg) for leg in depot),
        waiting_min=waiting / max(served, 1),
        late_min=sum(stop.late_min for route in plan.routes for stop in route.stops),
        total_min=travel_min + waiting,
        cost=sum(cost for part, cost in plan.costs if part != "unserved"),
        objective=plan.objective,
        service_rate=service_rate(outcomes, len(requests)),
        solve_seconds=plan.stats.seconds,
        labels=plan.stats.labels,
        proven=plan.status == "optimal",
        gap=plan.gap,
    )


def wish(request: Request, clock: Clock, horizon: float) -> tuple[StopKind, float] | None:
    """The stop whose time the rider cares about, and that time. None where neither has a window."""
    opens, due = clock.minute(request.pickup.earliest), clock.minute(request.dropoff.latest, horizon)
    pickup_width = clock.minute(request.pickup.latest, horizon) - opens
    dropoff_width = due - clock.minute(request.dropoff.earliest)
    if min(pickup_width, dropoff_width) >= horizon:
        return None
    return ("pickup", opens) if pickup_width <= dropoff_width else ("dropoff", due)


def _waiting(round_: Round, plan: Plan) -> float:
    clock, horizon = round_.clock, round_.clock.minute(round_.end)
    times = {(s.request, s.kind): clock.minute(s.time) for route in plan.routes for s in route.stops}
    wishes = [
        (request.id, wished) for request in round_.requests if (wished := wish(request, clock, horizon))
    ]
    return sum(abs(times[name, kind] - time) for name, (kind, time) in wishes if (name, kind) in times)
