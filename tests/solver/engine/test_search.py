"""The search and the insertion, against brute force and against the appraisal of whole tours."""

import math
import random
import threading
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from solver.documents.policy import Risk
from solver.engine.search import Inserter, Search
from solver.kernel import Halt
from solver.kernel.instance import compile_problem
from solver.model.problem import Problem, Stop, Tour, Trip, VehicleType
from tests.oracle import RULES, optimum, problem_of, random_round
from tests.oracle.cases import KINDS, Case, plain_case, with_moves
from tests.solver.engine.street import ONE_RIDER, cheapest_insertion, ride, street, vans

NEVER = Halt(math.inf)


def searched(problem, iterations, *, seed=0, start=()):
    search = Search(compile_problem(problem), seed=seed)
    search.construct(start, NEVER)
    search.improve(iterations, NEVER)
    return search


def served(problem, tours):
    return [node for tour in tours for node in tour.nodes if node < len(problem.trips)]


def objective_of(problem, tours):
    """Fails unless the tours make a valid plan."""
    instance, trips = compile_problem(problem), served(problem, tours)
    costs = [instance.tour_cost(*tour) for tour in tours]
    linked = [(i, trip) for i, trip in enumerate(problem.trips) if trip.return_of is not None]
    assert None not in costs
    assert all(tour.nodes for tour in tours)
    assert len(trips) == len(set(trips))
    assert all(
        used <= problem.vehicle_types[vehicle_type].count
        for vehicle_type, used in Counter(t.vehicle_type for t in tours).items()
    )
    assert all((i in trips) == (x.return_of in trips) for i, x in linked)
    return sum(costs) + sum(trip.unserved_cost for i, trip in enumerate(problem.trips) if i not in trips)


def long_day(seed, size=40):
    """A synthetic problem with long tours, where ride and duration limits push soft stops late."""
    rng = random.Random(seed)
    points = np.array([(rng.uniform(0, 10), rng.uniform(0, 10)) for _ in range(25)])
    minutes = np.linalg.norm(points[:, None] - points, axis=2)
    if has_shortcuts := seed % 4 == 0:
        minutes *= np.array([[rng.choice([0.2, 1, 1, 1, 2]) for _ in points] for _ in points])

    def stop(opens, width):
        closes = opens + width
        allowance = rng.choice([0, 10, 500])
        return Stop(rng.randrange(25), opens, closes, closes + allowance, rng.choice([0, 1]), rng.random())

    def trip():
        ready = rng.uniform(0, 200)
        pickup = stop(ready, rng.choice([5, 15, 60]))
        dropoff = stop(ready + rng.choice([0, 20, 45]), rng.choice([15, 30]))
        return Trip(pickup, dropoff, ONE_RIDER, 0, rng.choice([15, 25, 40]), 10_000)

    vehicle_types = [
        VehicleType(
            2, rng.randint(2, 5), 0, 0, end, 0, 400, rng.choice([90, 150, math.inf]), rng.choice([-5, 0, 9])
        )
        for end in (0, 1)
    ]
    trips = [trip() for _ in range(size)]
    return Problem(
        trips, vehicle_types, Risk(model="deterministic"), minutes, minutes, 1.0, metric=not has_shortcuts
    )


def larger_problems(seed):
    return long_day(seed), *(problem_of(random_round(seed, requests=20, rules=x)) for x in ((), RULES))


def exhaustive_insertion_cost(problem, instance, tours, trip):
    used = Counter(tour.vehicle_type for tour in tours)
    idle = [
        Tour(index, ())
        for index, vehicle_type in enumerate(problem.vehicle_types)
        if used[index] < vehicle_type.count
    ]
    added = []
    for vehicle_type, nodes in [*tours, *idle]:
        before = instance.tour_cost(vehicle_type, nodes) if nodes else 0
        for i in range(len(nodes) + 1):
            for j in range(i, len(nodes) + 1):
                longer = (*nodes[:i], trip, *nodes[i:j], len(problem.trips) + trip, *nodes[j:])
                if (after := instance.tour_cost(vehicle_type, longer)) is not None:
                    added.append(after - before)
    return min(added, default=None)


