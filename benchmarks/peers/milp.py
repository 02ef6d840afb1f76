"""The exact peer: a compact MILP over the event graph, solved by HiGHS. SCIP only writes the model.

Times live on stops. Every stop needs a positive service time, which rules out cycles.
"""

import math
import tempfile
import time
from collections import defaultdict
from typing import Any

import highspy
from pyscipopt import Model, quicksum

from benchmarks.peers import PeerPlan
from benchmarks.peers.events import Event, EventGraph
from benchmarks.referee.rules import Rules, Vehicle
from benchmarks.referee.verdict import Routes


def solve(rules: Rules, seconds: float, *, serve_all: bool) -> PeerPlan:
    milp = _Milp(EventGraph(rules), serve_all)
    highs = highspy.Highs()
    highs.silent()
    with tempfile.TemporaryDirectory() as folder:
        milp.model.writeProblem(f"{folder}/events.mps", verbose=False)
        highs.readModel(f"{folder}/events.mps")
    for option, value in {"time_limit": float(seconds), "mip_rel_gap": 0.0, "mip_abs_gap": 1e-3}.items():
        highs.setOptionValue(option, value)
    began = time.perf_counter()
    highs.run()
    took = time.perf_counter() - began
    solution = highs.getSolution()
    values = zip(highs.getLp().col_names_, solution.col_value, strict=True) if solution.value_valid else ()
    routes = milp.routes([name for name, value in values if value > 0.5])
    return PeerPlan(routes, took, highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)


class _Milp:
    def __init__(self, graph: EventGraph, serve_all: bool) -> None:
        self.graph, self.rules, self.model = graph, graph.rules, Model()
        self.model.hideOutput()
        windows = zip(graph.low, graph.high, strict=True)
        self.time = [self.model.addVar(lb=min(low, high), ub=high) for low, high in windows]
        limited = any(v.max_duration < v.latest - v.earliest for v in self.rules.vehicles.values())
        # When the vehicle that serves each stop left its depot.
        self.left = [self.model.addVar(ub=self.rules.horizon) for _ in graph.stops] if limited else []
        self.arcs: dict[str, tuple[str, Event, Event]] = {}
        self.legs: dict[tuple[int, int], list[Any]] = defaultdict(list)
        self.visits: dict[int, list[Any]] = defaultdict(list)
        for name, vehicle in self.rules.vehicles.items():
            self._add_fleet(name, vehicle)
        self._add_travel_times()
        for trip in range(graph.n):
            self._add_request(trip, serve_all)

    def routes(self, chosen: list[str]) -> Routes:
        arcs = [self.arcs[name] for name in chosen if name in self.arcs]
        following = {tail: head for _, tail, head in arcs if tail}
        routes = []
        for vehicle, event in [(vehicle, head) for vehicle, tail, head in arcs if not tail]:
            stops = []
            while event:
                stops.append(self.graph.stops[event[0]])
                event = following[event]
            routes.append((vehicle, stops))
        return routes

    def _add_fleet(self, name: str, vehicle: Vehicle) -> None:
        model, stops = self.model, self.graph.stops
        flow: dict[Event, list[Any]] = defaultdict(list)
        departures = []
        for tail, head in self.graph.arcs(vehicle):
            origin = stops[tail[0]].place if tail else vehicle.start
            destination = stops[head[0]].place if head else vehicle.end
            cost = self.rules.cost(origin, destination) + (0 if tail else vehicle.fixed_cost)
            x = model.addVar(vtype="B", obj=cost)
            self.arcs[x.name] = name, tail, head
            flow[tail].append(-x)
            flow[head].append(x)
            drive = self.rules.minutes(origin, destination)
            if head:
                self.visits[head[0]].append(x)
            if tail and head:
                self.legs[tail[0], head[0]].append(x)
            elif head:
                departures.append(x)
                self._add_departure(x, vehicle, head[0], drive)
            elif tail:
                self._add_return(x, vehicle, tail[0], stops[tail[0]].service + drive)
        for event, terms in flow.items():
            if event:
                model.addCons(quicksum(terms) == 0)
        if departures:
            model.addCons(quicksum(departures) <= vehicle.count)

    def _add_departure(self, x: Any, vehicle: Vehicle, stop: int, drive: float) -> None:
        self.model.addCons(self.time[stop] >= (vehicle.earliest + drive) * x)
        if self.left:
            slack = (self.rules.horizon + drive) * (1 - x)
            self.model.addCons(self.left[stop] <= self.time[stop] - drive + slack)

    def _add_return(self, x: Any, vehicle: Vehicle, stop: int, back: float) -> None:
        horizon = self.rules.horizon
        self.model.addCons(self.time[stop] <= horizon - (horizon + back - vehicle.latest) * x)
        if self.left and vehicle.max_duration < math.inf:
            slack = (horizon + back) * (1 - x)
            self.model.addCons(self.time[stop] + back - self.left[stop] <= vehicle.max_duration + slack)

    def _add_travel_times(self) -> None:
        graph = self.graph
        for (i, j), arcs in self.legs.items():
            big = graph.high[i] + graph.step[i][j] - graph.low[j]
            if big > 0:
                self.model.addCons(
                    self.time[j] >= self.time[i] + graph.step[i][j] - big * (1 - quicksum(arcs))
                )
            if self.left:
                self.model.addCons(self.left[j] <= self.left[i] + self.rules.horizon * (1 - quicksum(arcs)))

    def _add_request(self, trip: int, serve_all: bool) -> None:
        model, graph = self.model, self.graph
        skip = model.addVar(vtype="B", obj=graph.requests[trip].unserved_cost, ub=0 if serve_all else 1)
        model.addCons(quicksum(self.visits[trip]) + skip == 1)
        if trip not in graph.usable:
            return
        model.addCons(self.time[trip + graph.n] - self.time[trip] <= graph.ride[trip])
        for node in (trip, trip + graph.n):
            stop = graph.stops[node]
            if graph.high[node] > stop.latest:
                late = model.addVar(obj=stop.late_cost)
                unavoidable = max(0.0, graph.low[node] - stop.latest)
                model.addCons(late >= self.time[node] - stop.latest - unavoidable * skip)
