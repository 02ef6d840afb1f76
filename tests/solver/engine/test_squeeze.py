"""The search where vehicles are too few or dear."""

from dataclasses import replace

import pytest

from benchmarks.synthetic import synthetic_round
from microtransit import read_round, solve
from tests.needs import public_data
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


@pytest.mark.parametrize("seed", range(3))
def test_duties_are_opened_though_no_one_trip_pays_for_any(seed):
    problem = problem_of(synthetic_round(60, seed=2, hours=4))
    everyone = with_fleet(problem, count=30, fixed_cost=60, duty_cost=1)
    carried = searched(everyone, 5000, seed=seed).best().objective
    fare = 1.5 * carried / 60
    with_taxis = replace(everyone, trips=[replace(trip, unserved_cost=fare) for trip in problem.trips])
    assert searched(with_taxis, 5000, seed=seed).best().objective < 1.02 * carried


@pytest.mark.slow
def test_a_published_instance_comes_near_its_best_known_fleet_of_22():
    round_ = read_round(public_data("li-lim/lrc2_10_1.txt"))
    plan = solve(round_, work_limit=3, threads=1, method="heuristic")
    assert len(plan.routes) <= 23
    assert not plan.unserved
