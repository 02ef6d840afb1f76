from datetime import timedelta

import pytest
from sqlalchemy import func, select

from app.accounts import keys
from app.accounts.tables import DriverTokenRow
from app.driving.tables import PositionRow
from app.platform.columns import now
from app.platform.settings import load_settings
from app.reports.tables import OdometerRow
from app.rounds import rounds
from solver.errors import InputError
from tests.service.dispatching import Desk, iso, minute, places
from tests.solver.street import at, ride, street, van

LUNCH = [{"earliest": at(60), "latest": at(70), "duration_min": 30}]


class Cab:
    """The calls of van-1's driver. It takes a at 10 and b at 100; far-1 takes `other` at 10."""

    def __init__(self, api):
        a = ride("a", 10, 20, (10, 20), rider_id="u-1", wheelchairs=1, promise=(10, 15))
        requests = a, ride("b", 25, 5, (100, 130)), ride("other", 40, 35, (10, 11))
        fleet = [van(breaks=LUNCH, wheelchairs=1), van(start={"index": 40}) | {"id": "far"}]
        self.desk = Desk.planned(api, street(*requests, vehicles=fleet))
        self.own = f"{self.desk.path}/vehicles/van-1"
        self.phone = api.driver(self.desk.path, "van-1")

    def run(self):
        return self.phone.get(f"{self.own}/run").json()

    def report(self, request, kind, time, headers=None, **fields):
        body = {"kind": kind, "time": iso(time)} | fields
        return self.phone.post(f"{self.desk.path}/requests/{request}/events", json=body, headers=headers)

    def undo(self, request, kind, headers=None):
        return self.phone.delete(f"{self.desk.path}/requests/{request}/events/{kind}", headers=headers)

    def send(self, what, time, **fields):
        return self.phone.post(f"{self.own}/{what}", json={"time": iso(time)} | fields)


@pytest.fixture
def cab(sqlite_api):
    return Cab(sqlite_api)


def test_the_run_has_what_a_driver_needs_and_a_viewer_sees_no_names(cab, sqlite_api):
    record = {"name": "Test Rider", "phone": "555-0100", "notes": "Side door"}
    sqlite_api.dispatcher.post("/v1/riders", json=record | {"id": "u-1"})

    run = cab.run()

    assert [(stop["request"], stop["kind"], minute(stop["time"])) for stop in run["stops"]] == [
        ("a", "pickup", 10),
        ("a", "dropoff", 20),
        ("b", "pickup", 100),
        ("b", "dropoff", 120),
    ]
    first, [lunch] = run["stops"][0], run["breaks"]
    assert (first["rider"], first["wheelchairs"], minute(first["latest"])) == (record, 1, 15)
    assert (lunch["after"], minute(lunch["start_time"]), lunch["reported"]) == (2, 60, False)
    assert cab.desk.get("/vehicles/van-1/run")["stops"][0] == first | {"rider": None}
    assert sqlite_api.viewer.get(f"{cab.desk.path}/vehicles/van-9/run").status_code == 404


def test_a_driver_reports_a_ride_and_the_rider_learns_of_the_arrival(api):
    cab = Cab(api)
    pickup = cab.report("a", "arrived", 11).json()["pickup"]
    assert (pickup["state"], minute(pickup["arrived_at"])) == ("assigned", 11)
    assert cab.report("a", "picked_up", 13, party=2).json()["pickup"]["state"] == "on_board"

    first, second, *_ = cab.run()["stops"]

    assert (first["state"], minute(first["arrived_at"]), first["seats"]) == ("reported", 11, 2)
    assert (second["state"], minute(second["time"])) == ("planned", 23)
    assert [cab.undo("a", kind).status_code for kind in ("picked_up", "arrived")] == [200, 200]
    assert not cab.desk.get().get("events")
    cab.desk.plan()


def test_a_token_neither_changes_nor_learns_of_another_run(cab):
    cab.desk.report("other", "picked_up", 40)

    for call in (lambda name: cab.report(name, "dropped_off", 50), lambda name: cab.undo(name, "picked_up")):
        theirs, nobodys = call("other"), call("nobody")
        assert (theirs.status_code, theirs.json()["detail"]) == (404, nobodys.json()["detail"])
    assert places(cab.report("a", "picked_up", 12, vehicle="far-1")) == ["vehicle"]
    late = cab.report("a", "picked_up", 41)
    assert {breach["request"] for breach in late.json()["breaches"]} == {"a"}
    assert ('"other"' in late.text, "far-1" in late.text, late.json()["objective"]) == (False, False, None)


def test_an_early_no_show_stays_on_the_run_so_that_its_driver_can_take_it_back(cab):
    cab.report("a", "no_show", 9)
    run = cab.run()
    assert ([stop["request"] for stop in run["no_shows"]], len(run["stops"])) == (["a"], 2)
    assert cab.undo("a", "no_show").json()["pickup"]["vehicle"] == "van-1"


