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


def clock(minute):
    return f"2027-03-02T06:{minute:02}"


def two_rides(vehicle=None, first=None, second=None, policy=None):
    """A van takes a from house 1 to house 2 at 06:01, and b back at 06:30."""

    def ride(name, origin, destination, minute):
        pickup = {"index": origin, "earliest": clock(minute), "latest": clock(minute)}
        return {"id": name, "pickup": pickup, "dropoff": {"index": destination}}

    return {
        "start": clock(0),
        "end": clock(59),
        "vehicles": [{"id": "van", "count": 2, "seats": 1, "start": {"index": 0}} | (vehicle or {})],
        "requests": [ride("a", 1, 2, 1) | (first or {}), ride("b", 2, 1, 30) | (second or {})],
        "policy": {"service_min": 0} | (policy or {}),
        "travel": {"source": "matrix", "minutes": [[0, 1, 2], [1, 0, 1], [2, 1, 0]]},
    }


def plan_for_two_rides(breaks=(), minutes=(1, 2, 30, 31), objective=4):
    order = [("a", "pickup"), ("a", "dropoff"), ("b", "pickup"), ("b", "dropoff")]
    route = {
        "vehicle": "van-1",
        "vehicle_type": "van",
        "start_time": clock(0),
        "end_time": clock(minutes[-1] + 1),
        "stops": [
            {"request": name, "kind": kind, "time": clock(minute)}
            for (name, kind), minute in zip(order, minutes, strict=True)
        ],
        "breaks": [{"start_time": clock(begin), "end_time": clock(end)} for begin, end in breaks],
    }
    return {"status": "feasible", "objective": objective, "routes": [route], "unserved": []}


LUNCH = {"breaks": [{"earliest": clock(10), "latest": clock(15), "duration_min": 10}]}
STRETCH = {"max_work_min": 12, "break_min": 15}


@pytest.mark.parametrize(
    ("document", "plan", "fault"),
    [
        (two_rides(LUNCH), plan_for_two_rides([(10, 20)]), None),
        (two_rides(LUNCH), plan_for_two_rides(), "is not taken"),
        (two_rides(LUNCH), plan_for_two_rides([(10, 19)]), "is not taken"),
        (two_rides(LUNCH), plan_for_two_rides([(16, 26)]), "is not taken"),
        (two_rides(LUNCH), plan_for_two_rides([(10, 31)]), "break a travel"),
        (two_rides(LUNCH), plan_for_two_rides([(1, 2), (10, 20)]), "empties the vehicle"),
        (two_rides(LUNCH | STRETCH), plan_for_two_rides([(10, 25)]), None),
        (two_rides(STRETCH), plan_for_two_rides([(10, 24)]), "work"),
        (two_rides(STRETCH), plan_for_two_rides([(2, 19)]), "work"),
        (two_rides({"cost_per_duty_min": 2}), plan_for_two_rides(objective=68), None),
        (two_rides({"cost_per_duty_min": 2}), plan_for_two_rides([], (1, 2, 30, 35), 68), "cost more"),
        (two_rides(policy={"max_wait_min": 3}), plan_for_two_rides([], (1, 6, 30, 31)), "wait"),
        (two_rides(first={"vehicle": "van-2"}), plan_for_two_rides(), "pinned"),
        (two_rides(first={"needs": ["lift"]}), plan_for_two_rides(), "do not fit"),
    ],
)
def test_drivers_and_riders_rules_are_judged(document, plan, fault):
    faults = plan_faults(Rules(document), plan)
    assert fault in " ".join(faults) if fault else faults == []
