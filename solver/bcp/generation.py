"""Stabilised column generation at one node, on the boxed copy of the master."""

import math

import numpy as np

from solver.bcp.box import BoxedMaster
from solver.bcp.master import Vector
from solver.bcp.plugin import Context
from solver.bcp.stages import Offer, Stages
from solver.kernel._native import Stage
from solver.problem import Tour
from solver.bcp.tune import T

SMOOTHING = T('SM',0.5)
FIRST_WIDTH = T('W0',0.1)
LATER_WIDTH = T('W1',0.03)
MOST_TOURS_PER_TRIP = T('MOST',6.)
KEPT_TOURS_PER_TRIP = T('KEEP',3.)
GROW=T('GROW',1.2); SHRINK=T('SHR',.7); MINW=T('MINW',.01)
VERB=T('V',0)

class Generation:
    def __init__(self, context: Context, stages: Stages, centre: Vector, tours, first: bool) -> None:
        self.context, self.stages = context, stages
        master = context.master
        self.trips = n = len(master.unserved)
        self.box = BoxedMaster(master, master.active_rows())
        self.box.add(tours)
        self.centre = np.zeros(self.box.fixed + len(master.rows))
        kept = [*range(self.box.fixed), *(k for row in self.box.rows if (k := self.box.fixed + row) < len(centre))]
        self.centre[kept] = centre[kept]
        self.scale = max(float(np.median(np.abs(centre[:n]))), 1e-2)
        self.width = np.full(n, (FIRST_WIDTH if first else LATER_WIDTH) * self.scale)
        self.heading = np.zeros(n)
        self.merit = -math.inf
        self.bound = -math.inf
        self.stage = Stage.PROBABILISTIC if first and context.switches.probabilistic_dominance and T('PDR',1) else stages.first()

    def run(self) -> bool:
        box, context, n = self.box, self.context, self.trips
        box.set_box(self.centre[:n] - self.width, self.centre[:n] + self.width)
        while not context.halt.due:
            duals = box.solve()
            if duals is None:
                return True
            context.counts["lp_iterations"] += box.lp.getNIterations()
            context.between_rounds()
            pressure = box.pressure()
            free = not pressure.any()
            if self.bound >= context.race.cutoff or (free and self.bound >= box.value - 1e-6):
                return True
            moved = False
            for smoothing in (SMOOTHING, 0):
                point = smoothing * self.centre + (1 - smoothing) * duals
                offer = self.stages.price(point, self.stage)
                if VERB>1: print(f"{context.halt.elapsed:.3f} {self.stage.name[:3]} {smoothing} lp {box.value:.3f} L {offer.lagrangian:.3f} merit {self.merit:.3f} labels {self.stages.labels[self.stage]} cols {len(offer.tours)}/{len(box.tours)} it {context.counts['lp_iterations']} press {abs(pressure).sum()} w {self.width.mean():.3f} ub {context.race.cutoff:.3f}")
                if offer.is_proof:
                    self.bound = max(self.bound, offer.lagrangian)
                    context.note_bound(self.bound)
                if offer.complete and offer.lagrangian > self.merit:
                    self.centre, self.merit, moved = point, offer.lagrangian, True
                tours = {t: c for t, c in offer.tours.items() if t not in box.tours and box.reduced_cost(t, c) < -1e-6}
                if tours or self.bound >= context.race.cutoff:
                    break
            if self.bound >= context.race.cutoff:
                return True
            if self.stage == Stage.PROBABILISTIC and (len(tours) < 5 or self.stages.labels[self.stage] < 0):
                self.stage, self.merit = Stage.RELAXED, -math.inf
            elif self.stage == Stage.RELAXED and (self.stages.first() == Stage.EXACT or not tours):
                self.stage, self.merit = Stage.EXACT, -math.inf
            elif not tours:
                if not offer.complete:
                    return False
                if free:
                    return True
                self.centre, self.merit, moved = duals, offer.lagrangian, True
                self.width[pressure != 0] *= 2
            elif self.stage == Stage.EXACT and self.stages.first() != Stage.EXACT and T('BACK',1):
                self.stage = Stage.RELAXED
            if len(box.tours) > MOST_TOURS_PER_TRIP * n:
                box.shrink(int(KEPT_TOURS_PER_TRIP * n))
            box.add(tours)
            if moved:
                agree = pressure * self.heading
                self.width *= np.where(agree > 0, GROW, np.where(agree < 0, SHRINK, 1))
                self.width = np.maximum(self.width, MINW * self.scale)
                self.heading = pressure
                box.set_box(self.centre[:n] - self.width, self.centre[:n] + self.width)
        return False
