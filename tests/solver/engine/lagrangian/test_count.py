"""The bound on how many trips go unserved, and the bound on the cost that builds on it."""

import random

import pytest

from benchmarks.synthetic import synthetic_round
from solver.engine.lagrangian import thinning
from tests.oracle import problem_of
from tests.oracle.cases import RULE_SEEDS, running_case
from tests.solver.engine.bcp.test_unserved_bound import short_case
from tests.solver.engine.lagrangian.proving import bounded
from tests.solver.engine.test_search import searched, served
from tests.solver.engine.test_squeeze import with_fleet
from tests.solver.engine.test_unserved import most_served
from tests.solver.engine.tuning import tune


@pytest.mark.parametrize("seed", RULE_SEEDS[::4])
@pytest.mark.parametrize("kind", [short_case, running_case])
def test_neither_bound_passes_the_brute_force(kind, seed, monkeypatch):
    case, rng = kind(seed), random.Random(seed)
    whole = bounded(case.problem)
    tune(monkeypatch, thinning, "THINNING", first_effort=rng.uniform(0, 10), most_effort_at_once=0)
    for incumbent in (whole, bounded(case.problem, rng.uniform(0, 0.02))):
        assert incumbent.least_unserved <= len(case.problem.trips) - most_served(case)
        assert incumbent.bound <= case.optimum + 1e-6


def test_a_whole_day_with_too_few_vans_gets_a_count_and_a_narrow_gap():
    problem = with_fleet(problem_of(synthetic_round(160, seed=0)), count=3)
    best, incumbent = searched(problem, 30_000).best(), bounded(problem)
    left_out = 160 - len(served(problem, best.tours))
    assert 0.9 * left_out < incumbent.least_unserved <= left_out
    assert 10_000 * incumbent.least_unserved < incumbent.bound <= best.objective
