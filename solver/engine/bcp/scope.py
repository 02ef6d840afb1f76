"""The problem as column generation sees it: at a node of the tree, or part of the way down a dive."""

from collections.abc import Sequence

import numpy as np

from solver.engine.bcp.master import Master, Vector
from solver.kernel import _native
from solver.model.problem import Tour

Costs = dict[Tour, float]


class Scope:
    """The master under its floors and some further `rows`, with the `taken` tours in the plan for good."""

    def __init__(self, master: Master, *, rows: Sequence[int] = (), taken: Costs | None = None) -> None:
        self.master, self.taken = master, taken or {}
        self.rows = {row: master.rows[row].inequality.limit for row in sorted({*master.floors, *rows})}
        """With what the taken tours leave of each one's limit."""
        self.wanted = np.ones(master.trips, bool)
        self.vehicle_counts = master.vehicle_counts.copy()
        for tour in self.taken:
            self.wanted[self.trips_of(tour)] = False
            self.vehicle_counts[tour.vehicle_type] -= 1
            for position, value in master.matrix.column(*tour, list(self.rows)):
                if position >= master.first_row:
                    self.rows[list(self.rows)[position - master.first_row]] -= value
        self.rows = {row: limit for row, limit in self.rows.items() if limit > 0 or row not in master.floors}
        self.may_skip = np.bincount(master.outward, ~self.wanted, master.trips) == 0
        """By outward trip: no trip linked to it has been taken."""

    def trips_of(self, tour: Tour) -> list[int]:
        return [node for node in tour.nodes if node < self.master.trips]

    def admits(self, tour: Tour) -> bool:
        return not self.taken or bool(
            self.vehicle_counts[tour.vehicle_type] and self.wanted[self.trips_of(tour)].all()
        )

    def restrict(self, duals: Vector) -> Vector:
        """Duals from another scope. A row that is not in both gets zero."""
        first = self.master.first_row
        of_rows = {row: duals[first + row] for row in self.rows if first + row < len(duals)}
        return self.master.lay_out(duals[:first].tolist(), of_rows)

    def for_kernel(self, duals: Vector, *, farkas: bool = False) -> _native.Duals:
        n, first = self.master.trips, self.master.first_row
        of_trips = np.where(self.wanted, duals[:n], -np.inf)
        of_types = np.where(self.vehicle_counts > 0, duals[n:first], -np.inf)
        return _native.Duals(of_trips.tolist(), of_types.tolist(), duals[first:].tolist(), float(not farkas))

    def reduced_costs(self, tours: Costs, duals: Vector) -> Costs:
        reduced = self.master.matrix.reduced_costs(list(tours), list(tours.values()), self.for_kernel(duals))
        return dict(zip(tours, reduced, strict=True))

    def lagrangian(self, duals: Vector, least: Vector) -> float:
        """A bound on this scope from any duals, given each vehicle type's least reduced cost under them."""
        tours = self.vehicle_counts @ np.minimum(duals[self.master.trips : self.master.first_row] + least, 0)
        return float(self.worth(duals) + tours + np.minimum(self.skip_costs(duals), 0) @ self.may_skip)

    def worth(self, duals: Vector) -> float:
        """The taken tours' cost, and the duals of the trips and the rows times what these demand."""
        of_rows = duals[self.master.first_row :].tolist()
        rows = sum(of_rows[row] * limit for row, limit in self.rows.items())
        return float(sum(self.taken.values()) + rows + duals[: self.master.trips][self.wanted].sum())

    def skip_costs(self, duals: Vector) -> Vector:
        """By outward trip, the reduced cost of leaving it and its returns unserved."""
        master = self.master
        of_rows = duals[master.first_row :].tolist()
        costs = (master.unserved_costs - duals[: master.trips]).tolist()
        for row in self.rows:
            if dual := of_rows[row]:
                for trip in master.rows[row].inequality.unserved:
                    costs[trip] -= dual
        return np.bincount(master.outward, self.wanted * costs, master.trips).astype(float)
