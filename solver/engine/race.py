"""What the searches and the tree share while they run side by side: the best plan, and the bound."""

import math
import threading
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from solver.documents.plan import OPTIMALITY_TOLERANCE
from solver.engine.options import Options
from solver.engine.search import Search, tidied
from solver.errors import SolverError
from solver.kernel import Halt
from solver.kernel.instance import compile_problem
from solver.model.problem import Problem, Solution, Tour

_LEAST_SECONDS_FOR_FIRST_PLAN = 1.0  # however short the limit, and whoever calls the race off
_CUTOFF_MARGIN = 1e-4  # a tenth of the gap that still counts as optimal


def with_bound(best: Solution, bound: float) -> Solution:
    """A bound above a plan is false, and would pass for a proof. Only rounding is forgiven."""
    if bound > best.objective + OPTIMALITY_TOLERANCE + 1e-9 * abs(best.objective):
        raise SolverError(f"the bound {bound} lies above a plan that costs {best.objective}")
    return Solution(best.tours, best.objective, min(bound, best.objective) if bound > -1e19 else None)


class Race:
    """Safe to use from any thread. The leading search holds the best plan."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.halt = Halt(options.time_limit)
        self.problem, self.instance = problem, compile_problem(problem)
        self.leader = Search(self.instance, seed=options.seed)
        self.begun = False
        self.counts = Counter[str]()
        self.least_unserved = 0
        """No plan leaves fewer trips unserved."""
        self._first_plan_halt = Halt(max(self.halt.remaining, _LEAST_SECONDS_FOR_FIRST_PLAN))
        self.duals: NDArray[np.float64] | None = None
        """The Lagrangian bound's, for each trip, once it has priced them all."""
        self._parts: list[Halt] = []
        self.bound = -math.inf
        self._lock = threading.Lock()

    def make_first_plan(self, start: Sequence[Tour]) -> None:
        self.leader.construct(start, self._first_plan_halt)
        self.begun = True

    def halt_within(self, seconds: float) -> Halt:
        """For a part of the work. It is due with the race's own halt, if not before."""
        with self._lock:
            self._parts.append(Halt(min(seconds, self.halt.remaining)))
            return self._parts[-1]

    def call_off(self) -> None:
        with self._lock:
            for halt in (self.halt, *self._parts):
                halt.request()
        if self.halt.elapsed > _LEAST_SECONDS_FOR_FIRST_PLAN:
            self._first_plan_halt.request()

    @property
    def cutoff(self) -> float:
        """A bound this high proves the best plan optimal."""
        return self.leader.best_objective - _CUTOFF_MARGIN

    @property
    def proven(self) -> bool:
        return self.bound >= self.cutoff - _CUTOFF_MARGIN

    def raise_bound(self, bound: float) -> None:
        with self._lock:
            self.bound = max(self.bound, bound)

    def count(self, counts: Mapping[str, int]) -> None:
        with self._lock:
            self.counts.update(counts)

    def offer(self, tours: Sequence[Tour]) -> None:
        self.leader.offer(tours)

    def take_tours(self, most: int) -> dict[Tour, float]:
        """The best plan's tours, and others that the search has not handed over before, with their costs."""
        return {tour: self._cost(tour) for tour in [*self.leader.best().tours, *self.leader.take_tours(most)]}

    def standing(self) -> Solution:
        return with_bound(self.leader.best(), self.bound)

    def result(self, start: Sequence[Tour]) -> Solution:
        best = with_bound(tidied(self.instance, self.leader.best(), start), self.bound)
        return replace(best, least_unserved=self.least_unserved)

    def _cost(self, tour: Tour) -> float:
        cost = self.instance.tour_cost(*tour)
        if cost is None:
            raise SolverError("the search made a tour that breaks a rule")
        return cost
