"""Column generation: cheap stages first, smoothed duals, and bounds from exact pricing alone."""

import math
import os
from collections.abc import Callable, Iterator

import numpy as np
from pyscipopt import SCIP_RESULT, Pricer

from solver.bcp.master import Vector
from solver.bcp.plugin import Context, Outcome, callback
from solver.kernel import _native
from solver.kernel._native import Stage
from solver.problem import Tour

T = lambda k, d: type(d)(os.environ.get(k, d))
COLUMNS_PER_ROUND = T("COLS", 40)
SMOOTHING = T("SM", 0.7)
CHEAP_LABELS_PER_TRIP = T("CHEAP", 100)
"""Exact pricing that stays below this is quicker than a further LP solve, so the cheap stages are skipped."""
POOL_TOURS_PER_TRIP = T("POOL", 4)
VERB = T("V", 0)


class TourPricer(Pricer):
    def __init__(self, context: Context, between_rounds: Callable[[int], None]) -> None:
        self.between_rounds = between_rounds
        self.context, self.master = context, context.master
        self.kernel = _native.Pricer(self.master.matrix)
        self.trips = len(self.master.unserved)
        self.node = -1
        self.node_bound = -math.inf
        self.centre: Vector | None = None
        self.exact_labels = math.inf
        self.filter_pays = context.switches.probabilistic_dominance

    def pricerinitsol(self) -> None:
        self.master.enter_solving()

    @callback
    def pricerfarkas(self) -> Outcome:
        duals = self.master.kernel_duals(self.master.duals(farkas=True), farkas=True)
        for stage in (Stage.RELAXED, Stage.EXACT):
            priced = self._price(duals, stage)
            if self._add(priced.columns):
                return {"result": SCIP_RESULT.SUCCESS}
        return {"result": SCIP_RESULT.SUCCESS} if priced.complete else self.context.abandon()

    @callback
    def pricerredcost(self) -> Outcome:
        context = self.context
        context.race.raise_bound(min(self.model.getDualbound(), self.model.getObjlimit()))
        self.between_rounds(context.counts["labels"] + 20 * self.model.getNLPIterations())
        if context.halt.due:
            return context.abandon()
        duals = self.master.duals()
        self._enter_node()
        if context.race.cutoff < self.model.getObjlimit():
            self.model.setObjlimit(context.race.cutoff)
        if not self.master.columns and self._add_pool():
            return {"result": SCIP_RESULT.SUCCESS}

        actual = self.master.kernel_duals(duals)
        for point, stage in self._attempts(duals):
            priced = self._price(self.master.kernel_duals(point), stage)
            self._learn(point, stage, priced)
            if self.node_bound >= self.model.getObjlimit():
                break
            if self._add([c for c in priced.columns if self.kernel.reduced_cost(c, actual) < -1e-6]):
                break
            if stage == Stage.PROBABILISTIC:
                self.filter_pays = False
            if stage == Stage.EXACT and not priced.complete:
                return context.abandon()
        return {"result": SCIP_RESULT.SUCCESS, "lowerbound": max(self.node_bound, -1e20)}

    def _enter_node(self) -> None:
        number = self.model.getCurrentNode().getNumber()
        if number != self.node:
            self.node, self.node_bound, self.centre = number, -math.inf, None

    def _attempts(self, duals: Vector) -> Iterator[tuple[Vector, Stage]]:
        """Ever more thorough, and ending with exact pricing at the LP's own duals."""
        points = [duals]
        if self.centre is not None and self.context.switches.dual_smoothing:
            centre = np.pad(self.centre, (0, len(duals) - len(self.centre)))
            points.insert(0, SMOOTHING * centre + (1 - SMOOTHING) * duals)
        if self.filter_pays:
            yield points[0], Stage.PROBABILISTIC
        if self.exact_labels > CHEAP_LABELS_PER_TRIP * self.trips:
            for point in points:
                yield point, Stage.RELAXED
        for point in points:
            yield point, Stage.EXACT

    def _learn(self, duals: Vector, stage: Stage, priced: _native.Priced) -> None:
        if not priced.complete:
            return
        bound = self.master.lagrangian_bound(duals, priced.least)
        if VERB > 1:
            print(
                f"{self.context.halt.elapsed:.3f} node {self.node} {stage.name[:3]} lp {self.model.getLPObjVal():.3f} L {bound:.3f} labels {priced.labels} cols {len(priced.columns)}/{self.model.getNLPCols()} rows {self.model.getNLPRows()} it {self.model.getNLPIterations()} ub {self.context.race.cutoff:.3f}"
            )
        if self.centre is None or bound > self.centre_value or stage != self.centre_stage:
            self.centre, self.centre_value, self.centre_stage = duals, bound, stage
        if (
            stage == Stage.RELAXED
            and priced.labels < CHEAP_LABELS_PER_TRIP * self.trips / 3
            and self.exact_labels == math.inf
        ):
            self.exact_labels = 0
        if stage == Stage.EXACT:
            self.exact_labels = priced.labels
            self.node_bound = max(self.node_bound, bound)
            if self.model.getDepth() == 0:
                self.context.race.raise_bound(bound)

    def _price(self, duals: _native.Duals, stage: Stage) -> _native.Priced:
        switches, counts = self.context.switches, self.context.counts
        most_labels = 2**60 if stage == Stage.EXACT else 1000 * self.trips
        effort = _native.Effort(
            stage, switches.probabilistic_dominance, most_labels, int(switches.label_memory_mb * 2**20)
        )
        priced = self.kernel.price(duals, effort, COLUMNS_PER_ROUND, self.context.halt)
        counts["labels"] += priced.labels
        counts["pricing_rounds"] += 1
        counts["probabilistic_dominance"] += priced.hoeffding_rejections + (stage == Stage.PROBABILISTIC)
        return priced

    def _add(self, columns: list[_native.Column]) -> int:
        return sum(self.master.add_column(Tour(c.fleet, tuple(c.nodes)), c.cost) for c in columns)

    def _add_pool(self) -> int:
        pool = self.context.race.take_tours(POOL_TOURS_PER_TRIP * self.trips)
        return sum(self.master.add_column(tour, cost) for tour, cost in pool)
