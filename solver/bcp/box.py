"""A small copy of the master's LP, whose trip duals are held inside a box.

The master is very degenerate: left alone, its duals swing wildly from round to round, and SCIP never drops a
column. Column generation on this copy takes far fewer pivots, each over far fewer columns.
"""

import numpy as np
from pyscipopt import LP, SCIP_LPPARAM

from solver.bcp.master import ZERO, Master, Vector
from solver.problem import Tour
from solver.bcp.tune import T

Entries = list[tuple[int, float]]


class BoxedMaster:
    """Its columns are, for each trip: unserved, too little cover, too much cover; then the tours."""

    def __init__(self, master: Master, rows: list[int]) -> None:
        self.master, self.rows = master, rows
        self.trips = n = len(master.unserved)
        self.fixed = n + len(master.fleet_sizes)
        self.position = {row: self.fixed + k for k, row in enumerate(rows)}
        self.tours: dict[Tour, float] = {}
        self._entries: dict[Tour, Entries] = {}
        self.lp = lp = LP()
        lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
        lp.setIntParam(SCIP_LPPARAM.SCALING, 0)
        lp.setIntParam(SCIP_LPPARAM.PRICING, T('PR',0))
        lp.setRealParam(SCIP_LPPARAM.DUALFEASTOL, 1e-7)
        inequalities = [master.rows[row].inequality for row in rows]
        self._at_least = np.array([each.sense == ">=" for each in inequalities], dtype=bool)
        infinity = lp.infinity()
        lower = [1.0] * n + [-infinity] * (self.fixed - n)
        lower += [each.limit if each.sense == ">=" else -infinity for each in inequalities]
        upper = [1.0] * n + master.fleet_sizes.tolist()
        upper += [each.limit if each.sense == "<=" else infinity for each in inequalities]
        lp.addRows([[] for _ in lower], lower, upper)

        skips: list[Entries] = [[(trip, 1.0)] for trip in range(n)]
        for row, inequality in zip(rows, inequalities, strict=True):
            for trip in inequality.unserved:
                skips[trip].append((self.position[row], 1.0))
        lp.addCols(skips, [trip.unserved_cost for trip in master.problem.trips])
        lp.addCols([[(trip, sign)] for sign in (1.0, -1.0) for trip in range(n)])

    def set_box(self, low: Vector, high: Vector) -> None:
        for column, cost in enumerate([*high.tolist(), *(-low).tolist()], self.trips):
            self.lp.chgObj(column, cost)

    def add(self, tours: dict[Tour, float]) -> int:
        new = {tour: cost for tour, cost in tours.items() if tour not in self.tours}
        if new:
            self.lp.addCols([self.entries(tour) for tour in new], list(new.values()))
            self.tours |= new
        return len(new)

    def entries(self, tour: Tour) -> Entries:
        if tour not in self._entries:
            n, position = self.trips, self.position
            entries = [(node, 1.0) for node in tour.nodes if node < n]
            entries.append((n + tour.fleet, 1.0))
            entries += [(position[row], value) for row, value in self.master.matrix.entries(*tour) if row in position]
            self._entries[tour] = entries
        return self._entries[tour]

    def reduced_cost(self, tour: Tour, cost: float) -> float:
        duals = self._duals
        return cost - sum([duals[row] * value for row, value in self.entries(tour)])

    def solve(self) -> Vector | None:
        """The duals, laid out as the master's; None if the LP solver failed."""
        self.lp.solve(dual=False)
        if not self.lp.isOptimal():
            return None
        self.value = self.lp.getObjVal()
        self._duals = self.lp.getDual()
        own = np.array(self._duals)
        of_rows = own[self.fixed :]
        duals = np.zeros(self.fixed + len(self.master.rows))
        duals[: self.fixed] = own[: self.fixed]
        duals[self.fixed :][self.rows] = np.where(self._at_least, np.maximum(of_rows, 0), np.minimum(of_rows, 0))
        duals[np.abs(duals) < 1e-10] = 0
        return duals

    def pressure(self) -> Vector:
        """For each trip, 1 where its dual pushes on the top of the box, −1 on the bottom, else 0."""
        n = self.trips
        primal = np.array(self.lp.getPrimal()[n : 3 * n])
        return (primal[:n] > ZERO / 10).astype(float) - (primal[n:] > ZERO / 10)

    def best_tours(self, most: int) -> dict[Tour, float]:
        """All the tours in the basis, and then those of least reduced cost."""
        first = 3 * self.trips
        reduced = np.array(self.lp.getRedcost()[first:])
        reduced[np.array(self.lp.getBase()[0][first:]) == 1] = -np.inf
        count = max(most, int(np.isinf(reduced).sum()))
        tours = list(self.tours.items())
        return dict(tours[k] for k in sorted(np.argsort(reduced, kind="stable")[:count]))

    def shrink(self, most: int) -> None:
        """Keep the best tours only. The basis stays as it is."""
        first = 3 * self.trips
        kept = self.best_tours(most)
        columns, rows = self.lp.getBase()
        columns[first:] = [status for tour, status in zip(self.tours, columns[first:], strict=True) if tour in kept]
        self.lp.delCols(first, self.lp.ncols() - 1)
        self.tours, self._entries = {}, {tour: self._entries[tour] for tour in kept}
        self.add(kept)
        self.lp.setBase(columns, rows)
