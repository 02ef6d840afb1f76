"""One run of the search, with promises and riders on board made too dear to drop."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from solver import limits
from solver.documents.plan import OPTIMALITY_TOLERANCE
from solver.engine.arc import solve_arcs
from solver.engine.optimize import optimize
from solver.engine.options import Options
from solver.errors import SolverError
from solver.kernel.instance import compile_problem
from solver.model.problem import Problem, Solution, Tour
from solver.planning.deliveries import MOST_PERMUTED, deliveries
from solver.planning.remaining import Remaining
from solver.schedule.margins import broken_ahead, room_outside_promise
from solver.schedule.situation import Orders, Situation

_ON_BOARD_WEIGHT = 10
"""A rider on board outweighs this many promises. A plan that drops one all the same is thrown away."""
_USEFUL_ROOM_MIN = 30


@dataclass(frozen=True)
class Draft:
    """Stop orders on their way to being a plan."""

    situation: Situation
    orders: Orders
    cost: float
    bound: float | None
    """Holds for the plans that keep every promise in force.

    Where no rider has room outside a promise, it holds for all that drop no more than this draft does.
    """
    dropped: frozenset[str]
    """The requests with a promise in force that it leaves unserved."""
    counts: dict[str, int]

    @property
    def proven(self) -> bool:
        return self.bound is not None and self.bound >= self.cost - OPTIMALITY_TOLERANCE


class Attempt:
    """Starts from as much of the `current` orders as still keeps every rule."""

    def __init__(self, situation: Situation, current: Orders) -> None:
        self.situation = situation
        self.held = held = deliveries(situation, current)
        self.remaining = remaining = Remaining(situation, held)
        trips = remaining.problem.trips
        self.aboard = {i for i, trip in enumerate(trips) if trip.aboard}
        self.promised = {
            i for i, trip in enumerate(remaining.trips) if trip in situation.promised
        } - self.aboard
        self.start = self._start(current, held)
        self.keeps_promises = self.promised <= _served(self.start.tours)
        self.sunk_cost = remaining.sunk_cost
        self.exact = remaining.exact and all(len(order) <= MOST_PERMUTED for order in remaining.kept.values())
        decisive = self._decisive_penalty() if self.aboard or self.promised else 0.0
        penalty = decisive if self.keeps_promises else min(decisive, limits.MAX_COST)
        self.penalty_is_decisive = penalty == decisive
        self.penalties = {i: penalty - self._discount(i) for i in self.promised}
        self.penalties |= dict.fromkeys(
            self.aboard, penalty * (1 if self.keeps_promises else _ON_BOARD_WEIGHT)
        )

    def run(self, options: Options, report: Callable[[Draft], None] | None, stop: threading.Event) -> Draft:
        problem = self.remaining.problem
        if not problem.trips or not any(vehicle_type.count for vehicle_type in problem.vehicle_types):
            start = self._penalized(self.start)
            return self._draft(replace(start, bound=start.objective))
        search = solve_arcs if options.method == "arc" else optimize
        solution = search(
            self._problem(),
            options,
            start=self.start.tours,
            on_progress=(lambda solution: report(self._draft(solution))) if report else None,
            stop=stop,
        )
        draft = self._draft(solution)
        # In a round in progress the check accepts any breach that is listed, so it would not notice this.
        if self.situation.round.now and not self._broken(draft.orders) <= self._broken(self.held):
            raise SolverError("The search broke a limit needlessly. This is a fault in microtransit.")
        return draft

    def _broken(self, orders: Orders) -> set[tuple[str, str, str | None]]:
        situation = self.situation
        return {
            (name, margin.rule, margin.request)
            for name, order in orders.items()
            for margin in broken_ahead(situation, situation.vehicles[name], order)
            if margin.rule != "promise" or margin.request not in situation.waived
        }

    def _start(self, current: Orders, held: Orders) -> Solution:
        problem, n = self.remaining.problem, self.situation.n
        tours = self.remaining.tours(current)
        instance = compile_problem(problem) if tours else None
        start, cost = [], 0.0
        for name, tour in tours.items():
            assert instance is not None
            if instance.tour_cost(*tour) is None:
                tour = self.remaining.tour(name, held.get(name, ()))
                riders = {node % n for node in held.get(name, ())}
                waiting = [node for node in current[name] if node < n]
                for trip in sorted(waiting, key=lambda trip: trip not in self.situation.promised):
                    longer = self.remaining.tour(name, [x for x in current[name] if x % n in {trip, *riders}])
                    if instance.tour_cost(*longer) is not None:
                        tour = longer
                        riders.add(trip)
            if tour.nodes:
                start.append(tour)
                cost += instance.tour_cost(*tour) or 0.0
        served = _served(start)
        unserved = sum(trip.unserved_cost for i, trip in enumerate(problem.trips) if i not in served)
        return Solution(start, cost + unserved)

    def _decisive_penalty(self) -> float:
        """More than dropping a promise could save. No larger, since the linear programs lose precision."""
        problem = self.remaining.problem
        refunds = -sum(min(vehicle_type.fixed_cost, 0) for vehicle_type in problem.vehicle_types)
        ceiling = (
            self.start.objective if self.keeps_promises else _dearest(problem, self.promised | self.aboard)
        )
        return math.ceil(ceiling + refunds) + 1

    def _discount(self, i: int) -> float:
        """Where a promise must break, it had best be one whose rider can still be carried at another time."""
        if self.keeps_promises:
            return 0.0
        room = room_outside_promise(self.situation, self.remaining.trips[i])
        return self.remaining.problem.trips[i].unserved_cost * room / (room + _USEFUL_ROOM_MIN)

    def _problem(self) -> Problem:
        problem = self.remaining.problem
        trips = list(problem.trips)
        for i, penalty in self.penalties.items():
            trips[i] = replace(trips[i], unserved_cost=trips[i].unserved_cost + penalty)
        return replace(problem, trips=trips)

    def _penalized(self, solution: Solution) -> Solution:
        dropped = self.promised - _served(solution.tours)
        return replace(solution, objective=solution.objective + sum(self.penalties[i] for i in dropped))

    def _draft(self, solution: Solution) -> Draft:
        if not self.aboard <= _served(solution.tours):
            solution = replace(self._penalized(self.start), counts=solution.counts)
        dropped = self.promised - _served(solution.tours)
        offset = self.sunk_cost - sum(self.penalties[i] for i in dropped)
        trusted = self.exact and (not dropped or self.penalty_is_decisive)
        return Draft(
            self.situation,
            self.remaining.orders(solution.tours),
            cost=solution.objective + offset,
            bound=solution.bound + offset if trusted and solution.bound is not None else None,
            dropped=frozenset(self.situation.request(self.remaining.trips[i]).id for i in dropped),
            counts=solution.counts,
        )


def _served(tours: Sequence[Tour]) -> set[int]:
    return {node for tour in tours for node in tour.nodes}


def _dearest(problem: Problem, carried: set[int]) -> float:
    """The most that a plan can cost which carries some of these trips and no others."""
    leg = problem.cost_scale * float(problem.cost_table.max())
    vehicle = max((vehicle_type.fixed_cost for vehicle_type in problem.vehicle_types), default=0)
    nodes = [node for i in carried for node in (problem.trips[i].pickup, problem.trips[i].dropoff)]
    lateness = sum(node.late_cost * max(0, node.deadline - node.latest) for node in nodes)
    unserved = sum(trip.unserved_cost for trip in problem.trips)
    return unserved + lateness + len(carried) * (3 * leg + max(vehicle, 0))