def assert_insertions_are_exact(problem, seed):
    instance, trips = compile_problem(problem), list(range(len(problem.trips)))
    random.Random(seed).shuffle(trips)
    inserter = Inserter(instance, [])
    for trip in trips:
        before = inserter.tours
        expected = exhaustive_insertion_cost(problem, instance, before, trip)
        assert inserter.cost(trip) == pytest.approx(expected, abs=1e-6), (seed, trip)
        assert inserter.insert(trip) == (expected is not None)
        if expected is not None:
            added = objective_of(problem, inserter.tours) - objective_of(problem, before)
            assert added == pytest.approx(expected - problem.trips[trip].unserved_cost, abs=1e-6)


def test_insertion_equals_exhaustive_insertion_under_every_rule():
    for seed in range(150):
        assert_insertions_are_exact(problem_of(random_round(seed, requests=12)), seed)


def test_insertion_equals_exhaustive_insertion_with_added_rules_and_moves():
    for seed in range(150):
        document = random_round(seed, requests=12, rules=set(RULES) - {"returns"})
        problem = with_moves(seed, Case(document, problem_of(document), [])).problem
        types = [replace(x, under_way=seed % 4 == 0, worked=10) for x in problem.vehicle_types]
        assert_insertions_are_exact(replace(problem, vehicle_types=types), seed)


def test_insertion_equals_exhaustive_insertion_on_long_tours():
    for seed in range(60):
        assert_insertions_are_exact(long_day(seed), seed)
    for seed in range(15):
        problem = long_day(seed, 30)
        rules = {"duty_cost": 1, "max_work": 70, "break_min": 10, "max_wait": 5 if seed % 2 else math.inf}
        types = [replace(each, **rules) for each in problem.vehicle_types]
        assert_insertions_are_exact(replace(problem, vehicle_types=types, extra_ride_cost=0.3), seed)


def buildable(routes, trips):
    """The routes that can grow trip by trip. With shortcuts, some are feasible only as a whole."""
    grown = {}
    for route in sorted(routes, key=lambda route: len(route.nodes)):
        shorter = (tuple(n for n in route.nodes if n % trips != node % trips) for node in route.nodes)
        if any(not nodes or (route.vehicle_type, nodes) in grown for nodes in shorter):
            grown[route.vehicle_type, route.nodes] = route
    return list(grown.values())


@pytest.mark.parametrize("kind", KINDS)
def test_small_rounds_reach_the_best_plan_that_insertions_can_build(kind):
    for seed in range(40 if kind is plain_case else 15):
        document, problem, routes = case = kind(seed)
        goal = optimum(document, buildable(routes, len(problem.trips))) + 1e-5
        search = searched(problem, 1000, seed=seed)
        while search.best_objective > goal and search.iterations < 100_000:
            search.improve(search.iterations, NEVER)
        best = search.best()
        assert best.objective <= goal, seed
        assert best.objective == pytest.approx(objective_of(problem, best.tours))
        assert set(search.take_tours(1000)) <= case.costs.keys()


def test_larger_plans_are_valid_and_rightly_costed():
    for seed in range(30):
        for problem in larger_problems(seed):
            first, best = searched(problem, 0, seed=seed).best(), searched(problem, 300, seed=seed).best()
            assert first.objective == pytest.approx(objective_of(problem, first.tours))
            assert best.objective == pytest.approx(objective_of(problem, best.tours))
            assert best.objective <= first.objective


def test_a_seed_repeats_exactly():
    once, again, other = (searched(long_day(1), 500, seed=seed) for seed in (7, 7, -8))
    assert once.iterations == 500
    assert once.best() == again.best()
    assert once.take_tours(100) == again.take_tours(100) != other.take_tours(100)


