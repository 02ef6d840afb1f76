"""A small copy of the master's LP, whose trip duals are held inside a box.

The master is very degenerate: left alone, its duals swing wildly from round to round, and SCIP never drops a
column. Column generation on this copy takes far fewer pivots, each over far fewer columns.
"""

from collections import Counter
from statistics import fmean, median

import numpy as np

from solver.engine.bcp.master import ZERO, Vector
from solver.engine.bcp.parameters import BOX, BRANCHING
from solver.engine.bcp.plugin import Context
from solver.engine.bcp.rows import Inequality
from solver.engine.bcp.scope import Costs, Scope
from solver.kernel._native import Simplex
from solver.model.problem import Tour


class BoxedMaster:
    """Its columns are: too little cover of each row; too much of each trip, and of each row with a floor;
    each trip unserved with its returns; then tours.

    A trip's wrong cover costs what the box allows its dual to be, at most and at least.
    """

    def __init__(self, scope: Scope, centre: Vector, width: float, context: Context) -> None:
        self.scope, self.master, self.context = scope, scope.master, context
        n, first_row = self.master.trips, self.master.first_row
        self.tours: Costs = {}
        self._types: list[int] = []
        sizes = np.abs(centre[:n]).tolist()  # NumPy's own median imports numpy.ma, which takes 10 ms.
        typical = max(median(sizes) or fmean(sizes), 1e-2)
        self._width, self._least_width = np.full(n, width * typical), BOX.least_width * typical
        self._first_width = self._width.copy()
        self._pressure = self._pressure_before = np.zeros(n)
        """For each trip, 1 where its dual pushes on the top of the box, −1 on the bottom, else 0."""
        self._support: list[tuple[int, float]] = []

        rows = {first_row + k: self.master.rows[row].inequality for k, row in enumerate(scope.rows)}
        self._floors = {position for position, row in rows.items() if row.sense == ">="}
        sides = [*scope.wanted.astype(float).tolist(), *scope.vehicle_counts, *scope.rows.values()]
        # Taken as floors, trips get the smaller duals where there is a choice.
        at_least = [*scope.wanted.tolist(), *(k in self._floors for k in range(n, len(sides)))]
        self._lp = lp = Simplex(sides, at_least)
        dear = 2 * float(self.master.unserved_costs.sum()) + 1
        lp.set_costs(first_row, [dear * (position in self._floors) for position in rows])
        self._first_excess = len(sides)
        excesses = [[(position, -1)] for position in (*range(n), *sorted(self._floors))]
        lp.add_columns(excesses, [0] * len(excesses))
        outward, skips = self.master.outward.tolist(), [Counter[int]() for _ in range(n)]
        for trip in range(n):
            skips[outward[trip]][trip] += 1
        for position, row in rows.items():
            for trip in row.unserved:
                skips[outward[trip]][position] += 1
        prices = np.bincount(outward, self.master.unserved_costs, n).tolist()
        lp.add_columns([list(skip.items()) for skip in skips], prices)
        self._first_tour = len(sides) + len(excesses) + n
        self.move(centre)

    @property
    def is_slack(self) -> bool:
        """No dual pushes on the box, so the solution is one of the master's."""
        return not self._pressure.any()

    def move(self, centre: Vector, *, stalled: bool = False, exhausted: bool = False) -> None:
        """A side grows while its dual keeps pushing one way, and fast once no tour is left to price out.

        All sides shrink when the value has stalled: what is left to do is then to find duals that prove it.
        """
        if exhausted:
            self._width[self._pressure != 0] *= 3
        elif stalled:
            self._width *= BOX.squeeze
        agreement = self._pressure * self._pressure_before
        self._width[agreement > 0] *= BOX.widening
        self._width[agreement < 0] *= 1 if exhausted else BOX.narrowing
        self._width, self._pressure_before = np.maximum(self._width, self._least_width), self._pressure
        of_trips = centre[: self.master.trips]
        self._lp.set_costs(0, (self._width + of_trips).tolist())
        self._lp.set_costs(self._first_excess, (self._width - of_trips).tolist())

    def reopen(self, centre: Vector) -> bool:
        """Solves again in a box as wide as it first was."""
        self._width = np.maximum(self._width, self._first_width)
        self.move(centre)
        return self.solve()

    def add(self, tours: Costs) -> None:
        new = {tour: cost for tour, cost in tours.items() if tour not in self.tours}
        self._lp.add_tours(self.master.matrix, list(self.scope.rows), list(new), list(new.values()))
        self.tours |= new
        self._types += [tour.vehicle_type for tour in new]

    def solve(self) -> bool:
        """False if the LP is infeasible, the solver failed, or time is up."""
        lp, n, before = self._lp, self.master.trips, self._lp.pivots
        solved = lp.solve(self.context.halt)
        self.context.counts["lp_iterations"] += lp.pivots - before
        basis = zip(lp.basis, lp.weights, strict=True)
        self._support = sorted((column, weight) for column, weight in basis if weight > ZERO / 10)
        self._pressure = np.zeros(n)
        for column, _ in self._support:
            if column < n:
                self._pressure[column] = 1
            elif 0 <= column - self._first_excess < n:
                self._pressure[column - self._first_excess] = -1
        return solved and self._floors.isdisjoint(column for column, _ in self._support)

    def value(self) -> float:
        return self._lp.value + sum(self.scope.taken.values())

    def duals(self) -> Vector:
        """Laid out as the master's."""
        own, first = self._lp.duals, self.master.first_row
        return self.master.lay_out(own[:first], dict(zip(self.scope.rows, own[first:], strict=True)))

    def least_reduced_costs(self, duals: Vector) -> Vector:
        """For each vehicle type, over its tours here."""
        every, first = duals.tolist(), self.master.first_row
        own = every[:first] + [every[first + row] for row in self.scope.rows]
        least = np.full(first - self.master.trips, np.inf)
        np.minimum.at(least, np.array(self._types, int), self._lp.reduced_costs_at(own)[self._first_tour :])
        return least

    def weights(self) -> dict[Tour, float]:
        tours, first = list(self.tours), self._first_tour
        return {tours[column - first]: x for column, x in self._support if column >= first and x > ZERO}

    def best_tours(self, most: int) -> Costs:
        """All the tours in the basis, and then those of least reduced cost."""
        tours = list(self.tours.items())
        return dict(tours[k] for k in self._best(most))

    def keep_best(self, most: int) -> None:
        """The basis stays as it is. Weights are not known again until it is solved."""
        first, kept, self.tours = self._first_tour, self._best(most), self.best_tours(most)
        self._lp.keep([*range(first), *(first + k for k in kept)])
        self._support, self._types = [], [self._types[k] for k in kept]

    def value_with(self, inequality: Inequality, coefficients: dict[int, int]) -> float:
        """An estimate of the value with one more row, and no more tours. Tours are given by their order."""
        sign = 1 if inequality.sense == "<=" else -1
        row = [(self._first_tour + k, sign * value) for k, value in coefficients.items()]
        return self._lp.value_with(row, sign * inequality.limit, BRANCHING.pivots_for_estimate)

    def _best(self, most: int) -> list[int]:
        reduced = np.array(self._lp.reduced_costs)
        reduced[self._lp.basis] = -np.inf
        reduced = reduced[self._first_tour :]
        best = np.argsort(reduced, kind="stable")[: max(most, int(np.isinf(reduced).sum()))]
        return sorted(best.tolist())
