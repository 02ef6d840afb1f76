"""Closes a node in one go, where few tours are cheap enough to be in a better plan."""

import math

import numpy as np

from solver.engine.bcp.assembly import Assembly
from solver.engine.bcp.generation import Generation
from solver.kernel._native import Enumeration

# An assembly of this many stops takes about as long as this much of the tree's work.
STOPS, WORK, POWER = 24_000, 100_000, 0.6
WORK_A_SECOND = 100_000
LEAST_STOPS, MOST_STOPS, STOPS_PER_PIECE = 3000, 180_000, 5
SHARE_WITHOUT_TRIAL, TRIAL_SHARE = 0.6, 0.2
TRIAL_NODES, MOST_NODES = 10, 500
TREE_WORK_PER_WASTED_WORK = 2
_ROUNDING = 1e-5


class Closer:
    """It allows itself larger assemblies as the tree's own work grows, and pauses after a failure."""

    def __init__(self) -> None:
        self._wasted = 0.0

    def bound(self, generation: Generation) -> float:
        """On the generation's node, or −∞. Better plans that turn up go to the race."""
        context, gap = generation.context, generation.context.race.cutoff - generation.bound
        if context.work < TREE_WORK_PER_WASTED_WORK * self._wasted or not 0 < gap < _widest_gap(generation):
            return -math.inf
        work = min(context.work, WORK_A_SECOND * context.halt.remaining)
        most_stops = float(np.clip(STOPS * (work / WORK) ** POWER, LEAST_STOPS, MOST_STOPS))
        most_pieces = int(most_stops / STOPS_PER_PIECE)
        shortlist = generation.stages.shortlist(
            generation.scope, generation.proof, gap + _ROUNDING, most_pieces
        )
        attempt = _Attempt(generation, shortlist)
        if shortlist.margin:
            attempt.run(most_stops)
        if attempt.bound < context.race.cutoff:
            self._wasted += attempt.work
        return attempt.bound


def _widest_gap(generation: Generation) -> float:
    """What a trip costs on average, without the vehicles. With as much to spare, nearly any tour will do."""
    problem, tours = generation.scope.master.problem, generation.context.race.take_tours(0)
    driving = sum(cost - problem.vehicle_types[tour.vehicle_type].fixed_cost for tour, cost in tours.items())
    return driving / len(problem.trips)


class _Attempt:
    def __init__(self, generation: Generation, shortlist: Enumeration) -> None:
        self.generation, self.shortlist = generation, shortlist
        self.bound, self.work = -math.inf, float(shortlist.labels)
        master, self.best = generation.scope.master, np.array(shortlist.best)
        least = self.best - generation.proof[master.trips : master.first_row]
        self.floor = generation.scope.lagrangian(generation.proof, least)
        """A plan costs at least this and the excesses of its tours."""

    def run(self, most_stops: float) -> None:
        """A trial on the very best pieces often finds a better plan. Fewer are then needed for the proof."""
        race, widest = self.generation.context.race, self.shortlist.margin
        pieces = sorted((piece.best_excess, 1 + len(piece.nodes)) for piece in self.shortlist.pieces(widest))
        stops = np.cumsum([size for _, size in pieces])

        def margin_for(size: float) -> float:
            count = int(np.searchsorted(stops, size))
            return pieces[count][0] if count < len(pieces) else widest

        if margin_for(SHARE_WITHOUT_TRIAL * most_stops) < race.cutoff - self.floor:
            self._assemble(margin_for(TRIAL_SHARE * most_stops + LEAST_STOPS / 2), TRIAL_NODES)
        if self.bound < race.cutoff and (gap := race.cutoff - self.floor) <= margin_for(most_stops):
            self._assemble(min(gap + _ROUNDING, widest), MOST_NODES)

    def _assemble(self, margin: float, most_nodes: int) -> None:
        generation, pieces = self.generation, self.shortlist.pieces(margin)
        assembly = Assembly(generation.scope, generation.proof, self.best, pieces)
        listed = assembly.solve(generation.context, most_nodes)
        self.bound = max(self.bound, min(listed, self.floor + margin))
        self.work += WORK * (STOPS_PER_PIECE * len(pieces) / STOPS) ** (1 / POWER)
        generation.context.counts["shortlist"] += 1