@pytest.mark.parametrize(
    ("trips", "vehicle_types", "objective"),
    [([], [vans()], 0), ([ride(1, 2)], [], 10_000), ([ride(1, 2)], [vans(0)], 10_000)],
)
def test_nothing_to_plan(trips, vehicle_types, objective):
    search = searched(street(trips, vehicle_types), 10)
    search.improve_for(0.01, NEVER)
    assert (search.best().tours, search.best_objective, search.take_tours(5)) == ([], objective, [])


def test_a_vehicle_is_opened_for_trips_that_pay_only_together():
    trips = [ride(10, 20, unserved_cost=30) for _ in range(4)]
    assert searched(street(trips, [vans(fixed_cost=60)]), 0).best_objective == 120
    assert searched(street(trips, [vans(fixed_cost=60)]), 200).best_objective == 100


def test_a_vehicle_is_closed_when_the_third_party_is_cheaper():
    problem = street([ride(10, 20, unserved_cost=20) for _ in range(4)], [vans(fixed_cost=60)])
    assert searched(problem, 200, start=[Tour(0, tuple(range(8)))]).best().tours == []


def test_a_negative_fixed_cost_is_earned():
    problem = street([ride(1, 2), ride(1, 2), ride(1, 2)], [vans(), vans(2, fixed_cost=-50)])
    assert searched(problem, 200, start=[Tour(0, tuple(range(6)))]).best_objective == 2 * (4 - 50)


def test_riders_aboard_stay_on_their_vehicle_even_if_it_is_overfull():
    aboard = [ride(50, 60, by=0, unserved_cost=1e9, only_type=1, aboard=True) for _ in range(3)]
    problem = street([*aboard, ride(50, 60, by=0)], [vans(depot=50), vans(depot=50, seats=2)])
    best = searched(problem, 300).best()
    assert {tour.vehicle_type: sorted(served(problem, [tour])) for tour in best.tours} == {
        0: [3],
        1: [0, 1, 2],
    }
    assert best.objective == 40


def test_riders_aboard_stay_together_even_if_one_is_private():
    aboard = [ride(50, 60, by=0, aboard=True, private=private) for private in (True, False)]
    assert searched(street([*aboard, ride(50, 60, by=0)], [vans(depot=50)]), 100).best_objective == 10_020


def test_a_trip_with_several_returns_is_served_with_all_or_none():
    trips = [ride(10, 20, return_of=1), ride(20, 10), ride(10, 20, return_of=1), ride(1, 2)]
    assert searched(street(trips, [vans()]), 100).best_objective == 40
    trips[2] = ride(10, 20, by=5, return_of=1)
    assert searched(street(trips, [vans()]), 100).best().tours == [Tour(0, (3, 7))]


def test_a_start_is_kept_until_something_is_cheaper():
    start = [Tour(0, (2, 0, 1, 4, 3, 5))]
    assert searched(street([ride(1, 2)] * 3, [vans(2)]), 300, start=start).best().tours == start


def test_a_broken_start_keeps_what_it_can():
    trips = [ride(10, 20, by=10), ride(30, 40, by=30, unserved_cost=20_000), ride(1, 2), ride(1, 2)]
    search = Search(compile_problem(street(trips, [vans(2)])), seed=0)
    too_late, muddled, one_too_many = (1, 5, 0, 4), (1, 5, 2, 6, 7, 3), (3, 7)
    search.construct([Tour(0, too_late), Tour(0, muddled), Tour(0, one_too_many)], Halt(0))
    assert search.best().tours == [Tour(0, (1, 5)), Tour(0, (2, 6))]


def test_an_offer_leaves_a_valid_plan_no_dearer_than_either():
    grafted = 0
    for seed in range(40):
        for problem in larger_problems(seed):
            search, other = searched(problem, 100, seed=1), searched(problem, 100, seed=2).best()
            cheaper = min(search.best_objective, other.objective)
            search.offer(other.tours)
            assert search.best_objective == pytest.approx(objective_of(problem, search.best().tours))
            assert search.best_objective <= cheaper + 1e-6
            grafted += search.best_objective < cheaper - 1e-6
    assert grafted


