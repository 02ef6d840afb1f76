"""The published times: they keep every rule at the least cost, and an order that cannot is timed too."""

import math
import random
from dataclasses import replace

import pytest

from benchmarks.referee.costs import cost_of_order
from benchmarks.referee.rules import Rules
from benchmarks.referee.timing import Pause, cost_of_times, timing_rules, work_limits
from solver.kernel.instance import compile_problem
from solver.model.problem import Break, Stop
from tests.oracle.brute_force import vehicle_types_of
from tests.oracle.cases import RULE_SEEDS, case_with_rules
from tests.solver.engine.street import ride, street, vans

ROUNDING = 1e-6


def timed(trips, nodes, **fields):
    table = compile_problem(street(trips, [replace(vans(), **fields)])).timetable(0, nodes)
    return [time for _, time in table.times], table.breaks


def ride_at(origin, destination, opens, closes):
    return replace(ride(origin, destination), pickup=Stop(origin, opens, closes, closes, 0, 0))


@pytest.mark.parametrize("seed", RULE_SEEDS)
def test_the_times_keep_every_rule_at_the_least_cost(seed):
    case = case_with_rules(seed)
    rules, instance = Rules(case.document), compile_problem(case.problem)
    for vehicle_type, nodes, cost in random.Random(seed).sample(case.routes, min(len(case.routes), 50)):
        vehicle, stops = vehicle_types_of(rules)[vehicle_type][0], [rules.stops[node] for node in nodes]
        table = instance.timetable(vehicle_type, nodes)
        times = [time for _, time in table.times] + [time for _, *both in table.breaks for time in both]
        pauses = [Pause(at, ends_stretch=b - a >= vehicle.break_min - ROUNDING) for at, a, b in table.breaks]
        windows, gaps = timing_rules(rules, vehicle, stops, pauses)
        assert all(a - ROUNDING <= time <= b + ROUNDING for time, (a, b) in zip(times, windows, strict=True))
        for i, j, gap in gaps + work_limits(vehicle, stops, pauses):
            assert times[j] >= times[i] + gap - ROUNDING
        for due in vehicle.breaks:
            starts = [a for _, a, b in table.breaks if b - a >= due.duration - ROUNDING]
            assert (
                any(due.earliest - ROUNDING <= start <= due.latest + ROUNDING for start in starts)
                or times[0] >= due.earliest + due.duration - ROUNDING
                or times[len(nodes) + 1] <= due.latest + ROUNDING
            )
        total = cost_of_order(rules, vehicle, stops) + cost_of_times(vehicle, stops, times)
        assert total == pytest.approx(cost, abs=1e-5)


def test_a_paid_vehicle_leaves_late_to_save_waiting():
    trips = [ride_at(5, 10, 5, 60), ride_at(10, 20, 100, 100)]
    assert timed(trips, [0, 2, 1, 3])[0] == [0, 5, 10, 100, 110, 130]
    assert timed(trips, [0, 2, 1, 3], duty_cost=1)[0] == [55, 60, 65, 100, 110, 130]
    assert timed(trips[1:], [0, 1], duty_cost=1, under_way=True)[0] == [0, 100, 110, 130]


def test_a_break_starts_as_early_and_lasts_as_long_as_it_must():
    trips = [ride_at(5, 10, 5, 5), ride_at(10, 20, 100, 100)]
    assert timed(trips, [0, 2, 1, 3], breaks=(Break(30, 60, 20),))[1] == [(2, 30, 50)]
    assert timed(trips, [0, 2, 1, 3], max_work=60)[1] == [(2, 10, 70)]
    assert timed(trips, [0, 2, 1, 3], max_work=130)[1] == []


def test_a_rider_aboard_is_dropped_off_at_once_however_late():
    late = replace(ride_at(0, 10, 500, 500), dropoff=Stop(10, 0, 5, 5, 0, 0))
    assert timed([late], [1], under_way=True, earliest=20)[0] == [20, 30, 40]


def test_a_break_that_cannot_be_on_time_is_taken_as_soon_as_it_can_be():
    trips = [ride(0, 40), ride_at(40, 50, 200, 200)]
    assert timed(trips, [2, 1, 3], under_way=True, breaks=(Break(10, 30, 20),))[1] == [(1, 40, 60)]
    assert timed(trips, [2, 1, 3], under_way=True, max_work=100, worked=90)[1] == [(1, 40, 160)]


def test_a_vehicle_with_no_stops_drives_home():
    assert timed([], [], under_way=True, earliest=7, end=10) == ([7, 17], [])
    assert timed([], [], under_way=True, end=10, max_work=60, worked=55) == ([0, 40], [(0, 0, 30)])


@pytest.mark.parametrize("nodes", [[0], [1, 0], [0, 1, 1]])
def test_a_muddled_order_is_refused(nodes):
    with pytest.raises(ValueError, match="each pickup before its drop-off"):
        timed([ride(1, 2)], nodes)


def test_a_day_of_many_short_stretches_is_timed_without_trying_them_all():
    """With 3 or 4 places for each of 20 breaks, trying all would never end."""
    soft = [replace(ride(0, 1), pickup=Stop(0, 2 * i, 2 * i, math.inf, 0, 1)) for i in range(80)]
    nodes = [node for trip in range(80) for node in (trip, 80 + trip)]
    assert len(timed(soft, nodes, max_work=8, break_min=5, duty_cost=1)[1]) >= 19
