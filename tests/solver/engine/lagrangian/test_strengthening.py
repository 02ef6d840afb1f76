"""Shifts, breaks and cuts on rounds too large for the brute force, where many more labels vie."""

import os
import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.synthetic import synthetic_round
from solver.engine.lagrangian.parameters import ASCENT
from solver.engine.lagrangian.seeding import favoured_tours
from solver.model.problem import Break
from tests.oracle import SEEDS, problem_of
from tests.solver.engine.lagrangian.proving import ascent_of, bounded
from tests.solver.engine.test_search import searched


def on_shifts(seed):
    """Three vans on their own shifts, with a lunch or a limit on work, and a taxi for the rest."""
    rng, problem = random.Random(seed), problem_of(synthetic_round(24, seed=seed, hours=3))
    first, van = min(trip.pickup.earliest for trip in problem.trips), problem.vehicle_types[0]

    def shift(start):
        lunch = {"breaks": (Break(start + 50, start + 80, 20),)}
        rule = rng.choice([lunch, {"max_work": 70, "break_min": 15, "duty_cost": rng.choice([0, 0.2])}])
        return replace(van, count=1, earliest=start, latest=start + 180, **rule)

    trips = [replace(trip, unserved_cost=60) for trip in problem.trips]
    return replace(problem, trips=trips, vehicle_types=[shift(first + k) for k in (-20, 10, 50)])


@pytest.mark.parametrize("seed", SEEDS[::10] if "MICROTRANSIT_TEST_SEEDS" in os.environ else SEEDS[:1])
def test_the_bound_rises_and_stays_below_the_best_plan(seed):
    problem = on_shifts(seed)
    loose, strong = bounded(problem), bounded(problem, strengthens=True)
    cost = min(searched(problem, 2000).best_objective, strong.search.best_objective)
    assert loose.bound < strong.bound <= cost + 1e-6


def test_the_favoured_tours_are_a_plan_for_most_trips_that_can_be_served():
    problem = on_shifts(0)
    ascent = ascent_of(problem, apart=True)
    ascent.keep(range(24), np.full(24, 20), keeps_all_rides=True)
    for step in ASCENT.from_cold:
        ascent.take(step)
    tours = favoured_tours(ascent, np.random.default_rng(0))
    nodes = [node for tour in tours for node in tour.nodes]
    best = searched(problem, 500).best()
    assert len(nodes) == len(set(nodes)) > sum(len(tour.nodes) for tour in best.tours) / 2
    assert len({tour.vehicle_type for tour in tours}) == len(tours)
    assert all(ascent.relaxation.instance.tour_cost(*tour) is not None for tour in tours)
