"""Pricing alone, against the reduced costs of every route that brute force lists."""

import math
import random
from itertools import pairwise, product

import pytest

from solver.kernel import Halt, _native
from solver.kernel._native import Stage
from solver.kernel.instance import ANY_TYPE, compile_problem
from tests.oracle.cases import CASES, KINDS, TWIN_CASES, plain_case

PLENTY = 2**30


class Master:
    """Random cut and branching rows over a small round, and their duals."""

    def __init__(self, seed, kind=plain_case):
        self.random, case = random.Random(seed), kind(seed)
        problem, self.costs = case.problem, case.costs
        self.n, self.vehicle_types = len(problem.trips), len(problem.vehicle_types)
        network = _native.Network(compile_problem(problem))
        matrix, alike = _native.Matrix(network), [*network.stops_kept_alike(), [2 * self.n]]
        nodes = range(2 * self.n + 1)
        self.arc_rows, self.subset_rows = [], []
        for row in range(4):
            density = self.random.choice([0.05, 0.3])
            arcs = {(a, b) for a in nodes for b in nodes if self.random.random() < density}
            if row or seed % 3:  # so that most rows treat twins alike
                arcs = {arc for a, b in arcs for arc in product(alike[a], alike[b])}
            self.arc_rows.append((arcs, self.random.randrange(ANY_TYPE, self.vehicle_types)))
            matrix.add_arc_row(list(arcs), self.arc_rows[-1][1])
        for _ in range(4):
            self.subset_rows.append(self.random.sample(range(self.n), 3))
            matrix.add_subset_row(self.subset_rows[-1])
        self.pricer = _native.Pricer(matrix)

    def draw_duals(self, cost_weight):
        rng = self.random
        prize, toll = rng.choice([10, 30, 80, 3000]), rng.choice([0, 3, 20])
        self.cost_weight = cost_weight
        self.of_trips = [rng.uniform(-0.1, 1) * prize for _ in range(self.n)]
        self.of_types = [rng.choice([0, -15]) for _ in range(self.vehicle_types)]
        self.of_rows = [rng.uniform(-toll, toll) for _ in self.arc_rows]
        self.of_rows += [rng.choice([0, -rng.uniform(0, prize)]) for _ in self.subset_rows]

    def reduced_cost(self, vehicle_type, nodes):
        driven = set(pairwise((2 * self.n, *nodes, 2 * self.n)))
        column = [len(arcs & driven) * (only in (ANY_TYPE, vehicle_type)) for arcs, only in self.arc_rows]
        column += [len(set(trips) & set(nodes)) // 2 for trips in self.subset_rows]
        earned = sum(self.of_trips[node] for node in nodes if node < self.n) + self.of_types[vehicle_type]
        earned += sum(dual * times for dual, times in zip(self.of_rows, column, strict=True))
        return self.cost_weight * self.costs[vehicle_type, nodes] - earned

    def least(self):
        return [
            min(
                (self.reduced_cost(*route) for route in self.costs if route[0] == vehicle_type),
                default=math.inf,
            )
            for vehicle_type in range(self.vehicle_types)
        ]

    def price(self, stage, *, use_hoeffding=True, most_bytes=PLENTY, seconds=math.inf):
        duals = _native.Duals(self.of_trips, self.of_types, self.of_rows, self.cost_weight)
        effort = _native.Effort(stage, 2, use_hoeffding, PLENTY, most_bytes)
        return self.pricer.price(duals, effort, 20, Halt(seconds))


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
