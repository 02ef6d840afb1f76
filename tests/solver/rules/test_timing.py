import random

import pytest

from solver.documents.round import Round
from solver.kernel.instance import compile_problem
from solver.rules.cost import route_costs, total
from solver.rules.timing import timed
from tests.oracle import all_routes, problem_of, random_round
from tests.solver.street import draft, minute_of, ride, solved, street, times, van


def test_a_rider_is_not_picked_up_to_sit_in_a_parked_van():
    _, plan = solved(street(ride("a", 5, 15, due=(100, 120), max_ride_min=90)))
    assert times(plan) == {"a": (90, 100)}
    assert (minute_of(plan.routes[0].start_time), minute_of(plan.routes[0].end_time)) == (85, 115)


def test_with_no_waiting_to_avoid_the_earliest_times_are_published():
    _, plan = solved(street(ride("a", 5, 15, (30, 90))))
    assert times(plan) == {"a": (30, 40)}


def test_waiting_between_trips_is_done_empty():
    _, plan = solved(street(ride("a", 5, 10, (5, 6)), ride("b", 12, 20, due=(100, 110), max_ride_min=200)))
    assert times(plan) == {"a": (5, 10), "b": (92, 100)}
    assert (minute_of(plan.routes[0].stops[2].arrival), plan.routes[0].stops[2].idle_min) == (92, 80)


@pytest.mark.parametrize("soft", [False, True])
def test_waiting_is_not_avoided_by_being_late(soft):
    _, plan = solved(street(ride("a", 5, 15, (10, 20), soft=soft, due=(50, 60), max_ride_min=60)))
    assert times(plan) == {"a": (20, 50)}
    assert plan.costs.lateness == 0


def test_a_ride_limit_forces_a_soft_pickup_late():
    _, plan = solved(street(ride("a", 5, 15, (10, 20), soft=True, due=(50, 60), max_ride_min=12)))
    assert times(plan) == {"a": (38, 50)}
    assert plan.costs.lateness == plan.routes[0].stops[0].late_min == 18


def test_a_duration_limit_delays_the_first_trip():
    requests = ride("a", 5, 10, (5, 100)), ride("b", 10, 20, (100, 100))
    _, plan = solved(street(*requests, vehicles=[van(seats=1, max_duration_min=60)]))
    assert times(plan) == {"a": (75, 80), "b": (100, 110)}


@pytest.mark.parametrize("seed", range(15))
def test_any_feasible_route_is_timed_at_its_least_cost(seed):
    document = random_round(seed, requests=5)
    round_ = Round.model_validate(document)
    day, names = draft(round_), [request.id for request in round_.requests]
    instance, routes = compile_problem(problem_of(document)), all_routes(document)
    for vehicle_type, nodes, cost in random.Random(seed).sample(routes, min(len(routes), 100)):
        order = [(names[node % 5], "pickup" if node < 5 else "dropoff") for node in nodes]
        timetable = timed(day, day.timetable(round_.vehicles[vehicle_type].names[0]), order)
        assert total(route_costs(day, timetable)) == pytest.approx(cost, abs=1e-5)
        assert timetable.end == pytest.approx(instance.timetable(vehicle_type, nodes).times[-1][1])
