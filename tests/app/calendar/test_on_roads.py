"""The calendar with a road server, which one call may have to ask about many days."""

import pytest

from tests.osrm import corner
from tests.service.agency import MONDAY, TUESDAY, VAN, ok
from tests.service.calendar_office import WEEK, CalendarOffice


@pytest.mark.slow
def test_orders_riders_and_callers_reach_days_that_are_planned_on_roads(make_api, town_roads, monkeypatch):
    agency = CalendarOffice(make_api(osrm_url=town_roads), monkeypatch)
    agency.template(vehicles=[VAN | {"start": corner(0, 0)}])
    agency.calendar(horizon_days=5)
    agency.rider(home=corner(1, 1))

    def book(date):
        call = {"date": date, "rider_id": "u1", "dropoff": corner(6, 2), "pickup_time": "14:00"}
        return ok(agency.desk.post("/v1/trips", json=call))

    book(MONDAY), book(TUESDAY)
    agency.order(weekdays=[*WEEK], dropoff=corner(4, 6))
    ok(agency.desk.patch("/v1/riders/u1", json={"home": corner(2, 7)}))
    agency.template(vehicles=[VAN | {"start": corner(7, 7)}])
    agency.set_clock("2077-03-03T12:00")
    book("2077-03-08")  # Nothing has made that day yet.

    trips = agency.items("/v1/trips", rider_id="u1")
    assert {trip["pickup"]["lon"] for trip in trips} == {corner(2, 7)["lon"]}
    called = [trip for trip in trips if not trip["order_id"]]
    assert [trip["state"] for trip in called] == ["assigned"] * 3
    assert ok(agency.desk.get(f"{agency.path('2077-03-08')}/schedule"))["travel_source"] == "osrm"


@pytest.mark.slow
def test_a_taxi_for_a_denied_trip_is_priced_along_the_roads_too(make_api, town_roads, monkeypatch):
    agency = CalendarOffice(make_api(osrm_url=town_roads), monkeypatch)
    agency.template(vehicles=[VAN | {"start": corner(0, 0)}])
    agency.calendar(horizon_days=2)
    agency.rider(home=corner(1, 1))
    ok(agency.desk.put("/v1/providers", json={"providers": [{"name": "Cab", "per_km": 10}]}))
    call = {"date": MONDAY, "rider_id": "u1", "dropoff": corner(6, 1), "pickup_time": "14:00"}

    def fare(trip):
        return agency.items(f"/v1/trips/{trip}/quotes")[0]["fare"]

    denied = ok(agency.desk.post("/v1/trips", json=call | {"wheelchairs": 9}))["denied_trip"]
    of_denied = fare(denied)
    referred = ok(agency.desk.post(f"/v1/trips/{denied}/refer?override=true", json={"provider": "Cab"}))
    [booked] = ok(agency.desk.post("/v1/trips", json=call))["trips"]
    assert of_denied == referred["cost"] == fare(booked["id"])
