"""The plan of a large round. It lends out excerpts that do not overlap, and checks what comes back."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from solver.engine.parts.excerpt import Excerpt
from solver.engine.parts.route import TimedTour, stop_at
from solver.engine.parts.slices import Slice
from solver.model.problem import Problem, Solution, Tour
from solver.model.timetable import NOISE_MIN

UNSERVED = -1
_LEAST_SAVING = 1e-6


class LargePlan:
    """It always keeps every rule. For one thread."""

    def __init__(self, problem: Problem, start: Sequence[Tour]) -> None:
        self.problem, self.n = problem, len(problem.trips)
        self.chains = _chains(problem)
        self.routes: dict[int, TimedTour] = {}
        self.route_of = np.full(2 * self.n, UNSERVED)
        """For each node, a key of `routes`."""
        self._usual_times = np.array([_usual_time(problem, trip) for trip in range(self.n)] * 2)
        self.times = self._usual_times.copy()
        self.is_held = np.zeros(2 * self.n, dtype=bool)
        self._head_times, self._tail_times = dict[int, float](), dict[int, float]()
        """By node: when the slices that are lent take their heads to end, and may have their tails begin."""
        self.idle = np.array([kind.count for kind in problem.vehicle_types])
        """Of each vehicle type, those that have no route and are in no excerpt."""
        self._unserved_costs = np.array([trip.unserved_cost for trip in problem.trips])
        self._keys = list(range(int(self.idle.sum())))[::-1]
        self._replace([], self._feasible(start))

    @property
    def unserved(self) -> np.ndarray:
        return np.flatnonzero(self.route_of[: self.n] == UNSERVED)

    def solution(self) -> Solution:
        routes = self.routes.values()
        cost = sum(route.cost for route in routes) + float(self._unserved_costs[self.unserved].sum())
        return Solution([route.tour for route in routes], cost)

    def lend(self, slices: Sequence[Slice], unserved: Sequence[int], spares: Mapping[int, int]) -> Excerpt:
        slices = [self._with_leeway(each) for each in slices]
        self._head_times |= {each.held[0]: each.head_time for each in slices if each.has_head}
        self._tail_times |= {each.held[-1]: each.tail_time for each in slices if each.has_tail}
        excerpt = Excerpt(self.problem, self.chains, slices, unserved, spares)
        self.is_held[excerpt.held] = True
        self.idle[list(spares)] -= np.array(list(spares.values()), dtype=int)
        return excerpt

    def release(self, excerpt: Excerpt) -> None:
        self.is_held[excerpt.held] = False
        for each in excerpt.slices:
            self._head_times.pop(each.held[0], None)
            self._tail_times.pop(each.held[-1], None)
        self.idle[list(excerpt.spares)] += np.array(list(excerpt.spares.values()), dtype=int)

    def take(self, excerpt: Excerpt, tours: Sequence[Tour], tolerance: float = 0.0) -> bool:
        """A released excerpt's new tours, if with them the plan keeps every rule and is cheaper.

        With a `tolerance`, the routes that change may grow dearer by that share.
        """
        keys = {each: int(self.route_of[each.held[0]]) for each in excerpt.slices}
        old = {self.routes[key].tour: key for key in keys.values()}
        new = excerpt.spliced(tours, lambda each: self.routes[keys[each]]) if len(old) == len(keys) else None
        if new is None or (unserved_change := self._unserved_change(excerpt, old, new)) is None:
            return False
        fleet = self.idle.copy()
        np.add.at(fleet, [tour.vehicle_type for tour in old], 1)
        np.add.at(fleet, [tour.vehicle_type for tour in new], -1)
        added = [TimedTour.of(self.problem, tour) for tour in new if tour not in old]
        routes = [route for route in added if route]
        if fleet.min() < 0 or len(routes) < len(added):
            return False
        kept = set(new)
        removed = [key for tour, key in old.items() if tour not in kept]
        costs = [self.routes[key].cost for key in removed]
        saving = sum(costs) + tolerance * sum(map(abs, costs)) - sum(route.cost for route in routes)
        if is_cheaper := saving - unserved_change > _LEAST_SAVING:
            self._replace(removed, routes)
        return is_cheaper

    def _with_leeway(self, each: Slice) -> Slice:
        """Its tail may be put off as far as costs nothing. Slices of one route share that leeway out."""
        route, problem = each.route, self.problem
        nodes, times, kind = route.tour.nodes, route.times, problem.vehicle_types[route.tour.vehicle_type]
        if kind.breaks or kind.max_work < math.inf or problem.safe_factor:
            return each
        delay = 0.0
        for k in range(each.first):
            delay = max(0.0, delay - route.waits[k], self._tail_times.get(nodes[k], -math.inf) - times[k])
        leeway = 0.0 if kind.duty_cost or kind.max_duration < math.inf else kind.latest - route.end
        for k in reversed(range(each.last, len(nodes))):
            stop = stop_at(problem, nodes[k])
            last = min(stop.latest, stop.deadline, self._head_times.get(nodes[k], math.inf))
            leeway = max(0.0, min(leeway + route.waits[k + 1], last - times[k] - NOISE_MIN))
        return replace(each, head_delay=delay, tail_delay=leeway)

    def _unserved_change(self, excerpt: Excerpt, old: Iterable[Tour], new: Iterable[Tour]) -> float | None:
        """None where a stop is made twice, a chain is broken, or a trip that was not lent is left out."""
        before = {node for tour in old for node in tour.nodes}
        after = set(nodes := [node for tour in new for node in tour.nodes])
        dropped, added = ({node % self.n for node in some} for some in (before - after, after - before))
        is_whole = all(set(self.chains.get(trip, ())) <= some for some in (dropped, added) for trip in some)
        if len(after) < len(nodes) or not is_whole or not dropped <= set(excerpt.trips):
            return None
        return float(self._unserved_costs[list(dropped)].sum() - self._unserved_costs[list(added)].sum())

    def _replace(self, removed: Iterable[int], added: Iterable[TimedTour]) -> None:
        for key in removed:
            tour = self.routes.pop(key).tour
            nodes = list(tour.nodes)
            self.route_of[nodes], self.times[nodes] = UNSERVED, self._usual_times[nodes]
            self.idle[tour.vehicle_type] += 1
            self._keys.append(key)
        for route in added:
            key, nodes = self._keys.pop(), list(route.tour.nodes)
            self.routes[key], self.route_of[nodes], self.times[nodes] = route, key, route.times
            self.idle[route.tour.vehicle_type] -= 1

    def _feasible(self, tours: Sequence[Tour]) -> list[TimedTour]:
        """Without the tours that break a rule, and then without the rest of their trips' chains."""
        routes = [route for tour in tours if tour.nodes and (route := TimedTour.of(self.problem, tour))]
        served = {node for route in routes for node in route.tour.nodes}
        if not (
            lone := {leg for leg, legs in self.chains.items() if leg in served and not served >= {*legs}}
        ):
            return routes
        tours = [route.tour for route in routes]
        return self._feasible(
            [Tour(kind, tuple(node for node in nodes if node % self.n not in lone)) for kind, nodes in tours]
        )


def _chains(problem: Problem) -> dict[int, list[int]]:
    later = defaultdict(list)
    for number, trip in enumerate(problem.trips):
        if trip.return_of is not None:
            later[trip.return_of].append(number)
    chains = ([first, *legs] for first, legs in later.items())
    return {leg: chain for chain in chains for leg in chain}


def _usual_time(problem: Problem, number: int) -> float:
    """About when an unserved trip would begin."""
    trip = problem.trips[number]
    first = max(trip.pickup.earliest, trip.dropoff.earliest - trip.max_ride)
    last = min(trip.pickup.latest, trip.dropoff.latest)
    return (max(first, last - 2 * trip.max_ride) + last) / 2
