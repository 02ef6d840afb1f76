"""An office that books and changes trips by date. It has one van, with a lift and one wheelchair place."""

import pytest

from tests.service.agency import CLINIC, MONDAY, VAN, ok
from tests.service.calendar_office import CalendarOffice

FAR_AWAY = {"label": "Lakeside Hall", "lat": 41.98, "lon": -87.68}


class TripOffice(CalendarOffice):
    def __init__(self, api, monkeypatch):
        super().__init__(api, monkeypatch)
        self.template(vehicles=[VAN | {"count": 1}])
        self.calendar()
        self.rider(phone="(312) 555-0142")

    def ask(self, time="09:00", params=None, **fields):
        booking = {"rider_id": "u1", "date": MONDAY, "dropoff": CLINIC, "pickup_time": time} | fields
        return ok(self.desk.post("/v1/trips", json=booking, params=params))

    def book(self, time="09:00", **fields):
        """Returns the ids of its legs."""
        offer = self.ask(time, **fields)
        assert offer["accepted"], offer
        return [trip["id"] for trip in offer["trips"]]

    def fill_the_van(self, time, **fields):
        """For over half an hour from that time."""
        return self.book(time, rider_id="crowd", pickup=CLINIC, dropoff=FAR_AWAY, load=6, **fields)[0]

    def trip(self, trip_id):
        return ok(self.desk.get(f"/v1/trips/{trip_id}"))

    def trips(self, **filters):
        return self.items("/v1/trips", **filters)

    def states(self, trip_ids):
        return [self.trip(trip_id)["state"] for trip_id in trip_ids]

    def history(self, trip_id):
        return [item["kind"] for item in self.items(f"/v1/trips/{trip_id}/history")]

    def act(self, trip_id, action, params=None, **body):
        return ok(self.desk.post(f"/v1/trips/{trip_id}/{action}", json=body or None, params=params))

    def change(self, trip_id, params=None, **changes):
        return ok(self.desk.patch(f"/v1/trips/{trip_id}", json=changes, params=params))

    def undo(self, reply):
        return ok(self.desk.post(f"/v1/rounds/{reply['round_id']}/changes/{reply['change']}/undo"))

    def report(self, trip_id, kind, time, client=None):
        trip = self.trip(trip_id)
        path = f"/v1/rounds/{trip['round_id']}/requests/{trip['request_id']}/events"
        return (client or self.desk).post(path, json={"kind": kind, "time": f"{trip['date']}T{time}"})

    def counted(self, figure):
        return ok(self.desk.get("/v1/report", params={"from": "2077-02-27", "until": "2077-03-09"}))[figure]


def promise(trip):
    return tuple(trip[end] and trip[end][11:16] for end in ("promised_from", "promised_until"))


@pytest.fixture
def phones(sqlite_api, monkeypatch):
    return TripOffice(sqlite_api, monkeypatch)
