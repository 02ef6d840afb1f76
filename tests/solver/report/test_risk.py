from datetime import UTC, datetime

import numpy as np
import pytest

from solver.documents.load import Load
from solver.documents.plan import Costs, Plan, PlannedStop, Route
from solver.documents.round import Round
from solver.errors import InputError
from solver.report.risk import risk_report
from solver.report.simulation import StatedDemand, StressDemand

NOW = datetime(2027, 3, 2, 6, tzinfo=UTC)
HERE = {"lat": 0, "lon": 0}
ONE_OR_THREE = {"booked": 1, "histogram": {1: 8, 3: 2}}


def round_of(names, risk):
    return Round.model_validate(
        {
            "start": NOW,
            "end": NOW.replace(hour=9),
            "vehicles": [{"id": "van", "seats": 4, "start": HERE}],
            "requests": [
                {"id": name, "pickup": HERE, "dropoff": HERE, "load": ONE_OR_THREE} for name in names
            ],
            "risk": risk,
        }
    )


def plan_of(order, **fields):
    """A capital letter boards, and a small one leaves."""
    visit = {"arrival": NOW, "time": NOW, "late_min": 0.5, "on_board": 0, "risk": 0}
    stops = [
        PlannedStop(request=x.upper(), kind="pickup" if x.isupper() else "dropoff", **visit) for x in order
    ]
    route = Route(vehicle="van-1", vehicle_type="van", start_time=NOW, end_time=NOW, km=0, stops=stops)
    costs = Costs(travel=0, lateness=0, vehicles=0, unserved=0)
    return Plan(
        status="feasible",
        objective=0,
        bound=None,
        gap=None,
        costs=costs,
        routes=[route],
        unserved=[],
        **fields,
    )


def test_the_promise_is_per_stop_and_a_route_runs_the_risk_again():
    report = risk_report(round_of("ABCDE", {"model": "histogram"}), plan_of("ABabCDcd"), scenarios=200_000)
    (route,) = report.routes
    assert report.max_risk == route.max_risk == pytest.approx(0.04)
    assert route.max_tight == pytest.approx(0.8 / 3)
    assert route.max_hoeffding == pytest.approx(np.exp(-2 * 0.3**2))
    assert route.overflow_probability == pytest.approx(1 - 0.96**2, abs=0.002)
    assert route.late_min == 4
    assert [(s.booked, s.held_back, s.free) for s in route.stops[:4]] == [
        (1, 2, 1),
        (2, 2, 0),
        (1, 2, 1),
        (0, 0, 4),
    ]
    assert [stop.left_behind for stop in route.stops[:3]] == pytest.approx([0, 0.04, 0], abs=0.002)
    assert report.service_rate == pytest.approx((4 - 0.08) / 5, abs=0.001)


def test_a_party_left_behind_takes_no_seat():
    (route,) = risk_report(round_of("ABC", {}), plan_of("ABaCbc"), scenarios=200_000).routes
    assert route.stops[3].left_behind == pytest.approx(0.8 * 0.2 * 0.2, abs=0.002)


def test_correlated_parties_overflow_together():
    report = risk_report(round_of("AB", {"model": "normal", "correlation": 1}), plan_of("ABab"))
    assert report.routes[0].overflow_probability == pytest.approx(0.2, abs=0.02)
    assert "correlation 1" in report.law


def test_a_no_show_does_not_count_against_the_service_rate():
    assert risk_report(round_of("AB", {}), plan_of("Aa", no_shows=["B"])).service_rate == 1


def test_an_empty_round_has_no_risk():
    report = risk_report(round_of("", {}), plan_of(""))
    assert (report.max_risk, report.service_rate) == (0, 1)


def test_the_seed_alone_settles_the_draws():
    round_, plan = round_of("AB", {}), plan_of("ABab")
    assert risk_report(round_, plan) == risk_report(round_of("BA", {}), plan)
    assert risk_report(round_, plan).service_rate != risk_report(round_, plan, seed=1).service_rate


def test_a_plan_of_another_round_is_refused():
    with pytest.raises(InputError, match=r"routes\[0\].stops\[1\].request: 'B' is not in the round"):
        risk_report(round_of("A", {}), plan_of("ABab"))


@pytest.mark.parametrize("variance", [None, 1.5, 0.3])
def test_draws_have_the_stated_range_mean_and_variance(variance):
    party = Load(booked=2, min=1, max=6, mean=2.3, variance=variance).party
    sizes = StatedDemand(400_000).sizes("r", party)
    assert (sizes.min(), sizes.max()) == (1, 6)
    assert (sizes.mean(), sizes.var()) == pytest.approx((2.3, party.variance), rel=0.02)


def test_the_stress_test_adds_minus_one_to_four():
    sizes = StressDemand(60_000).sizes("r", Load(booked=2).party)
    assert np.bincount(sizes) / 60_000 == pytest.approx([0, *[1 / 6] * 6], abs=0.01)
    assert StressDemand().sizes("r", Load(booked=0).party).min() == 0


def test_seats_fold_away_while_a_wheelchair_is_on_board():
    round_ = round_of("AB", {"model": "histogram"})
    van = dict(round_.vehicles[0]) | {"layouts": [{"seats": 2, "wheelchairs": 1}]}
    chair = {"id": "W", "pickup": HERE, "dropoff": HERE, "load": 0, "wheelchairs": 1}
    waiting = chair | {"id": "later", "will_call": True}
    round_ = round_.replace(vehicles=[van], requests=[*round_.requests, chair, waiting])
    report = risk_report(round_, plan_of("WAawBb"))
    stops = report.routes[0].stops
    assert [stop.booked + stop.held_back + stop.free for stop in stops] == [2, 2, 2, 4, 4, 4]
    assert [stops[1].risk, stops[4].risk] == pytest.approx([0.2, 0])
    assert [stops[1].left_behind, stops[4].left_behind] == pytest.approx([0.2, 0], abs=0.02)
    assert report.service_rate == pytest.approx(2.8 / 3, abs=0.01)
