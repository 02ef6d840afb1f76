"""The kernel's verdict on a stop order, and its quick bound, against brute force."""

import math
import random

import pytest

from solver.engine.instance import compile_problem
from solver.kernel import Halt
from tests.oracle import all_routes, optimum, problem_of, random_round


def shuffled_order(rng, n):
    trips = rng.sample(range(n), rng.randint(1, min(n, 4)))
    visits = rng.sample(trips * 2, 2 * len(trips))
    return tuple(trip + n * (trip in visits[:k]) for k, trip in enumerate(visits))


@pytest.mark.parametrize("seed", range(40))
def test_a_tour_has_its_true_cost_or_none(seed):
    rng, document = random.Random(seed), random_round(seed)
    problem = problem_of(document)
    instance = compile_problem(problem)
    costs = {(vehicle_type, nodes): cost for vehicle_type, nodes, cost in all_routes(document)}
    vehicle_types = [index for index, vehicle_type in enumerate(problem.vehicle_types) if vehicle_type.count]
    guesses = [
        (vehicle_type, shuffled_order(rng, len(problem.trips)))
        for vehicle_type in vehicle_types
        for _ in range(100)
    ]
    for tour in [*costs, *guesses]:
        assert instance.tour_cost(*tour) == pytest.approx(costs.get(tour), abs=1e-5)
    assert instance.leg_bound(Halt(math.inf)) <= optimum(document) + 1e-6


@pytest.mark.parametrize("tour", [(9, [0]), (0, [-1]), (0, [99])])
def test_a_tour_out_of_range_is_refused(tour):
    with pytest.raises((IndexError, ValueError)):
        compile_problem(problem_of(random_round(0))).tour_cost(*tour)