def test_an_offer_gives_the_better_half_of_each_plan():
    trips = [ride(10, 20), ride(10, 20), ride(70, 80), ride(70, 80)]
    search = Search(compile_problem(street(trips, [vans(depot=10), vans(depot=70)])), seed=0)
    shared = [Tour(0, (0, 1, 4, 5)), Tour(1, (2, 3, 6, 7))]
    search.construct([shared[0], Tour(1, (2, 6, 3, 7))], NEVER)
    assert search.best_objective == 60
    search.offer([Tour(0, (0, 4, 1, 5)), shared[1]])
    assert (search.best().tours, search.best_objective) == (shared, 40)


def test_a_halt_that_is_due_leaves_no_step():
    search = searched(long_day(1), 0)
    first, halt = search.best(), Halt(math.inf)
    halt.request()
    search.improve(10**15, halt)
    search.improve_for(math.inf, halt)
    assert (search.iterations, search.best()) == (0, first)


def test_tours_are_taken_once_and_the_best_plan_comes_first():
    problem = long_day(2)
    search, instance = searched(problem, 1000), compile_problem(problem)
    best = search.best().tours
    taken = search.take_tours(len(best))
    assert sorted(taken) == sorted(best)
    taken += search.take_tours(10**6)
    search.improve(1000, NEVER)
    taken += search.take_tours(10**6)
    assert len(taken) == len(set(taken)) > len(best)
    assert all(instance.tour_cost(*tour) is not None for tour in taken)


def test_another_thread_may_look_offer_and_halt():
    problem, halt = long_day(3), Halt(math.inf)
    search = searched(problem, 0)
    walk = threading.Thread(target=search.improve, args=(10**15, halt))
    walk.start()
    try:
        while search.iterations < 1000:
            best = search.best()
            assert best.objective == pytest.approx(objective_of(problem, best.tours))
            search.offer(best.tours)
            search.take_tours(3)
    finally:
        halt.request()
        walk.join()


def test_cooling_by_the_clock_improves_and_ends():
    search = searched(long_day(5), 0)
    first = search.best_objective
    search.improve_for(0.2, NEVER)
    assert search.best_objective < first


def test_insertion_keeps_the_order_of_tours_and_appends_a_new_one():
    trips = [ride(10, 20, by=10), ride(90, 80, by=9), ride(11, 19), ride(5, 6, by=5), ride(50, 51, by=1)]
    trips[3] = replace(trips[3], dropoff=Stop(0, 0, 10, 10, 0, 0), unserved_cost=0)
    instance = compile_problem(street(trips, [vans(2), vans(depot=99)]))
    tours = [Tour(1, (1, 6)), Tour(0, (0, 5))]
    assert cheapest_insertion(instance, tours, 2) == [tours[0], Tour(0, (0, 2, 7, 5))]
    assert cheapest_insertion(instance, tours, 3) == [*tours, Tour(0, (3, 8))]
    assert cheapest_insertion(instance, tours, 4) is None


@pytest.mark.parametrize(
    ("trips", "error"),
    [
        ([ride(1, 100)], IndexError),
        ([ride(1, 2, return_of=1)], IndexError),
        ([ride(1, 2), ride(2, 1, return_of=0), ride(1, 2, return_of=1)], ValueError),
    ],
)
def test_a_bad_problem_is_refused(trips, error):
    with pytest.raises(error):
        compile_problem(street(trips, [vans()]))


def test_bad_arguments_are_refused():
    instance = compile_problem(street([ride(1, 2)], [vans()]))
    with pytest.raises(ValueError, match="on a tour already"):
        cheapest_insertion(instance, [Tour(0, (0, 1))], 0)
    with pytest.raises(IndexError):
        cheapest_insertion(instance, [], 1)
    with pytest.raises(IndexError):
        Search(instance, seed=0).construct([Tour(0, (0, 2))], NEVER)
