import random
from copy import deepcopy
from datetime import datetime, timedelta
from itertools import combinations

import pytest

from solver.dispatch.bookings import confirm
from solver.dispatch.vehicles import take_out_of_service
from solver.documents.round import Round
from tests.oracle import optimum, random_round
from tests.solver.street import (
    at,
    breaches,
    minute_of,
    planned,
    reasons,
    replanned,
    ride,
    solved,
    street,
    times,
    van,
    vehicles,
)


def test_a_promise_runs_from_five_minutes_before_to_ten_after_inside_the_window():
    requests = (
        ride("a", 20, 30),
        ride("b", 30, 35, (60, 66)),
        ride("c", 35, 40, (99, 99), soft=True),
        ride("d", 1, 2, load=9),
    )
    day = confirm(planned(street(*requests, vehicles=[van(seats=1)])))
    promises = {
        r.id: (minute_of(r.promised_from), minute_of(r.promised_until))
        for r in day.requests.values()
        if r.promised
    }
    pickup = times(day.plan)["a"][0]
    assert promises == {"a": (pickup - 5, pickup + 10), "b": (60, 66), "c": (99, 109)}
    assert confirm(day) is day


def test_a_promise_outweighs_any_number_of_other_riders():
    others = [ride(name, 30, 40, (30, 30), unserved_cost=1e6) for name in "bcd"]
    _, plan = solved(street(ride("a", 5, 6, promise=(28, 32), unserved_cost=0), *others))
    assert set(times(plan)) == {"a"}
    assert (plan.breaches, plan.status, plan.objective) == ([], "optimal", 3e6 + 12)


def test_the_fewest_promises_break_whatever_the_riders_cost():
    dear = ride("dear", 30, 40, (30, 30), promise=(30, 30), unserved_cost=1e5)
    cheap = [ride(name, 5, 6, (30, 30), promise=(30, 30), unserved_cost=1) for name in "ab"]
    _, plan = solved(street(dear, *cheap))
    assert breaches(plan) == {("promise", "dear")}
    assert (plan.status, plan.objective) == ("optimal", 1e5 + 12)


def test_a_rider_whose_promise_must_break_is_carried_late():
    round_, plan = solved(
        street(ride("a", 5, 6, (30, 35), promise=(30, 35)), ride("b", 30, 40, (30, 90), promise=(30, 35)))
    )
    assert times(plan) == {"a": (30, 31), "b": (55, 65)}
    assert breaches(plan) == {("promise", "b")}
    assert "20 min" in plan.breaches[0].detail
    assert (plan.status, plan.objective) == ("optimal", 80)
    assert solved(round_, previous=plan)[1].moves == []


def test_a_rider_whose_promise_must_break_can_be_carried_early():
    _, plan = solved(
        street(ride("a", 30, 40, (30, 35), promise=(30, 35)), ride("b", 5, 6, (0, 35), promise=(30, 35)))
    )
    assert times(plan) == {"a": (30, 40), "b": (5, 6)}
    assert breaches(plan) == {("promise", "b")}


def test_a_breakdown_moves_riders_at_once_and_lists_what_cannot_be_kept():
    requests = ride("a", 5, 6, (30, 35)), ride("b", 30, 40, (30, 35)), ride("c", 40, 35, (100, 110))
    day = confirm(planned(street(*requests, vehicles=[van(2)])))
    day = take_out_of_service(day, vehicles(day.plan)["b"])
    assert reasons(day.plan) == {"b": "pending"}
    assert breaches(day.plan) == {("promise", "b")}
    plan = replanned(day).plan
    assert len(plan.breaches) == len(plan.unserved) == 1
    assert "c" in times(plan)


def test_a_broken_down_van_delivers_those_on_board_and_nobody_else():
    day = planned(street(ride("a", 5, 30, (5, 5)), ride("b", 20, 30, (20, 60)), vehicles=[van(2)]))
    assert vehicles(day.plan) == {"a": "van-1", "b": "van-1"}
    plan = replanned(take_out_of_service(day, "van-1", now=at(10))).plan
    assert vehicles(plan) == {"a": "van-1", "b": "van-2"}
    assert times(plan) == {"a": (5, 30), "b": (30, 40)}
    assert plan.status == "optimal"


def fewest_broken_and_least_cost(document):
    """By brute force: waives ever more promises until the others can all be kept."""
    promised = [i for i, request in enumerate(document["requests"]) if request.get("promised_from")]
    for size in range(len(promised) + 1):
        costs = []
        for waived in combinations(promised, size):
            trial = deepcopy(document)
            for i in promised:
                unbound = {"promised_from": None, "promised_until": None}
                trial["requests"][i] |= unbound if i in waived else {"unserved_cost": 1e7}
            costs.append(optimum(trial))
        if min(costs) < 1e7:
            return size, min(costs)
    raise AssertionError("waiving every promise always leaves a plan")


@pytest.mark.parametrize("seed", range(25))
def test_promises_agree_with_brute_force(seed):
    document, rng = random_round(seed, requests=4), random.Random(seed)
    for request in document["requests"]:
        opens = datetime.fromisoformat(request["pickup"].get("earliest") or document["start"])
        opens = min(opens + timedelta(minutes=rng.randint(0, 6)), datetime.fromisoformat(document["end"]))
        request |= {
            "promised_from": opens.isoformat(),
            "promised_until": (opens + timedelta(minutes=3)).isoformat(),
        }
    _, plan = solved(Round.model_validate(document))
    broken, cost = fewest_broken_and_least_cost(document)
    assert (len(plan.breaches), plan.status) == (broken, "optimal")
    assert plan.objective == pytest.approx(cost, abs=2e-3)
