"""Stabilised column generation in one scope.

The centre is the best dual vector so far. The LP's duals are boxed in around it, and pricing is done halfway
between the two.
"""

import math

import numpy as np

from solver.bcp.box import BoxedMaster
from solver.bcp.ladder import Ladder
from solver.bcp.master import ZERO, Vector
from solver.bcp.scope import Costs, Scope
from solver.bcp.stages import EXACT, RELAXED, Level, Stages

SMOOTHING = 0.5
MOST_TOURS_PER_TRIP = 6
KEPT_TOURS_PER_TRIP = 3
FEW_TOURS = 5
# The box's half-widths are shares of a typical dual. Each grows while its dual keeps pushing one way.
LEAST_WIDTH = 0.01
WIDENING, NARROWING = 1.2, 0.7
V = 0


class Generation:
    def __init__(self, stages: Stages, scope: Scope, centre: Vector, width: float, tours: Costs) -> None:
        self.stages, self.scope, self.context = stages, scope, stages.context
        self.trips = n = scope.master.trips
        self.box = BoxedMaster(scope, self.context.halt)
        self.box.add(tours)
        self.centre = scope.restrict(centre)
        self.bound = -math.inf
        self.solved = False
        """Whether the box holds an LP solution."""
        self._least: Vector | None = None
        """Each fleet's least reduced cost at the centre, over the tours met."""
        typical = max(float(np.median(np.abs(centre[:n]))), 1e-2)
        self._ladder = Ladder(stages, scope)
        self._least_width = LEAST_WIDTH * typical
        self._width = np.full(n, width * typical)
        self._pressure = self._heading = np.zeros(n)

    def run(self, *, exactly: bool = True) -> bool:
        """Until the LP is solved or cut off. False if pricing could not finish."""
        context, box = self.context, self.box
        box.set_box(self.centre[: self.trips], self._width)
        while not context.halt.due:
            self.solved = box.solve()
            context.counts["lp_iterations"] += box.pivots
            box.pivots = 0
            context.between_rounds()
            if not self.solved:
                return not context.halt.due
            duals, self._pressure = box.duals(), box.pressure()
            free = not self._pressure.any()
            if free and self.bound >= box.value() - ZERO:
                return True
            if not self.scope.taken and not self.scope.rows:
                self._ladder.step(self.centre)
            centre = self.centre
            tours = self._find_tours(duals, exactly)
            if tours is None:
                return False
            if self.bound >= context.race.cutoff or (free and not tours):
                return True
            if not tours:
                self._width[self._pressure != 0] *= 2
            if self.centre is not centre or not tours:
                self._move_box()
            if len(box.tours) > MOST_TOURS_PER_TRIP * self.trips:
                box.shrink(KEPT_TOURS_PER_TRIP * self.trips)
            box.add(tours)
        return False

    def _find_tours(self, duals: Vector, exactly: bool) -> Costs | None:
        """Tours that improve the LP. None if there may be some, and pricing could not finish."""
        for level in self.stages.climb():
            if level == EXACT and not exactly and self.stages.labels.get(EXACT, math.inf) > 100 * self.trips:
                break
            for smoothing in (SMOOTHING, 0):
                tours, complete = self._price(smoothing * self.centre + (1 - smoothing) * duals, level)
                reduced = self.box.reduced_costs(tours, duals)
                tours = {
                    t: cost for t, cost in tours.items() if reduced[t] < -ZERO and t not in self.box.tours
                }
                if V > 1:
                    print(
                        f"{self.context.halt.elapsed:.3f} {level.stage.name[:3]}{level.breadth} {smoothing} lp {self.box.value():.3f} merit {self.scope.lagrangian(self.centre, self._least):.3f} labels {self.stages.labels[level]} cols {len(tours)}/{len(self.box.tours)} it {self.context.counts['lp_iterations']} press {abs(self._pressure).sum()} w {self._width.mean():.3f} ub {self.context.race.cutoff:.3f}"
                    )
                if len(tours) < FEW_TOURS and level not in (EXACT, RELAXED[-1]):
                    self.stages.retire(level)
                if tours or self.bound >= self.context.race.cutoff:
                    return tours
                if not complete:
                    return None
            if self._pressure.any():
                break
        self.centre, self._least = duals, np.zeros(len(self.scope.fleet_sizes))
        return {}

    def _price(self, point: Vector, level: Level) -> tuple[Costs, bool]:
        scope = self.scope
        offer = self.stages.price(scope, point, level)
        self.context.counts["dual_smoothing"] += 1
        merit = scope.lagrangian(point, offer.least)
        if level == EXACT and offer.complete:
            self.bound = max(self.bound, merit)
            if not scope.taken:
                self.context.note_bound(self.bound)
        if self._least is not None:
            # A heuristic level may have flattered the centre.
            for tour, reduced in self.box.reduced_costs(offer.tours, self.centre).items():
                self._least[tour.fleet] = min(self._least[tour.fleet], reduced)
        if self._least is None or (offer.complete and merit > scope.lagrangian(self.centre, self._least)):
            self.centre, self._least = point, offer.least
        return offer.tours, offer.complete

    def _move_box(self) -> None:
        agreement = self._pressure * self._heading
        self._width *= np.select([agreement > 0, agreement < 0], [WIDENING, NARROWING], 1)
        self._width = np.maximum(self._width, self._least_width)
        self._heading = self._pressure
        self.box.set_box(self.centre[: self.trips], self._width)
