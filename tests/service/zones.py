"""Synthetic zones around the tests' agency."""

import pytest

from tests.service.agency import CLINIC, MONDAY, ok
from tests.service.calendar_office import CalendarOffice

SUBURB = {"label": "Suburb", "lat": 41.88, "lon": -87.85}
FAR = {"label": "Out of town", "lat": 41.96, "lon": -87.76}
STATION = {"label": "Station", "lat": 41.85, "lon": -87.7}


def box(name, west, south, east, north):
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "id": name.lower(), "properties": {"name": name}, "geometry": geometry}


TOWN, WEST = box("Town", -87.8, 41.86, -87.74, 41.91), box("West", -87.9, 41.86, -87.82, 41.91)
STOPS = {
    "type": "Feature",
    "id": "stops",
    "properties": {"name": "Rail", "stops": ["Station", "Yard"]},
    "geometry": {"type": "MultiPoint", "coordinates": [[-87.7, 41.85], [-87.6, 41.85]]},
}


def area(*services, features=(TOWN,)):
    named = [{"name": f"Service {number}"} | service for number, service in enumerate(services, 1)]
    return {"type": "FeatureCollection", "features": list(features), "services": named}


class ZonedOffice(CalendarOffice):
    def __init__(self, api, monkeypatch):
        super().__init__(api, monkeypatch)
        self.calendar()
        self.rider()

    def zones(self, *services, **fields):
        return ok(self.desk.put("/v1/zones", json=area(*services, **fields)))

    def book(self, params=None, client=None, **fields):
        time = {} if "appointment_time" in fields else {"pickup_time": "09:00"}
        booking = {"rider_id": "u1", "date": MONDAY, "dropoff": CLINIC} | time | fields
        return ok((client or self.desk).post("/v1/trips", json=booking, params=params))

    def trip(self, **fields):
        """Books one, and returns its path."""
        offer = self.book(**fields)
        assert offer["accepted"], offer
        return f"/v1/trips/{offer['trips'][0]['id']}"


@pytest.fixture
def agency(request, make_api, monkeypatch):
    """On SQLite, unless the test is marked `ON_POSTGRES`."""
    return ZonedOffice(make_api(getattr(request, "param", "sqlite")), monkeypatch)


ON_POSTGRES = pytest.mark.parametrize(
    "agency", [pytest.param("postgres", marks=pytest.mark.slow)], indirect=True
)
