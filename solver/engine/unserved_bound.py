"""Where riders go unserved, their number is settled first, by a bound and a tree that count nothing else.

A count is a whole number, so a bound of 3.2 proves 4. Told so by a row, the master has far smaller duals,
and pricing under small duals is many times quicker.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.engine.incumbent import Incumbent
from solver.kernel.instance import compile_problem
from solver.model.problem import Problem, Tour

_ROUNDING = 1e-3


class UnservedBound:
    """Stands in for the incumbent while only the unserved are counted, and passes its plans on to it."""

    def __init__(self, incumbent: Incumbent) -> None:
        self.incumbent = incumbent
        self.problem = _counting(incumbent.problem)
        self.instance = compile_problem(self.problem)
        self.duals = np.zeros(len(self.problem.trips))
        """To start from. They settle the count at once where no vehicle could take those left out."""
        self.duals[left_out(incumbent.problem, incumbent.search.best().tours)] = 1
        self._fewest, self._seen = math.inf, math.inf

    @staticmethod
    def is_worthwhile(incumbent: Incumbent) -> bool:
        best = incumbent.search.best()
        prices = [
            incumbent.problem.trips[trip].unserved_cost for trip in left_out(incumbent.problem, best.tours)
        ]
        return bool(prices) and min(prices) > (best.objective - sum(prices)) / 2

    @property
    def cutoff(self) -> float:
        """A bound this high proves that no plan leaves fewer trips out than one that is known."""
        if self._seen != (objective := self.incumbent.search.best_objective):
            self._seen = objective
            self._note(self.incumbent.search.best().tours)
        return self._fewest - 1 + 2 * _ROUNDING

    def goal(self, value: float) -> float:
        """The least bound that proves as much as an LP of this value can. −∞ where that is known already."""
        count = math.ceil(value - 10 * _ROUNDING)
        return count - 1 + 2 * _ROUNDING if count > self.incumbent.least_unserved else -math.inf

    @property
    def is_settled(self) -> bool:
        return self.incumbent.least_unserved >= self.cutoff

    def raise_bound(self, bound: float) -> None:
        incumbent, problem = self.incumbent, self.incumbent.problem
        least = math.ceil(max(min(bound, self.cutoff), 0) - _ROUNDING)
        if least <= incumbent.least_unserved:
            return
        incumbent.least_unserved = least
        if not problem.extra_ride_cost and all(kind.fixed_cost >= 0 for kind in problem.vehicle_types):
            incumbent.raise_bound(sum(sorted(trip.unserved_cost for trip in problem.trips)[:least]))

    def offer(self, tours: Sequence[Tour]) -> None:
        self._note(tours)
        self.incumbent.offer(tours)

    def take_tours(self, most: int) -> dict[Tour, float]:
        return dict.fromkeys(self.incumbent.take_tours(most), 0)

    def _note(self, tours: Sequence[Tour]) -> None:
        self._fewest = min(self._fewest, len(left_out(self.problem, tours)))


def left_out(problem: Problem, tours: Sequence[Tour]) -> list[int]:
    served = {node for tour in tours for node in tour.nodes}
    return [trip for trip in range(len(problem.trips)) if trip not in served]


def _counting(problem: Problem) -> Problem:
    """The same tours, all for free."""
    trips = [
        replace(
            trip,
            pickup=replace(trip.pickup, late_cost=0),
            dropoff=replace(trip.dropoff, late_cost=0),
            unserved_cost=1,
        )
        for trip in problem.trips
    ]
    types = [replace(kind, fixed_cost=0, duty_cost=0) for kind in problem.vehicle_types]
    return replace(problem, trips=trips, vehicle_types=types, cost_scale=0, move_cost=0, extra_ride_cost=0)
