"""A small copy of the master's LP, whose trip duals are held inside a box.

The master is very degenerate: left alone, its duals swing wildly from round to round, and SCIP never drops a
column. Column generation on this copy takes far fewer pivots, each over far fewer columns.
"""

from collections import Counter

import numpy as np
from pyscipopt import LP, SCIP_LPPARAM

from solver.engine.bcp.master import ZERO, Vector
from solver.engine.bcp.plugin import Context
from solver.engine.bcp.rows import Inequality
from solver.engine.bcp.scope import Costs, Scope
from solver.model.problem import Tour

Entries = list[tuple[int, float]]

_BASIC = 1
_PIVOTS_BETWEEN_HALT_CHECKS = 1000
_MOST_CHECKS = 100
_PIVOTS_FOR_ESTIMATE = 40
# The box's half-widths are shares of a typical dual.
LEAST_WIDTH = 0.001
WIDENING, NARROWING, SQUEEZE = 1.6, 0.7, 0.4


class BoxedMaster:
    """Its columns are, for each trip: unserved with its returns, too little cover, too much; then tours.

    The last two cost what the box allows a dual to be, at most and at least.
    """

    def __init__(self, scope: Scope, centre: Vector, width: float, context: Context) -> None:
        self.scope, self.master, self.context = scope, scope.master, context
        n = self.master.trips
        self.tours: Costs = {}
        typical = max(float(np.median(np.abs(centre[:n]))), 1e-2)
        self._width, self._least_width = np.full(n, width * typical), LEAST_WIDTH * typical
        self._first_width = self._width.copy()
        self._pressure = self._pressure_before = np.zeros(n)
        """For each trip, 1 where its dual pushes on the top of the box, −1 on the bottom, else 0."""
        self._first_tour = 3 * n
        self._position = {row: self.master.first_row + k for k, row in enumerate(scope.rows)}
        self._entries: dict[Tour, Entries] = {}

        self._lp = lp = LP()
        lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
        lp.setIntParam(SCIP_LPPARAM.SCALING, 0)
        lp.setIntParam(SCIP_LPPARAM.TIMING, 0)
        lp.setIntParam(SCIP_LPPARAM.LPITLIM, _PIVOTS_BETWEEN_HALT_CHECKS)
        lp.setRealParam(SCIP_LPPARAM.DUALFEASTOL, 1e-7)
        sides = [(float(wanted), float(wanted)) for wanted in scope.wanted]
        sides += [(-lp.infinity(), size) for size in scope.vehicle_counts.tolist()]
        outward, skips = self.master.outward, [Counter[int]() for _ in range(n)]
        for trip in range(n):
            skips[outward[trip]][trip] += 1
        for row, position in self._position.items():
            inequality = self.master.rows[row].inequality
            sides.append(self._sides(inequality))
            for trip in inequality.unserved:
                skips[outward[trip]][position] += 1
        lp.addRows([[] for _ in sides], *map(list, zip(*sides, strict=True)))
        lp.addCols(
            [list(skip.items()) for skip in skips],
            np.bincount(outward, self.master.unserved_costs, n).tolist(),
        )
        lp.addCols([[(trip, sign)] for sign in (1.0, -1.0) for trip in range(n)])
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
            self._width[self._pressure != 0] *= 2
        elif stalled:
            self._width *= SQUEEZE
        agreement = self._pressure * self._pressure_before
        self._width *= np.select([agreement > 0, agreement < 0], [WIDENING, 1 if exhausted else NARROWING], 1)
        self._width, self._pressure_before = np.maximum(self._width, self._least_width), self._pressure
        n = self.master.trips
        costs = np.concatenate([centre[:n] + self._width, self._width - centre[:n]])
        for column, cost in enumerate(costs.tolist(), n):
            self._lp.chgObj(column, cost)

    def reopen(self, centre: Vector) -> bool:
        """Solves again in a box as wide as it first was."""
        self._width = np.maximum(self._width, self._first_width)
        self.move(centre)
        return self.solve()

    def add(self, tours: Costs) -> None:
        if new := {tour: cost for tour, cost in tours.items() if tour not in self.tours}:
            self._lp.addCols([self._entries_of(tour) for tour in new], list(new.values()))
            self.tours |= new

    def solve(self) -> bool:
        """False if the LP is infeasible, the solver failed, or time is up."""
        if not self._pivot():
            return False
        n = self.master.trips
        used = np.array(self._lp.getPrimal()[n : 3 * n]) > ZERO / 10
        self._pressure = used[:n].astype(float) - used[n:]
        return True

    def value(self) -> float:
        return float(self._lp.getObjVal()) + sum(self.scope.taken.values())

    def duals(self) -> Vector:
        """Laid out as the master's."""
        own, first = self._lp.getDual(), self.master.first_row
        return self.master.lay_out(own[:first], dict(zip(self.scope.rows, own[first:], strict=True)))

    def reduced_costs(self, tours: Costs, duals: Vector) -> Costs:
        first = self.master.first_row
        own = duals[:first].tolist() + duals[first:][list(self.scope.rows)].tolist()
        return {
            tour: cost - sum([own[row] * value for row, value in self._entries_of(tour)])
            for tour, cost in tours.items()
        }

    def weights(self) -> dict[Tour, float]:
        weights = zip(self.tours, self._lp.getPrimal()[self._first_tour :], strict=True)
        return {tour: weight for tour, weight in weights if weight > ZERO}

    def best_tours(self, most: int) -> Costs:
        """All the tours in the basis, and then those of least reduced cost."""
        reduced = np.array(self._lp.getRedcost()[self._first_tour :])
        basic = np.array(self._lp.getBase()[0][self._first_tour :]) == _BASIC
        best = np.argsort(np.where(basic, -np.inf, reduced), kind="stable")[: max(most, int(basic.sum()))]
        tours = list(self.tours.items())
        return dict(tours[k] for k in sorted(best))

    def keep_best(self, most: int) -> None:
        """The basis stays as it is."""
        first, kept = self._first_tour, self.best_tours(most)
        columns, rows = self._lp.getBase()
        statuses = dict(zip(self.tours, columns[first:], strict=True))
        self._lp.delCols(first, self._lp.ncols() - 1)
        self.tours, self._entries = {}, {tour: self._entries[tour] for tour in kept}
        self.add(kept)
        self._lp.setBase(columns[:first] + [statuses[tour] for tour in kept], rows)

    def value_with(self, inequality: Inequality, coefficients: dict[Tour, int]) -> float:
        """An estimate of the value with one more row, and no more tours."""
        lp, basis, row = self._lp, self._lp.getBase(), self._lp.nrows()
        columns = enumerate(self.tours, self._first_tour)
        entries = [(column, float(coefficients[tour])) for column, tour in columns if tour in coefficients]
        lp.addRow(entries, *self._sides(inequality))
        lp.setIntParam(SCIP_LPPARAM.LPITLIM, _PIVOTS_FOR_ESTIMATE)
        lp.solve(dual=True)
        self.context.counts["lp_iterations"] += lp.getNIterations()
        value = self.value()
        lp.setIntParam(SCIP_LPPARAM.LPITLIM, _PIVOTS_BETWEEN_HALT_CHECKS)
        lp.delRows(row, row)
        lp.setBase(*basis)
        return value

    def _pivot(self) -> bool:
        for _ in range(_MOST_CHECKS):
            if self.context.halt.due:
                return False
            self._lp.solve(dual=False)
            self.context.counts["lp_iterations"] += (pivots := self._lp.getNIterations())
            if self._lp.isOptimal() or pivots < _PIVOTS_BETWEEN_HALT_CHECKS:
                break
        return bool(self._lp.isOptimal())

    def _sides(self, inequality: Inequality) -> tuple[float, float]:
        infinity = self._lp.infinity()
        return (inequality.limit, infinity) if inequality.sense == ">=" else (-infinity, inequality.limit)

    def _entries_of(self, tour: Tour) -> Entries:
        if tour not in self._entries:
            rows = [*self.scope.trips_of(tour), self.master.trips + tour.vehicle_type]
            entries = [(row, 1.0) for row in rows]
            if position := self._position:
                in_master = self.master.matrix.entries(*tour)
                entries += [(position[row], value) for row, value in in_master if row in position]
            self._entries[tour] = entries
        return self._entries[tour]
