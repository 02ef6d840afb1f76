"""Reduced-cost fixing. Once the gap is small, pricing keeps to the moves that a best plan could make."""

import math

import numpy as np

from solver.engine.bcp.master import Vector
from solver.engine.bcp.parameters import NARROWING
from solver.engine.bcp.scope import Scope
from solver.engine.bcp.stages import EXACT, Stages
from solver.engine.incumbent import Incumbent

# So that the best plan's own tours stay. Then the narrowed problem has the same optimum as the whole.
_BEYOND_CUTOFF = 2e-4


class Narrower:
    """It acts at the root, and again whenever the gap there has clearly shrunk."""

    def __init__(self, stages: Stages) -> None:
        self.stages, self.context = stages, stages.context
        master = self.context.master
        has_twins = master.twins or any(len(twins) > NARROWING.most_twins for twins in master.all_twins)
        self._widest = 0 if has_twins else math.inf
        """It is tried for gaps below this."""

    def narrow_first(self, scope: Scope, duals: Vector) -> None:
        """At the Lagrangian bound's duals, if its own sweeps suggest that pricing will be dear."""
        incumbent = self.context.incumbent
        if not isinstance(incumbent, Incumbent) or not self._is_near(incumbent.bound):
            return
        if incumbent.counts["lagrangian_bound"] > NARROWING.bound_labels_a_trip * scope.master.trips:
            found = self.stages.price(scope, duals, EXACT)  # They may prove less than that bound does.
            if found.complete:
                self.narrow(scope, duals, scope.lagrangian(duals, found.least))

    def narrow(self, scope: Scope, duals: Vector, bound: float) -> None:
        """`bound` is what exact pricing has proved with these duals."""
        if not self._is_near(bound):
            return
        context, master, gap = self.context, scope.master, self.context.incumbent.cutoff - bound
        self._widest = NARROWING.shrinkage * gap
        narrowed, survey = self.stages.narrowed(scope, duals, gap + 2 * _BEYOND_CUTOFF)
        if not survey.margin:
            return
        floor = scope.lagrangian(duals, np.array(survey.best) - duals[master.trips : master.first_row])
        context.note_bound(floor)
        if floor + survey.margin >= context.incumbent.cutoff + _BEYOND_CUTOFF:
            self.stages.adopt(narrowed)
            context.counts["narrowing"] += 1

    def _is_near(self, bound: float) -> bool:
        return 0 < self.context.incumbent.cutoff - bound < min(self._widest, self.context.cost_of_a_trip())
