"""Whatever trips are kept, at whatever duals and whenever it is stopped, no bound lies above the optimum."""

import math
import os
import random

import pytest

from solver.engine.lagrangian import thinning
from solver.kernel import Halt
from solver.kernel._native import Lagrangian, SweepLimits
from solver.kernel.instance import compile_problem
from tests.oracle import problem_of, random_round
from tests.oracle.cases import CASES
from tests.solver.engine.lagrangian.proving import bound_of
from tests.solver.engine.tuning import tune

ROUNDING = 1e-6


def slow_after(cases, seed):
    """Seeds that are asked for by name all run."""
    marks = [] if "MICROTRANSIT_TEST_SEEDS" in os.environ else [pytest.mark.slow]
    return [pytest.param(*case, marks=marks if case[1] > seed else []) for case in cases]


def limits(discounts, most_labels=10**9, seconds=math.inf):
    return SweepLimits(0, 10, discounts, most_labels, 2**30, seconds)


def lagrangian_value(case, duals):
    """By the routes of the brute force. No relaxation can do better at these duals, but for its curfews."""
    trips, types = case.problem.trips, case.problem.vehicle_types
    least = [0.0] * len(types)
    for kind, nodes, cost in case.routes:
        least[kind] = min(least[kind], cost - sum(duals[node] for node in nodes if node < len(trips)))
    return sum(duals) + sum(min(x.count, len(trips)) * value for x, value in zip(types, least, strict=True))


@pytest.mark.parametrize(("kind", "seed"), slow_after(CASES, seed=12))
def test_no_bound_lies_above_the_optimum(kind, seed, monkeypatch):
    case, rng, halt = kind(seed), random.Random(seed), Halt(math.inf, 60)
    optimum, n = case.optimum, len(case.problem.trips)

    lagrangian = Lagrangian.prepare(compile_problem(case.problem), rng.choice([0, 0, 3]), halt)
    for _ in range(12):
        kept = rng.sample(range(n), rng.choice([n, rng.randint(0, n)]))
        most = rng.choice([10, 40, 200])
        lagrangian.keep(kept, [rng.uniform(0, most) for _ in range(n)], rng.random() < 0.7, halt)
        duals, finding = lagrangian.duals(), lagrangian.sweep(limits(discounts=False), halt)
        assert finding.is_finished
        assert finding.value <= lagrangian_value(case, duals) + ROUNDING

    for _ in range(12):
        lagrangian.ascend(rng.choice([0.01, 0.3]), rng.choice([5, 500]), 30, halt)
        cut_short = rng.choice(
            [(10**9, halt), (rng.randrange(50), halt), (10**9, Halt(math.inf, rng.uniform(0, 1e-4)))]
        )
        finding = lagrangian.sweep(limits(rng.random() < 0.5, cut_short[0]), cut_short[1])
        assert not finding.is_finished or finding.value <= optimum + ROUNDING

    lagrangian.keep(range(n), lagrangian.duals(), True, halt)
    for _ in range(6):
        lagrangian.sweep(limits(discounts=True), halt)
        lagrangian.ascend(0.05, 50, 30, halt)
    best_duals = lagrangian.duals()
    for _ in range(12):  # Sweeps that shed trips, at duals that are about right or far too high.
        kept, factor = rng.sample(range(n), n), rng.choice([1, 1.5])
        lagrangian.keep(kept, [factor * dual for dual in best_duals], True, halt)
        finding = lagrangian.sweep(limits(rng.random() < 0.5, seconds=rng.uniform(0, 1e-4)), halt)
        assert finding.is_finished
        assert finding.value <= optimum + ROUNDING

    assert bound_of(case.problem) <= optimum + ROUNDING
    tune(monkeypatch, thinning, "THINNING", first_effort=rng.uniform(0, 10), most_effort_at_once=0)
    assert bound_of(case.problem, rng.uniform(0, 0.01)) <= optimum + ROUNDING


def test_a_sweep_sheds_trips_only_for_lack_of_time():
    problem, halt = problem_of(random_round(3, requests=12)), Halt(math.inf, 60)
    lagrangian = Lagrangian.prepare(compile_problem(problem), 0, halt)
    trips, _ = lagrangian.rank([5] * 12)
    lagrangian.keep(trips, [5] * 12, True, halt)
    first, easy, hurried, after = (
        lagrangian.sweep(limits(discounts=False, seconds=seconds), halt) for seconds in (0, 3600, 0, 3600)
    )
    assert first.shed == easy.shed == after.shed == []  # The first has no earlier one to go by.
    assert hurried.is_finished
    assert set(hurried.shed) <= set(trips)
    assert after.labels <= hurried.labels < easy.labels
    assert [lagrangian.duals()[trip] for trip in hurried.shed] == [0] * len(hurried.shed)
