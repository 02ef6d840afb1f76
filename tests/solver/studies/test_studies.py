"""Each study on a round whose answers can be worked out by hand."""

from typing import get_args

import pytest

from solver.errors import InputError
from solver.studies.settings import RISK_LEVELS, StudyName, StudySettings
from solver.studies.study import run_study
from tests.solver.street import at, ride, street, van

ONE_OR_THREE = {"booked": 1, "histogram": {1: 8, 3: 2}}


def pair(seats=4, load=ONE_OR_THREE):
    """Two parties that drive 40 minutes together, or 80 apart. Both come as three on 4% of days."""
    rides = (ride(name, 10, 20, (10, 12), load=load) for name in "ab")
    return street(*rides, vehicles=[van(2, seats)])


def clash():
    """One van does both in 70 minutes, if b waits 4 minutes too long. Two vans take 100."""
    rides = ride("a", 10, 20, (10, 10)), ride("b", 30, 40, (26, 26), soft=True)
    return street(*rides, vehicles=[van(2, start={"index": 5})])


def column(report, name):
    return [row[name] for row in report.rows]


def test_services_hold_seats_back_only_when_robust():
    """Flexible and robust comes back for the second party, 18 minutes late."""
    report = run_study("services", pair(), StudySettings(scenarios=100_000, car_seats=2))
    assert column(report, "vehicles") == [2, 1, 1, 2, 1]
    assert column(report, "travel_min") == [20, 10, 10, 20, 30]
    assert column(report, "depot_min") == [0, 30, 30, 60, 30]
    assert column(report, "service_rate") == pytest.approx([0.8, 0.98, 0.98, 1, 1], abs=0.003)
    assert report.rows[1]["service_rate"] == report.rows[2]["service_rate"], "the same draws"
    assert "1 vehicle, 50% fewer than ride-hailing's 2" in report.findings[0]
    assert report.proven


def with_rules():
    """van-2 drives 40 minutes and rests 10, for a party of two beside a wheelchair, out and back."""
    lunch = [{"earliest": at(20), "latest": at(25), "duration_min": 10}]
    cabin = {"layouts": [{"seats": 2, "wheelchairs": 1}], "breaks": lunch, "cost_per_duty_min": 1}
    party = {"load": 2, "wheelchairs": 1, "vehicle": "van-2"}
    out, back = (
        ride("out", 10, 20, (10, 10), **party),
        ride("back", 20, 10, (30, 30), return_of="out", **party),
    )
    return street(out, back, ride("later", 1, 2, will_call=True), vehicles=[van(2, 5, **cabin)])


@pytest.mark.parametrize("name", get_args(StudyName))
def test_every_study_keeps_the_drivers_and_riders_rules(name):
    report = run_study(name, with_rules(), StudySettings())
    assert "It leaves out 1 will-call." in report.assumptions
    shared = [row for row in report.rows if row.get("strategy") != "ride-hailing"]
    if name == "price-of-robustness":
        assert {(row["vehicles"], row["seats"], row["seats_smallest_fleet"]) for row in shared} == {(1, 5, 5)}
    else:
        assert {(row["cost"], row["service_rate"]) for row in shared} == {(40 + 50, 1)}


def test_services_are_late_only_when_flexible():
    report = run_study("services", clash(), StudySettings())
    assert column(report, "vehicles") == [2, 2, 1, 2, 1]
    assert column(report, "cost") == [20, 100, 74, 100, 74]
    assert column(report, "waiting_min") == [0, 0, 2, 0, 2]
    assert column(report, "total_min") == [20, 20, 34, 20, 34]
    assert any("Every load is certain" in finding for finding in report.findings)


def test_a_rider_with_an_appointment_waits_by_arriving_early():
    round_ = street(ride("a", 10, 20, due=(50, 60)), ride("anytime", 20, 21))
    assert run_study("services", round_, StudySettings()).rows[1]["waiting_min"] == 10 / 2


def test_a_hailed_car_takes_a_second_party_only_where_it_stands():
    rides = ride("a", 0, 10, (0, 5)), ride("b", 10, 20, (10, 15)), ride("c", 25, 30, (25, 30))
    report = run_study("services", street(*rides), StudySettings())
    assert report.rows[0]["vehicles"] == 2
    assert report.details["repositioning"] == [{"vehicles": 1, "empty_min": 5}]


