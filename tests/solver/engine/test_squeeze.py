"""The search where vehicles are too few or dear."""

from dataclasses import replace

import pytest

from benchmarks.synthetic import synthetic_round
from tests.oracle import problem_of
from tests.solver.engine.test_search import long_day, objective_of, searched, served


def with_fleet(problem, **fields):
    return replace(problem, vehicle_types=[replace(kind, **fields) for kind in problem.vehicle_types])


@pytest.mark.parametrize("seed", range(4))
def test_a_short_fleet_gives_up_some_riders_to_serve_more(seed):
    problem = with_fleet(problem_of(synthetic_round(60, seed=0, hours=4)), count=2)
    assert len(served(problem, searched(problem, 15_000, seed=seed).best().tours)) >= 21


@pytest.mark.parametrize("seed", range(4))
def test_a_dear_vehicle_is_emptied(seed):
    problem = with_fleet(problem_of(synthetic_round(60, seed=2, hours=4)), count=30, fixed_cost=1000)
    tours = searched(problem, 15_000, seed=seed).best().tours
    assert (len(tours), len(served(problem, tours))) == (7, 60)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("fleet", [{"count": 1}, {"count": 10, "fixed_cost": 2000}], ids=["short", "dear"])
def test_the_plan_is_costed_at_the_true_penalties(seed, fleet):
    problem = with_fleet(long_day(seed), **fleet)
    problem = replace(problem, trips=[replace(trip, unserved_cost=10_000) for trip in problem.trips])
    best = searched(problem, 2000, seed=seed).best()
    assert best.objective == pytest.approx(objective_of(problem, best.tours))
