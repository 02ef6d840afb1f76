"""The limit on the chance of being late, in solves, offers, repairs and the check."""

import math
from statistics import NormalDist

import pytest

from solver.check import check
from solver.dispatch.bookings import confirm, edit_request, patched
from solver.dispatch.on_demand import on_demand
from solver.dispatch.settings import change_settings
from solver.documents.round import Round
from solver.errors import InputError
from solver.report.round import write_round
from solver.solve import solve
from tests.oracle import RULES, SEEDS, random_round
from tests.oracle.lateness import safe_optimum, with_limit
from tests.oracle.rounds import round_with_twins
from tests.solver.dispatch import test_messy_days as messy
from tests.solver.dispatch.logged import logged, undone
from tests.solver.dispatch.test_undo import report
from tests.solver.report.test_lateness import risks, varying
from tests.solver.street import (
    at,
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
from tests.solver.test_exactness import SETTINGS

LEG = math.expm1(NormalDist().inv_cdf(0.9) * 0.25 - 0.25**2 / 2)
FACTOR, BUFFER = 1 + LEG / 3, 30 * LEG * 2 / 3
"""1.11 and 6.7 minutes, by the formula of docs/researcher/risk.md."""


def limited(*requests, limit=0.1, **fields):
    return varying(street(*requests, **fields)).replace(risk={"late_probability": limit})


def tight_pair(**fields):
    """One van reaches b with two minutes to spare."""
    return ride("a", 10, 30, (30, 40), **fields), ride("b", 30, 35, (45, 52), **fields)


def flagged(plan):
    return {request for notice in plan.notices if notice.kind == "late_risk" for request in notice.requests}


def checked(day):
    assert check(Round.model_validate_json(write_round(day).model_dump_json()), day.plan) == []
    return day


@pytest.mark.parametrize(
    "seed", [pytest.param(s, marks=[pytest.mark.slow] * (k >= 20)) for k, s in enumerate(SEEDS)]
)
def test_the_solver_agrees_with_brute_force(seed):
    rules = [rule for rule in RULES if rule != "returns"] if seed % 4 else ()
    document = with_limit(seed, (round_with_twins if seed % 7 == 0 else random_round)(seed, rules=rules))
    (switches, _), best = SETTINGS[seed % len(SETTINGS)], safe_optimum(document)
    plan = solve(Round.model_validate(document), switches=switches, threads=1, seed=seed)
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(best, abs=1.1e-3))


def test_a_paid_van_leaves_by_the_formula_and_its_times_are_those_to_expect():
    plan = solved(limited(ride("a", 30, 40, (100, 104)), vehicles=[van(cost_per_duty_min=1)]))[1]
    leaves = 104 - BUFFER - FACTOR * 30
    assert minute_of(plan.routes[0].start_time) == pytest.approx(leaves, abs=0.01)
    assert (times(plan)["a"], plan.costs.duty) == ((100, 110), pytest.approx(150 - leaves))
    assert risks(plan)["a", "pickup"] == pytest.approx(0.1, abs=0.002)


def test_a_van_that_is_early_for_an_appointment_waits_before_the_pickup_and_not_with_the_rider():
    round_, plan = solved(limited(ride("a", 10, 20, (10, 20)), ride("b", 20, 30, due=(100, 130))))
    assert times(plan)["b"] == pytest.approx((100 - FACTOR * 10, 100), abs=0.02)
    assert max(risks(plan).values()) <= 0.1
    assert check(round_, plan) == []


def test_the_limit_takes_a_second_van_and_the_check_knows_it():
    round_, plan = solved(limited(*tight_pair(), vehicles=[van(2)]))
    assert (len(plan.routes), plan.status, flagged(plan)) == (2, "optimal", set())
    risky = solved(round_.replace(risk={}))[1]
    assert max(risks(plan).values()) <= 0.1 < max(risks(risky).values())
    orders = [
        {"vehicle": "van-1", "stops": [{"request": s.request, "kind": s.kind} for s in risky.routes[0].stops]}
    ]
    excuse = [{"kind": "late_risk", "requests": ["b"]}]
    for stated in (risky, {"routes": orders, "notices": excuse}):
        assert ("late_risk", "b") in [(found.rule, found.request) for found in check(round_, stated)]


def test_a_refusal_names_the_limit():
    assert list(reasons(solved(limited(*tight_pair()))[1]).values()) == ["late_risk"]


