"""Erasing a rider, by the clock and with the default settings. The people and addresses are made up."""

import random
import struct
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
import time_machine
from sqlalchemy import MetaData, select

from tests.osrm import corner
from tests.service.agency import CLINIC, MARKET, MONDAY, TUESDAY, VAN, WEDNESDAY, Office, ok
from tests.service.listening import listening

HOME = {"label": "77 Quince Row", "lat": 41.903456, "lon": -87.768912}
RECORD = {"name": "Zebulon Quill", "phone": "312-555-0177", "notes": "Mind the xylophone", "home": HOME}
SECRETS = {"zq-id", "zebulon", "quill", "555-0177", "5550177", "xylophone", "quince"}
RIDER = "/v1/riders/zq-id"


def moment(day, time):
    return datetime.fromisoformat(f"{day}T{time}").replace(tzinfo=ZoneInfo("America/Chicago"))


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(moment(MONDAY, "05:00").timestamp()) as traveller:
        yield traveller


def traces(api, home=HOME):
    """The tables that hold any of the secrets or the home's coordinates, as text or as binary numbers."""
    secrets = [text.encode() for text in (*SECRETS, str(home["lat"]))] + [
        struct.pack("d", home["lat"]).lower()
    ]
    tables = MetaData()
    with api.database.engine.connect() as connection:
        tables.reflect(connection)
        cells = [
            (t.name, cell)
            for t in tables.sorted_tables
            for row in connection.execute(select(t))
            for cell in row
        ]
    as_bytes = ((name, cell if isinstance(cell, bytes) else repr(cell).encode()) for name, cell in cells)
    return {name for name, cell in as_bytes if any(secret in cell.lower() for secret in secrets)}


def phone(office, path, time, rider_id="zq-id", **fields):
    """Books a trip by phone, with a key that has the reply kept. Returns its requests' ids."""
    trip = {"rider_id": rider_id, "dropoff": CLINIC, "pickup_time": time} | fields
    key = {"Idempotency-Key": f"{path} {rider_id} {time}"}
    offer = ok(office.desk.post(f"{path}/trips", json=trip, headers=key))
    assert offer["accepted"], offer
    return [request["id"] for request in offer["requests"]]


def planned(office, day, **fields):
    path = office.round(day, **{"vehicles": [VAN | {"count": 1}]} | fields)
    office.solve(path)
    return path


def stops(office, path, request=None):
    routes = ok(office.desk.get(f"{path}/schedule"))["routes"]
    return [stop for route in routes for stop in route["stops"] if request in (None, stop["request"])]


def drive(office, clock, path, request, kinds=("picked_up", "dropped_off")):
    """Reports each stop at its planned time."""
    for kind, stop in zip(kinds, stops(office, path, request), strict=False):
        clock.move_to(datetime.fromisoformat(stop["time"]).timestamp())
        ok(office.desk.post(f"{path}/requests/{request}/events", json={"kind": kind}))


def report(office, day):
    return ok(office.desk.get("/v1/report", params={"from": day, "until": day}))


