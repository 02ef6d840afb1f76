"""Branching: on the number of vehicles, on the outflow of a set of stops, then on whatever is left."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise, product

from pyscipopt import SCIP_RESULT, Branchrule

from solver.engine import work
from solver.engine.bcp.master import ZERO, Master, fractionality
from solver.engine.bcp.parameters import BRANCHING
from solver.engine.bcp.plugin import Outcome, callback
from solver.engine.bcp.pricer import TourPricer
from solver.engine.bcp.rows import Arc, Flow, Inequality, outflow
from solver.engine.bcp.separation import Support
from solver.errors import SolverError
from solver.kernel.instance import ANY_TYPE
from solver.model.problem import Tour

Weights = dict[Tour, float]
Candidate = tuple[Flow, float]
"""A flow that is a whole number in every plan, with its present value."""
Candidates = Iterator[Candidate]
Rule = Callable[[Master, Weights], Candidates]


def vehicle_branching(master: Master, weights: Weights) -> Candidates:
    departures = outflow(master.network, [_depot(master)]).arcs
    yield Flow(departures), sum(weights.values())
    for index in range(len(master.vehicle_counts)) if len(master.vehicle_counts) > 1 else ():
        yield Flow(departures, index), sum(x for tour, x in weights.items() if tour.vehicle_type == index)


def outflow_branching(master: Master, weights: Weights) -> Candidates:
    for nodes, value in Support(master, weights).branching_sets()[: BRANCHING.candidates]:
        yield outflow(master.network, nodes), value


def service_branching(master: Master, weights: Weights) -> Candidates:
    """On how many trips are served."""
    arcs = ((trip, head) for trip in range(master.trips) for head in master.network.successors(trip))
    served = sum(weight * len(tour.nodes) / 2 for tour, weight in weights.items())
    if fractionality(served) > BRANCHING.clearly_fractional:
        yield Flow(tuple(arcs)), served


def trip_branching(master: Master, weights: Weights) -> Candidates:
    """On whether a trip is served; or, where twins are kept alike, on how many of them are."""
    for trips in {tuple(alike) for alike in master.alike[: master.trips]}:
        served = sum(1 - master.unserved[trip].getLPSol() for trip in trips)
        if fractionality(served) > ZERO:
            yield (
                Flow(tuple((trip, head) for trip in trips for head in master.network.successors(trip))),
                served,
            )


def place_branching(master: Master, weights: Weights) -> Candidates:
    """On how often vehicles drive from one place to another, whichever stops they make there."""
    at_place, stops = defaultdict[object, list[int]](list), master.problem.stops
    for node, stop in enumerate(stops):
        at_place[stop.place].append(node)
    return _flows_between(master, weights, [at_place[stop.place] for stop in stops])


def twin_branching(master: Master, weights: Weights) -> Candidates:
    """On an arc together with the same arc of all twins."""
    return _flows_between(master, weights, master.alike)


def arc_branching(master: Master, weights: Weights) -> Candidates:
    """On an arc, then on an arc within one vehicle type. Where all of these are whole, so is every tour."""
    flows: defaultdict[Flow, float] = defaultdict(float)
    for tour, weight in weights.items():
        for arc in _arcs(master, tour):
            flows[Flow((arc,))] += weight
            if len(master.vehicle_counts) > 1:
                flows[Flow((arc,), tour.vehicle_type)] += weight
    return iter(flows.items())


def _flows_between(master: Master, weights: Weights, groups: list[list[int]]) -> Candidates:
    """`groups` gives each stop's own."""
    groups, flows = [*groups, [_depot(master)]], defaultdict[Arc, float](float)
    for tour, weight in weights.items():
        for tail, head in _arcs(master, tour):
            flows[groups[tail][0], groups[head][0]] += weight
    for (tail, head), flow in flows.items():
        if fractionality(flow) > ZERO:
            yield Flow(tuple(product(groups[tail], groups[head]))), flow


def _depot(master: Master) -> int:
    return 2 * master.trips


