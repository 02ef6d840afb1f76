"""The cut families, and the SCIP separator that applies one."""

from collections.abc import Callable
from itertools import islice, pairwise
from typing import Any

from pyscipopt import SCIP_RESULT, Sepa

from solver.engine import work
from solver.engine.bcp.master import Master
from solver.engine.bcp.orders import OrderSearch
from solver.engine.bcp.parameters import CUTTING
from solver.engine.bcp.plugin import Context, Outcome, callback
from solver.engine.bcp.rows import Flow, Inequality, Overlap, outflow
from solver.engine.bcp.separation import Support
from solver.engine.bcp.tailing_off import TailingOff
from solver.kernel._native import MOST_SUBSET_ROWS

Family = Callable[[Master, Support], list[Inequality]]


def capacity_cuts(master: Master, support: Support) -> list[Inequality]:
    """Those who ride into the set, or out of it, fit no vehicle together."""
    n, fits, types = master.trips, master.instance.fits, master.vehicle_counts.nonzero()[0].tolist()

    def is_overfull(nodes: list[int]) -> bool:
        boarding, leaving = {node for node in nodes if node < n}, {node - n for node in nodes if node >= n}
        riding_in, riding_out = sorted(leaving - boarding), sorted(boarding - leaving)
        return not any(fits(kind, riding_in) and fits(kind, riding_out) for kind in types)

    sets = filter(is_overfull, support.seldom_left_sets(CUTTING.largest_capacity_set))
    return [_two_visits(master, nodes) for nodes in islice(sets, _most(master))]


def two_path_cuts(master: Master, support: Support) -> list[Inequality]:
    """No order of the set's stops can be timed."""
    sets = filter(OrderSearch(master).finds_none, support.seldom_left_sets(CUTTING.largest_two_path_set))
    return [_two_visits(master, nodes) for nodes in islice(sets, _most(master))]


def infeasible_path_cuts(master: Master, support: Support) -> list[Inequality]:
    paths = support.infeasible_paths()[: _most(master)]
    return [Inequality(Flow(tuple(pairwise(path))), "<=", len(path) - 3) for path in paths]


def subset_row_cuts(master: Master, support: Support) -> list[Inequality]:
    in_force = (master.rows[row].inequality.measure for row in master.active_rows())
    room = MOST_SUBSET_ROWS - sum(isinstance(measure, Overlap) for measure in in_force)
    triples = islice(support.overlapping_triples(), max(min(room, _most(master)), 0))
    return [Inequality(Overlap(trips), "<=", 1) for trips in triples]


def _most(master: Master) -> int:
    return max(CUTTING.least_cuts_per_round, master.trips // CUTTING.trips_per_cut)


def _two_visits(master: Master, nodes: list[int]) -> Inequality:
    """Each unserved trip excuses one visit: with any of the set's trips served, there is still one."""
    trips = sorted({node % master.trips for node in nodes})
    return Inequality(outflow(master.network, nodes), ">=", 2, tuple(trips))


FAMILIES: list[Family] = [capacity_cuts, infeasible_path_cuts, two_path_cuts, subset_row_cuts]
"""Each is named as its switch and its count are."""


class Separator(Sepa):
    def __init__(self, context: Context, family: Family, tailing_off: TailingOff) -> None:
        self.context, self.family, self.tailing_off = context, family, tailing_off
        self.pool: dict[Inequality, Any] = {}

    @callback
    def sepaexeclp(self) -> Outcome:
        master = self.context.master
        if not self.tailing_off.worth_cutting():
            return {"result": SCIP_RESULT.DIDNOTRUN}
        self.context.halt.spend(work.SEPARATION_A_TRIP * master.trips)
        found = False
        for cut in self.family(master, Support(master, master.support())):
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
