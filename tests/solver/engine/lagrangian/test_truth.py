"""Whatever trips are kept, at whatever duals and whenever it is stopped, no bound lies above the optimum."""

import math
import os
import random

import numpy as np
import pytest

from solver.engine.lagrangian import ascent as ascent_module
from solver.engine.lagrangian import thinning
from solver.engine.lagrangian.parameters import Step
from solver.kernel import Halt
from tests.oracle import problem_of, random_round
from tests.oracle.cases import CASES
from tests.solver.engine.lagrangian.proving import ascent_of, bound_of
from tests.solver.engine.tuning import tune

ROUNDING = 1e-6


def slow_after(cases, seed):
    """Seeds that are asked for by name all run."""
    marks = [] if "MICROTRANSIT_TEST_SEEDS" in os.environ else [pytest.mark.slow]
    return [pytest.param(*case, marks=marks if case[1] > seed else []) for case in cases]


def lagrangian_value(case, ascent, cuts=()):
    """By the routes of the brute force. No relaxation can do better at these duals, but for its curfews."""
    trips, types, x = case.problem.trips, case.problem.vehicle_types, ascent.relaxation
    duals = x.in_original_order(ascent.duals)
    tolls = [
        (set(x.original[list(cut)]), toll)
        for cut, toll in zip(cuts, ascent.all_duals[ascent.first_cut :], strict=True)
    ]
    least = [0.0] * len(types)
    for kind, nodes, cost in case.routes:
        paid = sum(toll for cut, toll in tolls if len(cut.intersection(nodes)) > 1)
        least[kind] = min(least[kind], cost + paid - sum(duals[node] for node in nodes if node < len(trips)))
    rents = sum(min(kind.count, len(trips)) * value for kind, value in zip(types, least, strict=True))
    return sum(duals) + rents - sum(toll for _, toll in tolls)


@pytest.mark.parametrize(("kind", "seed"), slow_after(CASES, seed=12))
def test_no_bound_lies_above_the_optimum(kind, seed, monkeypatch):
    case, rng = kind(seed), random.Random(seed)
    optimum, n = case.optimum, len(case.problem.trips)
    tune(monkeypatch, ascent_module, "SHEDDING", labels_between_looks=1)

    ascent = ascent_of(case.problem, landmarks=rng.choice([0, 0, 3]), apart=rng.random() < 0.7)
    halt = ascent.halt
    cuts = [tuple(rng.sample(range(n), 3)) for _ in range(rng.choice([0, 2, 8]) if n > 2 else 0)]
    ascent.add_cuts(cuts, [])
    for _ in range(12):
        kept = rng.sample(range(n), rng.choice([n, rng.randint(0, n)]))
        most = rng.choice([10, 40, 200])
        ascent.all_duals[ascent.first_cut :] = [rng.uniform(0, most / 2) for _ in cuts]
        ascent.keep(
            kept, np.array([rng.uniform(0, most) for _ in range(n)]), keeps_all_rides=rng.random() < 0.7
        )
        assert ascent.sweep(0, halt, discounts=False) <= lagrangian_value(case, ascent, cuts) + ROUNDING

    for _ in range(12):
        ascent.ascend(Step(0, rng.choice([0.001, 0.03]), rng.choice([0.3, 30])))
        most_labels, limit = rng.choice(
            [(10**9, halt), (rng.randrange(50), halt), (10**9, Halt(math.inf, rng.uniform(0, 1e-4)))]
        )
        tune(monkeypatch, ascent_module, "ASCENT", most_labels=most_labels)
        value = ascent.sweep(0, limit, discounts=rng.random() < 0.5)
        assert value is None or value <= optimum + ROUNDING
    tune(monkeypatch, ascent_module, "ASCENT", most_labels=10**9)

    ascent.keep(range(n), ascent.duals, keeps_all_rides=True)
    for _ in range(6):
        ascent.take(Step(0, 0.003, 3))
    assert ascent.bound <= optimum + ROUNDING
    best_duals = ascent.duals
    for _ in range(12):  # Sweeps that shed trips, at duals that are about right or far too high.
        ascent.keep(rng.sample(range(n), n), rng.choice([1, 1.5]) * best_duals, keeps_all_rides=True)
        assert (
            ascent.sweep(0, halt, seconds=rng.uniform(0, 1e-4), discounts=rng.random() < 0.5)
            <= optimum + ROUNDING
        )

    assert bound_of(case.problem, strengthens=True) <= optimum + ROUNDING
    tune(monkeypatch, thinning, "THINNING", first_effort=rng.uniform(0, 10), most_effort_at_once=0)
    assert bound_of(case.problem, rng.uniform(0, 0.01)) <= optimum + ROUNDING


def test_a_sweep_sheds_trips_only_for_lack_of_time(monkeypatch):
    tune(monkeypatch, ascent_module, "SHEDDING", labels_between_looks=1)
    ascent = ascent_of(problem_of(random_round(3, requests=12)))
    ascent.keep(range(12), np.full(12, 5), keeps_all_rides=True)
    trips = ascent.kept

    def sweep(seconds):
        before = ascent.labels
        assert ascent.sweep(0, ascent.halt, seconds=seconds, discounts=False) is not None
        return ascent.labels - before, ascent.kept

    (_, first), (easy, second), (hurried, third), (after, last) = map(sweep, (0, 3600, 0, 3600))
    assert first == second == trips  # The first has no earlier one to go by.
    assert set(last) == set(third) < set(trips)
    assert after <= hurried < easy
    assert not ascent.all_duals[list(set(trips) - set(third))].any()
