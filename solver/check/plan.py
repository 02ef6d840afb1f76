"""The rules of a plan as a whole: who is served, by which vehicles, and what it claims to cost."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import get_args

from solver import limits
from solver.check.itinerary import Itinerary, given
from solver.check.legs import LegOrder, chains
from solver.check.route import RouteCheck
from solver.check.stated import StatedPlan, StatedRoute, StatedStop
from solver.check.violation import CLOCK_SLACK_MIN, Limit, Rule, Violation
from solver.documents.events import Journey
from solver.documents.plan import OPTIMALITY_TOLERANCE, Plan, PlannedStop, Route
from solver.documents.policy import NO_ROAD, Policy
from solver.documents.request import Place, Request
from solver.documents.round import Round
from solver.model.drives import Drives
from solver.travel.sources import TravelTimes, prepare_paths
from solver.wording import counted

_COST_TOLERANCE = 0.0051  # lets a plan round its costs to cents


def find_violations(round_: Round, plan: Plan | StatedPlan, travel: TravelTimes) -> list[Violation]:
    audit = _PlanCheck(round_, plan, travel)
    prepare_paths(travel, map(audit.path, audit.used))
    found = [
        *audit.requests(),
        *audit.returns(),
        *audit.vehicles(),
        *audit.routes(),
        *audit.costs(),
        *audit.proof(),
    ]
    forced = get_args(Limit) if round_.now is not None else ("promise", "return")
    listed = {
        (breach.rule, breach.request, breach.vehicle) for breach in plan.breaches if breach.rule in forced
    }
    if round_.risk.late_limit and (round_.now or any(request.promised for request in round_.requests)):
        at_risk = (notice.requests for notice in plan.notices if notice.kind == "late_risk")
        listed |= {("late_risk", request, None) for requests in at_risk for request in requests}
    chosen = [violation for route in audit.checked for violation in route.chosen]
    return [violation for violation in found if violation in chosen or not _is_listed(violation, listed)]


def _is_listed(violation: Violation, listed: set[tuple[str, str | None, str | None]]) -> bool:
    rule, request, vehicle = violation.rule, violation.request, violation.vehicle
    names = {(rule, request, vehicle), (rule, request, None)}
    if rule in ("seats", "risk", "wheelchairs"):
        names.add((rule, None, vehicle))
    return not listed.isdisjoint(names - {(rule, None, None)})


def _broken(rule: Rule, detail: str, *, request: str | None = None, vehicle: str | None = None) -> Violation:
    return Violation(rule=rule, request=request, vehicle=vehicle, detail=f"{detail}.")


class _PlanCheck:
    def __init__(self, round_: Round, plan: Plan | StatedPlan, travel: TravelTimes) -> None:
        self.round, self.plan, self.drives = round_, plan, Drives(round_, travel)
        self.events = {event.key: event for event in round_.events}
        self.booked = {request.id: request for request in round_.requests}
        self.types = {vehicle.id: vehicle for vehicle in round_.vehicles}
        self.journeys = {journey.vehicle: journey for journey in round_.under_way}
        self.boarded = {c.request for j in round_.under_way for c in j.calls if c.kind == "pickup"}
        self.checked: list[RouteCheck] = []
        self.used = [route for route in plan.routes if route.stops or route.vehicle in self.journeys]

    def type_id(self, route: Route | StatedRoute) -> str:
        name = route.vehicle or ""
        return route.vehicle_type or (name if name in self.types else name.rpartition("-")[0])

    def path(self, route: Route | StatedRoute) -> Iterator[Place]:
        for stop in route.stops:
            if request := self.booked.get(stop.request):
                yield request.dropoff if stop.kind == "dropoff" else request.pickup

    def requests(self) -> Iterator[Violation]:
        stops = [stop for route in self.used for stop in route.stops]
        unserved = Counter(entry.request for entry in self.plan.unserved)
        pickups = Counter(stop.request for stop in stops if stop.kind == "pickup")
        dropoffs = Counter(stop.request for stop in stops if stop.kind == "dropoff")
        mentions, no_shows = (pickups | dropoffs) + unserved, self.round.no_shows
        for name in mentions:
            if name not in self.booked:
                yield _broken("unknown_request", f"The round has no request {name}", request=name)
        for name, request in self.booked.items():
            if name in no_shows:
                if name in pickups:
                    yield _broken("past", f"{name} is picked up, but was a no-show", request=name)
            elif request.will_call and name not in self.boarded:
                if name in mentions:
                    yield _broken("will_call", f"{name} is in the plan, but waits for a call", request=name)
            elif name not in mentions:
                yield _broken("missing_request", f"{name} is neither served nor unserved", request=name)
            elif mentions[name] > 1:
                yield _broken("duplicate_request", f"{name} is in the plan more than once", request=name)
            elif request.promised and name in unserved:
                yield _broken("promise", f"{name} has a promise, but is unserved", request=name)

    def returns(self) -> Iterator[Violation]:
        unserved = {entry.request for entry in self.plan.unserved}
        served = {stop.request for route in self.used for stop in route.stops}
        for chain in chains(self.round) if unserved else ():
            others = sorted((leg for leg in chain if leg in served), key=lambda leg: leg not in self.boarded)
            for name, other in product((leg for leg in chain if leg in unserved), others[:1]):
                rule: Rule = "promise" if other in self.boarded else "return"
                yield _broken(rule, f"{name} is unserved, but {other}, another leg, is served", request=name)

    def vehicles(self) -> Iterator[Violation]:
        for type_id, routes in Counter(map(self.type_id, self.used)).items():
            if type_id in self.types and routes > (count := self.types[type_id].count):
                detail = f"{type_id} has {counted(routes, 'route')} for {counted(count, 'vehicle')}"
                yield _broken("too_many_vehicles", detail, vehicle=type_id)
        unnamed = {name for name, kind in self.types.items() if not kind.crew}
        named = Counter(route.vehicle for route in self.used if route.vehicle not in unnamed)
        for name, routes in named.items():
            if name is not None and routes > 1:
                yield _broken("too_many_vehicles", f"{name} has {routes} routes", vehicle=name)
        for name in self.journeys:
            if name not in named:
                yield _broken("past", f"{name} is under way, but has no route", vehicle=name)

    def routes(self) -> Iterator[Violation]:
        type_of = {name: vehicle.id for vehicle in self.round.vehicles for name in vehicle.names}
        ways = []
        for route in self.used:
            type_id = self.type_id(route)
            name = route.vehicle or type_id
            journey = self.journeys.get(name)
            if type_id not in self.types or type_of.get(name, name) != type_id:
                kind = f" of type {route.vehicle_type}" if route.vehicle and route.vehicle_type else ""
                yield _broken("unknown_vehicle", f"The round has no vehicle {name}{kind}", vehicle=name)
            if journey and not self._follows(route, journey):
                yield _broken("past", f"The route does not begin as {name} has driven it", vehicle=name)
            elif type_id in self.types:
                yield from self._out_of_service(route, name, journey)
                known = [stop for stop in route.stops if stop.request in self.booked]
                if len(known) < len(route.stops):
                    route = route.model_copy(update={"stops": known, "km": None})
                way = Itinerary(
                    self.round, self.drives, self.events, self.booked, self.types[type_id], route, journey
                )
                ways.append((name, way))
        order = LegOrder(self.round, ways)
        order.fill_in_times()
        self.checked = [RouteCheck(way, name) for name, way in ways]
        yield from (violation for route in self.checked for violation in route.violations)
        yield from order.violations()

    def _follows(self, route: Route | StatedRoute, journey: Journey) -> bool:
        calls = [call for call in journey.calls if call.kind in ("pickup", "dropoff")]
        stops: Sequence[PlannedStop | StatedStop] = route.stops
        pairs = list(zip(stops, calls, strict=False))
        times = [(route.start_time, journey.start_time), *((stop.time, call.time) for stop, call in pairs)]
        return (
            len(pairs) == len(calls)
            and all((stop.request, stop.kind) == (call.request, call.kind) for stop, call in pairs)
            and all(abs((a - b).total_seconds()) <= CLOCK_SLACK_MIN * 60 for a, b in times if a and b)
        )

    def _out_of_service(
        self, route: Route | StatedRoute, name: str, journey: Journey | None
    ) -> Iterator[Violation]:
        if name in self.round.out_of_service:
            boarded = {call.request for call in journey.calls} if journey else set()
            for stop in route.stops:
                if stop.kind == "pickup" and stop.request not in boarded:
                    detail = f"{name} is out of service, but picks up {stop.request}"
                    yield _broken("out_of_service", detail, request=stop.request, vehicle=name)

    def _elsewhere(self, request: Request) -> float:
        """What it costs to leave it unserved."""
        policy, ends = self.round.policy, (request.pickup, request.dropoff)
        if request.unserved_cost is not None or not policy.taxis:
            return given(request.unserved_cost, policy.unserved_cost)
        drive = {"km": self.drives.source.km(*ends), "minutes": self.drives.source.minutes(*ends)}
        fares = [taxi.fare(request, **drive) for taxi in policy.taxis if not taxi.lack(request)]
        if not fares or drive["minutes"] >= NO_ROAD:
            fares = [max(policy.unserved_cost, Policy().unserved_cost)]
        return min(min(fares) + policy.taxi_penalty, limits.MAX_COST)

    def costs(self) -> Iterator[Violation]:
        plan = self.plan
        if len(self.checked) < len(self.used):
            return
        unserved = {entry.request for entry in plan.unserved} & self.booked.keys() - self.round.no_shows
        true, errors = defaultdict[str, float](float), defaultdict[str, float](float)
        true["unserved"] = sum(self._elsewhere(self.booked[name]) for name in unserved)
        true["moves"] = (
            min(plan.costs.moves, self._most_for_moves()) if plan.costs and plan.costs.moves else 0.0
        )
        for route in self.checked:
            for part, cost in route.costs.items():
                true[part] += cost
                errors[part] += route.rounding.get(part, 0.0)
        total = sum(true.values())
        tolerance = _COST_TOLERANCE + 1e-12 * total
        rounding = sum(errors.values())
        for part, stated in plan.costs or ():
            cost = true[part]
            if stated is not None and abs(stated - cost) > tolerance + errors[part]:
                yield _broken("costs", f"costs.{part} is given as {stated:.2f}, but is {cost:.2f}")
        if plan.objective is not None and abs(plan.objective - total) > tolerance + rounding:
            yield _broken("objective", f"The objective is given as {plan.objective:.2f}, but is {total:.2f}")
        ceiling = min(
            given(plan.objective, float("inf")) + OPTIMALITY_TOLERANCE, total + tolerance + rounding
        )
        if plan.bound is not None and plan.bound > ceiling:
            yield _broken("bound", f"The bound {plan.bound:.3f} lies above the cost of this very plan")

    def _most_for_moves(self) -> float:
        """The round says neither where riders were before, nor since when they have had their promises."""
        moved = (m for m in self.plan.moves if m.from_vehicle and m.to_vehicle not in (None, m.from_vehicle))
        promised = {name for name, request in self.booked.items() if request.promised}
        return self.round.policy.move_cost * sum(move.request in promised for move in moved)

    def proof(self) -> Iterator[Violation]:
        objective, bound, gap = self.plan.objective, self.plan.bound, self.plan.gap
        if objective is None or bound is None:
            proven, true_gap = False, None
        else:
            proven = bound >= objective - OPTIMALITY_TOLERANCE
            true_gap = (objective - bound) / objective if objective else 0.0
        if self.plan.status == "optimal" and not proven:
            yield _broken("status", "The plan is called optimal, but no bound reaches its objective")
        if gap is not None and (true_gap is None or abs(gap - true_gap) > 1e-4):
            yield _broken("bound", f"The gap {gap:g} is not (objective − bound) / objective")
        served = len(
            self.booked.keys()
            & {s.request for route in self.used for s in route.stops if s.kind == "dropoff"}
        )
        if (most := self.plan.most_served) is not None and most < served:
            yield _broken("bound", f"most_served is given as {most}, but this very plan serves {served}")
