"""Which trips a bound should keep first: those with a high dual, and few others to share a vehicle with."""

import numpy as np

from solver.engine import work
from solver.engine.lagrangian.ascent import Ascent
from solver.engine.lagrangian.parameters import RANKING
from solver.engine.lagrangian.relaxation import Duals
from solver.kernel import Halt


class Ranker:
    def __init__(self, ascent: Ascent) -> None:
        marks = np.empty((ascent.n, ascent.n), bool)
        ascent.kernel.mark_company(marks)
        self.share = marks | marks.T
        self.trips = np.flatnonzero(ascent.relaxation.may_be_kept)
        # Small parties make more sets of riders than large ones.
        weights = (ascent.relaxation.parties_in_vehicle() + 0.5) ** 1.5
        self.weights = weights / weights.max()
        self.company = 1 + np.einsum("i,ij->j", self.weights * ascent.relaxation.may_be_kept, self.share)

    def rank(self, duals: Duals, halt: Halt) -> tuple[list[int], list[float]]:
        """The trips that may be kept, the best first; and the effort of a sweep over those up to each."""
        kept, company = self.trips, self.company.copy()
        trips: list[int] = []
        efforts: list[float] = []
        at_once = 1 + len(kept) // int(np.clip(len(kept) // RANKING.least_at_once, *RANKING.steps))
        while len(kept):
            halt.spend(work.RANKING_STEP + work.RANKED_TRIP * at_once * len(company))
            crowding = self.weights[kept] * company[kept]
            order = np.argsort(duals[kept] / crowding**RANKING.crowding_power, kind="stable")
            efforts += [float(crowding**2 @ np.sqrt(company[kept]))] * min(at_once, len(kept))
            least, kept = kept[order[:at_once]], kept[order[at_once:]]
            trips += least.tolist()
            company -= self.weights[least] @ self.share[least]
        return trips[::-1], efforts[::-1]
