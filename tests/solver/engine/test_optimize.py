"""The engine alone, against brute force, with added rules and on days that are planned again."""

import pytest

from benchmarks.instances import known_values, read_document
from solver.engine.optimize import optimize
from solver.engine.options import Options, Switches
from solver.engine.race import Race
from solver.errors import SolverError
from tests.needs import ROOT
from tests.oracle import problem_of, random_round
from tests.oracle.cases import RULE_CASES
from tests.solver.switches import BARE, TREE_ALONE

REFERENCE = ROOT / "tests/data/reference-rules"
SETTINGS = [(Switches(), 2), (TREE_ALONE, 1), (Switches(), 1), (TREE_ALONE, 1), (BARE, 1)]


def assert_proven(solution, value):
    assert solution.objective == pytest.approx(value, abs=1.1e-3)
    assert solution.objective - 1e-3 <= solution.bound <= value + 2e-4


@pytest.mark.parametrize(("kind", "seed"), RULE_CASES)
def test_it_agrees_with_brute_force(kind, seed):
    case, (switches, threads) = kind(seed), SETTINGS[seed % len(SETTINGS)]
    solution = optimize(case.problem, Options(switches=switches, threads=threads, seed=seed))
    assert_proven(solution, case.optimum)
    assert set(solution.tours) <= case.costs.keys()


@pytest.mark.parametrize(("name", "value"), known_values(REFERENCE / "optima.csv", "optimum").items())
def test_the_tree_alone_proves_a_reference_round(name, value):
    problem = problem_of(read_document(REFERENCE / f"{name}.json"))
    assert_proven(optimize(problem, Options(switches=TREE_ALONE)), value)


@pytest.mark.parametrize("excess", [1e-6, 0.01])
def test_a_bound_above_the_best_plan_is_an_error_unless_it_is_rounding(excess):
    race = Race(problem_of(random_round(0)), Options())
    race.make_first_plan([])
    race.raise_bound(race.leader.best_objective + excess)
    if excess < 1e-3:
        assert race.standing().bound == race.leader.best_objective
    else:
        with pytest.raises(SolverError, match="lies above a plan"):
            race.standing()
