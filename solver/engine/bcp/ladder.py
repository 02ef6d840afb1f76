"""Bounds along the way, for rounds on which exact pricing may never finish.

Smaller duals make fewer detours pay, so exact pricing is far quicker under them, and any duals give a bound.
"""

from solver.engine.bcp.master import Vector
from solver.engine.bcp.scope import Scope
from solver.engine.bcp.stages import Stages

FIRST_WAIT_PER_TRIP = 500


class Ladder:
    """Tries ever larger shares of the duals. It spends at most half as many labels as the quick stages."""

    def __init__(self, stages: Stages, scope: Scope) -> None:
        self.stages, self.scope = stages, scope
        self.reached, self.share = 0.0, 0.5
        self.wait = FIRST_WAIT_PER_TRIP * scope.master.trips

    def step(self, centre: Vector) -> None:
        if self.stages.labels_since_exact < self.wait:
            return
        allowance = self.wait // 2
        while allowance > 0:
            duals = self.share * centre
            offer = self.stages.try_exactly(self.scope, duals, allowance)
            if not offer.complete:
                self.share, self.wait = (self.reached + self.share) / 2, 2 * self.wait
                return
            self.stages.context.race.raise_bound(self.scope.lagrangian(duals, offer.least))
            if self.share == 1:
                return
            self.reached, self.share = self.share, 1 if self.share > 0.9 else (1 + self.share) / 2
            allowance -= 4 * offer.labels  # The next rung takes a few times more.
