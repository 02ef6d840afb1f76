"""Branching: on the number of vehicles, on the outflow of a set of stops, then on whatever is left."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise

from pyscipopt import SCIP_EVENTTYPE, SCIP_RESULT, Branchrule, Eventhdlr

from solver.bcp.master import ZERO, Master
from solver.bcp.plugin import Context, Outcome, callback
from solver.bcp.rows import Flow, Inequality, outflow
from solver.errors import SolverError
from solver.kernel._native import Support
from solver.problem import Tour

Weights = dict[Tour, float]
Candidates = Iterator[tuple[Flow, float]]
"""Flows that are whole numbers in every plan, with their present values."""
Rule = Callable[[Master, Weights], Candidates]

CLEARLY_FRACTIONAL = 0.05


def vehicle_branching(master: Master, weights: Weights) -> Candidates:
    departures = outflow(master.network, [_depot(master)]).arcs
    yield Flow(departures), sum(weights.values())
    for fleet in range(len(master.fleet_sizes)):
        yield Flow(departures, fleet), sum(weight for tour, weight in weights.items() if tour.fleet == fleet)


def outflow_branching(master: Master, weights: Weights) -> Candidates:
    for nodes in Support(master.network, list(weights), list(weights.values())).branching_sets(1):
        inside = set(nodes)
        exits = (
            weight
            for tour, weight in weights.items()
            for a, b in _arcs(master, tour)
            if a in inside and b not in inside
        )
        yield outflow(master.network, nodes), sum(exits)


def service_branching(master: Master, weights: Weights) -> Candidates:
    """On whether a trip is served."""
    for trip, skip in enumerate(master.unserved):
        if _fractionality(served := 1 - skip.getLPSol()) > ZERO:
            yield outflow(master.network, [trip]), served


def arc_branching(master: Master, weights: Weights) -> Candidates:
    """On an arc, then on an arc within one fleet. Where all of these are whole, so is every tour."""
    flows: Counter[Flow] = Counter()
    for tour, weight in weights.items():
        for arc in _arcs(master, tour):
            flows.update({Flow((arc,)): weight, Flow((arc,), tour.fleet): weight})
    return iter(flows.items())


def _depot(master: Master) -> int:
    return 2 * len(master.unserved)


def _arcs(master: Master, tour: Tour) -> Iterator[tuple[int, int]]:
    return pairwise((_depot(master), *tour.nodes, _depot(master)))


def _fractionality(value: float) -> float:
    return abs(value - round(value))


class Brancher(Branchrule):
    def __init__(self, context: Context) -> None:
        self.context = context
        optional = [
            rule
            for rule in (vehicle_branching, outflow_branching)
            if getattr(context.switches, rule.__name__)
        ]
        self.rules: list[Rule] = [service_branching, *optional, arc_branching]

    @callback
    def branchexeclp(self, allow_constraints: bool) -> Outcome:
        master = self.context.master
        rule, flow, value = self._choose(master.support())
        self.context.counts[rule.__name__] += 1
        for decision in (Inequality(flow, "<=", math.floor(value)), Inequality(flow, ">=", math.ceil(value))):
            master.add_decision(self.model.createChild(0, self.model.getLPObjVal()), decision)
        return {"result": SCIP_RESULT.BRANCHED}

    @callback
    def branchexecps(self, allow_constraints: bool) -> Outcome:
        """SCIP could not solve the LP. Its own branching on columns would hide tours from the pricer."""
        return self.context.abandon()

    def _choose(self, weights: Weights) -> tuple[Rule, Flow, float]:
        for least in (CLEARLY_FRACTIONAL, ZERO / 10):
            for rule in self.rules:
                best = max(
                    rule(self.context.master, weights), key=lambda c: _fractionality(c[1]), default=None
                )
                if best and _fractionality(best[1]) > least:
                    return rule, *best
        raise SolverError("the master is fractional, yet all its flows are whole")


class Watcher(Eventhdlr):
    """Keeps the master in step with the node in focus, and passes on the plans that the tree finds."""

    def __init__(self, context: Context) -> None:
        self.context = context

    def eventinitsol(self) -> None:
        self.model.catchEvent(SCIP_EVENTTYPE.NODEFOCUSED | SCIP_EVENTTYPE.BESTSOLFOUND, self)

    @callback
    def eventexec(self, event) -> Outcome:
        master = self.context.master
        if event.getType() == SCIP_EVENTTYPE.NODEFOCUSED:
            master.focus(event.getNode())
        else:
            best = self.model.getBestSol()
            self.context.race.offer(
                [tour for tour, column in master.columns.items() if self.model.getSolVal(best, column) > 0.5]
            )
        return {}
