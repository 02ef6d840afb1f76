import csv
import io
from datetime import datetime, timedelta

import openpyxl
import pytest
from sqlalchemy import select

from app.platform import columns
from app.reports import backlog
from app.reports import service as reports
from app.reports.tables import RecordRow, TallyRow
from app.runtime.sweeper import Sweeper
from app.trips.tables import TripRow
from tests.osrm import corner
from tests.service.agency import CLINIC, HOME, Office, ok
from tests.service.clients import wait_for
from tests.service.dispatching import Desk, iso, places
from tests.service.documents import at as local
from tests.service.documents import small_round
from tests.service.worked_day import FIGURES, HOURS, read_odometer, run_the_day
from tests.solver.street import at, ride, street, van

MARCH = {"from": "2027-03-01", "until": "2027-03-31"}


@pytest.fixture
def clock(monkeypatch):
    """Sets the clock to a minute of the street's round. It starts early enough for a rehearsal."""

    def set_to(minute):
        monkeypatch.setattr(columns, "now", lambda: at(minute))

    set_to(-2000)
    return set_to


@pytest.fixture
def taken(monkeypatch):
    """Grows each time that a Day is gone through."""
    days, record_day = [], reports.record_day
    monkeypatch.setattr(
        reports, "record_day", lambda day, *a, **k: days.append(day) or record_day(day, *a, **k)
    )
    return days


def some(report, names):
    return [report[name] for name in names.split()]


def two_rides(api):
    return Desk.planned(api, street(ride("a", 10, 20, (10, 20)), ride("b", 20, 30, (100, 110))))


def stored(api, *columns):
    with api.database.read() as session:
        return [tuple(row) for row in session.execute(select(*columns))]


def test_a_day_has_the_figures_that_were_worked_out_by_hand(api, clock):
    report = run_the_day(api).get("/report")

    assert api.viewer.get("/v1/report", params=MARCH).json() == report
    [day], hours = report.pop("by_day"), report.pop("by_hour")
    assert report == pytest.approx(FIGURES, abs=1e-4)
    assert day == report | {"date": "2027-03-02"}
    for name, values in HOURS.items():
        assert [hour[name] for hour in hours] == pytest.approx(values, abs=1e-4), name


def test_the_spreadsheets_hold_the_same_day_and_the_exports_keep_actual_times_apart(sqlite_api, clock):
    desk = run_the_day(sqlite_api)

    def rows(path, **params):
        text = sqlite_api.viewer.get(path, params=params).content.decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    reply = sqlite_api.viewer.get(f"{desk.path}/report.xlsx")
    totals, days, hours = openpyxl.load_workbook(io.BytesIO(reply.content)).worksheets
    _, *lines = totals.values
    assert reply.headers["Content-Disposition"] == 'attachment; filename="report-2027-03-02.xlsx"'
    assert {name: value for name, value, _ in lines} == pytest.approx(FIGURES, abs=1e-4)
    assert all(definition for *_, definition in lines)
    assert (days["A2"].value.isoformat()[:10], [cell.value for cell in hours["A"][1:]]) == (
        "2027-03-02",
        HOURS["hour"],
    )
    [day] = rows("/v1/report.csv", unit="mi", **MARCH)
    assert some(day, "date completed vehicle_mi vehicle_mi_source") == ["2027-03-02", "5", "42.2532", "mixed"]
    leading = ["on_time_share", "appointment_on_time_share", "van_cost", "cost_per_trip"]
    assert list(day)[1:5] == [line[0] for line in lines[:4]] == leading

    trips = {row["request"]: row for row in rows(f"{desk.path}/schedule.csv")}
    times = "pickup_planned_time pickup_actual_arrival pickup_actual_time"
    assert some(trips["a"], times) == [iso(10), iso(19), iso(21)]
    assert some(trips["f"], f"pickup_state {times} dropoff_actual_time") == ["assumed", iso(80), "", "", ""]
    assert some(trips["c"], "pickup_actual_arrival no_show_time") == [iso(40), iso(46)]
    stops = [row for row in rows(f"{desk.path}/manifests.csv") if row["request"] == "g"]
    assert [some(stop, "planned_time actual_time") for stop in stops] == [[iso(110)] * 2, [iso(115), ""]]
    features = [each["properties"] for each in desk.get("/routes.geojson")["features"]]
    assert [each["actual_time"] for each in features if each.get("request") == "g"] == [iso(110), None]


