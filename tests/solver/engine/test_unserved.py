"""What is proven about the number served, against brute force."""

import pytest

from solver.documents.round import Round
from solver.engine.unserved import least_unserved
from solver.solve import solve
from tests.oracle import all_plans
from tests.oracle.cases import CASES, plain_case


def most_served(case):
    plans = all_plans(case.document, {(r.vehicle_type, frozenset(r.nodes)): r for r in case.routes}.values())
    return max(sum(len(route.nodes) // 2 for route in routes) for routes, _ in plans)


@pytest.mark.parametrize(("kind", "seed"), CASES[::3])
def test_no_plan_serves_more_than_a_bound_allows(kind, seed):
    case = kind(seed)
    assert least_unserved(case.problem, case.optimum) <= len(case.problem.trips) - most_served(case)


@pytest.mark.slow
def test_a_plan_says_how_many_can_be_served():
    shortfalls = 0
    for seed in range(40):
        case = plain_case(seed)
        plan, most = solve(Round.model_validate(case.document), threads=1), most_served(case)
        assert plan.most_served is None or most <= plan.most_served < len(case.problem.trips)
        shortfalls += plan.most_served == most
    assert shortfalls >= 5
