"""Figures that must follow the transit database's definitions, whatever drivers and callers get wrong."""

import pytest
from sqlalchemy import update

from app.platform import columns
from app.reports.tables import OdometerRow, RecordRow
from tests.service.agency import CLINIC, HOME, MONDAY, Office, ok
from tests.service.dispatching import Desk, iso, minute, places
from tests.service.worked_day import measured_street
from tests.solver.street import at, ride, van

METER, BREAKS = "/vehicles/van-1/odometer", "/vehicles/van-1/breaks"
DISTANCES = "vehicle_km revenue_km deadhead_km break_km"
SOURCES = " ".join(f"{name}_source" for name in DISTANCES.split())


@pytest.fixture(autouse=True)
def after_the_day(monkeypatch):
    monkeypatch.setattr(columns, "now", lambda: at(3 * 1440))


def figures(desk, names):
    report = desk.get("/report")
    return pytest.approx([report[name] for name in names.split()], abs=1e-4)


def two_rides(api):
    rides = ride("a", 10, 20, (20, 30)), ride("b", 24, 30, (100, 130))
    lunch = {"earliest": at(40), "latest": at(50), "duration_min": 30}
    return Desk.planned(api, measured_street(*rides, vehicles=[van(breaks=[lunch])]))


def driven(api):
    """The plan has 5 km out, 5 with a, 2 to lunch and on, 3 with b, and 15 home."""
    desk = two_rides(api)
    for name, kind, time in (("a", "arrived", 16), ("a", "picked_up", 20), ("a", "dropped_off", 30)):
        desk.report(name, kind, time)
    desk.do("POST", BREAKS, {"time": iso(45)})
    for name, kind, time in (("b", "arrived", 97), ("b", "picked_up", 100), ("b", "dropped_off", 106)):
        desk.report(name, kind, time)
    return desk


def read(desk, **km_at):
    for time, km in km_at.items():
        desk.do("POST", METER, {"km": km, "time": iso(int(time.removeprefix("at")))})


def test_revenue_service_has_the_wait_at_a_first_pickup_and_not_the_drive_to_or_from_a_break(sqlite_api):
    assert figures(driven(sqlite_api), f"revenue_hours {DISTANCES}") == [(14 + 9) / 60, 30, 8, 20, 2]


def test_the_wait_for_a_no_show_is_revenue_time_even_where_nobody_else_rides(sqlite_api):
    desk = two_rides(sqlite_api)
    desk.report("a", "arrived", 20)
    desk.report("a", "no_show", 26)
    assert figures(desk, "revenue_hours revenue_km boardings missed_trips") == [0.1, 0, 0, 0]


@pytest.mark.parametrize(
    ("readings", "km", "sources"),
    [
        ({"at0": 100, "at140": 133}, [33, 11, 20, 2], "odometer mixed plan plan"),
        ({"at17": 105, "at107": 117}, [32, 10, 20, 2], "mixed mixed plan plan"),
        (
            {"at0": 100, "at17": 106, "at31": 112, "at98": 115, "at107": 119, "at140": 135},
            [35, 10, 22, 3],
            "odometer odometer odometer odometer",
        ),
        ({"at140": 133, "at145": 134}, [30, 8, 20, 2], "plan plan plan plan"),
        ({"at107": 117, "at140": 133}, [31, 8, 21, 2], "mixed plan mixed plan"),
        ({"at25": 108, "at140": 133}, [30, 8, 20, 2], "plan plan plan plan"),
    ],
    ids=["depot", "first and last stop", "everywhere", "twice at home", "twice at the end", "in mid-ride"],
)
def test_readings_measure_only_the_driving_between_them(sqlite_api, readings, km, sources):
    read(desk := driven(sqlite_api), **readings)
    assert figures(desk, f"{DISTANCES} {SOURCES} doubtful_odometers") == [*km, *sources.split(), 0]


def test_an_impossible_reading_is_refused_whichever_of_the_two_is_the_slip(sqlite_api):
    read(desk := driven(sqlite_api), at0=12_030)
    refused = desk.send("POST", METER, {"km": 120_340, "time": iso(140)})
    assert (places(refused), "108,310 km above the reading at 06:00" in refused.text) == (["km"], True)
    read(desk, at0=120_307, at140=120_340)
    assert places(desk.send("POST", METER, {"km": 12_030, "time": iso(0)})) == ["km"]
    assert figures(desk, "vehicle_km") == [33]


