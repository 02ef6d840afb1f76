"""The set-partitioning master: each trip is on one tour or goes unserved, and no type is overdrawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyscipopt import SCIP_PARAMSETTING, Model, quicksum

from solver.engine.bcp.rows import Flow, Inequality
from solver.engine.bcp.twins import find_twins, if_many, stops_alike
from solver.kernel import Instance, _native
from solver.model.problem import Problem, Tour

Vector = NDArray[np.float64]
ZERO = 1e-6

# Presolving, propagation and conflict analysis reason about columns that do not exist yet.
_SETTINGS = {
    "misc/catchctrlc": False,
    "misc/usesymmetry": 0,
    "timing/clocktype": 2,
    "timing/statistictiming": False,
    "conflict/enable": False,
    "presolving/maxrestarts": 0,
    "propagating/maxrounds": 0,
    "propagating/maxroundsroot": 0,
    "pricing/maxvars": 10_000,
    "pricing/maxvarsroot": 10_000,
    "lp/presolving": False,
    "lp/scaling": 0,
    "nodeselection/estimate/stdpriority": 1_000_000,
    "nodeselection/estimate/minplungedepth": 0,
    "nodeselection/estimate/maxplungedepth": 0,
}


def fractionality(value: float) -> float:
    return abs(value - round(value))


def is_fractional(weights: dict[Tour, float]) -> bool:
    """Plainly so, and not by a rounding error."""
    return any(0.01 < weight < 0.99 for weight in weights.values())


@dataclass
class _Row:
    """A cut, which is a SCIP row; or a floor or a branching decision, which are constraints."""

    inequality: Inequality
    handle: Any
    is_cut: bool
    waiting: list[tuple[Any, int]]
    """Columns priced while the decision's node was off the active path."""