def test_nothing_of_an_erased_rider_is_left_and_no_van_is_sent(office, clock):
    api, desk = office.api, office.desk
    with listening(api) as news:
        ok(desk.post("/v1/riders", json=RECORD | {"id": "zq-id"}, headers={"Idempotency-Key": "a"}))
        office.rider(), office.order(rider_id="zq-id", weekdays=["wed"], return_time="will_call")
        ok(desk.put("/v1/places", json=HOME))
        monday, tuesday = planned(office, MONDAY), planned(office, TUESDAY)
        wednesday = office.round(WEDNESDAY)
        [past], [made] = phone(office, monday, "08:00"), phone(office, tuesday, "07:00")
        coming = phone(office, tuesday, "10:00", return_time="15:00")
        [other] = phone(office, tuesday, "12:00", rider_id="u1")
        file = "id,rider_id,Client,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n"
        file += f"f,zq-id,ZEBULON QUILL,{HOME['lat']},{HOME['lon']},41.88,-87.75\n"
        choices = {"where": "Client=ZEBULON QUILL", "remember": True}
        ok(desk.post(f"{wednesday}/requests", content=file, params=choices, headers={"Idempotency-Key": "b"}))
        drive(office, clock, monday, past), drive(office, clock, tuesday, made)
        clock.move_to(moment(TUESDAY, "08:00").timestamp())
        news()
        ok(desk.post(f"{tuesday}/requests/{coming[0]}/events", json={"kind": "arrived"}))
        token, before = api.rider("zq-id"), report(office, MONDAY)
        versions = {path: api.status(path)["version"] for path in (monday, tuesday, wednesday)}
        assert len(traces(api)) >= 10 and before["revenue_km"] > 0

        assert desk.delete(RIDER).status_code == 204

        assert not [secret for secret in SECRETS if secret.encode() in api.stored_bytes().lower()]
        assert sorted(each for each in news() if each[2] != "u1") == sorted(
            ("pickup.cancelled", name, None) for name in (*coming, "order-o1", "return-o1", "f")
        )
    assert traces(api) == set()
    assert [list(office.requests(path)) for path in versions] == [[past], [made, other], []]
    assert all(api.status(path)["version"] > version for path, version in versions.items())
    assert not api.status(monday)["stale"]
    assert report(office, MONDAY) == before
    assert [report(office, TUESDAY)[name] for name in ("completed", "cancellations")] == [1, 2]
    assert (office.labels("quince"), office.labels("dialysis")) == ([], ["Dialysis Center"])
    assert (token.get(f"{RIDER}/pickups").status_code, desk.delete(RIDER).status_code) == (401, 404)

    office.solve(tuesday)
    assert {stop["request"] for stop in stops(office, tuesday)} == {made, other}
    drive(office, clock, tuesday, other)
    assert (report(office, TUESDAY)["completed"], traces(api)) == (2, set())


def test_a_call_that_is_sent_again_does_not_bring_the_rider_back(sqlite_office):
    office = sqlite_office

    def add(rider_id, **record):
        return office.desk.post(
            "/v1/riders", json=record | {"id": rider_id}, headers={"Idempotency-Key": rider_id}
        )

    ok(add("zq-id", **RECORD)), ok(add("u1", name="Mary Quill"))

    ok(office.desk.delete(RIDER))

    assert (add("zq-id", **RECORD).status_code, office.desk.get(RIDER).status_code) == (410, 404)
    assert add("u1", name="Mary Quill").headers["Idempotent-Replayed"] == "true"


def test_a_rider_on_board_is_erased_only_after_the_ride(sqlite_office, clock):
    office = sqlite_office
    office.rider("zq-id", **RECORD)
    path = planned(office, MONDAY)
    out, back = phone(office, path, "08:00", return_time="12:00")
    drive(office, clock, path, out, ["picked_up"])
    clock.shift(timedelta(hours=1))

    refused = office.desk.delete(RIDER)

    assert (refused.status_code, out in refused.text) == (409, True)
    assert (list(office.requests(path)), ok(office.desk.get(RIDER))["home"]) == ([out, back], HOME)
    ok(office.desk.post(f"{path}/requests/{out}/events", json={"kind": "dropped_off"}))
    ok(office.desk.delete(RIDER))
    assert (list(office.requests(path)), traces(office.api)) == ([out], set())
    run = ok(office.api.driver(path, "van-1").get(f"{path}/vehicles/van-1/run"))
    assert [(s["rider"], s["rider_id"], s["place"]["label"]) for s in run["stops"]] == [(None,) * 3] * 2


