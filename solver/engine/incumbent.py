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
from solver.engine.parameters import SCHEDULE
from solver.engine.search import Search, tidied
from solver.errors import SolverError
from solver.kernel import Halt, Instance
from solver.kernel.instance import compile_problem
from solver.model.problem import Problem, Solution, Tour

_CUTOFF_MARGIN = 1e-4  # a tenth of the gap that still counts as optimal


def with_bound(best: Solution, bound: float) -> Solution:
    """A bound above a plan is false, and would pass for a proof. Only rounding is forgiven."""
    if bound > best.objective + OPTIMALITY_TOLERANCE + 1e-9 * abs(best.objective):
        raise SolverError(f"the bound {bound} lies above a plan that costs {best.objective}")
    return Solution(best.tours, best.objective, min(bound, best.objective) if bound > -1e19 else None)


class Incumbent:
    """The best plan and the best bound so far. Its search holds the plan. Safe to use from any thread."""

    def __init__(self, problem: Problem, options: Options, instance: Instance | None = None) -> None:
        self.halt, self._options = options.halt(), options
        self.problem, self.instance = problem, instance or compile_problem(problem)
        self.search = Search(self.instance, seed=options.seed)
        self.begun = self.is_called_off = False
        self.warmed_up = threading.Event()
        """Set once the search has made its first short run."""
        self.copies: list[Incumbent] = []
        self.counts = Counter[str]()
        self.least_unserved = 0
        """No plan leaves fewer trips unserved."""
        self._first_plan_halt = Halt(
            max(self.halt.seconds_left, SCHEDULE.least_for_first_plan),
            max(options.work_limit, SCHEDULE.least_for_first_plan),
        )
        self.duals: NDArray[np.float64] | None = None
        """The Lagrangian bound's, for each trip, once it has priced them all."""
        self.bound = -math.inf
        self._lock = threading.Lock()

    def make_first_plan(self, start: Sequence[Tour]) -> None:
        self.search.construct(start, self._first_plan_halt)
        self.halt.spend(self._first_plan_halt.elapsed)
        self.begun = True

    def copy(self, seed: int) -> "Incumbent":
        """For a thread in lockstep. It is called off at once with this one, so that is only for a stop."""
        options = replace(self._options, time_limit=self.halt.seconds_left, seed=seed)
        copy = Incumbent(self.problem, options, self.instance)
        copy.halt.spend(self.halt.elapsed)
        copy.learn_from(self)
        self.copies.append(copy)
        return copy

    def learn_from(self, other: "Incumbent") -> None:
        """Only while the threads of both stand still."""
        if other.search.best_objective != self.search.best_objective:
            self.offer(other.search.best().tours)
        self.raise_bound(other.bound)
        self.least_unserved = max(self.least_unserved, other.least_unserved)
        if other.is_called_off:
            self.call_off()

    def call_off(self) -> None:
        self.is_called_off = True
        self.halt.request()
        if self._first_plan_halt.elapsed > SCHEDULE.least_for_first_plan:
            self._first_plan_halt.request()
        for copy in self.copies:
            copy.call_off()

    @property
    def cutoff(self) -> float:
        """A bound this high proves the best plan optimal."""
        return self.search.best_objective - _CUTOFF_MARGIN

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
        self.search.offer(tours)

    def take_tours(self, most: int) -> dict[Tour, float]:
        """The best plan's tours, and others that the search has not handed over before, with their costs."""
        return {tour: self._cost(tour) for tour in [*self.search.best().tours, *self.search.take_tours(most)]}

    def standing(self) -> Solution:
        return with_bound(self.search.best(), self.bound)

    def result(self, start: Sequence[Tour]) -> Solution:
        best = with_bound(tidied(self.instance, self.search.best(), start, self._options), self.bound)
        return replace(best, least_unserved=self.least_unserved)

    def _cost(self, tour: Tour) -> float:
        cost = self.instance.tour_cost(*tour)
        if cost is None:
            raise SolverError("the search made a tour that breaks a rule")
        return cost
