import math
from statistics import NormalDist

import pytest

from solver.dispatch.bookings import cancel_request
from solver.dispatch.clock import advance
from solver.errors import InputError
from solver.report import plan as plan_writing
from solver.report.risk import risk_report
from tests.solver.dispatch.logged import take_back
from tests.solver.dispatch.test_undo import report
from tests.solver.street import at, planned, ride, solved, street, van


def varying(round_, drive=0.25, day=0.0, stop=0.0):
    return round_.replace(travel=dict(round_.travel) | {"spread": {"drive": drive, "day": day, "stop": stop}})


def risks(plan):
    return {(stop.request, stop.kind): stop.late_risk for route in plan.routes for stop in route.stops}


def chance_over(mean, spread, minutes):
    return 1 - NormalDist(math.log(mean) - spread**2 / 2, spread).cdf(math.log(minutes))


@pytest.mark.parametrize(("drive", "day"), [(0.25, 0), (0, 0.25), (0.2, 0.15)])
def test_one_leg_is_late_as_its_lognormal_says(drive, day):
    round_, plan = solved(varying(street(ride("a", 20, 30, (0, 24))), drive, day))
    chance = pytest.approx(chance_over(20, 0.25, 24), abs=0.01)
    assert risks(plan) == {("a", "pickup"): chance, ("a", "dropoff"): 0}
    found = risk_report(round_, plan)
    assert [stop.late_risk for stop in found.routes[0].stops] == [chance, 0]
    assert [1 - plan.expected_on_time, 1 - found.expected_on_time, found.routes[0].max_late_risk] == [
        chance
    ] * 3


def test_service_varies_too():
    plan = solved(
        varying(street(ride("a", 0, 10, (0, 0), due=(0, 16)), policy={"service_min": 4}), 0, 0, 0.5)
    )[1]
    assert risks(plan)["a", "dropoff"] == pytest.approx(chance_over(4, 0.5, 6), abs=0.001)


def test_a_wait_or_a_break_absorbs_what_came_before():
    lunch = {"earliest": at(80), "latest": at(80), "duration_min": 20}
    rides = ride("a", 10, 20, (0, 10)), ride("b", 40, 20, (100, 124), due=(0, 200))
    plan = solved(varying(street(*rides, vehicles=[van(breaks=[lunch])])))[1]
    assert risks(plan)["b", "pickup"] == pytest.approx(chance_over(20, 0.25, 24), abs=0.001)


def test_a_promise_counts_and_a_soft_window_does_not():
    def risk(**fields):
        return risks(solved(varying(street(ride("a", 20, 30, (0, 21), soft=True, **fields))))[1])[
            "a", "pickup"
        ]

    assert (risk(), risk(promise=(0, 24))) == (0, pytest.approx(chance_over(20, 0.25, 24), abs=0.001))


def test_a_report_makes_a_time_certain_until_it_is_taken_back():
    day = planned(varying(street(ride("a", 20, 40, (0, 24), due=(0, 46)))))
    assert risks(advance(day, at(21)).plan) == risks(day.plan)
    reported = report(day, "a", "picked_up", 25)
    assert list(risks(reported.plan).values()) == [1, pytest.approx(chance_over(20, 0.25, 21), abs=0.001)]
    assert reported.plan.expected_on_time == 0
    assert risks(take_back(reported, "a", "picked_up").plan)["a", "pickup"] == risks(day.plan)["a", "pickup"]


def test_a_change_reckons_only_the_routes_that_it_touches(monkeypatch):
    rides = [ride(name, 20, 30, (0, 24), vehicle=f"van-{k}") for name, k in zip("abcd", "1112", strict=True)]
    day = cancel_request(planned(varying(street(*rides, vehicles=[van(2)]))), "a")
    reckoned, reckon = [], plan_writing.late_risks
    monkeypatch.setattr(
        plan_writing, "late_risks", lambda *x: reckoned.append(x[1].vehicle.name) or reckon(*x)
    )
    assert cancel_request(day, "b").plan.expected_on_time == pytest.approx(
        day.plan.expected_on_time, abs=0.01
    )
    assert reckoned == ["van-1"]


def test_without_a_spread_no_document_speaks_of_it():
    round_, plan = solved(street(ride("a", 20, 30, (0, 24))))
    text = "".join(each.model_dump_json() for each in (round_, plan, risk_report(round_, plan)))
    assert not any(name in text for name in ("spread", "late_risk", "expected_on_time"))


def test_a_spread_in_percent_is_refused():
    with pytest.raises(InputError, match=r"travel\.spread\.drive"):
        varying(street(), drive=25)
