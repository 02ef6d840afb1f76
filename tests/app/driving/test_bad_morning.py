"""An ordinary bad morning, over HTTP."""

import csv
from types import SimpleNamespace
from unittest.mock import ANY

import pytest

from app.rounds import clock as service_clock
from app.rounds import pickups, rounds
from app.rounds.days import Days
from app.runtime import sweeper
from app.runtime.sweeper import Sweeper
from solver.documents.round import Round
from solver.report.round import write_round
from tests.service.dispatching import Desk, document, iso, minute, places
from tests.service.documents import small_round
from tests.service.replay import assert_log_gives_day
from tests.solver.street import at, breaches, ride, street, times, van, vehicles
from worker.attempt import Attempt


@pytest.fixture
def clock(monkeypatch):
    """Sets the service's clock to a minute of the street's round."""

    def set_to(minutes):
        monkeypatch.setattr(service_clock, "columns", SimpleNamespace(now=lambda: at(minutes)))
        monkeypatch.setattr(pickups, "now", lambda: at(minutes))

    return set_to


def morning(api, **fields):
    requests = (
        ride("a", 5, 15, (5, 30), rider_id="u1"),
        ride("b", 20, 30, (20, 24)),
        ride("c", 30, 5, (90, 99)),
    )
    desk = Desk.planned(api, street(*requests, **{"vehicles": [van(2)]} | fields))
    desk.do("POST", "/confirm")
    return desk


def whole(desk):
    status, schedule = desk.get("/status"), desk.get("/schedule")
    return desk.get("/document"), schedule | {"moves": None}, status | {"version": None, "last_change": None}


def test_a_mistyped_report_is_taken_back_whole(api):
    desk = morning(api)
    desk.report("a", "picked_up", 6)
    before = whole(desk)
    assert desk.report("b", "picked_up", 12 * 60 + 21, party=3)["stale"]
    assert desk.ask(ride("new", 5, 9, (40, 60)), now=20).json()["reason"] == "too_late"

    reply = desk.do("DELETE", "/requests/b/events/picked_up")

    assert (whole(desk), reply["pickup"]["state"]) == (before, "assigned")
    assert desk.ask(ride("new", 5, 9, (40, 60)), now=20).json()["accepted"]
    assert desk.send("DELETE", "/requests/b/events/picked_up").status_code == 404


def test_a_report_ahead_of_the_clock_is_refused_while_the_round_runs_by_it(api, clock):
    desk = morning(api)
    clock(6)
    reply = desk.send("POST", "/requests/a/events", {"kind": "picked_up", "time": iso(17)})
    assert (places(reply), "11 min ahead of the clock, which says 06:06" in reply.text) == (["time"], True)
    desk.report("a", "picked_up", 16)
    assert places(desk.send("POST", "/solve", now=80)) == ["now"]


@pytest.mark.parametrize("solve_at_once", [True, False])
def test_a_round_that_has_begun_is_planned_from_the_clock(api, clock, solve_at_once):
    clock(30)
    desk = Desk(api, api.post(document(street(ride("a", 5, 9, (0, 60)))), solve=solve_at_once))
    if not solve_at_once:
        api.dispatcher.post(f"{desk.path}/solve")
    api.work()
    assert times(desk.plan()) == {"a": (35, 39)}


def test_assumed_stops_are_told_from_reported_ones(api):
    desk = morning(api)
    desk.report("a", "dropped_off", 15)
    desk.do("POST", "/vehicles/van-2/out-of-service", now=32)
    stops = [(stop["state"], stop["overdue"]) for stop in desk.get("/schedule")["routes"][0]["stops"]]
    assert stops[:4] == [("assumed", False), ("reported", False), ("assumed", True), ("assumed", False)]
    assert stops[4:] == [("planned", False)] * 2
    assert [desk.pickup(name)["assumed"] for name in "abc"] == [False, True, False]
    manifest = api.viewer.get(f"{desk.path}/manifests.csv").text.splitlines()
    states = [row["state"] for row in csv.DictReader(manifest)]
    assert [states.count(state) for state in ("assumed", "reported", "planned")] == [3, 1, 2]


def test_a_breakdown_that_dispatch_hears_of_late(api):
    desk = morning(api)
    route = "/vehicles/van-1/out-of-service"
    assert places(desk.send("POST", route, now=25, params={"since": iso(10), "lat": 1})) == ["lat"]
    reply = desk.do("POST", route, now=25, params={"since": iso(10), "index": 10})
    assert reply["notices"] == ["To be collected where the vehicle stopped: a."]
    assert set(vehicles(desk.plan()).values()) == {"van-2"}
    assert desk.pickup("b")["vehicle"] == "van-2"


