"""Plans two tours of the best plan afresh. Where vehicles are short, the search has little room to do so."""

from itertools import combinations

from pyscipopt import SCIP_HEURTIMING, SCIP_RESULT, Heur

from solver.engine.bcp.diving import dive
from solver.engine.bcp.generation import End, Generation
from solver.engine.bcp.parameters import BOX, DIVING
from solver.engine.bcp.plugin import Outcome, callback
from solver.engine.bcp.pricer import TourPricer
from solver.engine.bcp.scope import Costs, Scope
from solver.engine.bcp.stages import Stages
from solver.model.problem import Tour


class PairReoptimizer(Heur):
    """Tries each pair once, as far as its share of the tree's work allows."""

    timing = SCIP_HEURTIMING.BEFORENODE | SCIP_HEURTIMING.DURINGLPLOOP

    def __init__(self, pricer: TourPricer) -> None:
        self.context, self.pricer = pricer.context, pricer
        self._tried: set[frozenset[Tour]] = set()
        self._work = 0
        self._stages = Stages(self.context)  # Its own, since they learn from the small problems here.

    @callback
    def heurexec(self, timing: int, infeasible: bool) -> Outcome:
        self.take_turn()
        return {"result": SCIP_RESULT.DIDNOTFIND}

    def take_turn(self) -> None:
        context = self.context
        while self._work < DIVING.share_for_pairs * context.work and not context.halt.due:
            plan = context.incumbent.take_tours(0)
            untried = (pair for pair in map(frozenset, combinations(plan, 2)) if pair not in self._tried)
            if len(plan) <= 2 or (pair := next(untried, None)) is None:
                break
            before = context.work
            self._tried.add(pair)
            self._reoptimize(plan, pair)
            self._work += context.work - before

    def _reoptimize(self, plan: Costs, pair: frozenset[Tour]) -> None:
        pricer = self.pricer
        scope = Scope(pricer.master, taken={tour: cost for tour, cost in plan.items() if tour not in pair})
        centre = pricer.generation.centre if pricer.generation else pricer.first_centre()
        tours = {tour: cost for tour, cost in plan.items() if tour in pair}
        generation = Generation(self._stages, scope, centre, BOX.first_width, tours)
        if generation.run(until_ripe=True) != End.STUCK:
            dive(generation, DIVING.detours)
