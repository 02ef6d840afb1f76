"""Route enumeration. It closes a node in one go, where few tours are cheap enough to be in a better plan."""

import math

import numpy as np

from solver.engine.bcp.enumeration_mip import EnumerationMip
from solver.engine.bcp.generation import Generation
from solver.engine.bcp.master import Vector
from solver.engine.bcp.parameters import ENUMERATION
from solver.engine.bcp.symmetry import evened, tells_twins_apart
from solver.kernel._native import Enumeration

_ROUNDING = 1e-5


class RouteEnumerator:
    """It allows itself larger integer programs as the tree's own work grows, and pauses after a failure."""

    def __init__(self) -> None:
        self._wasted = 0.0

    def bound(self, generation: Generation) -> float:
        """On the generation's node, or −∞. Better plans that turn up go to the incumbent."""
        context, gap = generation.context, generation.context.incumbent.cutoff - generation.bound
        is_pausing = context.work < ENUMERATION.tree_work_per_wasted_work * self._wasted
        if is_pausing or not 0 < gap < context.cost_of_a_trip() or tells_twins_apart(generation.scope):
            return -math.inf
        work = min(context.work, ENUMERATION.labels_a_second * context.halt.remaining)
        most_stops = float(
            np.clip(
                ENUMERATION.stops * (work / ENUMERATION.labels) ** ENUMERATION.power,
                ENUMERATION.least_stops,
                ENUMERATION.most_stops,
            )
        )
        most_pieces = int(most_stops / ENUMERATION.stops_per_piece)
        duals = evened(generation.scope, generation.proof)
        listed = generation.stages.enumerate(generation.scope, duals, gap + _ROUNDING, most_pieces)
        closing = _Closing(generation, duals, listed)
        if listed.margin:
            closing.run(most_stops)
        if closing.bound < context.incumbent.cutoff:
            self._wasted += closing.work
        return closing.bound


class _Closing:
    def __init__(self, generation: Generation, duals: Vector, listed: Enumeration) -> None:
        self.generation, self.duals, self.listed = generation, duals, listed
        self.bound, self.work = -math.inf, float(listed.labels)
        master, self.best = generation.scope.master, np.array(listed.best)
        self.kin = [alike[0] for alike in master.alike[: master.trips]]
        least = self.best - duals[master.trips : master.first_row]
        self.floor = generation.scope.lagrangian(duals, least)
        """A plan costs at least this and the excesses of its tours."""

    def run(self, most_stops: float) -> None:
        """A trial on the very best pieces often finds a better plan. Fewer are then needed for the proof."""
        incumbent, widest = self.generation.context.incumbent, self.listed.margin
        pieces = sorted(
            (piece.best_excess, 1 + len(piece.nodes)) for piece in self.listed.pieces(self.kin, widest)
        )
        stops = np.cumsum([size for _, size in pieces])

        def margin_for(size: float) -> float:
            count = int(np.searchsorted(stops, size))
            return pieces[count][0] if count < len(pieces) else widest

        if margin_for(ENUMERATION.share_without_trial * most_stops) < incumbent.cutoff - self.floor:
            self._solve_mip(
                margin_for(ENUMERATION.trial_share * most_stops + ENUMERATION.least_stops / 2),
                ENUMERATION.trial_nodes,
            )
        if self.bound < incumbent.cutoff and (gap := incumbent.cutoff - self.floor) <= margin_for(most_stops):
            self._solve_mip(min(gap + _ROUNDING, widest), ENUMERATION.most_nodes)

    def _solve_mip(self, margin: float, most_nodes: int) -> None:
        generation, pieces = self.generation, self.listed.pieces(self.kin, margin)
        mip = EnumerationMip(generation.scope, self.duals, self.best, pieces)
        of_listed = mip.solve(generation.context, most_nodes)
        self.bound = max(self.bound, min(of_listed, self.floor + margin))
        self.work += ENUMERATION.labels * (ENUMERATION.stops_per_piece * len(pieces) / ENUMERATION.stops) ** (
            1 / ENUMERATION.power
        )
        generation.context.counts["shortlist"] += 1
