"""Asks the kernel for tours: by its quick stages while exact pricing is dear, and exactly in the end."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.engine import work
from solver.engine.bcp.master import Vector
from solver.engine.bcp.parameters import ENUMERATION, NARROWING, PRICING
from solver.engine.bcp.plugin import Context
from solver.engine.bcp.scope import Costs, Scope
from solver.kernel import _native
from solver.kernel._native import Stage
from solver.model.problem import Tour

_UNLIMITED = 2**31 - 1


class Level(NamedTuple):
    stage: Stage
    breadth: int = 1


PROBABILISTIC = Level(Stage.PROBABILISTIC)
RELAXED = [Level(Stage.RELAXED, breadth) for breadth in (3, 20, 200)]
FOCUSED, EXACT = Level(Stage.FOCUSED), Level(Stage.EXACT)


@dataclass(frozen=True)
class PricedTours:
    tours: Costs
    """Those of negative reduced cost."""
    least: Vector
    """For each vehicle type, the least reduced cost met."""
    complete: bool
    labels: int


class Stages:
    def __init__(self, context: Context) -> None:
        self.context = context
        self._focus_until = 0
        self._kernel = _native.Pricer(context.master.matrix, context.master.all_twins)
        self._levels = [PROBABILISTIC] * context.switches.probabilistic_dominance + [*RELAXED, EXACT]
        self._labels: dict[Level, int] = {}
        """How many each level took when last run."""

    @property
    def is_dear(self) -> bool:
        """The last exact round took longer than the LP solve after it."""
        return self._labels.get(EXACT, 0) > PRICING.cheap_labels_per_trip * self.context.master.trips

    def climb(self, *, to_proof: bool = True, focus: bool = True) -> Iterator[Level]:
        """The levels to try in one round, quickest first, until one of them finds tours."""
        cheap = PRICING.cheap_labels_per_trip * self.context.master.trips
        if focus and self.context.work < self._focus_until:
            yield FOCUSED
        for level, above in pairwise(self._levels):
            own = self._labels.get(level)
            guess = 3 * own if own and own > 0.6 * cheap else 0  # Above a small level, it is worth a try.
            # In a count, exact pricing is quick under some duals and very slow under others close by.
            is_safer = self.context.only_counts and above == EXACT
            if (
                own is None
                or is_safer
                or self._labels.get(above, guess) > max(cheap, PRICING.worthwhile_saving * own)
            ):
                yield level
                if not to_proof:
                    return
        yield EXACT

    def review(self, level: Level, useful_tours: int) -> None:
        """A narrow level that has run dry is dropped: the duals would only learn its blind spots."""
        if useful_tours < PRICING.few_tours and level in self._levels[:-2]:
            self._levels = [each for each in self._levels if each != level]

    def price(self, scope: Scope, duals: Vector, level: Level, *, farkas: bool = False) -> PricedTours:
        found = self._run(scope.for_kernel(duals, farkas=farkas), level)
        self._labels[level] = found.labels
        if level != FOCUSED:
            self._focus_until = self.context.work + PRICING.focus_share * found.labels
        return found

    def enumerate(self, scope: Scope, duals: Vector, margin: float, most_pieces: int) -> _native.Enumeration:
        """Only after an exact round."""
        effort = self._effort(EXACT, ENUMERATION.survey_growth * self._labels[EXACT] + most_pieces)
        twins, halt = scope.master.twins, self.context.halt
        return self._kernel.enumerate(scope.for_kernel(duals), twins, margin, most_pieces, effort, halt)

    def narrowed(
        self, scope: Scope, duals: Vector, margin: float
    ) -> tuple[_native.Pricer, _native.Enumeration]:
        """A pricer for the tours within the margin, and the survey that found their moves.

        Only after an exact round.
        """
        pricer = _native.Pricer(scope.master.matrix, [])
        effort = self._effort(EXACT, NARROWING.growth * self._labels[EXACT])
        survey = pricer.narrow(self._kernel, scope.for_kernel(duals), margin, effort, self.context.halt)
        self.context.counts["labels"] += survey.labels
        return pricer, survey

    def adopt(self, narrowed: _native.Pricer) -> None:
        self._kernel, self._focus_until = narrowed, 0
        self._labels = {level: labels for level, labels in self._labels.items() if level == EXACT}

    def _effort(self, level: Level, most_labels: int = _UNLIMITED) -> _native.Effort:
        switches = self.context.switches
        most_bytes = int(switches.label_memory_mb * 2**20)
        return _native.Effort(*level, switches.probabilistic_dominance, most_labels, most_bytes)

    def _run(self, duals: _native.Duals, level: Level) -> PricedTours:
        context = self.context
        priced = self._kernel.price(duals, self._effort(level), PRICING.columns_per_round, context.halt)
        context.halt.spend(work.PRICING_ROUND + work.PRICED_TOUR * len(columns := priced.columns))
        context.counts.update(
            labels=priced.labels,
            pricing_rounds=1,
            probabilistic_dominance=priced.hoeffding_rejections + (level == PROBABILISTIC),
        )
        tours = {Tour(column.vehicle_type, tuple(column.nodes)): column.cost for column in columns}
        return PricedTours(tours, np.array(priced.least), priced.complete, priced.labels)