def test_a_solve_is_not_started_again_by_reports(api):
    desk = morning(api)
    desk.do("POST", "/requests", document(ride("new", 15, 20, (50, 60))), now=1)
    desk.do("POST", "/solve", now=2, params={"time_limit_s": 30})
    reports = [("a", "picked_up", 6), ("a", "dropped_off", 16)]

    def job_then_reports(attempt):
        job = read_job(attempt)
        for report in reports:
            desk.report(*report)
        return job

    read_job = Attempt._job
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Attempt, "_job", job_then_reports)
        api.work()

    status = desk.get("/status")
    assert (status["state"], status["stale"], status["time_limit_s"]) == ("solved", False, 30)
    assert {name: ride[0] for name, ride in times(desk.plan()).items()} == {
        "a": 6,
        "b": 21,
        "new": 50,
        "c": 90,
    }


def test_a_stale_round_plans_itself_again_where_it_is_asked_to(api):
    desk = morning(api, replanning={"when_stale": True, "time_limit_s": 5})
    assert desk.report("a", "picked_up", 5)["state"] == "solved"
    reply = desk.report("a", "dropped_off", 21)
    assert (reply["state"], reply["time_limit_s"], reply["stale"]) == ("queued", 5, True)
    api.work()
    assert (desk.get("/status")["state"], desk.get("/status")["stale"]) == ("solved", False)


def test_an_overdue_pickup_is_planned_again_where_drivers_report(api, clock, monkeypatch):
    desk = morning(api, replanning={"overdue_min": 4})
    monkeypatch.setattr(sweeper, "now", lambda: at(9))
    clock(8)
    Sweeper(api.settings, api.database).sweep()
    assert desk.get("/status")["state"] == "solved"
    clock(10)
    Sweeper(api.settings, api.database).sweep()
    api.work()
    plan = desk.plan()
    assert (times(plan)["a"], times(plan)["b"][0] <= 30) == ((10, 20), True)


def test_a_rider_cannot_be_on_two_trips_at_once(api, clock):
    desk = morning(api)
    clock(0)
    token = api.rider_app.post("/v1/riders/u1/tokens").json()["token"]

    def order(window):
        request = ride("x", 7, 12, window).model_dump(
            mode="json", include={"pickup", "dropoff"}, exclude_none=True
        )
        return api.client(token).post(f"{desk.path}/on-demand", json={"request": request}).json()

    assert (order((5, 12))["reason"], order((140, 150))["accepted"]) == ("rider_busy", True)
    notice = "a and twin are for the same rider, who would be on both at 06:07."
    assert desk.do("POST", "/requests", document(ride("twin", 7, 12, (7, 9), rider_id="u1")))["notices"] == [
        notice
    ]
    assert [(each.requests, each.detail) for each in desk.solve().notices] == [(["a", "twin"], notice)]
    desk.do("DELETE", "/requests/twin")
    assert desk.plan().notices == []


def test_a_dry_run_answers_as_the_call_would_and_stores_nothing(api):
    desk = morning(api, replanning={"when_stale": True})
    before, new = (whole(desk), desk.get()["version"]), document(ride("new", 15, 20, (50, 60)))
    calls = [
        ("POST", "/on-demand", {"request": new, "now": iso(0)}),
        ("POST", "/requests", new | {"id": "other"}),
        ("PATCH", "/requests/c", {"dropoff": {"index": 9}}),
        ("PATCH", "", {"vehicles": [van(1)]}),
    ]
    once = {"Idempotency-Key": "once"}
    tried = [desk.do(*call, params={"dry_run": True}, headers=once) for call in calls]
    assert (whole(desk), desk.get()["version"]) == before
    tried[0]["pickup"]["trip"] = ANY  # A trip gets its id when it is stored.
    assert desk.do(*calls[0], headers=once) == tried[0]
    assert (tried[1]["added"], tried[2]["moves"][0]["dropoff_shift_min"]) == (["other"], -4)


