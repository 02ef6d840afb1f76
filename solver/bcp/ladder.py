"""Bounds along the way, for rounds on which exact pricing may never finish.

Smaller duals make fewer detours pay, so exact pricing is far quicker under them, and any duals give a bound.
"""

from solver.bcp.master import Vector
from solver.bcp.scope import Scope
from solver.bcp.stages import EXACT, Stages

FIRST_WAIT_PER_TRIP = 1000


class Ladder:
    """Tries ever larger shares of the duals. It spends at most half as many labels as the heuristic stages."""

    def __init__(self, stages: Stages, scope: Scope) -> None:
        self.stages, self.scope = stages, scope
        self.reached, self.share = 0.0, 0.5
        self.wait = FIRST_WAIT_PER_TRIP * scope.master.trips

    def step(self, centre: Vector) -> None:
        if self.stages.labels_since_proof < self.wait:
            return
        duals = self.share * centre
        offer = self.stages.price(self.scope, duals, EXACT, most_labels=self.wait // 2)
        print(
            "ladder",
            self.share,
            offer.complete,
            self.scope.lagrangian(duals, offer.least),
            self.stages.context.halt.elapsed,
        ) if V else 0
        if offer.complete:
            self.stages.context.race.raise_bound(self.scope.lagrangian(duals, offer.least))
            self.reached, self.share = self.share, (1 + self.share) / 2
        else:
            self.share = (self.reached + self.share) / 2
            self.wait *= 2


V = 0
