"""Drives that a call lacks, against a real osrm-routed."""

import pytest

from tests.osrm import corner
from tests.service.agency import ok
from tests.service.calendar_office import CalendarOffice


@pytest.mark.slow
def test_a_day_that_the_booking_itself_makes_gets_its_drives(make_api, town_roads, monkeypatch):
    agency = CalendarOffice(make_api("sqlite", osrm_url=town_roads), monkeypatch)
    agency.template(vehicles=[{"id": "van", "seats": 4, "start": corner(0, 0)}])
    agency.rider(), agency.calendar()
    agency.set_clock("2077-03-01T05:00")
    places = {"pickup": corner(3, 5), "dropoff": corner(9, 9)}
    booking = {"rider_id": "u1", "date": "2077-03-04", "pickup_time": "09:00"} | places

    assert ok(agency.desk.post("/v1/trips", json=booking))["accepted"]
