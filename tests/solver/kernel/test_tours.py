"""The kernel's verdict on a stop order, and its quick bound, against brute force."""

import math
import random

import pytest

from benchmarks.referee.costs import route_cost
from benchmarks.referee.rules import Rules
from solver.engine.search import Search
from solver.kernel import Halt
from solver.kernel.instance import compile_problem
from tests.oracle import problem_of, random_round
from tests.oracle.brute_force import vehicle_types_of
from tests.oracle.cases import CASES, RULE_SEEDS


def shuffled_order(rng, n):
    trips = rng.sample(range(n), rng.randint(1, min(n, 4)))
    visits = rng.sample(trips * 2, 2 * len(trips))
    return tuple(trip + n * (trip in visits[:k]) for k, trip in enumerate(visits))


@pytest.mark.parametrize(("kind", "seed"), CASES[::3])
def test_a_tour_has_its_true_cost_or_none(kind, seed):
    rng, case = random.Random(seed), kind(seed)
    problem, costs = case.problem, case.costs
    instance = compile_problem(problem)
    types = [index for index, each in enumerate(problem.vehicle_types) if each.count]
    guesses = [(index, shuffled_order(rng, len(problem.trips))) for index in types for _ in range(100)]
    for tour in [*costs, *guesses]:
        assert instance.tour_cost(*tour) == pytest.approx(costs.get(tour), abs=1e-5)
    assert instance.leg_bound(Halt(math.inf)) <= case.optimum + 1e-6


@pytest.mark.parametrize("seed", RULE_SEEDS[::3])
def test_a_long_tour_has_its_breaks_in_the_best_places(seed):
    document = random_round(seed, requests=16, rules={"duty", "breaks", "work"})
    for vehicle in document["vehicles"]:
        vehicle.pop("max_duration_min", None)
        vehicle |= {"max_work_min": 35 + seed % 30, "break_min": 3 + seed % 7}
    rules, instance = Rules(document), compile_problem(problem_of(document))
    search, vehicles = Search(instance, seed=seed), vehicle_types_of(rules)
    search.construct([], Halt(math.inf))
    search.improve(100, Halt(math.inf))
    for vehicle_type, nodes in search.take_tours(10):
        expected = route_cost(rules, vehicles[vehicle_type][0], [rules.stops[node] for node in nodes])
        assert instance.tour_cost(vehicle_type, nodes) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("tour", [(9, [0]), (0, [-1]), (0, [99])])
def test_a_tour_out_of_range_is_refused(tour):
    with pytest.raises((IndexError, ValueError)):
        compile_problem(problem_of(random_round(0))).tour_cost(*tour)
