"""The MIP: a binary for each arc and vehicle type, and a time for each stop, joined by big-M rows.

It differs from the paper's model in two ways. Arcs belong to a type rather than to a vehicle, which removes
the symmetry. And each trip sends a unit of flow from its pickup to its drop-off along the arcs driven, which
gives pairing, precedence and the load on each arc with no big M.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from pyscipopt import Model, quicksum

from solver.engine.arc.network import DEPOT, Arc, Network
from solver.model.problem import Tour
from solver.rules.seats import SEAT_TOLERANCE, seats_taken

Leg = tuple[int, int]
_NO_TIME = 0.01  # a step so short that SCIP's tolerance on a big-M row could swallow it


class Formulation:
    def __init__(self, network: Network) -> None:
        self.network, self.problem = network, network.problem
        self.model = Model()
        self.model.hideOutput()
        self.drives: dict[Arc, Any] = {}
        self.skips: list[Any] = []
        self.time: list[Any] = []
        self.into: dict[int, list[Arc]] = defaultdict(list)
        self.out_of: dict[int, list[Arc]] = defaultdict(list)
        self.legs: dict[Leg, list[Arc]] = defaultdict(list)
        """The arcs of all vehicle types between two stops."""
        for arc in network.arcs:
            self.into[arc.head].append(arc)
            self.out_of[arc.tail].append(arc)
            if DEPOT not in (arc.tail, arc.head):
                self.legs[arc.tail, arc.head].append(arc)
        self.ridden = [self._legs_for(trip) for trip in range(network.n)]

    @property
    def size(self) -> int:
        """About how many variables `build` makes."""
        return len(self.network.arcs) + sum(map(len, self.ridden))

    def build(self) -> Iterator[None]:
        """Yields often, so that the caller can give up."""
        add, network = self.model.addVar, self.network
        self.drives = {arc: add(vtype="B", obj=network.cost(arc)) for arc in network.arcs}
        self.skips = [add(vtype="B", obj=trip.unserved_cost) for trip in self.problem.trips]
        self.time = [add(lb=low, ub=high) for low, high in zip(network.low, network.high, strict=True)]
        for part in (
            self._add_routing,
            self._add_times,
            self._add_riders,
            self._add_durations,
            self._add_ranks,
        ):
            yield from part()

    def tours(self, solution: Any) -> list[Tour]:
        driven = [arc for arc, x in self.drives.items() if self.model.getSolVal(solution, x) > 0.5]
        following = {arc.tail: arc.head for arc in driven}
        tours = []
        for first in (arc for arc in driven if arc.tail == DEPOT):
            nodes = [first.head]
            while following[nodes[-1]] != DEPOT:
                nodes.append(following[nodes[-1]])
            tours.append(Tour(first.vehicle_type, tuple(nodes)))
        return tours

    def forbid_tour(self, tour: Tour) -> None:
        self._forbid([self.drives[arc] for arc in _arcs([tour])])

    def forbid_plan(self, tours: Sequence[Tour]) -> None:
        served = {node for tour in tours for node in tour.nodes}
        skipped = [skip for trip, skip in enumerate(self.skips) if trip not in served]
        self._forbid([self.drives[arc] for arc in _arcs(tours)] + skipped)

    def _forbid(self, binaries: list[Any]) -> None:
        self.model.addCons(quicksum(binaries) <= len(binaries) - 1)

    def _driven(self, arcs: Iterable[Arc], vehicle_type: int | None = None) -> Any:
        return quicksum(self.drives[arc] for arc in arcs if vehicle_type in (None, arc.vehicle_type))

    def _legs_for(self, trip: int) -> list[Leg]:
        rideable = self.network.rideable(trip)
        return [leg for leg in self.legs if rideable[leg]] if self.network.usable[trip] else []

    def _add_routing(self) -> Iterator[None]:
        add, n = self.model.addCons, self.network.n
        for trip, skip in enumerate(self.skips):
            add(self._driven(self.into[trip]) + skip == 1)
        for index in {arc.vehicle_type for arc in self.drives}:
            add(self._driven(self.out_of[DEPOT], index) <= self.problem.vehicle_types[index].count)
            for node in range(2 * n):
                add(self._driven(self.into[node], index) == self._driven(self.out_of[node], index))
            for trip in range(n):
                add(self._driven(self.into[trip], index) == self._driven(self.into[n + trip], index))
            yield

    def _add_times(self) -> Iterator[None]:
        add, network, time, types = self.model.addCons, self.network, self.time, self.problem.vehicle_types
        low, high = network.low.tolist(), network.high.tolist()
        for (tail, head), arcs in self.legs.items():
            step = network.step.item(tail, head)
            if (big := high[tail] + step - low[head]) > 0:
                add(time[head] >= time[tail] + step - big * (1 - self._driven(arcs)))
            yield

        def delay(arc: Arc) -> float:
            leaves = types[arc.vehicle_type].earliest if arc.tail == DEPOT else low[arc.tail]
            return float(max(0, leaves + network.duration(arc) - low[arc.head]))

        def hurry(arc: Arc) -> float:
            due = types[arc.vehicle_type].latest if arc.head == DEPOT else high[arc.head]
            return float(max(0, high[arc.tail] + network.duration(arc) - due))

        for node, stop in enumerate(network.stops):
            # Between stops these two rows only tighten the LP. At the depots they are the shift.
            add(time[node] >= low[node] + quicksum(delay(a) * self.drives[a] for a in self.into[node]))
            add(time[node] <= high[node] - quicksum(hurry(a) * self.drives[a] for a in self.out_of[node]))
            if high[node] > stop.latest:
                forgiven = max(0.0, low[node] - stop.latest) * self.skips[node % network.n]
                add(self.model.addVar(obj=stop.late_cost) >= time[node] - stop.latest - forgiven)
            yield

    def _add_riders(self) -> Iterator[None]:
        add, network, n = self.model.addCons, self.network, self.network.n
        riders: dict[Leg, dict[int, Any]] = defaultdict(dict)
        for trip, legs in enumerate(self.ridden):
            if not network.usable[trip]:
                continue
            balance: dict[int, list[Any]] = defaultdict(list)
            balance[trip].append(1 - self.skips[trip])
            balance[n + trip].append(self.skips[trip] - 1)
            for tail, head in legs:
                riders[tail, head][trip] = flow = self.model.addVar(ub=1)
                add(flow <= self._driven(self.legs[tail, head]))
                balance[tail].append(-flow)
                balance[head].append(flow)
            for terms in balance.values():
                add(quicksum(terms) == 0)
            ride = self.time[n + trip] - self.time[trip]
            add(ride >= quicksum(network.step.item(leg) * riders[leg][trip] for leg in legs))
            add(ride <= network.ride.item(trip))
            yield
        trips, types = self.problem.trips, self.problem.vehicle_types
        seats = [seats_taken(trip.party, self.problem.risk) for trip in trips]
        yield from self._add_room(riders, seats, [each.seats for each in types])
        yield from self._add_room(riders, [x.wheelchairs for x in trips], [x.wheelchairs for x in types])

    def _add_room(
        self, riders: dict[Leg, dict[int, Any]], taken: Sequence[float], room: Sequence[float]
    ) -> Iterator[None]:
        trips = self.problem.trips
        for (tail, head), flows in riders.items():
            most = sum(taken[trip] for trip in flows)
            if tail >= len(trips) or most <= min(room) + SEAT_TOLERANCE:
                continue
            # Trips that have boarded already fit together, whatever their size.
            seated = sum(taken[trip] for trip in flows if trips[trip].aboard) if trips[tail].aboard else 0
            offered = (
                max(room[arc.vehicle_type], seated) * self.drives[arc] for arc in self.legs[tail, head]
            )
            self.model.addCons(quicksum(taken[trip] * y for trip, y in flows.items()) <= quicksum(offered))
            yield

    def _add_durations(self) -> Iterator[None]:
        """Each stop inherits the time at which its vehicle left the depot."""
        add, network, types = self.model.addCons, self.network, self.problem.vehicle_types
        limited = {i for i, x in enumerate(types) if x.max_duration < x.latest - x.earliest}
        limited -= {i for i, x in enumerate(types) if x.under_way}
        if not limited:
            return
        first = min(network.low.min(), *(each.earliest for each in types))
        span = float(max(network.high.max(), *(each.latest for each in types)) - first)
        left = [self.model.addVar(lb=first, ub=first + span) for _ in network.stops]
        for arc in (arc for arc in network.arcs if arc.vehicle_type in limited):
            duration = network.duration(arc)
            unless_idle = (span + duration) * (1 - self.drives[arc])
            if arc.tail == DEPOT:
                add(left[arc.head] <= self.time[arc.head] - duration + unless_idle)
            elif arc.head == DEPOT:
                add(
                    self.time[arc.tail] + duration - left[arc.tail]
                    <= types[arc.vehicle_type].max_duration + unless_idle
                )
            else:
                add(left[arc.head] <= left[arc.tail] + unless_idle)
            yield

    def _add_ranks(self) -> Iterator[None]:
        """Times rule out every cycle but one that takes no time. Along such legs a rank rises."""
        size = len(self.network.stops)
        rank: dict[int, Any] = defaultdict(lambda: self.model.addVar(ub=size - 1))
        for (tail, head), arcs in self.legs.items():
            if self.network.step[tail, head] < _NO_TIME:
                self.model.addCons(rank[head] >= rank[tail] + 1 - size * (1 - self._driven(arcs)))
                yield


def _arcs(tours: Iterable[Tour]) -> list[Arc]:
    return [Arc(tour.vehicle_type, *leg) for tour in tours for leg in pairwise((DEPOT, *tour.nodes, DEPOT))]