def _arcs(master: Master, tour: Tour) -> Iterator[tuple[int, int]]:
    return pairwise((_depot(master), *tour.nodes, _depot(master)))


class Brancher(Branchrule):
    def __init__(self, pricer: TourPricer) -> None:
        self.context = context = pricer.context
        self.pricer = pricer
        in_force = {
            service_branching: not context.only_counts,
            trip_branching: True,
            vehicle_branching: context.switches.vehicle_branching,
            place_branching: bool(context.master.twins),
            outflow_branching: context.switches.outflow_branching,
            twin_branching: bool(context.master.twins),
            arc_branching: True,
        }
        self.rules: list[Rule] = [rule for rule, is_on in in_force.items() if is_on]

    @callback
    def branchexeclp(self, allow_constraints: bool) -> Outcome:
        master = self.context.master
        estimate = self.model.getLPObjVal()
        if self.context.only_counts and self.context.is_at_root and fractionality(estimate) < 0.01:
            # Most likely a plan does as well, and the cost is a better guide to it.
            return self.context.abandon()
        rule, flow, value = self._choose(master.support())
        self.context.counts[rule.__name__] += 1
        self.context.halt.spend(work.BRANCHING_A_TRIP * master.trips)
        # With more vehicles or fewer riders, a node is quick to solve, and its plan helps to close the other.
        first = ">=" if rule is vehicle_branching else "<=" if rule is service_branching else None
        for decision in _decisions(flow, value):
            is_first = decision.sense == first
            master.add_decision(self.model.createChild(is_first, estimate - 0.01 * is_first), decision)
        return {"result": SCIP_RESULT.BRANCHED}

    @callback
    def branchexecps(self, allow_constraints: bool) -> Outcome:
        """SCIP could not solve the LP. Its own branching on columns would hide tours from the pricer."""
        return self.context.abandon()

    def _choose(self, weights: Weights) -> tuple[Rule, Flow, float]:
        """From the first rule that has candidates. Cheap vehicles must compete with those of the next."""
        master, rivals = self.context.master, dict[Candidate, Rule]()
        for least in (BRANCHING.clearly_fractional, ZERO / 10):
            for rule in self.rules:
                candidates = [c for c in rule(master, weights) if fractionality(c[1]) > least]
                candidates.sort(key=lambda c: -fractionality(c[1]))
                rivals |= dict.fromkeys(candidates[: BRANCHING.candidates], rule)
                if rivals and (rule is not vehicle_branching or self.context.stake(weights)):
                    best = self._strongest(list(rivals))
                    return rivals[best], *best
        raise SolverError("the master is fractional, yet all its flows are whole")

    def _strongest(self, candidates: list[Candidate]) -> Candidate:
        """The one that raises the boxed LP most on both sides."""
        generation = self.pricer.generation
        if len(candidates) == 1 or generation is None or not generation.box.reopen(generation.centre):
            return candidates[0]
        box, master = generation.box, self.context.master
        now = box.value()
        room = self.context.incumbent.cutoff - now
        tours_on: dict[Arc, list[int]] = {arc: [] for flow, _ in candidates for arc in flow.arcs}
        types = [tour.vehicle_type for tour in box.tours]
        for k, tour in enumerate(box.tours):
            for arc in tours_on.keys() & _arcs(master, tour):
                tours_on[arc].append(k)

        def strength(candidate: Candidate) -> float:
            flow = candidate[0]
            tours = (k for arc in flow.arcs for k in tours_on[arc])
            uses = Counter(k for k in tours if flow.vehicle_type in (ANY_TYPE, types[k]))
            gains = (box.value_with(decision, uses) - now for decision in _decisions(*candidate))
            return math.prod(max(min(gain, room), ZERO) for gain in gains)

        return max(candidates, key=strength)


def _decisions(flow: Flow, value: float) -> tuple[Inequality, Inequality]:
    return Inequality(flow, "<=", math.floor(value)), Inequality(flow, ">=", math.ceil(value))