@pytest.mark.parametrize("slip", [400, 100, 108_410])
def test_a_doubtful_reading_is_not_counted_and_is_put_right_after_the_day(sqlite_api, slip):
    read(desk := driven(sqlite_api), at0=100, at140=133)
    with sqlite_api.database.write() as session:  # As a release stored it, unchecked.
        session.execute(update(OdometerRow).filter_by(km=133).values(km=slip))
    names = "vehicle_km vehicle_km_source doubtful_odometers"
    assert figures(desk, names) == [30, "plan", 1]
    [shown] = desk.get("/odometers")["items"]
    first, last = shown["readings"]
    doubt = {"since": first["time"], "until": last["time"], "km": slip - 100, "planned_km": 30}
    assert shown["doubts"] == [doubt]

    desk.do("POST", METER, last | {"km": 134})
    assert figures(desk, names) == [34, "odometer", 0]
    assert desk.do("DELETE", METER, params={"time": last["time"]})["items"] == [first]
    assert desk.send("DELETE", METER, params={"time": last["time"]}).status_code == 404
    assert figures(desk, names) == [30, "plan", 0]


def test_figures_stored_in_an_older_format_are_taken_again(sqlite_api):
    (desk := driven(sqlite_api)).get("/report")
    with sqlite_api.database.write() as session:
        assert session.execute(update(RecordRow).values(format_version=1, document="{}")).rowcount == 1
    assert figures(desk, "revenue_km") == [8]


def test_a_no_show_before_the_window_is_a_missed_trip_even_once_cleared_away(sqlite_api):
    desk = two_rides(sqlite_api)
    desk.report("b", "no_show", 90)
    assert figures(desk, "no_shows missed_trips") == [1, 1]
    desk.do("DELETE", "/requests/b", now=91)
    assert figures(desk, "no_shows missed_trips cancellations") == [1, 1, 0]


def test_a_break_that_overruns_is_ended_and_taken_up_again(sqlite_api):
    desk = two_rides(sqlite_api)
    desk.report("a", "picked_up", 20)
    desk.report("a", "dropped_off", 30)

    def after(**report):
        desk.do("POST", BREAKS, {"time": iso(45)} | report)
        run = desk.get("/vehicles/van-1/run")
        [pause] = run["breaks"]
        return [minute(pause["start_time"]), minute(pause["end_time"]), minute(run["stops"][2]["time"])]

    assert after() == [45, 75, 100]
    desk.solve(now=110)
    assert after(until=iso(115)) == [45, 115, 119]
    assert after()[:2] == [45, 75]


def test_repeats_of_a_refused_call_are_one_denial(api):
    desk = two_rides(api)

    def denials_after(*asks, now=0):
        assert not any(desk.ask(request, now).json()["accepted"] for request in asks)
        return desk.get("/report")["denials"]

    def crowd(name, window=(60, 70), to=9, **fields):
        return ride(name, 5, to, window, load=9, **fields)

    assert denials_after(*(crowd(f"try-{k}", rider_id="u-1") for k in range(20))) == 1
    assert denials_after(crowd("x", rider_id="u-2"), crowd("x", (65, 75), rider_id="u-1")) == 3
    assert denials_after(crowd("x"), crowd("y"), crowd("x", to=8)) == 5
    assert [denials_after(crowd("x", (t, t + 5), rider_id="u-3"), now=t) for t in (0, 9, 18)] == [6] * 3


@pytest.mark.parametrize("door", ["on-demand", "trips", "requests"])
def test_a_caller_who_gets_the_time_that_was_refused_was_denied_nothing(sqlite_api, door):
    office = Office(sqlite_api)
    office.solve(path := office.round())

    def denials_after(hour, load, door):
        window = {"earliest": f"{MONDAY}T{hour}:00", "latest": f"{MONDAY}T{hour}:15"}
        trip = {"rider_id": "u-1", "pickup": HOME | window, "dropoff": CLINIC, "load": load}
        bodies = {
            "on-demand": {"request": trip},
            "trips": trip | {"pickup": HOME, "pickup_time": f"{hour}:00"},
            "requests": trip | {"id": f"at-{hour}"},
        }
        ok(office.desk.post(f"{path}/{door}", json=bodies[door]))
        return ok(office.desk.get(f"{path}/report"))["denials"]

    assert [denials_after(10, 9, "trips"), denials_after(14, 1, door), denials_after(10, 1, door)] == [
        1,
        1,
        0,
    ]
