"""A plan from the LP: take its heaviest tours for good, generate columns for what is left, and repeat."""

from collections.abc import Iterator
from typing import NamedTuple

from pyscipopt import SCIP_HEURTIMING, SCIP_RESULT, Heur

from solver.engine.bcp.generation import End, Generation
from solver.engine.bcp.master import Vector
from solver.engine.bcp.parameters import BOX, DIVING
from solver.engine.bcp.plugin import Outcome, callback
from solver.engine.bcp.pricer import TourPricer
from solver.engine.bcp.scope import Costs, Scope
from solver.model.problem import Tour


class Diver(Heur):
    """Dives from the root, and then whenever the tree has done several times the work of all dives so far.

    In a count, a dive may serve a rider whom the search cannot. So it comes before the cuts, and tries again.
    """

    def __init__(self, pricer: TourPricer) -> None:
        self.context, self.pricer = pricer.context, pricer
        self.labels = 0
        self.timing, self.detours = SCIP_HEURTIMING.AFTERLPNODE, 0
        if self.context.only_counts:
            self.timing, self.detours = self.timing | SCIP_HEURTIMING.DURINGLPLOOP, DIVING.detours

    @callback
    def heurexec(self, timing: int, infeasible: bool) -> Outcome:
        context, generation = self.context, self.pricer.generation
        before = context.counts["labels"]
        if generation is None or infeasible or before < DIVING.tree_work_per_dive_work * self.labels:
            return {"result": SCIP_RESULT.DIDNOTRUN}
        if generation.bound >= (1 - DIVING.least_gap) * context.incumbent.cutoff or context.stake(
            context.master.support()
        ):
            return {"result": SCIP_RESULT.DIDNOTRUN}
        context.counts["diving"] += 1
        dive(generation, self.detours)
        self.labels += context.counts["labels"] - before
        # The incumbent holds the plan, and the pricer passes its cost on to SCIP.
        return {"result": SCIP_RESULT.DIDNOTFIND}


class _Step(NamedTuple):
    scope: Scope
    centre: Vector
    tours: Costs
    value: float
    """The LP's, before the step."""
    is_detour: bool
    passed_over: frozenset[Tour]
    """Heavier tours, which earlier steps have tried. Each counts as one detour."""


def dive(generation: Generation, detours: int) -> None:
    """Depth first, since the last steps are by far the quickest to take again."""
    context, stages = generation.context, generation.stages
    most_work = (1 + DIVING.share_for_detours) * context.work
    steps = [*_steps_from(generation, frozenset(), detours)][::-1]
    while steps:
        step = steps.pop()
        if step.is_detour and (context.work > most_work or step.value >= context.incumbent.cutoff):
            continue
        generation = Generation(stages, step.scope, step.centre, BOX.later_width, step.tours)
        if generation.run(until_ripe=True) == End.STUCK:
            return
        steps += [*_steps_from(generation, step.passed_over, detours)][::-1]


def _steps_from(generation: Generation, passed_over: frozenset[Tour], detours: int) -> Iterator[_Step]:
    """The most promising first. Where no tour is left to take, the incumbent is offered the plan."""
    box, incumbent, master = generation.box, generation.context.incumbent, generation.scope.master
    if not box.solve() or box.value() >= incumbent.cutoff:
        return
    if not (weights := box.weights()):
        incumbent.offer(list(generation.scope.taken))
    heaviest = sorted((tour for tour in weights if tour not in passed_over), key=lambda tour: -weights[tour])
    for rank, first in enumerate(heaviest[: 1 + detours - len(passed_over)]):
        scope = Scope(master, taken=generation.scope.taken)
        for tour in heaviest[rank:]:
            if weights[tour] >= min(DIVING.nearly_whole, weights[first]) and scope.admits(tour):
                scope = Scope(master, taken=scope.taken | {tour: box.tours[tour]})
        tours = {tour: cost for tour, cost in box.tours.items() if scope.admits(tour)}
        yield _Step(
            scope, generation.centre, tours, box.value(), rank > 0, passed_over.union(heaviest[:rank])
        )
        if weights[first] >= DIVING.nearly_whole:
            return
