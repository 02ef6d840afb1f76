"""Asks the kernel for tours: by its cheap stages while exact pricing is dear, and exactly in the end."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.bcp.master import Vector
from solver.bcp.plugin import Context
from solver.bcp.scope import Costs, Scope
from solver.kernel import _native
from solver.kernel._native import Stage
from solver.problem import Tour

COLUMNS_PER_ROUND = 40
CHEAP_LABELS_PER_TRIP = 40
"""Below this, pricing takes less time than the LP solve after it."""
WORTHWHILE_SAVING = 2.5
"""A stage is tried only if the next one takes so many times its labels."""


class Level(NamedTuple):
    stage: Stage
    breadth: int = 1


PROBABILISTIC = Level(Stage.PROBABILISTIC)
RELAXED = [Level(Stage.RELAXED, breadth) for breadth in (3, 20, 200)]
EXACT = Level(Stage.EXACT)


@dataclass(frozen=True)
class Offer:
    tours: Costs
    """Those of negative reduced cost."""
    least: Vector
    """For each fleet, the least reduced cost met."""
    complete: bool


class Stages:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.kernel = _native.Pricer(context.master.matrix)
        self.levels = [PROBABILISTIC] * context.switches.probabilistic_dominance + [*RELAXED, EXACT]
        self.labels: dict[Level, int] = {}
        """How many each level took when last run."""
        self.labels_since_proof = 0

    def climb(self) -> Iterator[Level]:
        """The levels to try in one round, cheapest first, until one of them finds tours."""
        cheap = CHEAP_LABELS_PER_TRIP * self.context.master.trips
        for level, above in zip(self.levels, self.levels[1:], strict=False):
            dear = max(cheap, WORTHWHILE_SAVING * self.labels.get(level, 0))
            if level not in self.labels or self.labels.get(above, self._guess(level)) > dear:
                yield level
        yield EXACT

    def _guess(self, level: Level) -> float:
        """The labels of the level above this one, which has yet to run."""
        return GUESS * self.labels[level]

    def retire(self, level: Level) -> None:
        """This level has stopped finding tours."""
        self.levels = [each for each in self.levels if each != level]

    def price(
        self, scope: Scope, duals: Vector, level: Level, *, farkas: bool = False, most_labels: int = 2**31 - 1
    ) -> Offer:
        context, switches = self.context, self.context.switches
        most_bytes = int(switches.label_memory_mb * 2**20)
        effort = _native.Effort(*level, switches.probabilistic_dominance, most_labels, most_bytes)
        priced = self.kernel.price(
            scope.for_kernel(duals, farkas=farkas), effort, COLUMNS_PER_ROUND, context.halt
        )
        if most_labels == 2**31 - 1:
            self.labels[level] = priced.labels
        self.labels_since_proof = 0 if level == EXACT else self.labels_since_proof + priced.labels
        context.counts.update(
            labels=priced.labels,
            pricing_rounds=1,
            probabilistic_dominance=priced.hoeffding_rejections + (level == PROBABILISTIC),
        )
        tours = {Tour(column.fleet, tuple(column.nodes)): column.cost for column in priced.columns}
        return Offer(tours, np.array(priced.least), priced.complete)


GUESS = 3
