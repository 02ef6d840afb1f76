"""No cut forbids a feasible plan."""

import random
from collections import Counter
from itertools import pairwise

import pytest

from solver.engine.bcp.cuts import FAMILIES
from solver.engine.bcp.master import Master
from solver.engine.bcp.rows import Overlap
from solver.engine.bcp.separation import Support
from solver.kernel.instance import compile_problem
from solver.model.problem import Tour
from tests.oracle import SEEDS, all_plans, all_routes, problem_of, random_round
from tests.oracle.rounds import round_with_twins


def fractional_cover(rng, routes, n):
    """Weights on routes, under which no trip is carried more than once. Long routes are favoured."""
    share, covered, weights = rng.choice([2, 2, 3]), Counter(), Counter()
    for route in sorted(routes, key=lambda route: -len(route.nodes) * rng.random()):
        trips = [node for node in route.nodes if node < n]
        if all(covered[trip] < share for trip in trips):
            covered.update(trips)
            weights[Tour(route.vehicle_type, route.nodes)] += 1 / share
    return weights


def is_obeyed(cut, weights, n):
    def times(nodes):
        if isinstance(cut.measure, Overlap):
            return len(set(cut.measure.trips) & set(nodes)) // 2
        return len(set(cut.measure.arcs) & set(pairwise((2 * n, *nodes, 2 * n))))

    total = len(cut.unserved)
    for (_, nodes), weight in weights.items():
        total += weight * (times(nodes) - len(set(cut.unserved) & set(nodes)))
    return total >= cut.limit - 1e-9 if cut.sense == ">=" else total <= cut.limit + 1e-9


@pytest.mark.slow
def test_each_cut_removes_its_point_and_no_plan():
    found = Counter()
    for seed in SEEDS:
        rng, document = random.Random(seed), random_round(seed, requests=4 + seed % 2)
        document = round_with_twins(seed) if seed % 5 == 0 else document
        problem, routes = problem_of(document), all_routes(document)
        n, master = len(problem.trips), Master(problem, compile_problem(problem))
        cuts = set()
        for _ in range(8):
            point = fractional_cover(rng, routes, n)
            support = Support(master, point)
            for family in FAMILIES:
                for cut in family(master, support):
                    assert not is_obeyed(cut, point, n), (seed, cut)
                    cuts.add(cut)
                    found[family] += 1
        for plan, _ in all_plans(document, routes) if cuts else ():
            whole = {(route.vehicle_type, route.nodes): 1 for route in plan}
            assert all(is_obeyed(cut, whole, n) for cut in cuts), (seed, plan)
    assert set(found) == set(FAMILIES)
