"""One status and one stream for a whole day."""

import json
import threading

from app.calendar import status_routes
from tests.service.agency import CLINIC, HOME, MONDAY, ok
from tests.service.trip_office import TripOffice


def test_a_days_status_has_all_its_rounds_and_counts_their_trips(api, monkeypatch):
    office = TripOffice(api, monkeypatch)
    evening = office.round(name="evening", opens="20:30", closes="23:30")  # By UTC, it is on Tuesday.
    request = {"id": "r", "pickup": HOME | {"earliest": f"{MONDAY}T21:00"}, "dropoff": CLINIC}
    ok(office.desk.post(f"{evening}/requests", json=request))
    first, _, cancelled = office.fill_the_van("08:20"), office.book("09:30"), office.book("14:00")[0]
    office.act(cancelled, "cancel")
    office.set_clock(f"{MONDAY}T09:10")
    ok(office.report(first, "picked_up", "09:10"))

    status = ok(api.viewer.get(f"/v1/days/{MONDAY}/status"))

    assert status["rounds"] == [api.status(office.path(MONDAY)), api.status(evening)]
    counts = {state: count for state, count in status["trips"].items() if count}
    assert counts == {"booked": 1, "assigned": 1, "on_board": 1, "cancelled": 1}
    assert (status["late"], status["unserved"], status["vehicles_used"]) == (1, 0, 1)
    assert ok(api.viewer.get("/v1/days/2077-02-01/status"))["rounds"] == []


def test_its_stream_follows_a_solve_to_its_end(sqlite_api, monkeypatch):
    office, has_read, read = TripOffice(sqlite_api, monkeypatch), threading.Event(), status_routes._read
    ok(office.desk.post(f"{office.path(MONDAY)}/solve"))

    async def noted(*arguments):
        status = await read(*arguments)
        has_read.set()
        return status

    monkeypatch.setattr(status_routes, "_read", noted)
    worker = threading.Thread(target=lambda: has_read.wait() and sqlite_api.work())
    worker.start()

    reply = sqlite_api.viewer.get(f"/v1/days/{MONDAY}/status/stream?until_idle=true")

    worker.join()
    events = [json.loads(line[5:]) for line in reply.text.splitlines() if line.startswith("data:")]
    assert [event["rounds"][0]["state"] for event in (events[0], events[-1])] == ["queued", "solved"]
