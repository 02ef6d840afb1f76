"""The cut families, and the SCIP separator that applies one."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from pyscipopt import SCIP_RESULT, Model, Sepa

from solver.bcp.master import Master
from solver.bcp.plugin import Context, Outcome, callback
from solver.bcp.rows import Flow, Inequality, Overlap, outflow
from solver.kernel._native import MOST_SUBSET_ROWS, Support

Family = Callable[[Master, Support], list[Inequality]]

CUTS_PER_ROUND = 15
# A round must gain this share of the LP's value, and this share of the gap or of all the rounds' gain.
LEAST_GAIN, LEAST_SHARE = 2e-5, 0.05


def capacity_cuts(master: Master, support: Support) -> list[Inequality]:
    return [_two_visits(master, nodes) for nodes in support.capacity_sets(CUTS_PER_ROUND)]


def two_path_cuts(master: Master, support: Support) -> list[Inequality]:
    return [_two_visits(master, nodes) for nodes in support.two_path_sets(CUTS_PER_ROUND)]


def infeasible_path_cuts(master: Master, support: Support) -> list[Inequality]:
    paths = support.infeasible_paths(CUTS_PER_ROUND)
    return [Inequality(Flow(tuple(pairwise(path))), "<=", len(path) - 3) for path in paths]


def subset_row_cuts(master: Master, support: Support) -> list[Inequality]:
    room = MOST_SUBSET_ROWS - sum(isinstance(row.inequality.measure, Overlap) for row in master.rows)
    return [
        Inequality(Overlap(tuple(trips)), "<=", 1) for trips in support.subset_rows(min(room, CUTS_PER_ROUND))
    ]


def _two_visits(master: Master, nodes: list[int]) -> Inequality:
    """Each unserved trip excuses one visit: with any of the set's trips served, there is still one."""
    trips = sorted({node % master.trips for node in nodes})
    return Inequality(outflow(master.network, nodes), ">=", 2, tuple(trips))


FAMILIES: list[Family] = [capacity_cuts, infeasible_path_cuts, two_path_cuts, subset_row_cuts]
"""Each is named as its switch and its count are."""


class Pace:
    """Each round of cuts costs a run of column generation, so the rounds stop once they gain little."""

    def __init__(self) -> None:
        self._node = 0
        self._values: dict[int, float] = {}
        """The LP's value before each of the node's rounds."""

    def worth_cutting(self, model: Model) -> bool:
        if self._node != (node := model.getNNodes()):
            self._node, self._values = node, {}
        self._values[model.getNSepaRounds()] = model.getLPObjVal()
        *earlier, now = self._values.values()
        if not earlier:
            return True
        at_stake = min(now - earlier[0], model.getObjlimit() - now)
        return bool(now - earlier[-1] > max(LEAST_GAIN * abs(now), LEAST_SHARE * at_stake))


class Separator(Sepa):
    def __init__(self, context: Context, family: Family, pace: Pace) -> None:
        self.context, self.family, self.pace = context, family, pace
        self.pool: dict[Inequality, Any] = {}

    @callback
    def sepaexeclp(self) -> Outcome:
        master = self.context.master
        if not self.pace.worth_cutting(self.model):
            return {"result": SCIP_RESULT.DIDNOTRUN}
        weights = master.support()
        found = False
        for cut in self.family(master, Support(master.network, list(weights), list(weights.values()))):
            if cut not in self.pool:
                self.pool[cut] = master.add_cut(self, cut)
                self.context.counts.update(("cuts", self.family.__name__))
            # A cut that SCIP has aged out of the LP can come back.
            if self.pool[cut].getLPPos() < 0:
                self.model.addCut(self.pool[cut], forcecut=True)
                found = True
                self.context.cut_rounds += 1
        return {"result": SCIP_RESULT.SEPARATED if found else SCIP_RESULT.DIDNOTFIND}

    def sepaexitsol(self) -> None:
        for row in self.pool.values():
            self.model.releaseRow(row)
