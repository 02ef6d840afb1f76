from itertools import permutations

import numpy as np
import pytest

from solver.dispatch.bookings import add_requests
from solver.dispatch.replan.naming import best_assignment
from tests.solver.street import minute_of, planned, replanned, ride, solved, street, times, van, vehicles


@pytest.mark.parametrize("seed", range(60))
def test_the_assignment_is_the_best_of_all(seed):
    rng = np.random.default_rng(seed)
    rows = int(rng.integers(1, 6))
    gains = rng.integers(0, 2 + seed % 7, (rows, rows + seed % 2)).astype(float)
    chosen = best_assignment(gains)
    best = max(gains[range(rows), order].sum() for order in permutations(range(gains.shape[1]), rows))
    assert len(set(chosen)) == rows
    assert gains[range(rows), chosen].sum() == best


def test_vehicles_are_numbered_as_they_set_off():
    _, plan = solved(street(ride("a", 5, 30, (30, 30)), ride("b", 25, 0, (30, 30)), vehicles=[van(3)]))
    assert [(route.vehicle, minute_of(route.start_time)) for route in plan.routes] == [
        ("van-1", 5),
        ("van-2", 25),
    ]


def test_riders_keep_their_van_and_nobody_is_said_to_move():
    day = planned(street(ride("a", 5, 30, (30, 30)), vehicles=[van(3)]))
    plan = replanned(add_requests(day, [ride("b", 25, 0, (30, 30))])).plan
    assert vehicles(plan) == {"a": "van-1", "b": "van-2"}
    assert plan.moves == []


def test_an_equally_cheap_plan_does_not_replace_the_current_one():
    round_, plan = solved(street(ride("a", 5, 9, (5, 30)), ride("b", 5, 9, (5, 30)), vehicles=[van(seats=1)]))
    for stop in plan.routes[0].stops:
        stop.request = {"a": "b", "b": "a"}[stop.request]
    assert times(solved(round_, previous=plan)[1]) == times(plan)


def test_who_moved_and_by_how_much_is_reported():
    day = planned(street(ride("a", 5, 10, (5, 60)), ride("c", 30, 31, (200, 200))))
    plan = replanned(add_requests(day, [ride("b", 3, 5, (20, 20))])).plan
    assert [move.model_dump() for move in plan.moves] == [
        {
            "request": "a",
            "from_vehicle": "van-1",
            "to_vehicle": "van-1",
            "pickup_shift_min": 17,
            "dropoff_shift_min": 17,
        }
    ]
