"""No leg begins before the one before it has ended: the solver against brute force, and the two checkers."""

from copy import deepcopy
from datetime import datetime, timedelta

import pytest

from benchmarks.referee.rules import Rules
from benchmarks.referee.verdict import plan_faults
from benchmarks.synthetic import synthetic_round
from solver.check import check
from solver.documents.round import Round
from solver.solve import solve
from tests.oracle.cases import RULE_SEEDS
from tests.oracle.legs import optimum_in_order, round_with_legs
from tests.solver.street import ride, street, van
from tests.solver.test_exactness import assert_proven

PINNED = street(
    ride("out", 5, 30, (10, 10), vehicle="van-1"),
    ride("back", 30, 5, (20, 40), return_of="out", vehicle="van-2"),
    vehicles=[van(2)],
)


@pytest.mark.parametrize("seed", RULE_SEEDS)
def test_the_solver_agrees_with_brute_force(seed):
    document = round_with_legs(seed)
    assert_proven(document, optimum_in_order(document), 1.1e-3, threads=1 + seed % 2, seed=seed)


@pytest.mark.parametrize("method", ["bcp", "heuristic"])
def test_a_large_round_keeps_the_order_in_every_plan_and_repeats(method):
    document = with_hasty_returns(synthetic_round(40, seed=1, hours=4))
    round_, shown = Round.model_validate(document), []
    plan = solve(round_, work_limit=0.3, method=method, on_progress=shown.append)
    for each in (plan, shown[0].plan(), shown[-1].plan()):
        assert plan_faults(Rules(document), each.model_dump(mode="json")) == []
    assert plan.unserved == []
    assert solve(round_, work_limit=0.3, method=method).routes == plan.routes


def with_hasty_returns(document):
    """Each return opens as its trip out's pickup closes."""
    document = deepcopy(document)
    for out in list(document["requests"]):
        opens = datetime.fromisoformat(out["pickup"]["latest"])
        window = {"earliest": opens.isoformat(), "latest": (opens + timedelta(minutes=30)).isoformat()}
        home = {"lat": out["pickup"]["lat"], "lon": out["pickup"]["lon"]}
        back = {"id": f"{out['id']}-back", "pickup": out["dropoff"] | window, "dropoff": home}
        document["requests"].append(back | {"return_of": out["id"]})
    document["vehicles"][0]["count"] *= 3
    document["end"] = (datetime.fromisoformat(document["end"]) + timedelta(hours=2)).isoformat()
    return document


def test_both_checkers_reject_a_return_that_leaves_too_soon():
    plan = solve(PINNED, threads=1)
    assert plan.routes[1].stops[0].time == plan.routes[0].stops[1].time
    hasty = plan.routes[1]
    hasty.start_time, hasty.end_time = (t - timedelta(minutes=1) for t in (hasty.start_time, hasty.end_time))
    for stop in hasty.stops:
        stop.arrival = stop.time = stop.time - timedelta(minutes=1)
    assert [(found.rule, found.request) for found in check(PINNED, plan)] == [("order", "back")]
    faults = plan_faults(Rules(PINNED.model_dump(mode="json")), plan.model_dump(mode="json"))
    assert faults == ["back is picked up before out has been dropped off"]


def test_the_check_lets_a_return_without_times_wait():
    def route(vehicle, *requests):
        stops = [{"request": name, "kind": kind} for name in requests for kind in ("pickup", "dropoff")]
        return {"vehicle": vehicle, "stops": stops}

    assert check(PINNED, {"routes": [route("van-1", "out"), route("van-2", "back")]}) == []
    round_ = street(ride("out", 5, 6), ride("back", 6, 5, return_of="out"))
    assert [found.rule for found in check(round_, {"routes": [route("van-1", "back", "out")]})] == ["order"]
