"""The paper's 13 instances, and their flexible and robust versions, are proven at their known optima."""

import pytest

from benchmarks.instances import PAPER_INSTANCES
from benchmarks.referee.rules import Rules
from benchmarks.referee.verdict import plan_faults
from benchmarks.suites import paper_case
from solver.documents.round import Round
from solver.solve import solve
from tests.needs import public_data


@pytest.mark.parametrize("version", ["C", "TF15", "R", "TFR15"])
@pytest.mark.parametrize("name", PAPER_INSTANCES)
def test_it_is_proven(name, version):
    case = paper_case(public_data("cordeau").parent, name, version)
    plan = solve(Round.model_validate(case.document))
    assert plan_faults(Rules(case.document), plan.model_dump(mode="json"), case.optimum) == []
    assert plan.status == "optimal"
