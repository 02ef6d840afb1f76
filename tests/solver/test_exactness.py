"""A plan called optimal always is: the solver against brute force, and against known optima."""

from dataclasses import replace

import pytest

from benchmarks.instances import known_values, read_document
from benchmarks.referee.rules import Rules
from benchmarks.referee.verdict import plan_faults
from solver.documents.round import Round
from solver.engine.options import PARTS, Switches
from solver.errors import InputError
from solver.solve import solve
from tests.needs import ROOT
from tests.oracle import RULES, SEEDS, optimum, random_round
from tests.oracle.added_rules import FIELDS
from tests.oracle.cases import RULE_SEEDS
from tests.oracle.legs import optimum_in_order
from tests.oracle.rounds import round_with_twins
from tests.solver.switches import BARE, TREE_ALONE, WITHOUT_SEARCH

REFERENCE = ROOT / "tests/data/reference"
REFERENCE_OPTIMA = known_values(REFERENCE / "optima.csv", "optimum")
WITH_RULES = ROOT / "tests/data/reference-rules"
OPTIMA_WITH_RULES = known_values(WITH_RULES / "optima.csv", "optimum")

SETTINGS = [
    (Switches(), 2),
    (Switches(), 1),
    *[(TREE_ALONE, threads) for threads in (1, 2, 1, 1)],
    (BARE, 1),
    *[(WITHOUT_SEARCH, 1)] * 3,
    *[(replace(TREE_ALONE, **{part: False}), 1) for part in PARTS if getattr(TREE_ALONE, part)],
    *[(replace(BARE, **{part: True}), 1) for part in PARTS],
]


def assert_proven(document, value, tolerance, **options):
    plan = solve(Round.model_validate(document), **options)
    assert plan_faults(Rules(document), plan.model_dump(mode="json"), value) == []
    assert plan.status == "optimal"
    assert plan.objective == pytest.approx(value, abs=tolerance)
    assert plan.bound <= value + tolerance / 10


@pytest.mark.parametrize("seed", SEEDS)
def test_the_solver_agrees_with_brute_force(seed):
    document = random_round(seed, rules=RULES if seed % 3 else ())
    switches, threads = SETTINGS[seed % len(SETTINGS)]
    assert_proven(document, optimum_in_order(document), 1.1e-3, switches=switches, threads=threads, seed=seed)


@pytest.mark.parametrize("seed", RULE_SEEDS[::2])
def test_the_solver_agrees_with_brute_force_on_twins(seed):
    document = round_with_twins(seed, RULES if seed % 4 else ())
    switches, threads = SETTINGS[seed % len(SETTINGS)]
    assert_proven(document, optimum_in_order(document), 1.1e-3, switches=switches, threads=threads, seed=seed)


def test_eight_alike_take_few_labels():
    plan = solve(Round.model_validate(read_document(ROOT / "tests/data/field/eight-alike.json")), threads=1)
    assert plan.status == "optimal"
    assert plan.stats.labels < 5000


@pytest.mark.parametrize("seed", range(10))
def test_the_arc_method_keeps_pins_and_needs(seed):
    document = random_round(seed, requests=4, model="deterministic", rules=["pins", "features"])
    assert_proven(document, optimum(document), 1.1e-3, method="arc")


@pytest.mark.parametrize("rule", sorted({*RULES} - {"pins", "features"}))
def test_the_arc_method_refuses_the_other_rules_by_name(rule):
    document = random_round(1, requests=6, model="deterministic", rules=[rule])
    with pytest.raises(InputError, match=f"does not know {FIELDS[rule][0]}"):
        solve(Round.model_validate(document), method="arc")


@pytest.mark.parametrize("switches", [Switches(), TREE_ALONE], ids=["default", "tree alone"])
@pytest.mark.parametrize("name", REFERENCE_OPTIMA)
def test_a_reference_round_is_proven(name, switches):
    assert_proven(read_document(REFERENCE / f"{name}.json"), REFERENCE_OPTIMA[name], 2e-3, switches=switches)


@pytest.mark.parametrize("name", OPTIMA_WITH_RULES)
def test_a_reference_round_with_drivers_and_riders_rules_is_proven(name):
    assert_proven(read_document(WITH_RULES / f"{name}.json"), OPTIMA_WITH_RULES[name], 2e-3)
