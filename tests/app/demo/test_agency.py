"""The demo's agency in the test's process, by a clock that the test moves."""

import re
from contextlib import closing
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
import time_machine

from app.demo import agency, past, running, town, traffic
from app.demo.visitors import Visitors
from app.platform.settings import Settings
from app.upgrade.schema import open_database
from solver.documents.zones import Zone
from tests.service.agency import ok
from tests.service.in_process import in_process


@pytest.mark.parametrize("zone", ["UTC", "Asia/Kathmandu", "Pacific/Kiritimati", "America/St_Johns"])
def test_it_is_a_busy_hour_in_the_town_whenever_the_demo_starts(zone):
    for minutes in range(0, 24 * 60, 25):
        now = datetime(2031, 3, 9, tzinfo=ZoneInfo(zone)) + timedelta(minutes=minutes)
        there = now.astimezone(Zone(agency.busy_zone(now)))
        assert 8 <= there.hour < 16
        if 9 <= now.hour < 15:
            assert abs(there.utcoffset() - now.utcoffset()) <= timedelta(minutes=30)


class Demo:
    def __init__(self, api, clock, monkeypatch):
        def client_of(_, key):
            client = api.client(key)
            client.event_hooks["response"] = [refuse]
            return client

        def refuse(reply):
            assert reply.is_success, reply.read()

        monkeypatch.setattr(traffic, "client_of", client_of)
        self.api, self.clock, self.traffic = api, clock, traffic.Traffic(api.settings, api.database, "")
        self.visitors = Visitors(api.database, self.traffic)
        self.visitors.admit_to(api.app)
        self.traffic.move()
        self.desk = api.client(re.search(r'"(mt_.+?)"', self.open("desk").text)[1])
        self.today = ok(self.desk.get("/v1/days"))["items"][0]
        self.path = f"/v1/rounds/{self.today['round_id']}"

    def open(self, page):
        return self.api.anonymous.get(f"{self.visitors.path}/{page}", follow_redirects=False)

    def wait(self, minutes, meanwhile=lambda: None):
        for _ in range(0, minutes, 2):
            self.clock.shift(120)
            meanwhile()
            self.traffic.move()

    def reported(self, vehicle):
        stops = ok(self.desk.get(f"{self.path}/vehicles/{vehicle}/run"))["stops"]
        return sum(stop["state"] == "reported" for stop in stops)


@pytest.fixture
def demo(tmp_path, monkeypatch):
    monkeypatch.setattr(past, "DAYS", 1)
    monkeypatch.setattr(past, "_HORIZON_DAYS", 0)
    settings = Settings(data_dir=tmp_path, database_url=None, broker_url=None)
    sunday_night = datetime(2031, 3, 9, 23, 58, tzinfo=UTC)
    with time_machine.travel(sunday_night.timestamp()) as clock, closing(open_database(settings)) as database:
        running.build(settings, database)
        with in_process(settings, database) as api:
            yield Demo(api, clock, monkeypatch)


@pytest.mark.slow
def test_a_visitor_follows_a_ride_books_cancels_and_takes_a_run_over(demo):
    desk = demo.desk
    assert ok(demo.api.anonymous.get("/dashboard/settings.json"))["demo"]
    mail = {"host": "smtp.example.org", "from_address": "rides@example.org"}
    assert desk.put("/v1/messages/senders", json={"email": mail}).status_code == 409
    assert ok(desk.get("/v1/places", params={"q": "310 Kilo"}))["items"][0]["label"].startswith("310 Kilo")
    yesterday = ok(desk.get("/v1/report", params={"from": "2031-03-08", "until": "2031-03-08"}))
    assert (yesterday["completed"] > 60, yesterday["unreported"]) == (True, 0)
    assert 0.8 < yesterday["on_time_share"] <= 1
    plan = ok(desk.get(f"/v1/rounds/{ok(desk.get('/v1/days/2031-03-08'))['round_id']}/schedule"))
    taken = {tuple(pause["reported"] for pause in route["breaks"]) for route in plan["routes"]}
    assert taken - {()} == {(True,)}

    link = demo.open("rider").headers["location"].partition("link=")[2]
    rider = demo.api.client(ok(demo.api.anonymous.post("/v1/rider-sign-in", json={"link": link}))["token"])
    ride = ok(rider.get("/v1/trips", params={"from": demo.today["date"], "state": "assigned"}))["items"][0]
    assert ride["dropoff"]["label"] == town.HOSPITAL.name

    # One van is on its way to a door whose trip is cancelled, and another ride is booked.
    before = ok(desk.get(f"{demo.path}/positions"))["items"]
    waiting = ok(desk.get("/v1/trips", params={"round_id": demo.today["round_id"], "state": "assigned"}))
    for trip in [trip for trip in waiting["items"] if trip["id"] != ride["id"]][:2]:
        ok(desk.post(f"/v1/trips/{trip['id']}/cancel"))
    wanted = {"rider_id": "rider-9", "dropoff": town.HOMES[200].place, "pickup_time": "now"}
    [booked] = ok(desk.post("/v1/trips", json=wanted))["trips"]
    demo.wait(4)
    after = ok(desk.get(f"{demo.path}/positions"))["items"]
    assert len(before) >= 2 and {each["lat"] for each in after} != {each["lat"] for each in before}

    phone = demo.api.client(demo.open("driver").headers["location"].partition("#")[2])
    vehicle = ok(phone.get("/v1/me"))["vehicle"]
    ok(phone.post(f"{demo.path}/vehicles/{vehicle}/odometer", json={"km": 28_000}))
    taken_over_at = demo.reported(vehicle)
    demo.wait(24, meanwhile=lambda: phone.get(f"{demo.path}/vehicles/{vehicle}/run"))
    assert demo.reported(vehicle) == taken_over_at

    demo.wait(70)
    assert demo.reported(vehicle) > taken_over_at
    assert [ok(desk.get(f"/v1/trips/{trip['id']}"))["state"] for trip in (ride, booked)] == ["done", "done"]
