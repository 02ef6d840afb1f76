"""OR-Tools routing, with parallel cheapest insertion and guided local search.

It models windows, lateness, ride limits, shifts, paid duty, seats and wheelchairs. Seats must add up, so the
risk model is `deterministic` or `bounded_support`, and the rates for lateness and duty are whole numbers.
"""

import math
import time

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.peers import SCALE, PeerPlan, down, up
from benchmarks.referee.rules import Request, Rules
from benchmarks.referee.seats import Json, Load
from benchmarks.referee.verdict import Routes


def eased(document: Json) -> Json:
    """The round without breaks and riders' limits, and with the most seats and wheelchair places of any
    layout at once. The model has none of those rules, and leaving them out can only favour it.
    """

    def vehicle(spec: Json) -> Json:
        layouts = [spec, *spec.get("layouts", ())]
        room = {field: max(x.get(field, 0) for x in layouts) for field in ("seats", "wheelchairs")}
        return spec | room | {"layouts": None, "breaks": None, "max_work_min": None}

    policy = document.get("policy", {}) | {"max_wait_min": None, "extra_ride_cost_per_min": None}
    return document | {"vehicles": [vehicle(spec) for spec in document["vehicles"]], "policy": policy}


def solve(rules: Rules, seconds: float) -> PeerPlan:
    model = _Routing(rules)
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    search.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.time_limit.FromMilliseconds(int(seconds * 1000))
    began = time.perf_counter()
    solution = model.routing.SolveWithParameters(search)
    return PeerPlan(model.routes(solution) if solution else [], time.perf_counter() - began)


def _seats_taken(load: Load, risk: Json) -> float:
    if risk.get("model") == "deterministic":
        return load.booked
    if risk.get("model") != "bounded_support":
        raise ValueError(f"OR-Tools cannot express the risk model {risk.get('model', 'tight')}")
    gamma = math.sqrt(math.log(1 / risk.get("violation_probability", 0.05)) / 2)
    return load.mean + gamma * (load.high - load.low)


class _Routing:
    def __init__(self, rules: Rules) -> None:
        self.rules, self.stops = rules, rules.stops
        self.fleet = [(name, v) for name, v in rules.vehicles.items() for _ in range(v.count)]
        stops, k = len(self.stops), len(self.fleet)
        places = (
            [s.place for s in self.stops] + [v.start for _, v in self.fleet] + [v.end for _, v in self.fleet]
        )
        starts, ends = [*range(stops, stops + k)], [*range(stops + k, stops + 2 * k)]
        self.nodes = pywrapcp.RoutingIndexManager(len(places), k, starts, ends)
        self.routing = routing = pywrapcp.RoutingModel(self.nodes)
        costs = [[up(rules.cost(a, b)) for b in places] for a in places]
        routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(costs))
        service = [stop.service for stop in self.stops] + [0.0] * 2 * k
        step = [[up(s + rules.minutes(a, b)) for b in places] for a, s in zip(places, service, strict=True)]
        horizon = up(rules.horizon)
        routing.AddDimension(routing.RegisterTransitMatrix(step), horizon, horizon, False, "time")
        self.clock = routing.GetDimensionOrDie("time")
        requests = list(rules.requests.values())
        seats = [up(_seats_taken(request.load, rules.risk)) for request in requests]
        self._add_room("seats", seats, [v.seats * SCALE for _, v in self.fleet])
        self._add_room(
            "wheelchairs", [r.wheelchairs for r in requests], [v.wheelchairs for _, v in self.fleet]
        )
        self._add_shifts()
        for i, request in enumerate(requests):
            self._add_request(request, self.nodes.NodeToIndex(i), self.nodes.NodeToIndex(len(requests) + i))

    def routes(self, solution: pywrapcp.Assignment) -> Routes:
        routes = []
        for number, (name, _) in enumerate(self.fleet):
            stops, index = [], solution.Value(self.routing.NextVar(self.routing.Start(number)))
            while not self.routing.IsEnd(index):
                stops.append(self.stops[self.nodes.IndexToNode(index)])
                index = solution.Value(self.routing.NextVar(index))
            if stops:
                routes.append((name, stops))
        return routes

    def _add_room(self, name: str, taken: list[int], room: list[int]) -> None:
        change = self.routing.RegisterUnaryTransitVector(taken + [-x for x in taken] + [0] * 2 * len(room))
        self.routing.AddDimensionWithVehicleCapacity(change, 0, room, True, name)

    def _add_shifts(self) -> None:
        for number, (_, vehicle) in enumerate(self.fleet):
            self.routing.SetFixedCostOfVehicle(up(vehicle.fixed_cost), number)
            self.clock.SetSpanCostCoefficientForVehicle(round(vehicle.duty_cost), number)
            for end in (self.routing.Start(number), self.routing.End(number)):
                self.clock.CumulVar(end).SetRange(up(vehicle.earliest), down(vehicle.latest))
            if vehicle.max_duration < vehicle.latest - vehicle.earliest:
                self.clock.SetSpanUpperBoundForVehicle(down(vehicle.max_duration), number)

    def _add_request(self, request: Request, p: int, d: int) -> None:
        routing, clock, pickup, dropoff = self.routing, self.clock, request.pickup, request.dropoff
        ride = pickup.service + request.max_ride
        for index, stop, low, high in (
            (
                p,
                pickup,
                max(pickup.earliest, dropoff.earliest - ride),
                min(pickup.deadline, dropoff.deadline),
            ),
            (
                d,
                dropoff,
                max(dropoff.earliest, pickup.earliest),
                min(dropoff.deadline, pickup.deadline + ride),
            ),
        ):
            clock.CumulVar(index).SetRange(up(low), down(high))
            if high > stop.latest:
                clock.SetCumulVarSoftUpperBound(index, down(stop.latest), round(stop.late_cost))
            routing.AddDisjunction([index], up(request.unserved_cost / 2))
        routing.AddPickupAndDelivery(p, d)
        routing.solver().Add(routing.VehicleVar(p) == routing.VehicleVar(d))
        routing.solver().Add(clock.CumulVar(p) <= clock.CumulVar(d))
        routing.solver().Add(clock.CumulVar(d) - clock.CumulVar(p) <= down(ride))
