"""SCIP's pricer. It generates columns on the boxed copy of the master, and hands SCIP the best of them."""

import math

import numpy as np
from pyscipopt import SCIP_LPSOLSTAT, SCIP_RESULT, Pricer

from solver.engine.bcp.enumeration import RouteEnumerator
from solver.engine.bcp.generation import End, Generation
from solver.engine.bcp.master import ZERO, Vector, is_fractional
from solver.engine.bcp.narrowing import Narrower
from solver.engine.bcp.parameters import BOX, TREE
from solver.engine.bcp.plugin import Context, Outcome, callback
from solver.engine.bcp.scope import Costs, Scope
from solver.engine.bcp.stages import Stages
from solver.engine.unserved_bound import left_out

_ROUNDING = 1e-5


class TourPricer(Pricer):
    def __init__(self, context: Context) -> None:
        self.context, self.master = context, context.master
        self.stages = Stages(context)
        self.generation: Generation | None = None
        """The latest: one is run for each node, and again after each round of cuts."""
        self._occasion: tuple[int, int] | None = None
        self._end = End.SETTLED
        may_list = context.switches.shortlist and not context.only_counts
        self._enumerator = RouteEnumerator() if may_list else None
        self._narrower = Narrower(self.stages) if may_list else None
        self._bound = -math.inf
        """On the node in focus, from the latest generation or from route enumeration."""
        self._starts: dict[int, tuple[Vector, Costs]] = {}
        """By node, the centre and the best tours that its last generation ended with."""

    def leaves_root_open(self) -> bool:
        """Generates the root's columns before SCIP is started. False if SCIP could add nothing to that."""
        if self.context.switches.dual_smoothing:
            self.generation = self._first_generation()
            self._generate(self.generation, until_ripe=True)
        return self._end != End.STUCK and self._bound < self.context.incumbent.cutoff

    def pricerinitsol(self) -> None:
        self.master.enter_solving()

    @callback
    def pricerfarkas(self) -> Outcome:
        return self._price_plainly(farkas=True)

    @callback
    def pricerredcost(self) -> Outcome:
        context, model = self.context, self.model
        context.incumbent.raise_bound(min(model.getDualbound(), model.getObjlimit()))
        self._lower_the_limit()
        if self.generation is None:
            return self._price_plainly(farkas=False)

        occasion, added = (model.getCurrentNode().getNumber(), context.cut_rounds), 0
        if occasion != self._occasion:
            if self._occasion:
                self.generation = self._next_generation(self.generation)
                self._generate(self.generation, until_ripe=True)
            self._occasion, added = occasion, self._hand_over(self.generation)
        if (
            self._end == End.RIPE
            and self._bound < model.getObjlimit()
            and not added
            and not self._can_branch()
        ):
            self._generate(self.generation, until_ripe=False)
            added = self._hand_over(self.generation)
        if self._end == End.STUCK:
            return context.abandon()

        bound = self._bound
        outcome = {"result": SCIP_RESULT.SUCCESS, "lowerbound": max(bound, -model.infinity())}
        if added or bound >= min(model.getLPObjVal() - _ROUNDING, model.getObjlimit()):
            return outcome
        return outcome | {"stopearly": True} if self._end == End.RIPE else self._price_plainly(farkas=False)

    def _first_generation(self) -> Generation:
        context, master, incumbent = self.context, self.master, self.context.incumbent
        scope, centre = Scope(master), self.first_centre()
        is_near = incumbent.duals is not None and not master.floors and not context.only_counts
        if is_near and self._narrower:
            self._narrower.narrow_first(scope, centre)
        pool = incumbent.take_tours(BOX.starting_tours_per_trip * master.trips)
        first = Generation(self.stages, scope, centre, BOX.later_width if is_near else BOX.first_width, pool)
        if incumbent.duals is not None:
            first.try_centre()
        return first

    def _next_generation(self, last: Generation) -> Generation:
        master, incumbent, node = self.master, self.context.incumbent, self.model.getCurrentNode()
        scope = Scope(master, rows=master.active_rows())
        while node is not None and node.getNumber() not in self._starts:
            node = node.getParent()
        centre, tours = (last.centre, {}) if node is None else self._starts[node.getNumber()]
        # The tours of SCIP's own solution keep the rows feasible.
        support = {tour: master.columns[tour].getObj() for tour in master.support()}
        return Generation(
            self.stages, scope, centre, BOX.later_width, support | incumbent.take_tours(0) | tours
        )

    def first_centre(self) -> Vector:
        """Where no duals are known, shares the best plan's cost among its trips, by their length."""
        master, incumbent = self.master, self.context.incumbent
        problem, n = master.problem, master.trips
        centre, cost = np.zeros(master.first_row + len(master.rows)), incumbent.cutoff
        if master.floors:  # Their duals take the penalties off the trips.
            centre[master.first_row :] = master.unserved_costs.min()
            cost -= master.unserved_costs[left_out(problem, list(incumbent.take_tours(0)))].sum()
        elif incumbent.duals is not None:
            centre[:n] = incumbent.duals
            return centre
        rows = [problem.row(stop.place) for stop in problem.stops]
        direct = problem.minutes[rows[:n], rows[n:]]
        weights = direct + direct.mean() / 2 + 1e-9
        centre[:n] = np.minimum(cost / weights.sum() * weights, master.unserved_costs)
        return centre

    def _generate(self, generation: Generation, *, until_ripe: bool) -> None:
        context, box = self.context, generation.box
        self._end = generation.run(until_ripe=until_ripe)
        self._bound = generation.bound
        if self._end == End.STUCK or self._bound >= context.incumbent.cutoff:
            return
        if box.solve() and box.is_slack and all(weight > 1 - ZERO for weight in box.weights().values()):
            context.incumbent.offer(list(box.weights()))
        if self._narrower and context.is_at_root and self.stages.is_dear:
            self._narrower.narrow(generation.scope, generation.proof, generation.bound)
        if self._enumerator:
            self._bound = max(self._bound, self._enumerator.bound(generation))
            context.note_bound(self._bound)

    def _hand_over(self, generation: Generation) -> int:
        """Returns how many columns SCIP gains."""
        box, n = generation.box, self.master.trips
        self._lower_the_limit()
        if self._end == End.STUCK or self._bound >= self.model.getObjlimit() or not box.solve():
            return 0
        start = generation.centre, box.best_tours(BOX.starting_tours_per_trip * n)
        self._starts[self.model.getCurrentNode().getNumber()] = start
        if len(self._starts) > TREE.most_nodes_remembered:
            del self._starts[next(iter(self._starts))]
        return self._add(box.best_tours(n))

    def _lower_the_limit(self) -> None:
        if (cutoff := self.context.incumbent.cutoff) < self.model.getObjlimit():
            self.model.setObjlimit(cutoff)

    def _can_branch(self) -> bool:
        model = self.model
        is_solved = model.getLPSolstat() == SCIP_LPSOLSTAT.OPTIMAL
        is_open = is_solved and model.getLPObjVal() < model.getObjlimit() - _ROUNDING
        return is_open and is_fractional(self.master.support())

    def _price_plainly(self, *, farkas: bool) -> Outcome:
        """At SCIP's own duals."""
        self.context.between_rounds()
        duals = self.master.duals(farkas=farkas)
        for level in self.stages.climb():
            found = self.stages.price(Scope(self.master), duals, level, farkas=farkas)
            if self._add(found.tours):
                return {"result": SCIP_RESULT.SUCCESS}
        return {"result": SCIP_RESULT.SUCCESS} if found.complete else self.context.abandon()

    def _add(self, tours: Costs) -> int:
        return sum(self.master.add_column(tour, cost) for tour, cost in tours.items())
