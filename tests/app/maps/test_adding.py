"""A map is added, replaced and removed under a working service, with the real OSRM."""

import json

import pytest

from app.maps.store import MapProgress, MapStore
from app.platform.columns import now
from tests.app.maps.towns import towns_map
from tests.osrm import ISLAND, corner
from tests.service.agency import MONDAY, TUESDAY, VAN, faults, ok
from tests.service.calendar_office import CalendarOffice
from tests.service.clients import wait_for
from tests.service.documents import booking, small_round
from tests.service.running import run_command


def settled(api):
    def status():
        status = ok(api.viewer.get("/v1/map"))
        return (status["adding"] or {}).get("state") != "preparing" and status

    return wait_for(status)


def added(api, data):
    reply = api.dispatcher.put("/v1/map", content=data, params={"name": "towns.osm.pbf"})
    assert reply.status_code == 202, reply.text
    return settled(api)


def town_round():
    vehicles = [{"id": "van", "seats": 4, "start": corner(0, 1)}]
    return small_round(requests=[booking(1, pickup=corner(0, 0), dropoff=corner(2, 2))], vehicles=vehicles)


@pytest.fixture
def api(make_api, tmp_path):
    return make_api(data_dir=tmp_path / "data")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"<!doctype html>", "is not an OpenStreetMap"),
        (b"PK\3\4<osm ", "is not an OpenStreetMap"),
    ],
)
def test_what_is_no_map_is_refused_at_once(api, data, cause):
    [fault] = faults(api.dispatcher.put("/v1/map", content=data))

    assert fault.startswith(f"map.osm.pbf: {cause}")
    assert [settled(api)[name] for name in ("map", "adding", "roads")] == [None, None, "none"]
    assert api.rider_app.get("/v1/map/tiles/0/0/0").status_code == 204


def test_a_file_past_the_limit_is_refused(api, monkeypatch):
    monkeypatch.setattr("solver.limits.MAX_MAP_BYTES", 2**20)

    assert "at most 1 MB" in faults(api.dispatcher.put("/v1/map", content=iter([bytes(2**20 + 1)])))[0]


def test_only_one_changes_the_map_at_a_time(api, tmp_path):
    lock = MapStore(api.settings).lock(wait_s=0)
    try:
        reply = api.dispatcher.put("/v1/map", content=towns_map(tmp_path / "a.osm.pbf").read_bytes())
    finally:
        lock.release()

    assert (reply.status_code, reply.json()["detail"]) == (
        409,
        "Another map is being prepared. Wait until it is done.",
    )


def test_a_preparation_whose_process_has_died_is_told_as_failed(api):
    store = MapStore(api.settings)
    lock = store.lock()
    store.note(MapProgress(name="a.osm.pbf", size_bytes=1, added_at=now(), added_by="somebody", steps=4))
    assert ok(api.viewer.get("/v1/map"))["adding"]["state"] == "preparing"

    lock.release()

    assert settled(api)["adding"]["error"].startswith("It was cut short")


@pytest.mark.slow
def test_days_outlast_bad_maps_a_new_map_and_its_removal(api, tmp_path, monkeypatch, make_api):
    agency = CalendarOffice(api, monkeypatch)
    agency.template(vehicles=[VAN | {"start": corner(0, 0)}])
    agency.calendar()
    agency.rider(home=corner(1, 1))
    data = towns_map(tmp_path / "a.osm.pbf").read_bytes()

    def book(date, to, time="14:00"):
        call = {"date": date, "rider_id": "u1", "dropoff": to, "pickup_time": time}
        return agency.desk.post("/v1/trips", json=call)

    def schedule(date):
        return ok(agency.desk.get(f"{agency.path(date)}/schedule"))

    first = added(api, data)
    assert (first["adding"], first["roads"], first["map"]["addresses"]) == (None, "map", 10)
    assert agency.labels("12 n elm") == ["12 North Elm Street, Oakton"]
    assert ok(api.rider("u1").get("/v1/map/tiles/12/1049/1521"))["paths"]["street"]
    ok(book(MONDAY, corner(15, 15)))
    assert "off the map" in book(MONDAY, ISLAND, "08:00").text
    monday = schedule(MONDAY)
    assert monday["travel_source"] == "osrm"

    agency.template("far", vehicles=[VAN | {"start": {"lat": 47.1, "lon": 9.5}}])
    agency.order(weekdays=["fri"], dropoff=ISLAND | {"lat": 41.5})
    missed = added(api, data)["adding"]["error"]
    assert "near the depot of the template 'far'" in missed and "the standing order 'o1'" in missed
    ok(agency.desk.delete("/v1/templates/far"))
    ok(agency.desk.delete("/v1/standing-orders/o1"))
    small = towns_map(tmp_path / "small.osm.pbf", side=6).read_bytes()
    for bad, cause in ((data[:-20], "is damaged or cut short"), (small, "no road near the drop-off of trip")):
        status = added(api, bad)
        assert cause in status["adding"]["error"]
        assert status["map"] == first["map"]

    faster = added(api, towns_map(tmp_path / "b.osm.bz2", road="primary").read_bytes())
    assert faster["adding"] is None and faster["map"] != first["map"]
    # Another process, which has nothing in memory, changes the day.
    agency.desk = make_api(data_dir=api.settings.data_dir, emptied=False).dispatcher
    extra = ok(book(MONDAY, corner(3, 9), "08:00"))
    ok(agency.desk.post(f"/v1/trips/{extra['trips'][0]['id']}/cancel"))
    assert schedule(MONDAY)["routes"] == monday["routes"]
    ok(book(TUESDAY, corner(15, 15)))
    # It is the same trip at the same time.
    assert schedule(TUESDAY)["routes"][0]["end_time"][11:] < monday["routes"][0]["end_time"][11:]

    ok(agency.desk.delete("/v1/map"))
    assert schedule(MONDAY)["travel_source"] == "estimate"
    assert ok(book(MONDAY, corner(3, 9), "08:00"))["trips"][0]["state"] == "assigned"
    assert list(MapStore(api.settings).folder.glob("map-*")) == []


@pytest.mark.slow
def test_the_commands_use_the_map(tmp_path):
    def run(*arguments):
        return run_command(*map(str, arguments), data_dir=tmp_path / "data", solver_threads=1)

    round_file, plan_file, bookings = (
        tmp_path / name for name in ("round.json", "plan.json", "bookings.csv")
    )
    round_file.write_text(json.dumps(town_round() | {"requests": []}))
    bookings.write_text("id,pickup_address,dropoff_address,pickup_time\nr1,12 N Elm St,Corner Market,07:00\n")

    assert "OpenStreetMap contributors" in run("map", "add", towns_map(tmp_path / "towns.osm")).stdout
    imported = run("import", bookings, "--into", round_file)
    assert "OpenStreetMap" in imported.stderr
    round_file.write_text(imported.stdout)
    plan_file.write_text(run("solve", round_file, "--json").stdout)

    assert json.loads(imported.stdout)["requests"][0]["dropoff"]["lon"] == corner(1, 4)["lon"]
    assert json.loads(plan_file.read_text())["travel_source"] == "osrm"
    assert run("check", round_file, plan_file).returncode == 0
