"""Stabilised column generation in one scope.

The centre is the best dual vector so far. The LP's duals are boxed in around it, and pricing is done halfway
between the two.
"""

import math
from enum import Enum, auto

import numpy as np

from solver.engine import work
from solver.engine.bcp.box import BoxedMaster
from solver.engine.bcp.master import ZERO, Vector, is_fractional
from solver.engine.bcp.parameters import BOX, GENERATION
from solver.engine.bcp.scope import Costs, Scope
from solver.engine.bcp.stages import EXACT, FOCUSED, Level, Stages
from solver.engine.bcp.symmetry import evened, with_turns
from solver.engine.incumbent import Incumbent
from solver.engine.unserved_bound import UnservedBound


class End(Enum):
    SETTLED = auto()
    """The LP is solved, or is cut off, or is beyond the box's solver."""
    RIPE = auto()
    """The node must be split anyway, and more rounds would add little to its bound."""
    STUCK = auto()
    """Pricing ran out of time or memory."""


class Generation:
    def __init__(self, stages: Stages, scope: Scope, centre: Vector, width: float, tours: Costs) -> None:
        self.stages, self.scope, self.context = stages, scope, stages.context
        self.centre = scope.restrict(centre)
        self.box = BoxedMaster(scope, self.centre, width, self.context)
        self.box.add(tours)
        self.context.halt.spend(work.GENERATION_A_TRIP * scope.master.trips)
        self.bound, self.proof = -math.inf, self.centre
        """The best bound so far, and the duals that gave it."""
        self._least: Vector | None = None
        """Each vehicle type's least reduced cost at the centre, over the tours met."""
        self._waiting: Costs = {}
        """Found at the centre, and not yet in the LP."""
        self._merit = -math.inf
        """The bound that the centre gives, if no other tour does better."""

    def run(self, *, until_ripe: bool = False) -> End:
        context, box, n = self.context, self.box, self.scope.master.trips
        stalls, value = 0, math.inf
        while box.solve():
            context.between_rounds()
            before, value = value, box.value()
            stalls = stalls + 1 if box.is_slack and value > before - GENERATION.stall * abs(value) else 0
            if box.is_slack and self.bound >= value - ZERO:
                return End.SETTLED
            if until_ripe and box.is_slack and self._is_ripe(value, stalls):
                return End.RIPE

            centre, tours = self.centre, self._find_tours(box.duals())
            if tours is None or context.halt.due:
                return End.STUCK
            if self.bound >= context.incumbent.cutoff or (box.is_slack and not tours):
                return End.SETTLED
            if self.scope.taken and not tours and value >= context.incumbent.cutoff:
                return End.SETTLED  # A dive may have taken a trip whose return no tour can serve.
            if len(box.tours) > BOX.most_tours_per_trip * n:
                box.keep_best(BOX.kept_tours_per_trip * n)
            box.add(with_turns(self.scope, context.incumbent.instance, tours | self._waiting))
            self._waiting = {}
            if not tours or stalls or self.centre is not centre:
                box.move(self.centre, stalled=stalls > 0, exhausted=not tours)
        return End.STUCK if context.halt.due else End.SETTLED

    def _is_ripe(self, value: float, stalls: int) -> bool:
        stake = 0 if self.scope.taken else self.context.stake(self.box.weights())
        if stake and value - self._merit < stake:
            return True
        if self.scope.taken:  # A dive proves nothing, so it needs no bound.
            return stalls >= GENERATION.stalls_before_splitting
        if (
            isinstance(unserved := self.context.incumbent, UnservedBound)
            and value - self._merit < GENERATION.rough_gap * value
        ):
            return self._proves(unserved.goal(value)) and is_fractional(self.box.weights())
        if stalls < GENERATION.stalls_before_splitting:
            return False
        enough = min(
            GENERATION.share_of_gap * (self.context.incumbent.cutoff - value),
            GENERATION.negligible_gap * abs(value),
        )
        return value - self.bound < enough and is_fractional(self.box.weights())

    def _proves(self, goal: float) -> bool:
        """Trips with small duals are left out, as far as the goal allows. That saves most of the labels."""
        if self.bound >= goal:
            return True
        point, n = self.centre.copy(), self.scope.master.trips
        order = np.argsort(point[:n])
        order = order[point[order] > 0]
        point[order[np.cumsum(point[order]) < (self._merit - goal) / 2]] = 0
        for level in self.stages.climb(focus=False):
            if not self.bound < goal < self._merit:
                break
            self._waiting |= self._price(point, level)[0]
        return self.bound >= goal

    def try_centre(self) -> None:
        """For duals that may be right already."""
        self._waiting |= self._price(self.centre, next(self.stages.climb()))[0]

    def _find_tours(self, duals: Vector) -> Costs | None:
        """Tours that improve the LP. None if there may be some, and pricing could not finish."""
        box, cutoff = self.box, self.context.incumbent.cutoff
        if not self.scope.taken and not self._test_centre():
            return None
        enough = min(cutoff, box.value() - ZERO) if box.is_slack else cutoff
        for level in self.stages.climb(to_proof=not self.scope.taken):
            for smoothing in (0,) if np.array_equal(self.centre, duals) else (BOX.smoothing, 0):
                if self.bound >= enough:
                    return {}
                point = evened(self.scope, smoothing * self.centre + (1 - smoothing) * duals)
                tours, complete = self._price(point if smoothing else duals, level)
                reduced = self.scope.reduced_costs(tours, duals)
                tours = {t: cost for t, cost in tours.items() if reduced[t] < -ZERO and t not in box.tours}
                self.stages.review(level, len(tours))
                if tours:
                    return tours
                if not complete:
                    return None
            if not box.is_slack and level != FOCUSED:  # Widening the box is cheaper than the next level.
                break
        self.centre, self._least = duals, np.zeros(len(self.scope.vehicle_counts))
        self._merit = self.scope.lagrangian(duals, self._least)
        return {}

    def _goal(self, incumbent: Incumbent) -> float:
        """A bound worth proving at once. It cuts the node off, or narrows the gap while time runs out."""
        halt = self.context.halt
        if halt.remaining > halt.elapsed or not self.context.is_at_root:
            return incumbent.cutoff
        return (1 - GENERATION.share_of_gap) * incumbent.bound + GENERATION.share_of_gap * incumbent.cutoff

    def _test_centre(self) -> bool:
        """A centre that seems to reach the goal is priced until it does, or falls. False if that failed."""
        if isinstance(incumbent := self.context.incumbent, UnservedBound):
            if self._merit > incumbent.cutoff + GENERATION.room_for_a_count:
                self._proves(incumbent.cutoff)
            return True
        goal = self._goal(incumbent)
        for level in self.stages.climb(focus=False):
            if not self.bound < goal <= self._merit:
                break
            tours, complete = self._price(self.centre, level)
            self._waiting |= tours
            if not complete:
                return False
        return True

    def _price(self, point: Vector, level: Level) -> tuple[Costs, bool]:
        """Moves the centre and raises the bound, where the point is better."""
        scope = self.scope
        found = self.stages.price(scope, point, level)
        self.context.counts["dual_smoothing"] += 1
        least = found.least
        if level != EXACT or not found.complete:  # It may have overlooked tours that are known.
            least = np.minimum(least, self.box.least_reduced_costs(point))
        merit = scope.lagrangian(point, least)
        if level == EXACT and found.complete:
            if merit > self.bound:
                self.bound, self.proof = merit, point
            if not scope.taken:
                self.context.note_bound(self.bound)
        if self._least is not None and self._merit > self.bound:
            # A quick level may have flattered the centre.
            for tour, reduced in scope.reduced_costs(found.tours, self.centre).items():
                self._least[tour.vehicle_type] = min(self._least[tour.vehicle_type], reduced)
            self._merit = scope.lagrangian(self.centre, self._least)
        if self._least is None or (found.complete and merit > self._merit):
            self.centre, self._least, self._merit = point, least, merit
        return found.tours, found.complete