@pytest.mark.parametrize("cancelled_before", [False, True])
def test_a_van_on_its_way_to_the_door_turns_away_and_keeps_no_trace_of_it(
    sqlite_office, clock, cancelled_before
):
    office = sqlite_office
    office.rider("zq-id", **RECORD), office.rider()
    path = planned(office, MONDAY)
    [trip], [other] = phone(office, path, "08:00"), phone(office, path, "08:10", rider_id="u1")
    clock.move_to(datetime.fromisoformat(stops(office, path, trip)[0]["arrival"]).timestamp() - 60)
    if cancelled_before:
        ok(office.desk.delete(f"{path}/requests/{trip}"))

    ok(office.desk.delete(RIDER))

    assert (list(office.requests(path)), traces(office.api)) == ([other], set())
    drive(office, clock, path, other)
    assert report(office, MONDAY)["completed"] == 1


def test_on_roads_the_figures_stay_and_the_server_is_not_needed_again(
    make_api, town_roads, clock, monkeypatch
):
    office, home = Office(make_api(osrm_url=town_roads)), corner(2, 3)
    home = {"label": HOME["label"], "lat": round(home["lat"] + 0.000123, 6), "lon": home["lon"]}
    office.rider("zq-id", **RECORD | {"home": home}), office.rider(home=corner(4, 4))
    path = planned(office, MONDAY, vehicles=[{"id": "van", "seats": 4, "start": corner(0, 0)}])
    [trip] = phone(office, path, "08:00", dropoff=corner(9, 9))
    [other] = phone(office, path, "10:00", rider_id="u1", dropoff=corner(9, 9))
    drive(office, clock, path, trip)
    before = report(office, MONDAY)
    assert "road_blocks" in traces(office.api, home)
    monkeypatch.setattr("solver.travel.osrm.Osrm._client", None)

    ok(office.desk.delete(RIDER))

    assert (report(office, MONDAY), traces(office.api, home)) == (before, set())
    drive(office, clock, path, other)


def test_a_past_day_still_takes_its_paperwork(sqlite_office, clock):
    office = sqlite_office
    office.rider("zq-id", **RECORD), office.rider()
    path = planned(office, MONDAY)
    phone(office, path, "08:00"), phone(office, path, "08:05", rider_id="u1")
    clock.shift(timedelta(days=2))

    ok(office.desk.delete(RIDER))

    for stop in stops(office, path):
        event = {"kind": "picked_up" if stop["kind"] == "pickup" else "dropped_off", "time": stop["time"]}
        ok(office.desk.post(f"{path}/requests/{stop['request']}/events", json=event))
    assert (report(office, MONDAY)["completed"], traces(office.api)) == (2, set())


def test_what_other_riders_share_with_an_erased_one_stays(sqlite_office):
    office = sqlite_office
    office.rider("zq-id", **RECORD), office.rider("ZQ-ID", "Mary Quill", home=HOME)
    ok(office.desk.put("/v1/places", json=MARKET))
    with listening(office.api) as news:
        path = planned(office, MONDAY)
        [gone], [kept] = (phone(office, path, "08:00", rider_id=name) for name in ("zq-id", "ZQ-ID"))
        was = office.requests(path)[kept]

        ok(office.desk.delete(RIDER))

        assert sorted(news()) == [("pickup.cancelled", gone, None), ("pickup.promised", kept, "ZQ-ID")]
    assert office.requests(path) == {kept: was}
    assert (office.labels("quince"), office.labels("market")) == ([HOME["label"]], [MARKET["label"]])


def test_without_leave_to_cancel_a_rider_with_trips_to_come_stays(sqlite_office):
    office = sqlite_office
    office.rider("zq-id", **RECORD), office.rider()
    path = office.round()
    trips = phone(office, path, "08:00")

    def erase(rider, cancel_trips):
        return office.desk.delete(rider, params={"cancel_trips": cancel_trips}).status_code

    assert (erase(RIDER, False), list(office.requests(path))) == (409, trips)
    assert (erase("/v1/riders/u1", False), erase(RIDER, True), office.requests(path)) == (204, 204, {})


