"""The calendar's days keep a limit on being late, in offers and in repairs, and a study prices each level."""

from datetime import datetime, timedelta

import pytest

from tests.service.agency import CLINIC, HOME, MARKET, MONDAY, VAN, faults, ok
from tests.service.trip_office import FAR_AWAY, TripOffice


@pytest.fixture
def office(sqlite_api, monkeypatch):
    return TripOffice(sqlite_api, monkeypatch)


def take_calls(office, **template):
    """Callers who cannot have their time take the later one that is offered."""
    office.template(**{"vehicles": [VAN | {"count": 3, "cost_per_duty_min": 0.5}]} | template)
    places, trips = [HOME, CLINIC, MARKET, FAR_AWAY], []
    for k in range(10):
        call = {"rider_id": f"r{k}", "pickup": places[k % 4], "dropoff": places[(k + 1 + k // 4) % 4]}
        offer = office.ask(f"09:{5 * k:02}", **call)
        if offer["later_time"]:
            offer = office.ask(offer["later_time"], exact="out", **call)
            assert offer["accepted"], offer
        trips += offer["trips"] if offer["accepted"] else []
    return trips


def risks(office):
    plan = ok(office.desk.get(f"{office.path(MONDAY)}/schedule"))
    flagged = {
        name for notice in plan["notices"] if notice["kind"] == "late_risk" for name in notice["requests"]
    }
    stops = (stop for route in plan["routes"] for stop in route["stops"])
    return [stop["late_risk"] for stop in stops if stop["request"] not in flagged], flagged


@pytest.mark.slow
def test_offers_and_repairs_keep_the_limit_with_promises_of_full_width(office):
    trips = take_calls(office)
    ends = ([datetime.fromisoformat(t[f"promised_{end}"]) for end in ("from", "until")] for t in trips)
    assert {until - since for since, until in ends} == {timedelta(minutes=15)}
    chances, flagged = risks(office)
    assert (len(trips) >= 8, max(chances) <= 0.115, flagged) == (True, True, set())

    ok(office.desk.post(f"{office.path(MONDAY)}/vehicles/van-3/out-of-service"))
    assert max(risks(office)[0]) <= 0.115


@pytest.mark.slow
def test_a_kind_of_day_may_have_no_limit(office):
    take_calls(office, risk={"late_probability": 1})
    assert max(risks(office)[0]) > 0.2


@pytest.mark.slow
def test_a_study_prices_each_level_and_changes_no_day(office):
    asked = {"template": "weekday", "date": MONDAY}
    assert faults(office.desk.post("/v1/studies/punctuality", json=asked))[0].startswith("date: has no trips")
    trips = take_calls(office)
    study = ok(office.desk.post("/v1/studies/punctuality", json=asked))
    office.api.study()

    findings = ok(office.desk.get(f"/v1/studies/punctuality/{study['id']}"))["findings"]
    loose, *limited = findings["levels"]
    assert findings["trips"] >= len(trips)
    assert [level["late_probability"] for level in limited] == [0.2, 0.1, 0.05, 0.02]
    assert all(level["worst_late_risk"] <= level["late_probability"] + 0.015 for level in limited)
    assert loose["expected_on_time"] < limited[-1]["expected_on_time"]
    assert ok(office.desk.get(office.path(MONDAY)))["risk"]["late_probability"] == 0.1
