"""The day with a real server and a real worker."""

import json

import pytest

from app.accounts import keys
from tests.service.dispatching import Desk
from tests.service.documents import at, booking, hard_round, small_round

pytestmark = pytest.mark.slow


def events(reply):
    """The name and the data of each server-sent event, as it comes."""
    lines = (line.partition(": ")[2] for line in reply.iter_lines() if line and not line.startswith(":"))
    return ((name, json.loads(data)) for name, data in zip(lines, lines, strict=True))


def test_a_rider_accepted_during_a_solve_is_in_its_plan(production):
    desk = Desk(production, production.post(hard_round(40), time_limit_s=30))
    production.wait(desk.path, lambda status: status["has_plan"])
    production.dispatcher.post(f"{desk.path}/solve", params={"time_limit_s": 2, "now": at(0)})
    production.wait(desk.path, lambda status: status["state"] == "solving")

    order = {"request": booking(99), "now": at(0)}
    promised = production.rider_app.post(f"{desk.path}/on-demand", json=order).json()["pickup"]

    status, pickup = production.ended(desk.path), desk.pickup("r99")
    assert (status["state"], status["stale"], pickup["state"]) == ("solved", False, "assigned")
    assert promised["promised_from"] <= pickup["pickup_time"] <= promised["promised_until"]
    assert desk.plan().breaches == []


def test_the_stream_follows_a_round_from_its_draft_to_its_erasure(production):
    path = production.post(small_round(), solve=False)

    with production.viewer.stream("GET", f"{path}/status/stream") as reply:
        stream = events(reply)
        assert reply.headers["Content-Type"].startswith("text/event-stream")
        assert next(stream) == ("status", production.status(path))
        production.dispatcher.post(f"{path}/solve")
        assert next(status for _, status in stream if status["state"] == "solved")["served"] == 3
        production.dispatcher.delete(f"{path}/requests/r1")
        assert next(stream)[1]["stale"]
        production.dispatcher.delete(path)
        assert list(stream) == [("erased", {})]


def test_a_stream_can_end_with_the_solve(production):
    path = production.post(small_round())

    reply = production.viewer.get(f"{path}/status/stream", params={"until_idle": True})

    assert list(events(reply))[-1] == ("status", production.status(path))
    assert production.status(path)["state"] == "solved"
    assert production.viewer.get("/v1/rounds/nowhere/status/stream").status_code == 404


def test_a_stream_tells_a_revoked_key_nothing_more(production):
    path = production.post(small_round(), solve=False)
    with production.database.write() as session:
        key = keys.create_key(session, role="viewer")

    with production.client(key).stream("GET", f"{path}/status/stream") as reply:
        stream = events(reply)
        next(stream)
        with production.database.write() as session:
            keys.revoke_key(session, key_or_id=key)
        production.dispatcher.delete(f"{path}/requests/r1")
        assert list(stream) == []