@pytest.mark.parametrize(("days_later", "trips_left"), [(0, 0), (5, 1)])
def test_a_rider_who_has_bookings_but_no_record_is_erased_too(sqlite_office, clock, days_later, trips_left):
    office, path = sqlite_office, sqlite_office.round()
    phone(office, path, "08:00", pickup=HOME)
    clock.shift(timedelta(days=days_later))

    assert [office.desk.delete(RIDER).status_code for _ in range(2)] == [204, 404]

    assert (len(office.requests(path)), traces(office.api)) == (trips_left, set())


def test_no_trip_that_is_booked_during_the_erasure_outlasts_it(make_api):
    office = Office(make_api("postgres"))
    office.rider("zq-id", **RECORD), office.order(rider_id="zq-id", weekdays=["wed"])
    paths = [office.round(MONDAY), office.round(TUESDAY)]
    trip = {"rider_id": "zq-id", "dropoff": CLINIC, "pickup_time": "08:00"}
    calls = [("POST", f"{path}/trips", trip) for path in paths * 8]
    calls[6:6] = [("DELETE", RIDER, None), ("POST", "/v1/templates/weekday/rounds", {"date": WEDNESDAY})]

    with ThreadPoolExecutor(5) as pool:
        statuses = list(
            pool.map(lambda call: office.desk.request(*call[:2], json=call[2]).status_code, calls)
        )

    assert statuses[6:8] == [204, 201] and max(statuses) < 500
    assert traces(office.api) == set()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_a_messy_day_runs_on_while_its_riders_are_erased_one_by_one(sqlite_office, clock, seed):
    office, desk, draw = sqlite_office, sqlite_office.desk, random.Random(seed)

    def place(label):
        return {"label": label, "lat": draw.uniform(41.86, 41.92), "lon": draw.uniform(-87.8, -87.72)}

    homes = {f"u{k}": place(f"{k} Oak St") for k in range(14)}
    for name, home in homes.items():
        out = f"{draw.choice([6, 7]):02}:{draw.randrange(20, 60)}"
        back = draw.choice([None, "will_call", f"09:{draw.randrange(10, 60)}"])
        office.rider(name, f"Rider {name}", home=home)
        office.order(name, rider_id=name, dropoff=place("Shop"), pickup_time=out, return_time=back)
    path = planned(office, MONDAY, vehicles=[VAN | {"count": 3}], replanning={"when_stale": True})
    ok(desk.post(f"{path}/confirm"))

    def waiting():
        return {stop["request"] for stop in stops(office, path) if stop["state"] == "planned"}

    for minute in range(0, 270, 5):
        now = moment(MONDAY, "06:00") + timedelta(minutes=minute)
        clock.move_to(now.timestamp())
        for stop in stops(office, path):
            if (
                stop["state"] != "reported"
                and datetime.fromisoformat(stop["time"]) < now
                and draw.random() < 0.8
            ):
                kind = "picked_up" if stop["kind"] == "pickup" else "dropped_off"
                event = {"kind": kind, "time": stop["time"]} if draw.random() < 0.7 else {"kind": kind}
                assert desk.post(f"{path}/requests/{stop['request']}/events", json=event).status_code < 500
        if minute == 70:
            ok(desk.post(f"{path}/vehicles/van-1/out-of-service", params={"lat": 41.89, "lon": -87.76}))
        if minute % 50 == 0:
            office.api.work()
        if len(homes) > 3 and draw.random() < 0.3:
            name, before = draw.choice(sorted(homes)), waiting()
            status = desk.delete(f"/v1/riders/{name}").status_code
            assert status in (204, 409)
            if status == 204:
                theirs = {f"order-{name}", f"return-{name}"}
                assert before - theirs <= {stop["request"] for stop in stops(office, path)}
                assert (theirs & waiting(), traces(office.api, homes.pop(name))) == (set(), set())

    assert len(homes) == 3
    clock.shift(timedelta(days=3))
    before = report(office, MONDAY)
    for name, home in homes.items():
        ok(desk.delete(f"/v1/riders/{name}"))
        assert (report(office, MONDAY), traces(office.api, home)) == (before, set())
    ok(desk.get(f"{path}/risk")), ok(desk.get(f"{path}/vehicles/van-2/run"))