def test_the_stress_test_ignores_the_stated_loads():
    report = run_study("services", pair(load=1), StudySettings(stress=True, scenarios=100_000))
    assert report.rows[0]["service_rate"] == pytest.approx(5 / 6, abs=0.003)
    assert any(
        "same 50 scenarios" in a
        for a in run_study("services", pair(), StudySettings(stress=True)).assumptions
    )


def test_flexibility_gains_once_the_right_request_is_drawn():
    report = run_study("flexibility", clash(), StudySettings(draws=4))
    rigid, half, full = report.rows[::5]
    assert (rigid["cost"], full["cost"], full["late_min"]) == (100, 74, 4)
    assert (half["cost_least"], half["cost_most"], half["draws"]) == (74, 100, 4)
    assert 74 < half["cost"] < 100
    for draw in range(1, 5):
        costs = [row["cost"] for row in report.details["draws"] if row["draw"] == draw]
        assert costs == sorted(costs, reverse=True)


def test_the_risk_level_parts_the_pair_below_their_risk():
    """By `tight` they overflow five seats on at most 20% of days."""
    report = run_study("risk-level", pair(seats=5), StudySettings())
    assert column(report, "violation_probability") == list(RISK_LEVELS)
    assert column(report, "vehicles") == [2] * 4 + [1] * 7
    assert column(report, "service_rate") == pytest.approx([1] * 4 + [0.98] * 7, abs=0.005)


def test_demand_models_disagree_on_who_may_share():
    load = {"booked": 1, "min": 1, "max": 3, "mean": 1.4}
    report = run_study("demand-models", pair(seats=5, load=load), StudySettings())
    vehicles = {row["paper_name"] or row["model"]: row["vehicles"] for row in report.rows}
    assert {name for name, count in vehicles.items() if count == 1} == {
        "D",
        "JIND",
        "tight_independent",
        "histogram",
    }
    assert set(vehicles.values()) == {1, 2}


def test_a_model_that_turns_parties_away_is_not_shown_as_a_saving():
    report = run_study("demand-models", pair(seats=3), StudySettings())
    bounded = next(row for row in report.rows if row["model"] == "bounded_support")
    assert (bounded["unserved"], bounded["service_rate"]) == (2, 0)
    assert any("do not compare like with like" in finding for finding in report.findings)


def test_the_price_of_robustness():
    """A party takes 1.4 + 2γ seats: 2.58 at ψ = 50%, 3.85 at 5% and 4.43 at 1%."""
    rows = run_study("price-of-robustness", pair(), StudySettings(risk_model="bounded_support")).rows
    names = "vehicles", "too_large", "seats", "seats_smallest_fleet"
    needs = {row["violation_probability"]: tuple(row[name] for name in names) for row in rows}
    assert [needs[psi] for psi in (None, 0.5, 0.05, 0.01)] == [
        (1, 0, 1, 2),
        (2, 0, 3, 6),
        (2, 0, 4, 8),
        (0, 2, 5, 9),
    ]
    assert all(row["proven"] for row in rows)


def test_a_spread_makes_certain_loads_uncertain():
    report = run_study("services", pair(load=2), StudySettings(spread=1))
    assert column(report, "vehicles") == [2, 1, 1, 2, 1]


def test_promises_do_not_bind_a_study():
    round_ = street(ride("a", 10, 20, (10, 60), promise=(40, 50)))
    report = run_study("services", round_, StudySettings())
    assert report.rows[1]["waiting_min"] == 0
    assert any("as if nothing had been promised" in line for line in report.assumptions)


@pytest.mark.parametrize(
    ("name", "round_", "settings", "cause"),
    [
        ("services", street(), StudySettings(), "at least one request"),
        ("risk-level", pair(), StudySettings(risk_model="deterministic"), "holds no seat back"),
        ("price-of-robustness", pair(load=9), StudySettings(), "no vehicle of this round can serve"),
    ],
)
def test_a_study_with_nothing_to_show_is_refused(name, round_, settings, cause):
    with pytest.raises(InputError, match=cause):
        run_study(name, round_, settings)
