"""Pricing alone, against the reduced costs of every route that brute force lists."""

import math

import pytest

from solver.kernel._native import Stage
from tests.oracle.cases import CASES, KINDS, TWIN_CASES
from tests.solver.kernel.masters import Master


def assert_columns_are_true(master, priced):
    for column in priced.columns:
        route = column.vehicle_type, tuple(column.nodes)
        assert column.cost == pytest.approx(master.costs[route], abs=1e-5)
        assert column.reduced_cost == pytest.approx(master.reduced_cost(*route), abs=1e-5)
        assert column.reduced_cost < 0


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_exact_pricing_finds_the_least_reduced_cost(kind, seed):
    master = Master(seed, kind)
    for cost_weight in (1, 1, 0, 1, 1):  # 0 is Farkas pricing
        master.draw_duals(cost_weight)
        priced, least = master.price(Stage.EXACT, use_hoeffding=seed % 3 > 0), master.least()
        assert priced.complete
        assert priced.least == pytest.approx(least, abs=1e-5)
        assert_columns_are_true(master, priced)
        if min(least) < -1e-5:
            assert priced.columns[0].reduced_cost == pytest.approx(min(least), abs=1e-5)


@pytest.mark.parametrize(("kind", "seed"), TWIN_CASES)
def test_one_order_of_twins_is_enough(kind, seed):
    master = Master(seed, kind)
    for draw in range(8):
        master.draw_duals(draw != 3)
        if draw % 4:  # a priced subset row tells most twins apart
            master.of_rows[4:] = [0] * 4
        master.price(Stage.FOCUSED)  # It must leave nothing behind that misleads the exact stage.
        priced = master.price(Stage.EXACT)
        assert priced.least == pytest.approx(master.least(), abs=1e-5)
        assert_columns_are_true(master, priced)


@pytest.mark.parametrize("stage", [Stage.PROBABILISTIC, Stage.RELAXED, Stage.FOCUSED])
def test_the_quick_stages_offer_true_columns(stage):
    columns = 0
    for seed in range(25):
        master = Master(seed, KINDS[seed % 3])
        master.draw_duals(1)
        master.price(Stage.RELAXED)
        master.draw_duals(1)
        priced = master.price(stage)
        assert_columns_are_true(master, priced)
        columns += len(priced.columns)
    assert columns > 25


def test_a_trip_can_be_left_out():
    for seed in range(25):
        master = Master(seed)
        master.draw_duals(1)
        master.of_trips[0] = -math.inf
        assert master.price(Stage.EXACT).least == pytest.approx(master.least(), abs=1e-5)


@pytest.mark.parametrize("limit", [{"most_bytes": 0}, {"seconds": 0}])
def test_pricing_that_stops_early_says_so(limit):
    master = Master(1)
    master.draw_duals(1)
    assert not master.price(Stage.EXACT, **limit).complete
    assert master.price(Stage.EXACT).least == pytest.approx(master.least(), abs=1e-5)


def test_duals_of_the_wrong_length_are_refused():
    master = Master(1)
    master.draw_duals(1)
    master.of_rows.pop()
    with pytest.raises(ValueError, match="one dual for each"):
        master.price(Stage.EXACT)
