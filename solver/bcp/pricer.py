"""SCIP's pricer. It generates columns on the boxed copy of the master, and hands SCIP the best of them."""

import numpy as np
from pyscipopt import SCIP_RESULT, Pricer

from solver.bcp.generation import Generation
from solver.bcp.master import Vector
from solver.bcp.plugin import Context, Outcome, callback
from solver.bcp.scope import Costs, Scope
from solver.bcp.stages import Stages

POOL_TOURS_PER_TRIP = 3
CARRIED_TOURS_PER_TRIP = 3
FIRST_WIDTH, LATER_WIDTH = 0.1, 0.03
V = 0


class TourPricer(Pricer):
    def __init__(self, context: Context) -> None:
        self.context, self.master = context, context.master
        self.stages = Stages(context)
        self.generation: Generation | None = None
        """The latest."""
        self._setting: tuple[int, int] | None = None
        self._ends: dict[int, tuple[Vector, Costs]] = {}
        """By node, the centre and the best tours that its column generation ended with."""

    def pricerinitsol(self) -> None:
        self.master.enter_solving()

    @callback
    def pricerfarkas(self) -> Outcome:
        return self._price_plainly(farkas=True)

    @callback
    def pricerredcost(self) -> Outcome:
        context, model = self.context, self.model
        context.race.raise_bound(min(model.getDualbound(), model.getObjlimit()))
        if not context.switches.dual_smoothing:
            return self._price_plainly(farkas=False)
        setting = (model.getCurrentNode().getNumber(), context.cut_rounds)
        added = 0
        if self.generation is None or setting != self._setting:
            self.generation, self._setting = self._prepare(), setting
            if not self.generation.run():
                return context.abandon()
            added = self._keep(self.generation)
            if V:
                print(
                    f"== {context.halt.elapsed:.3f} {setting} depth {model.getDepth()} bound {self.generation.bound:.3f} global {model.getDualbound():.3f} ub {context.race.cutoff:.3f} rows {model.getNLPRows()} rounds {context.counts['pricing_rounds']} its {context.counts['lp_iterations']}"
                )
        if context.race.cutoff < model.getObjlimit():
            model.setObjlimit(context.race.cutoff)
        bound = self.generation.bound
        if added or bound >= min(model.getLPObjVal() - 1e-5, model.getObjlimit()):
            return {"result": SCIP_RESULT.SUCCESS, "lowerbound": max(bound, -model.infinity())}
        return self._price_plainly(farkas=False)

    def _prepare(self) -> Generation:
        master, race, node = self.master, self.context.race, self.model.getCurrentNode()
        scope = Scope(master, rows=master.active_rows())
        while node is not None and node.getNumber() not in self._ends:
            node = node.getParent()
        if node is None:
            pool = dict(race.take_tours(POOL_TOURS_PER_TRIP * master.trips))
            return Generation(self.stages, scope, self._first_centre(), FIRST_WIDTH, pool)
        centre, carried = self._ends[node.getNumber()]
        # The tours of SCIP's own solution keep the rows feasible.
        support = {tour: master.columns[tour].getObj() for tour in master.support()}
        return Generation(
            self.stages, scope, centre, LATER_WIDTH, support | dict(race.take_tours(0)) | carried
        )

    def _keep(self, generation: Generation) -> int:
        if not generation.solved or generation.bound >= self.context.race.cutoff:
            return 0
        box, n = generation.box, self.master.trips
        node = self.model.getCurrentNode().getNumber()
        self._ends[node] = generation.centre, box.best_tours(CARRIED_TOURS_PER_TRIP * n)
        return self._add(box.best_tours(GIVE * n))

    def _first_centre(self) -> Vector:
        """Shares the best plan's cost among its trips, by their length."""
        master = self.master
        problem, n = master.problem, master.trips
        direct = np.array([problem.minutes[trip.pickup.place, trip.dropoff.place] for trip in problem.trips])
        weights = direct + direct.mean() / 2 + 1e-9
        tours = self.context.race.take_tours(0)
        served = [node for tour, _ in tours for node in tour.nodes if node < n]
        rate = sum(cost for _, cost in tours) / weights[served].sum() if served else 1.0
        centre = np.zeros(master.first_row)
        centre[:n] = np.minimum(rate * weights, master.unserved_costs)
        return centre

    def _price_plainly(self, *, farkas: bool) -> Outcome:
        """At SCIP's own duals."""
        self.context.between_rounds()
        self.context.counts["plain"] += 1
        duals = self.master.duals(farkas=farkas)
        for level in self.stages.climb():
            offer = self.stages.price(Scope(self.master), duals, level, farkas=farkas)
            if self._add(offer.tours):
                return {"result": SCIP_RESULT.SUCCESS}
        return {"result": SCIP_RESULT.SUCCESS} if offer.complete else self.context.abandon()

    def _add(self, tours: Costs) -> int:
        return sum(self.master.add_column(tour, cost) for tour, cost in tours.items())


GIVE = 1
