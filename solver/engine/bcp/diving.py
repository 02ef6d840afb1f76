"""A plan from the LP: take its heaviest tours for good, generate columns for what is left, and repeat."""

from pyscipopt import SCIP_RESULT, Heur

from solver.engine.bcp.generation import End, Generation
from solver.engine.bcp.plugin import Outcome, callback
from solver.engine.bcp.pricer import LATER_WIDTH, TourPricer
from solver.engine.bcp.scope import Costs, Scope
from solver.model.problem import Tour

NEARLY_WHOLE = 0.9
LEAST_GAP = 0.002
TREE_WORK_PER_DIVE_WORK = 4


class Diver(Heur):
    """Dives from the root, and then whenever the tree has done several times the work of all dives so far."""

    def __init__(self, pricer: TourPricer) -> None:
        self.context, self.pricer = pricer.context, pricer
        self.labels = 0

    @callback
    def heurexec(self, timing: int, infeasible: bool) -> Outcome:
        context, generation = self.context, self.pricer.generation
        before = context.counts["labels"]
        if generation is None or infeasible or before < TREE_WORK_PER_DIVE_WORK * self.labels:
            return {"result": SCIP_RESULT.DIDNOTRUN}
        if generation.bound >= (1 - LEAST_GAP) * context.race.cutoff or context.stake(
            context.master.support()
        ):
            return {"result": SCIP_RESULT.DIDNOTRUN}
        context.counts["diving"] += 1
        if (tours := dive(generation)) is not None:
            context.race.offer(tours)
        self.labels += context.counts["labels"] - before
        # The race holds the plan, and the pricer passes its cost on to SCIP.
        return {"result": SCIP_RESULT.DIDNOTFIND}


def dive(generation: Generation) -> list[Tour] | None:
    """None if the dive cannot beat the best plan."""
    stages, master, race = generation.stages, generation.scope.master, generation.context.race
    taken: Costs = {}
    scope = Scope(master)
    while (box := generation.box).solve() and box.value() < race.cutoff:
        if not (weights := box.weights()):
            return list(taken)
        least = min(NEARLY_WHOLE, max(weights.values()))
        for tour, weight in weights.items():
            if weight >= least and scope.admits(tour):
                taken = taken | {tour: box.tours[tour]}
                scope = Scope(master, taken=taken)
        tours = {tour: cost for tour, cost in box.tours.items() if scope.admits(tour)}
        generation = Generation(stages, scope, generation.centre, LATER_WIDTH, tours)
        if generation.run(until_ripe=True) == End.STUCK:
            break
    return None
