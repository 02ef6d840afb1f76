"""Branching: on the number of vehicles, on the outflow of a set of stops, then on whatever is left."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise

from pyscipopt import SCIP_RESULT, Branchrule

from solver.engine.bcp.master import ZERO, Master, fractionality
from solver.engine.bcp.plugin import Outcome, callback
from solver.engine.bcp.pricer import TourPricer
from solver.engine.bcp.rows import Arc, Flow, Inequality, outflow
from solver.errors import SolverError
from solver.kernel._native import Support
from solver.kernel.instance import ANY_TYPE
from solver.model.problem import Tour

Weights = dict[Tour, float]
Candidate = tuple[Flow, float]
"""A flow that is a whole number in every plan, with its present value."""
Candidates = Iterator[Candidate]
Rule = Callable[[Master, Weights], Candidates]

CLEARLY_FRACTIONAL = 0.05
CANDIDATES = 10


def vehicle_branching(master: Master, weights: Weights) -> Candidates:
    departures = outflow(master.network, [_depot(master)]).arcs
    yield Flow(departures), sum(weights.values())
    for index in range(len(master.vehicle_counts)) if len(master.vehicle_counts) > 1 else ():
        yield Flow(departures, index), sum(x for tour, x in weights.items() if tour.vehicle_type == index)


def outflow_branching(master: Master, weights: Weights) -> Candidates:
    for nodes in Support(master.network, list(weights), list(weights.values())).branching_sets(CANDIDATES):
        inside = set(nodes)
        exits = (
            weight
            for tour, weight in weights.items()
            for a, b in _arcs(master, tour)
            if a in inside and b not in inside
        )
        yield outflow(master.network, nodes), sum(exits)


def service_branching(master: Master, weights: Weights) -> Candidates:
    """On how many trips are served, and once that is whole, on whether one is."""
    served = [1 - skip.getLPSol() for skip in master.unserved]
    if fractionality(sum(served)) > CLEARLY_FRACTIONAL:
        arcs = ((trip, head) for trip in range(master.trips) for head in master.network.successors(trip))
        yield Flow(tuple(arcs)), sum(served)
        return
    for trip, share in enumerate(served):
        if fractionality(share) > ZERO:
            yield outflow(master.network, [trip]), share


def arc_branching(master: Master, weights: Weights) -> Candidates:
    """On an arc, then on an arc within one vehicle type. Where all of these are whole, so is every tour."""
    flows: defaultdict[Flow, float] = defaultdict(float)
    for tour, weight in weights.items():
        for arc in _arcs(master, tour):
            flows[Flow((arc,))] += weight
            if len(master.vehicle_counts) > 1:
                flows[Flow((arc,), tour.vehicle_type)] += weight
    return iter(flows.items())


def _depot(master: Master) -> int:
    return 2 * master.trips


def _arcs(master: Master, tour: Tour) -> Iterator[tuple[int, int]]:
    return pairwise((_depot(master), *tour.nodes, _depot(master)))


class Brancher(Branchrule):
    def __init__(self, pricer: TourPricer) -> None:
        self.context = context = pricer.context
        self.pricer = pricer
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
        for decision in _decisions(flow, value):
            master.add_decision(self.model.createChild(0, self.model.getLPObjVal()), decision)
        return {"result": SCIP_RESULT.BRANCHED}

    @callback
    def branchexecps(self, allow_constraints: bool) -> Outcome:
        """SCIP could not solve the LP. Its own branching on columns would hide tours from the pricer."""
        return self.context.abandon()

    def _choose(self, weights: Weights) -> tuple[Rule, Flow, float]:
        for least in (CLEARLY_FRACTIONAL, ZERO / 10):
            for rule in self.rules:
                candidates = [c for c in rule(self.context.master, weights) if fractionality(c[1]) > least]
                candidates.sort(key=lambda c: -fractionality(c[1]))
                if candidates:
                    return rule, *self._strongest(candidates[:CANDIDATES])
        raise SolverError("the master is fractional, yet all its flows are whole")

    def _strongest(self, candidates: list[Candidate]) -> Candidate:
        """The one that raises the boxed LP most on both sides."""
        generation = self.pricer.generation
        if len(candidates) == 1 or generation is None or not generation.box.reopen(generation.centre):
            return candidates[0]
        box, master = generation.box, self.context.master
        now = box.value()
        room = self.context.race.cutoff - now
        tours_on: dict[Arc, list[Tour]] = {}
        for tour in box.tours:
            for arc in _arcs(master, tour):
                tours_on.setdefault(arc, []).append(tour)

        def strength(candidate: Candidate) -> float:
            flow = candidate[0]
            tours = (tour for arc in flow.arcs for tour in tours_on.get(arc, ()))
            uses = Counter(tour for tour in tours if flow.vehicle_type in (ANY_TYPE, tour.vehicle_type))
            gains = (box.value_with(decision, uses) - now for decision in _decisions(*candidate))
            return math.prod(max(min(gain, room), ZERO) for gain in gains)

        return max(candidates, key=strength)


def _decisions(flow: Flow, value: float) -> tuple[Inequality, Inequality]:
    return Inequality(flow, "<=", math.floor(value)), Inequality(flow, ">=", math.ceil(value))
