"""The best plan that the enumerated pieces of tours can make, as an integer program."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from pyscipopt import SCIP_EVENTTYPE, SCIP_PARAMSETTING, Model, quicksum

from solver.engine import work
from solver.engine.bcp.master import Vector
from solver.engine.bcp.plugin import Context
from solver.engine.bcp.scope import Scope
from solver.engine.bcp.symmetry import dealt_out
from solver.engine.scip import PivotMeter, limit_time
from solver.kernel._native import DEPOT_JOINT, Piece
from solver.model.problem import Tour

_SETTINGS = {
    "misc/catchctrlc": False,
    "misc/usesymmetry": 0,
    "timing/clocktype": 2,
    "conflict/enable": False,
    "presolving/maxrestarts": 0,
    "lp/presolving": False,
    "lp/scaling": 0,
    "separating/zerohalf/freq": 0,
    "branching/relpscost/maxreliable": 1,
    "branching/relpscost/initcand": 8,
    "branching/relpscost/inititer": 30,
    "branching/relpscost/sbiterofs": 500,
}


class EnumerationMip:
    """Its costs are reduced by the duals, so its simplex starts where column generation ended.

    It has only the rows that have a dual. `best` is each vehicle type's least reduced cost, as the list's.
    Twins share one row, so it does not branch on who is who.
    """

    def __init__(self, scope: Scope, duals: Vector, best: Vector, pieces: Sequence[Piece]) -> None:
        self.master = master = scope.master
        self.pieces, self.model = pieces, Model()
        model, n = self.model, master.trips
        model.hideOutput()
        model.setPresolve(SCIP_PARAMSETTING.OFF)
        model.setSeparating(SCIP_PARAMSETTING.OFF)
        model.setHeuristics(SCIP_PARAMSETTING.OFF)
        model.setParams(_SETTINGS)

        self.taken = [model.addVar(vtype="I" if master.twins else "B", obj=piece.excess) for piece in pieces]
        covers, fleets, rows, joints = (defaultdict[int, list[Any]](list) for _ in range(4))
        for piece, taken in zip(pieces, self.taken, strict=True):
            for node in piece.nodes:
                covers[master.alike[node][0]].append(taken)
            for row, count in piece.rows:
                rows[row] += [taken] * count
            joints[piece.head].append(taken)
            joints[piece.tail].append(-taken)
            if piece.tail == DEPOT_JOINT:
                fleets[piece.vehicle_type].append(taken)
        joints.pop(DEPOT_JOINT, None)
        for terms in joints.values():
            model.addCons(quicksum(terms) == 0)

        skip_costs = scope.skip_costs(duals)
        self.skips = skips = {
            trip: model.addVar(vtype="B", obj=skip_costs[trip]) for trip in set(master.outward.tolist())
        }
        for first, twins in {alike[0]: alike for alike in master.alike[:n]}.items():
            unserved = (skips[master.outward[trip]] for trip in twins)
            model.addCons(quicksum(covers[first]) + quicksum(unserved) == len(twins))
        for kind, count in enumerate(scope.vehicle_counts):
            model.addCons(quicksum(fleets[kind]) + model.addVar(vtype="I", obj=-best[kind]) == count)
        for row, limit in scope.rows.items():
            if dual := duals[master.first_row + row]:
                unserved = (skips[master.outward[trip]] for trip in master.rows[row].inequality.unserved)
                slack = model.addVar(vtype="I", obj=abs(dual)) * (1 if dual < 0 else -1)
                model.addCons(quicksum(rows[row]) + quicksum(unserved) + slack == limit)
        self.base = scope.worth(duals) + float(scope.vehicle_counts @ best)
        """What a plan costs beyond the objective."""

    def solve(self, context: Context, most_nodes: int) -> float:
        """Offers the plans that it finds. Returns a bound on those that the pieces make, up to the cutoff."""
        model, incumbent = self.model, context.incumbent
        context.halt.spend(work.ENUMERATED_PIECE * len(self.pieces))
        rate = work.ENUMERATION_PIVOT + work.ENUMERATION_PIVOT_A_PIECE * len(self.pieces)
        meter = PivotMeter(context.halt, rate)
        try:
            events = [SCIP_EVENTTYPE.LPEVENT, SCIP_EVENTTYPE.ROWADDEDLP]
            model.attachEventHandlerCallback(meter.interrupt_if_due, events)
            limit_time(model, context.halt)
            model.setParam("limits/nodes", most_nodes)
            model.setObjlimit((cutoff := incumbent.cutoff) - self.base)
            model.optimizeNogil()
            if model.getNSols():
                incumbent.offer(self._tours(model.getBestSol()))
            return float(min(self.base + model.getDualbound(), cutoff))
        finally:
            model.free()

    def _tours(self, solution: Any) -> list[Tour]:
        leaving, tours = defaultdict[int, list[Piece]](list), []
        for piece, taken in zip(self.pieces, self.taken, strict=True):
            leaving[piece.tail] += [piece] * round(solution[taken])
        for first in leaving[DEPOT_JOINT]:
            piece, nodes = first, first.nodes
            while piece.head != DEPOT_JOINT:
                piece = leaving[piece.head].pop()
                nodes += piece.nodes
            tours.append(Tour(first.vehicle_type, tuple(nodes)))
        outward = self.master.outward.tolist()
        unserved = {trip for trip, first in enumerate(outward) if solution[self.skips[first]] > 0.5}
        return dealt_out(self.master, tours, unserved)
