"""Among plans of equal cost, the one that riders would pick."""

import math
import random
from dataclasses import replace

import pytest

from solver.engine.arc import solve_arcs
from solver.engine.optimize import optimize
from solver.engine.options import Options
from solver.kernel import Halt
from solver.kernel.instance import compile_problem
from solver.model.problem import Stop, Tour
from tests.oracle.cases import KINDS
from tests.solver.engine.street import cheapest_insertion, ride, street, vans


def tidy(trips, nodes):
    return compile_problem(street(trips, [vans()])).tidy(0, nodes, Halt(math.inf))


def test_nobody_is_carried_past_their_stop():
    trips = [ride(10, 30), ride(10, 30), ride(10, 20), ride(10, 20)]
    assert set(tidy(trips, [0, 1, 2, 3, 4, 5, 6, 7])[4:6]) == {6, 7}


def test_riders_leave_before_others_board():
    assert tidy([ride(10, 20), ride(20, 30)], [0, 1, 2, 3]) == [0, 2, 1, 3]


def test_a_shorter_drive_is_not_worth_a_longer_wait():
    appointment = replace(ride(10, 20), dropoff=Stop(20, 100, 200, 200, 0, 0))
    trips = [replace(appointment, pickup=Stop(10, 0, 10, 10, 0, 0)), ride(10, 30, by=10)]
    assert tidy(trips, [0, 1, 3, 2]) == [0, 1, 3, 2]


def test_an_inserted_rider_boards_after_others_leave_and_they_keep_their_order():
    instance = compile_problem(street([ride(10, 30), ride(10, 20), ride(20, 5, by=40)], [vans()]))
    assert cheapest_insertion(instance, [Tour(0, (0, 1, 3, 4))], 2) == [Tour(0, (0, 1, 3, 4, 2, 5))]


@pytest.mark.parametrize("solve", [optimize, solve_arcs])
def test_a_new_plan_is_tidy_but_a_start_is_kept(solve):
    problem = street([ride(10, 30, by=10), ride(10, 20, by=10), ride(20, 25, by=20)], [vans()])
    assert solve(problem, Options()).tours[0].nodes[2:] == (4, 2, 5, 3)
    start = [Tour(0, (0, 1, 2, 3, 5, 4))]
    assert solve(problem, Options(), start=start).tours == start


@pytest.mark.parametrize("kind", KINDS)
def test_a_tidy_tour_keeps_every_rule_and_costs_no_more(kind):
    changed = 0
    for seed in range(12):
        case = kind(seed)
        instance, costs = compile_problem(case.problem), case.costs
        for vehicle_type, nodes, cost in random.Random(seed).sample(case.routes, min(30, len(costs))):
            order = tuple(instance.tidy(vehicle_type, nodes, Halt(math.inf)))
            assert sorted(order) == sorted(nodes)
            assert costs[vehicle_type, order] <= cost + 1e-5
            changed += order != nodes
    assert changed
