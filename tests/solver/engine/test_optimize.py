"""The engine alone, against brute force, with added rules and on days that are planned again."""

import pytest

from benchmarks.instances import known_values, read_document
from solver.engine.arc import solve_arcs
from solver.engine.incumbent import Incumbent
from solver.engine.optimize import optimize
from solver.engine.options import Options, Switches
from solver.engine.search import Inserter
from solver.errors import SolverError
from solver.kernel.instance import compile_problem
from solver.model.problem import Tour
from tests.needs import ROOT
from tests.oracle import problem_of, random_round
from tests.oracle.cases import RULE_CASES
from tests.solver.engine.street import ride, street, vans
from tests.solver.switches import BARE, TREE_ALONE, WITHOUT_SEARCH

REFERENCE = ROOT / "tests/data/reference-rules"
SETTINGS = [
    (Switches(), 2),
    (TREE_ALONE, 1),
    (Switches(), 1),
    (TREE_ALONE, 1),
    (BARE, 1),
    (WITHOUT_SEARCH, 1),
]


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
    incumbent = Incumbent(problem_of(random_round(0)), Options())
    incumbent.make_first_plan([])
    incumbent.raise_bound(incumbent.search.best_objective + excess)
    if excess < 1e-3:
        assert incumbent.standing().bound == incumbent.search.best_objective
    else:
        with pytest.raises(SolverError, match="lies above a plan"):
            incumbent.standing()


@pytest.mark.parametrize("switches", [Switches(), TREE_ALONE, None], ids=["default", "tree alone", "arc"])
@pytest.mark.parametrize("own_destination", [50, 60])
def test_nobody_is_served_as_if_the_riders_aboard_were_not(switches, own_destination):
    """The new ride takes no time, so the clock alone would let it come before the pickups already made."""
    aboard = [ride(50, place, by=0, unserved_cost=1e5, aboard=True) for place in (60, 60, own_destination)]
    problem = street([*aboard, ride(50, 50, by=0)], [vans(depot=50, seats=2)])
    instance = compile_problem(problem)
    assert instance.tour_cost(0, (3, 7, 0, 1, 2, 6, 4, 5)) is None
    assert Inserter(instance, [Tour(0, (0, 1, 2, 6, 4, 5))]).cost(3) is None
    solution = optimize(problem, Options(switches=switches)) if switches else solve_arcs(problem, Options())
    assert_proven(solution, 10_020)