def test_a_stored_record_is_used_until_the_round_changes_or_time_passes(api, clock, taken):
    desk = two_rides(api)

    def figures():
        return [*some(desk.get("/report"), "completed unreported"), len(taken)]

    assert figures() == [0, 0, 0]
    clock(50)
    assert figures() == [0, 1, 1]
    clock(105)
    assert figures() == [0, 2, 2]
    clock(2000)
    assert figures() == figures() == [0, 2, 3]
    desk.report("a", "picked_up", 10)
    desk.report("a", "dropped_off", 20)
    assert figures() == figures() == [1, 1, 4]
    desk.do("DELETE", "/requests/a/events/dropped_off")
    assert figures() == [0, 2, 5]
    desk.solve(now=20)
    assert figures() == figures() == [0, 2, 6]


def test_a_round_that_was_rehearsed_is_recorded_again_when_it_is_over(sqlite_api, clock):
    desk = two_rides(sqlite_api)
    desk.report("a", "picked_up", 10)
    assert some(desk.get("/report"), "boardings unreported") == [1, 0]
    clock(2000)
    assert some(desk.get("/report"), "boardings unreported") == [1, 2]


def test_an_odometer_counts_once_it_has_been_read_after_the_last_stop(sqlite_api, clock):
    desk = two_rides(sqlite_api)
    desk.report("a", "picked_up", 10)
    desk.report("b", "dropped_off", 110)
    sources = []
    for km, minute in ((500, 0), (510, 50), (531.5, 140)):
        read_odometer(desk, km, minute)
        sources.append((report := desk.get("/report"))["vehicle_km_source"])
    assert (sources, report["vehicle_km"]) == (["plan", "plan", "odometer"], 31.5)


def test_the_sweeper_records_rounds_at_rest_and_passes_over_one_that_it_cannot(
    sqlite_api, clock, monkeypatch
):
    monkeypatch.setattr(backlog, "_LOOK_EVERY_S", 0)
    sweeper = Sweeper(sqlite_api.settings, sqlite_api.database)
    sound, broken = two_rides(sqlite_api), two_rides(sqlite_api)
    with sqlite_api.database.write() as session:
        session.connection().exec_driver_sql(
            "UPDATE plans SET document = '' WHERE round_id = ?", (broken.id,)
        )

    def recorded_at(minute):
        clock(minute)
        for _ in range(6):
            sweeper.sweep()
        return stored(sqlite_api, RecordRow.round_id)

    assert (recorded_at(50), recorded_at(2000)) == ([], [(sound.id,)])


def test_a_worker_that_starts_records_the_past_without_a_pause_and_the_api_leaves_that_to_it(
    sqlite_api, clock
):
    past = {(two_rides(sqlite_api).id,) for _ in range(3)}
    clock(2000)
    sqlite_api.app.state.sweeper.sweep()
    assert stored(sqlite_api, RecordRow.round_id) == []

    with Sweeper(sqlite_api.settings.model_copy(update={"sweep_s": 3600}), sqlite_api.database).running():
        wait_for(lambda: set(stored(sqlite_api, RecordRow.round_id)) == past)


def test_a_tally_holds_a_kind_and_an_hour_and_goes_with_its_round(api, clock):
    desk = two_rides(api)
    version = desk.get()["version"]
    for _ in range(2):
        assert not desk.ask(ride("zx81", 40, 0, (60, 61), private=True, max_ride_min=1)).json()["accepted"]
    assert desk.send("POST", "/denials", {"time": iso(130), "offered": True}).status_code == 204
    assert desk.get()["version"] == version
    desk.report("a", "no_show", 15)
    desk.do("DELETE", "/requests/a", now=16)

    tallies = [tally for tally in stored(api, TripRow.tally_kind, TripRow.tally_hour) if tally[0]]
    assert sorted(tallies) == [("denial", 8), ("denial_without_offer", 7), ("no_show", 6)]
    assert some(desk.get("/report"), "denials no_shows cancellations") == [2, 1, 0]
    api.dispatcher.delete(desk.path)
    assert stored(api, TripRow.id) == stored(api, RecordRow.round_id) == []


def test_a_move_a_refused_cancellation_and_a_refused_join_count_for_nothing(sqlite_api, clock):
    desk, other = two_rides(sqlite_api), Desk.planned(sqlite_api, street())
    desk.do("POST", "/requests/b/move", {"to_round": other.id})
    assert not desk.join("a", 9).json()["accepted"]
    desk.report("a", "picked_up", 10)
    assert [desk.send("DELETE", f"/requests/{name}").status_code for name in "ab"] == [409, 404]

    assert stored(sqlite_api, TallyRow.kind) == []