def test_a_rounds_hours_fleet_and_rules_can_be_changed(api):
    desk = morning(api)
    reply = desk.do("PATCH", "", {"name": "Tuesday", "end": iso(300), "policy": {"move_cost": 5}})
    stored = desk.get()
    assert (reply["name"], minute(reply["end"]), reply["stale"], reply["moves"]) == ("Tuesday", 300, True, [])
    assert (stored["policy"]["move_cost"], stored["policy"]["service_min"]) == (5, 0)

    reply = desk.do("PATCH", "", {"vehicles": [van(available_until=at(70).isoformat()) | {"id": "bus"}]})
    assert (vehicles(desk.plan()), reply["notices"]) == (
        {"a": "bus-1", "b": "bus-1"},
        ["Left without a vehicle: c."],
    )
    assert (breaches(desk.plan()), desk.pickup("a")["vehicle"]) == ({("promise", "c")}, "bus-1")

    assert places(desk.send("PATCH", "", {"end": iso(50)})) == [
        "requests[2].promised_from",
        "requests[2].pickup.earliest",
    ]
    assert places(desk.send("PATCH", "", {"timezone": "Europe/Paris"})) == ["timezone"]
    reply = desk.send("PATCH", "", {"vehicles": [van()]}, now=10)
    assert (reply.status_code, "bus-1 has left its depot" in reply.text) == (409, True)


def test_an_edit_that_drops_a_promise_says_so(api):
    reply = morning(api).do("PATCH", "/requests/c", {"pickup": {"earliest": iso(150), "latest": iso(160)}})
    assert reply["notices"] == ["No longer promised a pickup time: c. Tell the rider, and promise a new one."]


def test_each_process_sees_what_the_others_have_changed(api):
    desk, others = morning(api), [Days(), Days()]

    def seen(days):
        with api.database.read() as session:
            day = days.load(session, row=rounds.find_round(session, round_id=desk.id), roads=None)
        return (
            write_round(day).model_dump(mode="json", exclude_none=True),
            day.plan.routes,
            day.stated_now,
        )

    changes = [
        lambda: desk.report("a", "picked_up", 7, party=2),
        lambda: desk.ask(ride("new", 15, 20, (50, 60)), now=8),
        lambda: desk.report("c", "no_show", 9),
        lambda: desk.do("DELETE", "/requests/c/events/no_show"),
        lambda: desk.do("DELETE", "/requests/b", now=10),
        lambda: desk.do("POST", "/requests", document(ride("d", 1, 2)), now=10),
        lambda: desk.do("POST", "/vehicles/van-1/out-of-service", now=11),
        lambda: desk.solve(now=12),
        lambda: desk.do("PATCH", "/requests/c", {"load": 2}, now=13),
    ]
    for number, change in enumerate(changes):
        change()
        fresh = seen(Days())
        assert fresh[0] == {"events": []} | desk.get("/document")
        for days in others[: 1 + (number % 3 == 2)]:
            assert seen(days) == fresh
    assert_log_gives_day(api.database, desk.id)


@pytest.mark.parametrize("fleet", [[], [van(seats=1, id="car", available_until=iso(1))]])
def test_every_van_in_use_can_leave_the_fleet_before_the_day(api, fleet):
    desk = morning(api)

    desk.do("PATCH", "", {"vehicles": fleet})

    assert (desk.plan().routes, len(desk.plan().unserved)) == ([], 3)


def test_a_breakdown_with_a_mistyped_time_or_place_is_refused(sqlite_api):
    desk = Desk.planned(sqlite_api, Round.model_validate(small_round(timezone="UTC")))
    route = f"/vehicles/{desk.plan().routes[0].vehicle}/out-of-service"

    for query, place in (
        ({"since": iso(61)}, "since"),
        ({"since": iso(-24 * 60)}, "since"),
        ({"lat": 41.9, "lon": 87.76}, "lon"),
        ({"lat": -87.76, "lon": 41.9}, "lon"),
    ):
        assert places(desk.send("POST", route, now=60, params=query)) == [place]
    assert desk.get("/status")["version"] == 1


def test_a_dry_run_that_would_not_be_one_is_refused(sqlite_api):
    desk = morning(sqlite_api)
    before = desk.get("/document")

    for method, route, body, name in (
        ("DELETE", "/requests/a", None, "dry_run"),
        ("DELETE", "", None, "dry_run"),
        ("POST", "/vehicles/van-1/out-of-service", None, "dry_run"),
        ("PATCH", "/requests/a", {"load": 2}, "dryRun"),
        ("PATCH", "", {"name": "Other"}, "dry-run"),
    ):
        assert places(desk.send(method, route, body, params={name: "true"})) == [name]
    assert desk.get("/document") == before


def test_a_value_in_place_of_an_object_is_refused_without_naming_a_class(sqlite_api):
    reply = morning(sqlite_api).send("PATCH", "", {"replanning": True})

    assert reply.json()["detail"] == "replanning: Input should be an object with fields"