def test_a_tap_that_is_sent_again_does_not_overturn_what_came_after_it(cab):
    tap, undo = {"Idempotency-Key": "1"}, {"Idempotency-Key": "2"}
    cab.report("a", "picked_up", 12, tap)
    cab.undo("a", "picked_up", undo)
    assert (cab.report("a", "picked_up", 12, tap).status_code, cab.desk.get().get("events") or []) == (
        200,
        [],
    )
    cab.desk.report("a", "picked_up", 14)
    assert (cab.undo("a", "picked_up", undo).status_code, len(cab.desk.get()["events"])) == (200, 1)
    other = cab.desk.api.driver(cab.desk.path, "far-1")
    sent = other.post(f"{cab.desk.path}/requests/a/events", json={"kind": "picked_up"}, headers=tap)
    assert sent.status_code == 404


def test_a_break_is_reported_ended_and_taken_back(cab):
    def breaks():
        return [(minute(x["start_time"]), minute(x["end_time"]), x["reported"]) for x in cab.run()["breaks"]]

    planned = breaks()
    cab.send("breaks", 65)
    assert breaks() == [(65, 95, True)]
    cab.desk.solve(now=66)
    cab.send("breaks", 65, until=iso(99))
    assert (breaks(), minute(cab.run()["stops"][2]["time"])) == ([(65, 99, True)], 104)
    assert places(cab.send("breaks", 65, until=iso(64))) == ["until"]
    assert cab.phone.delete(f"{cab.own}/breaks", params={"time": iso(65)}).status_code == 200
    assert breaks() == planned == [(60, 90, False)]


def test_only_the_latest_position_is_kept_and_it_changes_no_plan(api):
    cab = Cab(api)
    cab.report("a", "picked_up", 12)
    version = cab.desk.get()["version"]
    cab.send("position", 10, lat=41.9, lon=-87.7)
    cab.send("position", 8, lat=41.8, lon=-87.7)

    [position] = cab.desk.get("/positions")["items"]

    assert (position["vehicle"], position["lat"], minute(position["time"])) == ("van-1", 41.9, 10)
    assert (position["age_s"] >= 120, cab.desk.get()["version"]) == (True, version)
    assert places(cab.send("position", 10, lat=91, lon=0)) == ["lat"]
    assert places(cab.send("position", 10**7, lat=0, lon=0)) == ["time"]
    assert cab.phone.delete(f"{cab.own}/position").status_code == 204
    assert cab.desk.get("/positions")["items"] == []


def test_an_odometer_never_runs_backwards_and_a_slip_can_be_corrected(api):
    cab = Cab(api)
    cab.send("odometer", 0, km=99_000)
    refused = cab.send("odometer", 130, km=9_950)
    assert (places(refused), "below the reading at 06:00, 99,000.0 km" in refused.text) == (["km"], True)
    cab.send("odometer", 0, km=9_900)
    assert [reading["km"] for reading in cab.send("odometer", 130, km=9_950).json()["items"]] == [
        9_900,
        9_950,
    ]


def test_a_token_ends_when_it_or_its_key_is_revoked(api):
    cab = Cab(api)
    second, other = (api.driver(cab.desk.path, vehicle) for vehicle in ("van-1", "far-1"))
    assert api.dispatcher.delete(f"{cab.own}/tokens").json() == {"revoked": 2}
    assert [phone.get("/v1/me").status_code for phone in (cab.phone, second, other)] == [401, 401, 200]
    with api.database.write() as session:
        keys.revoke_key(session, key_or_id=api.keys["dispatcher"])
    assert other.get("/v1/me").status_code == 401


def test_a_token_ends_two_hours_after_its_round(api):
    cab = Cab(api)
    for hours, status, left in ((1.9, 200, 1), (2.1, 401, 0)):
        with api.database.write() as session:
            row = rounds.lock_round(session, round_id=cab.desk.id)
            row.start, row.end = now() - timedelta(hours=5), now() - timedelta(hours=hours)
        assert cab.phone.get("/v1/me").status_code == status
        with api.database.write() as session:
            keys.erase_expired_tokens(session)
            assert session.scalar(select(func.count()).select_from(DriverTokenRow)) == left
    assert api.dispatcher.post(f"{cab.own}/tokens").status_code == 409


def test_erasing_the_round_erases_what_its_drivers_held_and_sent(api):
    cab = Cab(api)
    assert cab.send("odometer", 0, km=1).is_success and cab.send("position", 0, lat=1, lon=1).is_success
    api.dispatcher.delete(cab.desk.path)
    with api.database.read() as session:
        assert not any(session.scalar(select(table)) for table in (DriverTokenRow, OdometerRow, PositionRow))


def test_the_link_names_the_public_address(make_api, monkeypatch):
    cab = Cab(api := make_api(public_url="https://vans.invalid/rides/"))
    link = api.dispatcher.post(f"{cab.own}/tokens").json()
    assert (link["url"], minute(link["expires_at"])) == (
        f"https://vans.invalid/rides/driver/#{link['token']}",
        360,
    )
    monkeypatch.setenv("MICROTRANSIT_PUBLIC_URL", "vans.invalid")
    with pytest.raises(InputError, match=r"MICROTRANSIT_PUBLIC_URL.*must look like"):
        load_settings()
