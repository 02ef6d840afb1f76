"""The referee must catch what it is trusted to catch."""

from copy import deepcopy

import pytest

from benchmarks.instances import read_document
from benchmarks.referee.rules import Rules
from benchmarks.referee.verdict import plan_faults
from solver.documents.round import Round
from solver.solve import solve
from tests.needs import ROOT

DOCUMENT = read_document(ROOT / "tests/data/reference/soft-6-0.json")


@pytest.fixture(scope="module")
def plan():
    return solve(Round.model_validate(DOCUMENT)).model_dump(mode="json")


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda plan: plan.update(objective=plan["objective"] - 1), "differs from the recomputed"),
        (lambda plan: plan.update(bound=plan["objective"] + 1), "lies above"),
        (lambda plan: plan.update(bound=None), "called optimal"),
        (lambda plan: plan["routes"].pop(), "unserved"),
        (lambda plan: plan["routes"].append(plan["routes"][0]), "served 2 times"),
        (lambda plan: plan["routes"][0]["stops"].pop(), "never dropped off"),
        (lambda plan: plan["routes"][0]["stops"].reverse(), "not on board"),
        (lambda plan: plan["routes"][0].update(end_time=plan["routes"][0]["start_time"]), "break a travel"),
    ],
)
def test_a_spoilt_plan_is_caught(plan, spoil, fault):
    spoilt = deepcopy(plan)
    spoil(spoilt)
    assert fault in " ".join(plan_faults(Rules(DOCUMENT), spoilt))


def test_a_false_claim_of_optimality_is_caught(plan):
    assert plan_faults(Rules(DOCUMENT), plan, plan["objective"]) == []
    assert "but the optimum is" in " ".join(plan_faults(Rules(DOCUMENT), plan, plan["objective"] - 1))
