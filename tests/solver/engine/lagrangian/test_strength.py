"""The bound is worth reading: it holds what the rules cost, and no round goes without it."""

import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.synthetic import synthetic_round
from solver.engine.lagrangian import ascent, guesses, thinning
from solver.engine.lagrangian.parameters import Step
from solver.engine.optimize import optimize
from solver.engine.options import Options
from solver.engine.search import Search
from solver.kernel import Halt
from solver.kernel.instance import compile_problem
from solver.model.problem import Break, Stop
from tests.oracle import problem_of
from tests.solver.engine.lagrangian.proving import ascent_of, bound_of
from tests.solver.engine.street import ride, street, vans
from tests.solver.engine.tuning import tune


def ride_at(minute, origin, destination, **fields):
    trip = ride(origin, destination, **fields)
    return replace(
        trip, pickup=Stop(origin, minute, minute, minute, 0, 0), max_ride=abs(destination - origin)
    )


TWO_RIDES = [ride_at(100, 10, 20), ride_at(400, 20, 10)]


@pytest.mark.parametrize(
    ("vehicle_types", "optimum"),
    [
        ([vans(2, fixed_cost=500)], 500 + 40),
        ([replace(vans(2, fixed_cost=500), duty_cost=1)], 500 + 40 + 330),
        ([replace(vans(2, fixed_cost=500), duty_cost=1, under_way=True)], 500 + 40 + 420),
        ([replace(vans(2, fixed_cost=500), max_duration=100)], 2 * (500 + 40)),
        (
            [replace(vans(fixed_cost=500), latest=200), replace(vans(fixed_cost=500), earliest=300)],
            2 * (500 + 40),
        ),
        ([vans(seats=0), vans(fixed_cost=500)], 500 + 40),
        ([replace(vans(), max_duration=100)], 40 + 10_000),
        ([vans(0)], 20_000),
    ],
    ids=["fixed", "duty", "under way", "duration", "shifts", "cabins", "too few", "none"],
)
def test_the_bound_holds_what_a_rule_costs(vehicle_types, optimum):
    assert 0.92 * optimum <= bound_of(street(TWO_RIDES, vehicle_types)) <= optimum


BUSY_MORNING = [ride_at(100, 10, 30), ride_at(125, 30, 10)]


@pytest.mark.parametrize(
    ("trips", "vehicle_types", "loose", "optimum"),
    [
        (BUSY_MORNING, [replace(vans(2, fixed_cost=500), breaks=(Break(95, 130, 30),))], 560, 1120),
        (
            [ride_at(100, 10, 20), ride_at(130, 20, 10), ride_at(160, 10, 20), ride_at(190, 20, 10)],
            [replace(vans(2, fixed_cost=500), max_work=70)],
            560,
            1080,
        ),
        (
            TWO_RIDES,
            [vans(fixed_cost=500, depot=10), replace(vans(fixed_cost=100, depot=10), end=90)],
            120,
            200,
        ),
    ],
    ids=["lunch", "longest stretch", "depots"],
)
def test_the_strengthened_bound_holds_what_breaks_and_each_shift_cost(trips, vehicle_types, loose, optimum):
    problem = street(trips, vehicle_types)
    assert bound_of(problem) <= loose
    assert (loose + optimum) / 2 < bound_of(problem, strengthens=True) <= optimum


def test_a_cut_forbids_three_half_tours():
    """Any two of the riders fit in a van, and 1.5 vans would do."""
    problem = street([ride_at(100, 10, 20)] * 3, [vans(3, seats=2, fixed_cost=100)])
    assert bound_of(problem) == pytest.approx(1.5 * 140, rel=0.02)
    assert 0.98 * 280 < bound_of(problem, strengthens=True) <= 280


def test_riders_aboard_may_overfill_a_vehicle_and_nobody_joins_them():
    aboard = [ride(50, 60, by=0, unserved_cost=1e9, aboard=True, only_type=0)] * 3
    problem = street([*aboard, ride(55, 58, by=5)], [replace(vans(depot=50, seats=2), under_way=True)])
    assert 10_000 < bound_of(problem) <= 10_020


def test_rides_that_take_no_time_are_left_out():
    problem = street([*TWO_RIDES, *[ride(15, 15)] * 5], [vans()])
    assert bound_of(problem) == pytest.approx(40, abs=0.5)


def test_more_riders_than_a_label_holds_only_weaken_the_bound():
    problem = street([ride_at(100, 10, 20)] * 10, [vans(2, seats=10)])
    assert 0 < bound_of(problem) <= 40


def test_the_tree_still_proves_a_round_with_that_many_riders():
    problem = street([ride_at(100 + k, 10 + k, 30 + k) for k in range(10)], [vans(2, seats=10)])
    solution = optimize(problem, Options(work_limit=600, time_limit=math.inf))
    assert solution.bound == pytest.approx(solution.objective, abs=1e-3)


@pytest.mark.parametrize("landmarks", [0, 2])
def test_a_trip_that_is_left_out_may_still_be_a_shortcut(landmarks):
    problem = street([ride(0, 90), ride(30, 31)], [replace(vans(), end=90)])
    minutes = problem.minutes.copy()
    minutes[0, 30] = minutes[31, 90] = 1
    climb = ascent_of(
        replace(problem, minutes=minutes, cost_table=minutes, metric=False), landmarks=landmarks
    )
    climb.keep([0], np.array([50.0, 0.0]))
    assert climb.take(Step(0, 0.01, 0.1))
    assert climb.bound == pytest.approx(3, abs=1e-3)


def test_landmarks_stand_in_only_where_time_is_short():
    large = street([ride(0, 1)] * 1000, [vans()])
    assert (
        guesses.landmarks(street(TWO_RIDES, [vans()]), seconds=0) == guesses.landmarks(large, seconds=60) == 0
    )
    assert guesses.landmarks(large, seconds=1) > 0


@pytest.fixture(scope="module")
def busy_hours():
    problem = problem_of(synthetic_round(30, seed=0, hours=4))
    search = Search(compile_problem(problem), seed=0)
    search.construct([], Halt(math.inf, 600))
    search.improve(3000, Halt(math.inf, 600))
    return problem, search.best_objective


def test_a_round_begun_with_few_trips_ends_with_them_all(busy_hours, monkeypatch):
    problem, cost = busy_hours
    tune(monkeypatch, thinning, "THINNING", first_effort=30, most_effort_at_once=0)
    assert 0.97 * cost < bound_of(problem) <= cost


def test_too_little_memory_only_weakens_the_bound(busy_hours, monkeypatch):
    problem, cost = busy_hours
    tune(monkeypatch, ascent, "ASCENT", most_bytes=20_000)
    assert 0.1 * cost < bound_of(problem) < 0.97 * cost
