"""Reduced-cost fixing. Once the gap is small, pricing keeps to the moves that a best plan could make."""

import math

import numpy as np

from solver.engine.bcp.master import Vector
from solver.engine.bcp.parameters import NARROWING
from solver.engine.bcp.scope import Scope
from solver.engine.bcp.stages import Stages

# So that the best plan's own tours stay. Then the narrowed problem has the same optimum as the whole.
_BEYOND_CUTOFF = 2e-4


class Narrower:
    """It acts at the root, and again whenever the gap there has clearly shrunk."""

    def __init__(self, stages: Stages) -> None:
        self.stages, self.context = stages, stages.context
        self._gap = math.inf

    def narrow(self, scope: Scope, duals: Vector, bound: float) -> None:
        """`bound` is what the duals are thought to prove. Nothing is narrowed if they prove less."""
        context, master = self.context, scope.master
        cutoff = context.incumbent.cutoff
        if not 0 < cutoff - bound < min(NARROWING.shrinkage * self._gap, context.cost_of_a_trip()):
            return
        self._gap = cutoff - bound
        narrowed, survey = self.stages.narrowed(scope, duals, self._gap + 2 * _BEYOND_CUTOFF)
        if not survey.margin:
            return
        floor = scope.lagrangian(duals, np.array(survey.best) - duals[master.trips : master.first_row])
        context.note_bound(floor)
        if floor + survey.margin >= context.incumbent.cutoff + _BEYOND_CUTOFF:
            self.stages.adopt(narrowed)
            context.counts["narrowing"] += 1