def test_a_trip_that_cannot_keep_the_limit_alone_is_served_and_flagged():
    plan = solved(limited(ride("far", 20, 30, (0, 21)), ride("long", 10, 40, (100, 110), due=(0, 131))))[1]
    assert (plan.unserved, flagged(plan), plan.status) == ([], {"far", "long"}, "optimal")


@pytest.mark.parametrize("window", [(30, 100), (30, 60), (0, 60)])
def test_a_promise_has_its_full_width_and_keeps_the_limit(window):
    rides = ride("a", 10, 40, (10, 20)), ride("b", 38, 30, window)
    day = checked(confirm(planned(limited(*rides))))
    promise = day.requests["b"]
    assert minute_of(promise.promised_until) - minute_of(promise.promised_from) >= 15
    again = replanned(day).plan
    assert (again.status, flagged(again), times(again)) == ("optimal", set(), times(day.plan))


def test_a_promise_for_an_appointment_hours_after_the_stop_before_it_is_no_wider():
    day = checked(confirm(planned(limited(ride("a", 10, 20, (10, 20)), ride("b", 25, 35, due=(190, 220))))))
    promise = day.requests["b"]
    assert minute_of(promise.promised_until) - minute_of(promise.promised_from) == pytest.approx(15)
    assert flagged(replanned(day).plan) == set()


@pytest.mark.parametrize("previous", [True, False])
def test_no_promise_is_broken_for_the_limit(previous):
    day = confirm(planned(varying(street(*tight_pair()))))
    plan = solved(
        write_round(day).replace(risk={"late_probability": 0.1}), previous=day.plan if previous else None
    )[1]
    assert (plan.unserved, plan.breaches, flagged(plan), plan.bound) == ([], [], {"b"}, None)


def test_a_caller_is_offered_a_time_that_keeps_the_limit():
    first, second = tight_pair()
    day = planned(limited(first))
    refusal = on_demand(day, second, now=at(-1))
    offered = minute_of(refusal.later_pickup_time)
    assert (refusal.reason, offered) == ("late_risk", math.ceil(30 + FACTOR * 20 + BUFFER - 7))
    booked = checked(on_demand(day, ride("b", 30, 35, (offered, offered + 7)), now=at(-1)))
    assert (flagged(booked.plan), max(risks(booked.plan).values()) <= 0.1) == (set(), True)


def test_an_edit_moves_a_rider_whom_it_puts_at_risk():
    day = planned(limited(tight_pair()[0], ride("b", 30, 35, (45, 80)), vehicles=[van(2)]))
    edited = checked(edit_request(day, patched(day.requests["b"], {"pickup": {"latest": at(52)}})))
    assert [len({*vehicles(each.plan).values()}) for each in (day, edited)] == [1, 2]


@pytest.mark.parametrize(("count", "at_risk"), [(2, set()), (1, {"b"})])
def test_setting_the_limit_moves_promised_riders_or_flags_them_and_can_be_undone(count, at_risk):
    day = confirm(planned(varying(street(*tight_pair(), vehicles=[van(count)]))))
    changed = checked(logged(change_settings)(day, {"risk": {"late_probability": 0.1}}))
    assert (len(changed.plan.routes), flagged(changed.plan), changed.plan.unserved) == (count, at_risk, [])
    back = checked(undone(changed, -1).day)
    assert (back.settings.risk.late_probability, times(back.plan)) == (None, times(day.plan))


def test_a_delay_flags_a_stop_and_a_solve_keeps_its_rider():
    day = checked(
        report(planned(limited(tight_pair()[0], ride("b", 30, 35, (45, 60)))), "a", "picked_up", 38)
    )
    again = checked(replanned(day))
    assert (flagged(day.plan), flagged(again.plan), again.plan.unserved) == ({"b"}, {"b"}, [])


def test_the_limit_needs_a_spread_and_another_method_than_arc():
    with pytest.raises(InputError, match=r"needs travel\.spread"):
        street().replace(risk={"late_probability": 0.1})
    with pytest.raises(InputError, match="late_probability"):
        solved(limited(*tight_pair()).with_risk_model("deterministic"), method="arc")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_a_messy_day_strands_nobody_under_the_limit(seed, monkeypatch):
    monkeypatch.setattr(messy, "street", limited)
    messy.test_no_booking_is_lost_and_no_rider_stranded(seed)
