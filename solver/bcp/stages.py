"""Asks the kernel for tours: by its cheap stages while exact pricing is dear, and exactly in the end."""

import math
from dataclasses import dataclass

from solver.bcp.master import Vector
from solver.bcp.plugin import Context
from solver.kernel import _native
from solver.kernel._native import Stage
from solver.problem import Tour
from solver.bcp.tune import T

COLUMNS_PER_ROUND = T('COLS',40)
CHEAP_LABELS_PER_TRIP = T('CHEAP',100)
"""Below this, exact pricing takes less time than the LP solves that it saves."""
MOST_HEURISTIC_LABELS_PER_TRIP = 1000


@dataclass(frozen=True)
class Offer:
    tours: dict[Tour, float]
    """Tours of negative reduced cost, with their costs."""
    stage: Stage
    complete: bool
    lagrangian: float
    """A bound on the node if `is_proof`, and otherwise only a measure of how good the duals are."""

    @property
    def is_proof(self) -> bool:
        return self.stage == Stage.EXACT and self.complete


class Stages:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.kernel = _native.Pricer(context.master.matrix)
        self.trips = len(context.master.unserved)
        self.labels = dict.fromkeys(Stage, math.inf)
        """How many each stage took when last run."""

    def first(self) -> Stage:
        """The most thorough stage that is known to be cheap, or else the quickest."""
        cheap = CHEAP_LABELS_PER_TRIP * self.trips
        if min(self.labels[Stage.EXACT], 3 * self.labels[Stage.RELAXED] if self.labels[Stage.EXACT] == math.inf else math.inf) <= cheap:
            return Stage.EXACT
        return Stage.RELAXED

    def price(self, duals: Vector, stage: Stage, *, farkas: bool = False) -> Offer:
        context = self.context
        master, switches = context.master, context.switches
        most_labels = 2**31 - 1 if stage == Stage.EXACT else MOST_HEURISTIC_LABELS_PER_TRIP * self.trips
        effort = _native.Effort(stage, switches.probabilistic_dominance, most_labels, int(switches.label_memory_mb * 2**20))
        priced = self.kernel.price(master.kernel_duals(duals, farkas=farkas), effort, COLUMNS_PER_ROUND, context.halt)
        self.labels[stage] = priced.labels
        context.counts.update(
            labels=priced.labels,
            pricing_rounds=1,
            probabilistic_dominance=priced.hoeffding_rejections + (stage == Stage.PROBABILISTIC),
        )
        tours = {Tour(column.fleet, tuple(column.nodes)): column.cost for column in priced.columns}
        return Offer(tours, stage, priced.complete, master.lagrangian_bound(duals, priced.least))