class Master:
    def __init__(self, problem: Problem, instance: Instance, floors: Sequence[Inequality] = ()) -> None:
        """`floors` hold for every plan, and are the first rows."""
        self.problem, self.instance, self.network = problem, instance, _native.Network(instance)
        self.trips = len(problem.trips)
        self.first_row = self.trips + len(problem.vehicle_types)
        self.unserved_costs = np.array([trip.unserved_cost for trip in problem.trips], float)
        self.vehicle_counts = np.array([min(each.count, self.trips) for each in problem.vehicle_types], float)
        self.outward = np.array(
            [i if x.return_of is None else x.return_of for i, x in enumerate(problem.trips)]
        )
        """Trips with the same number here are served together or not at all."""
        self.all_twins = find_twins(problem)
        self.twins = if_many(self.all_twins, self.trips)
        self.alike = stops_alike(self.twins, self.trips)
        """For each stop, those that cuts and branching treat as one with it."""
        self.matrix = _native.Matrix(self.network)
        self.columns: dict[Tour, Any] = {}
        self.floors = range(len(floors))
        self.rows = [_Row(floor, None, False, []) for floor in floors]
        for floor in floors:
            self._add_to_matrix(floor)
        self.depth = 0
        """Of the node in focus."""
        self._on_path = set(self.floors)
        self._decision_at: dict[int, int] = {}

    def make_model(self) -> None:
        """Starting SCIP takes longer than most small rounds do, so it waits until the root is left open."""
        self.model = model = Model()
        model.hideOutput()
        model.setPresolve(SCIP_PARAMSETTING.OFF)
        model.setSeparating(SCIP_PARAMSETTING.OFF)
        model.setHeuristics(SCIP_PARAMSETTING.OFF)
        model.setParams(_SETTINGS)
        self.unserved = [model.addVar(vtype="I", obj=cost) for cost in self.unserved_costs.tolist()]
        for trip in np.flatnonzero(self.outward != np.arange(self.trips)):
            model.addCons(self.unserved[trip] == self.unserved[self.outward[trip]])
        self._constraints = [model.addCons(skip == 1, modifiable=True) for skip in self.unserved]
        self._constraints += [
            model.addCons(quicksum([]) <= size, modifiable=True) for size in self.vehicle_counts
        ]
        for row in self.rows:
            total = quicksum(self.unserved[trip] for trip in row.inequality.unserved)
            row.handle = model.addCons(total >= row.inequality.limit, modifiable=True)

    def enter_solving(self) -> None:
        """From here on SCIP works on a copy of the model."""
        self._constraints = [self.model.getTransformedCons(each) for each in self._constraints]
        self.unserved = [self.model.getTransformedVar(each) for each in self.unserved]
        for row in self.rows:
            row.handle = self.model.getTransformedCons(row.handle)

    def add_column(self, tour: Tour, cost: float) -> bool:
        """Only while pricing. False if the tour is a column already."""
        if tour in self.columns:
            return False
        model = self.model
        # With an upper bound of 1, a column at that bound would price out again and again.
        variable = model.addVar("tour", vtype="I", obj=cost, pricedVar=True)
        self.columns[tour] = variable
        for position, coefficient in self.matrix.column(*tour, range(len(self.rows))):
            if (index := position - self.first_row) < 0:
                model.addConsCoeff(self._constraints[position], variable, coefficient)
                continue
            row = self.rows[index]
            if row.is_cut:
                model.addVarToRow(row.handle, variable, coefficient)
            elif index in self._on_path:
                model.addConsCoeff(row.handle, variable, coefficient)
            else:
                row.waiting.append((variable, coefficient))
        return True

    def add_cut(self, separator: Any, cut: Inequality) -> Any:
        lower, upper = (cut.limit, None) if cut.sense == ">=" else (None, cut.limit)
        row = self.model.createEmptyRowSepa(
            separator, "cut", lower, upper, local=False, modifiable=True, removable=True
        )
        self.model.cacheRowExtensions(row)
        for variable, coefficient in self._terms(cut):
            self.model.addVarToRow(row, variable, coefficient)
        self.model.flushRowExtensions(row)
        self.rows.append(_Row(cut, row, True, []))
        return row

    def add_decision(self, node: Any, decision: Inequality) -> None:
        total = quicksum(coefficient * variable for variable, coefficient in self._terms(decision))
        bounded = total >= decision.limit if decision.sense == ">=" else total <= decision.limit
        constraint = self.model.addConsNode(node, bounded, check=False, propagate=False, removable=False)
        self.model.setModifiable(constraint, True)
        self._decision_at[node.getNumber()] = len(self.rows)
        self.rows.append(_Row(decision, constraint, False, []))

    def focus(self, node: Any) -> None:
        """Brings the decisions on the way to this node up to date with the columns priced elsewhere."""
        self.depth, self._on_path = node.getDepth(), set(self.floors)
        while node is not None:
            index = self._decision_at.get(node.getNumber())
            if index is not None:
                self._on_path.add(index)
                row = self.rows[index]
                while row.waiting:
                    self.model.addConsCoeff(row.handle, *row.waiting.pop())
            node = node.getParent()

    def active_rows(self) -> list[int]:
        """The cuts in the LP, and the decisions on the way to this node."""
        return [
            index
            for index, row in enumerate(self.rows)
            if (row.handle.getLPPos() >= 0 if row.is_cut else index in self._on_path)
        ]

    def duals(self, *, farkas: bool = False) -> Vector:
        """For the trips, the vehicle types, then the rows."""
        model = self.model
        of_constraint = model.getDualfarkasLinear if farkas else model.getDualsolLinear
        of_rows = {}
        for index in self.active_rows():
            handle = self.rows[index].handle
            if self.rows[index].is_cut:
                of_rows[index] = handle.getDualfarkas() if farkas else handle.getDualsol()
            else:
                of_rows[index] = of_constraint(handle)
        return self.lay_out([of_constraint(constraint) for constraint in self._constraints], of_rows)

    def lay_out(self, of_trips_and_types: list[float], of_rows: dict[int, float]) -> Vector:
        """One vector of duals, cleared of rounding errors in their signs. Rows not named get zero."""
        duals = np.zeros(self.first_row + len(self.rows))
        duals[: self.first_row] = of_trips_and_types
        for index, dual in of_rows.items():
            at_least = self.rows[index].inequality.sense == ">="
            duals[self.first_row + index] = max(dual, 0) if at_least else min(dual, 0)
        duals[np.abs(duals) < 1e-10] = 0
        return duals

    def support(self) -> dict[Tour, float]:
        """The tours in the LP solution, with their weights."""
        weights = ((tour, variable.getLPSol()) for tour, variable in self.columns.items())
        return {tour: weight for tour, weight in weights if weight > ZERO}

    def _add_to_matrix(self, inequality: Inequality) -> None:
        measure = inequality.measure
        if isinstance(measure, Flow):
            self.matrix.add_arc_row(measure.arcs, measure.vehicle_type)
        else:
            self.matrix.add_subset_row(measure.trips)

    def _terms(self, inequality: Inequality) -> list[tuple[Any, int]]:
        self._add_to_matrix(inequality)
        # The new row's coefficients are the reduced costs under a dual of −1 on it alone.
        alone = _native.Duals(
            [0] * self.trips, [0] * len(self.vehicle_counts), [0] * len(self.rows) + [-1], 0
        )
        values = self.matrix.reduced_costs(list(self.columns), [0] * len(self.columns), alone)
        terms = [(x, round(value)) for x, value in zip(self.columns.values(), values, strict=True) if value]
        return terms + [(self.unserved[trip], 1) for trip in inequality.unserved]
