"""SCIP's pricer. Only exact pricing proves a bound."""

import math

import numpy as np
from pyscipopt import SCIP_RESULT, Pricer

from solver.bcp.generation import Generation
from solver.bcp.master import Vector
from solver.bcp.plugin import Context, Outcome, callback
from solver.bcp.stages import Stages
from solver.kernel._native import Stage
from solver.problem import Tour
from solver.bcp.tune import T

POOL_TOURS_PER_TRIP = T("POOL", 3)
CARRY=T('CARRY',3.); GIVE=T('GIVE',1.)


class TourPricer(Pricer):
    def __init__(self, context: Context) -> None:
        self.context, self.master = context, context.master
        self.stages = Stages(context)
        self.trips = len(self.master.unserved)
        self.setting: tuple[int, int] | None = None
        self.bound = -math.inf
        self.centre: Vector | None = None
        self.centres = {}
        self.carried: dict[Tour, float] = {}

    def pricerinitsol(self) -> None:
        self.master.enter_solving()

    @callback
    def pricerfarkas(self) -> Outcome:
        return self._price_plainly(farkas=True)

    @callback
    def pricerredcost(self) -> Outcome:
        context, model = self.context, self.model
        context.race.raise_bound(min(model.getDualbound(), model.getObjlimit()))
        setting = (model.getCurrentNode().getNumber(), context.counts["cut_rounds"])
        added = 0
        if setting != self.setting and context.switches.dual_smoothing:
            self.setting = setting
            generation = self._generation()
            if not generation.run():
                return context.abandon()
            self.bound, self.centre = generation.bound, generation.centre
            self.centres[setting[0]] = self.centre
            if generation.box.lp.isOptimal():
                self.carried = generation.box.best_tours(int(CARRY * self.trips))
                if self.bound < context.race.cutoff:
                    added = self._add(generation.box.best_tours(int(GIVE*self.trips)))
        if context.race.cutoff < model.getObjlimit():
            model.setObjlimit(context.race.cutoff)
        if T('V',0): print(f"== {context.halt.elapsed:.3f} {setting} depth {model.getDepth()} bound {self.bound:.3f} lp {model.getLPObjVal():.3f} global {model.getDualbound():.3f} ub {context.race.cutoff:.3f} rows {model.getNLPRows()} cols {model.getNLPCols()} {dict(context.counts)}") if not added else 0
        if added or self.bound >= min(model.getLPObjVal() - 1e-5, model.getObjlimit()):
            return {"result": SCIP_RESULT.SUCCESS, "lowerbound": max(self.bound, -1e20)}
        return self._price_plainly(farkas=False)

    def _generation(self) -> Generation:
        master, race = self.master, self.context.race
        first = self.centre is None
        node = self.model.getCurrentNode()
        centre = self._first_centre() if first else self.centres.get(node.getNumber())
        if centre is None:
            centre = self.centres.get(node.getParent().getNumber(), self.centre)
        support = {tour: master.columns[tour].getObj() for tour in master.support()}
        pool = dict(race.take_tours(POOL_TOURS_PER_TRIP * self.trips if first else 0))
        return Generation(self.context, self.stages, centre, support | pool | self.carried, first)

    def _first_centre(self) -> Vector:
        """Shares each tour's cost in the best plan among its trips."""
        problem, n = self.master.problem, self.trips
        direct = np.array([problem.minutes[t.pickup.place, t.dropoff.place] for t in problem.trips])
        weights = direct + direct.mean() * T('DM',.5) + 1e-9
        tours = self.context.race.take_tours(0)
        served = [node for tour, _ in tours for node in tour.nodes if node < n]
        centre = np.zeros(n + len(problem.fleets))
        rate = sum(cost for _, cost in tours) / weights[served].sum() if served else 1.0
        centre[:n] = np.minimum(rate * weights, [trip.unserved_cost for trip in problem.trips])
        return centre

    def _price_plainly(self, *, farkas: bool) -> Outcome:
        self.context.between_rounds()
        self.context.counts["plain"] += 1
        duals = self.master.duals(farkas=farkas)
        for stage in (Stage.RELAXED, Stage.EXACT):
            offer = self.stages.price(duals, stage, farkas=farkas)
            if self._add(offer.tours):
                return {"result": SCIP_RESULT.SUCCESS}
        return {"result": SCIP_RESULT.SUCCESS} if offer.complete else self.context.abandon()

    def _add(self, tours: dict[Tour, float]) -> int:
        return sum(self.master.add_column(tour, cost) for tour, cost in tours.items())