def test_notice_is_measured_by_the_clock_and_the_rounds_policy(sqlite_api, clock):
    rides = [ride(name, 10, 20, (100, 110)) for name in "ab"]
    round_ = street(*rides, policy={"late_cancel_min": 60}).model_dump(mode="json", exclude_none=True)
    desk, late = Desk(sqlite_api, sqlite_api.post(round_, solve=False)), []
    for name, minute in (("a", 40), ("b", 41)):
        clock(minute)
        ok(sqlite_api.dispatcher.delete(f"{desk.path}/requests/{name}"))
        late.append(desk.get("/report")["late_cancellations"])
    assert late == [0, 1]


def test_the_phone_and_standing_orders_are_counted_too(sqlite_api):
    office = Office(sqlite_api)
    office.rider()
    office.order(return_time="12:00")
    path = office.round()
    office.solve(path)
    call = {"rider_id": "u1", "pickup": HOME, "dropoff": CLINIC, "pickup_time": "15:30", "load": 9}
    for dry_run in (True, False):
        assert not ok(office.desk.post(f"{path}/trips", json=call, params={"dry_run": dry_run}))["accepted"]
    ok(office.desk.delete("/v1/standing-orders/o1", params={"cancel_trips": True}))

    report = ok(office.desk.get(f"{path}/report"))
    assert some(report, "denials cancellations late_cancellations booked") == [1, 2, 0, 0]
    assert [hour["hour"] for hour in report["by_hour"] if hour["denials"]] == [15]


def test_a_range_takes_rounds_by_their_own_date_and_finds_the_peak_across_them(api, clock):
    for desk in (two_rides(api), two_rides(api)):
        desk.report("a", "picked_up", 10)
        desk.report("a", "dropped_off", 20)
    for zone, start in (("Pacific/Kiritimati", "03-01T00:30"), ("Pacific/Pago_Pago", "03-31T23:30")):
        begins = datetime.fromisoformat(f"2027-{start}")
        hours = {"start": begins.isoformat(), "end": (begins + timedelta(hours=2)).isoformat()}
        api.post(small_round(0, timezone=zone, **hours), solve=False)

    def report(**dates):
        return ok(api.viewer.get("/v1/report", params=MARCH | dates))

    assert [some(day, "date rounds completed peak_vehicles") for day in report()["by_day"]] == [
        ["2027-03-01", 1, 0, 0],
        ["2027-03-02", 2, 2, 2],
        ["2027-03-31", 1, 0, 0],
    ]
    assert report(**{"from": "2027-03-02", "until": "2027-03-30"})["rounds"] == 2
    assert report(**{"from": "0001-01-01", "until": "9999-12-31"})["rounds"] == 4
    assert some(report(until="2027-03-01"), "completed on_time_share by_hour") == [0, None, []]
    assert places(api.viewer.get("/v1/report", params=MARCH | {"until": "2027-02-01"})) == ["until"]
    assert places(api.viewer.get("/v1/report", params={"from": "March"})) == ["from"]


@pytest.mark.slow
def test_a_round_on_roads_reports_without_asking_the_server_and_after_it_is_gone(make_api, town_roads, clock):
    api = make_api(osrm_url=town_roads)
    trip = {"id": "a", "pickup": corner(3, 5), "dropoff": corner(9, 9)}
    fleet = [van(start=corner(0, 0))]
    desk = Desk(api, api.solved(small_round(requests=[trip], vehicles=fleet)))
    for kind, minute in (("picked_up", 30), ("dropped_off", 45)):
        desk.do("POST", "/requests/a/events", {"kind": kind, "time": local(minute)})
    [route] = desk.get("/schedule")["routes"]
    assert desk.get("/report")["vehicle_km"] == pytest.approx(route["km"], abs=1e-3)

    clock(5000)
    report = Desk(make_api(emptied=False), desk.path).get("/report")
    assert some(report, "completed revenue_hours") == [1, 0.25]
    assert 0 < report["vehicle_km"] != pytest.approx(route["km"], abs=1e-3)


def test_every_grouping_counts_each_trip_once(api):
    path = two_rides(api).path
    for by in ("funder", "purpose", "rider", "driver", "vehicle"):
        groups = api.viewer.get(f"{path}/report", params={"by": by}).json()["groups"]
        assert sum(group["booked"] for group in groups) == 2, by
