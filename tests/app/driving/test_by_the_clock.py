"""Rounds that run by the clock: late reports, times that lie ahead, and phones without a signal."""

import pytest
import time_machine

from tests.service.dispatching import Desk, document, iso, minute, places
from tests.solver.street import at, ride, street, times, van, vehicles

DAY = 24 * 60
AUTOMATIC = {"when_stale": True, "time_limit_s": 1}


@pytest.fixture
def clock():
    """Sets the clock to a minute of the round, and stops it there."""
    with time_machine.travel(at(-3 * DAY), tick=False) as traveller:
        yield lambda minutes: traveller.move_to(at(minutes))


class Radio(Desk):
    """No call states the time."""

    def send(self, method, route, json=None, *, now=None, params=None, **options):
        return self.api.dispatcher.request(method, self.path + route, json=json, params=params, **options)

    def now(self):
        return (now := self.get("/document").get("now")) and minute(now)


def two_vans(*requests, **fields):
    return street(*requests, vehicles=[van(), van(start={"index": 20}) | {"id": "bus"}], **fields)


def test_a_late_report_plans_nobody_in_the_past(sqlite_api, clock):
    a, b = ride("a", 5, 6, (10, 12), vehicle="van-1"), ride("b", 14, 15, (20, 21))
    desk = Radio.planned(sqlite_api, two_vans(a, b, replanning=AUTOMATIC))
    desk.do("PATCH", "/requests/b", {"vehicle": "van-1"})
    desk.do("PATCH", "/requests/b", {"vehicle": None})
    desk.do("POST", "/confirm")
    sqlite_api.work()
    clock(10)
    desk.do("POST", "/requests", document(ride("c", 20, 21, (12, 40))))
    clock(27)

    desk.report("a", "picked_up", 19)
    sqlite_api.work()

    assert desk.now() == 27
    assert times(desk.plan())["c"][0] >= 27
    assert not desk.pickup("c")["assumed"]


def test_undoing_the_only_report_leaves_the_morning_past(sqlite_api, clock):
    morning = two_vans(ride("a", 5, 6, (10, 12)), ride("b", 7, 8, (100, 110)), replanning=AUTOMATIC)
    desk = Radio.planned(sqlite_api, morning)
    clock(104)
    desk.report("b", "picked_up", 103)
    desk.do("DELETE", "/requests/b/events/picked_up")
    sqlite_api.work()
    assert (desk.now(), times(desk.plan())["a"]) == (104, (10, 11))


def test_a_stated_time_that_has_passed_does_not_hold_the_clock_back(sqlite_api, clock):
    desk = Radio.planned(sqlite_api, street(ride("a", 5, 6, (200, 210))))
    clock(60)
    reply = desk.api.rider_app.post(
        f"{desk.path}/on-demand", json={"request": document(ride("b", 1, 2, (10, 20))), "now": iso(5)}
    )
    assert reply.json()["reason"] == "too_late"


def test_a_solve_that_waited_for_a_worker_starts_from_the_clock(sqlite_api, clock):
    desk = Radio(sqlite_api, sqlite_api.post(document(street(ride("a", 5, 6, (10, 100)))), time_limit_s=1))
    clock(50)
    sqlite_api.work()
    assert times(desk.plan())["a"][0] == 55


def test_no_van_is_sent_off_during_the_time_that_the_solve_took(sqlite_api, clock, monkeypatch):
    from worker.attempt import Attempt

    clock(20)
    desk = Radio(sqlite_api, sqlite_api.post(document(street(ride("a", 5, 6, (10, 100)))), time_limit_s=1))
    watch = Attempt._watch
    monkeypatch.setattr(Attempt, "_watch", lambda *solve: (watch(*solve), clock(23))[0])
    sqlite_api.work()
    assert times(desk.plan())["a"][0] == 28


def test_a_round_that_is_over_orders_no_solve(sqlite_api, clock):
    desk = Radio.planned(sqlite_api, street(ride("a", 5, 6, (10, 12)), replanning=AUTOMATIC))
    clock(DAY)
    desk.report("a", "picked_up", 40)
    assert (desk.get("/status")["stale"], sqlite_api.queued()) == (True, [])


@pytest.mark.parametrize("at_minute", [-DAY, -30, 10])
def test_a_time_ahead_of_the_clock_is_refused_whoever_sends_it(sqlite_api, clock, at_minute):
    round_ = street(ride("a", 5, 6, (10, 12)), ride("b", 7, 8, (100, 110)))
    desk, ahead = Radio.planned(sqlite_api, round_), iso(180)
    driver = sqlite_api.driver(desk.path, "van-1")
    clock(at_minute)
    order = {"request": document(ride("c", 1, 2, (200, 210))), "now": ahead}
    refused = [
        ("now", sqlite_api.rider_app.post(f"{desk.path}/on-demand", json=order)),
        ("now", sqlite_api.rider_app.post(f"{desk.path}/requests/b/join", json={"extra": 1, "now": ahead})),
        ("now", desk.send("POST", "/solve", params={"now": ahead})),
        ("now", desk.send("DELETE", "/requests/a", params={"now": ahead})),
        ("now", desk.send("POST", "/vehicles/van-1/out-of-service", {"now": ahead})),
        ("now", sqlite_api.dispatcher.post("/v1/rounds", json=document(round_) | {"now": ahead})),
        ("time", driver.post(f"{desk.path}/vehicles/van-1/breaks", json={"time": ahead})),
        ("time", driver.post(f"{desk.path}/requests/a/events", json={"kind": "picked_up", "time": ahead})),
    ]
    assert [[place] for place, _ in refused] == [places(reply) for _, reply in refused]
    assert desk.now() is None


def test_taking_a_break_back_restores_the_rounds_time(sqlite_api, clock):
    desk = Radio.planned(sqlite_api, street(ride("a", 5, 6, (10, 12)), ride("b", 7, 8, (200, 210))))
    before = desk.plan()
    desk.do("POST", "/vehicles/van-1/breaks", {"time": iso(120)})
    assert desk.pickup("a")["assumed"]
    desk.do("DELETE", "/vehicles/van-1/breaks", params={"time": iso(120)})
    assert (desk.now(), desk.plan().routes, desk.pickup("a")["assumed"]) == (None, before.routes, False)


def test_a_dispatcher_puts_right_a_time_that_a_rehearsal_left(sqlite_api, clock):
    desk = Radio.planned(sqlite_api, two_vans(ride("a", 5, 6, (10, 12)), ride("b", 19, 18, (100, 110))))
    desk.do("POST", "/confirm")
    desk.report("b", "picked_up", 105)
    desk.do("POST", "/solve", params={"now": iso(200), "time_limit_s": 1})
    sqlite_api.work()
    clock(2)

    reply = desk.do("PUT", "/now", {})

    assert (desk.now(), desk.get("/document").get("events")) == (2, None)
    assert "reports on b" in reply["notices"][0]
    assert (times(desk.plan()), desk.plan().breaches) == ({"a": (10, 11), "b": (100, 101)}, [])
    assert [desk.pickup(name)["assumed"] for name in "ab"] == [False, False]


@pytest.mark.parametrize("opens", [None, 150])
def test_a_ride_with_no_time_comes_as_soon_as_possible(sqlite_api, clock, opens):
    desk = Radio.planned(sqlite_api, street(ride("a", 5, 10, (20, 22)), ride("b", 30, 35, (200, 205))))
    clock(120)
    request = document(ride("c", 30, 35))
    request["pickup"] |= {"earliest": iso(opens)} if opens else {}
    pickup = sqlite_api.rider_app.post(f"{desk.path}/on-demand", json={"request": request}).json()["pickup"]
    assert minute(pickup["pickup_time"]) == (opens or 120)  # The van waits at house 30.
    assert minute(pickup["promised_until"]) == (opens or 120) + 10
    assert desk.get("/requests/c")["pickup"]["latest"] is None


def test_no_promise_runs_past_the_time_at_which_the_appointment_can_be_kept(sqlite_api, clock):
    desk = Radio.planned(sqlite_api, street(ride("a", 5, 13, (52, 100), due=(0, 62))))
    desk.do("POST", "/confirm")
    stated = ride("b", 13, 20, (100, 130), due=(0, 110), promise=(100, 115))
    sqlite_api.dispatcher.post(f"{desk.path}/on-demand", json={"request": document(stated)})
    assert [minute(desk.pickup(name)["promised_until"]) for name in "ab"] == [54, 103]


class TestARiderWhoIsMovedWhileTheDriverHasNoSignal:
    @pytest.fixture(autouse=True)
    def moved(self, api, clock):
        self.desk = desk = Radio.planned(
            api, two_vans(ride("a", 5, 10, (30, 60)), ride("b", 19, 20, (90, 95)))
        )
        self.van, self.bus = (api.driver(desk.path, name) for name in ("van-1", "bus-1"))
        desk.do("PATCH", "/requests/a", {"vehicle": "van-1"})
        desk.do("PATCH", "/requests/b", {"vehicle": "bus-1"})
        clock(10)
        desk.do("PATCH", "/requests/a", {"vehicle": "bus-1"})
        clock(45)

    def tap(self, driver, kind, time, request="a"):
        return driver.post(
            f"{self.desk.path}/requests/{request}/events", json={"kind": kind, "time": iso(time)}
        )

    def test_what_the_driver_did_stands_and_dispatch_is_told(self):
        taps = [self.tap(self.van, *tap) for tap in [("arrived", 29), ("picked_up", 31), ("dropped_off", 37)]]
        assert [tap.status_code for tap in taps] == [200] * 3
        plan = self.desk.plan()
        assert (vehicles(plan)["a"], times(plan)["a"]) == ("van-1", (31, 37))
        assert [(notice.kind, notice.requests) for notice in plan.notices] == [("other_vehicle", ["a"])]

    def test_it_outweighs_the_no_show_that_the_other_van_then_found(self):
        assert self.tap(self.bus, "no_show", 40).status_code == 200
        assert self.tap(self.van, "picked_up", 31).status_code == 200
        plan = self.desk.plan()
        assert (vehicles(plan)["a"], plan.no_shows, self.desk.pickup("a")["state"]) == (
            "van-1",
            [],
            "on_board",
        )

    def test_two_vans_cannot_both_have_the_rider(self):
        assert self.tap(self.bus, "picked_up", 40).status_code == 200
        assert self.tap(self.van, "picked_up", 31).status_code == 409
        assert self.van.delete(f"{self.desk.path}/requests/a/events/picked_up").status_code == 409

    def test_a_no_show_does_not_end_a_trip_that_was_put_off(self):
        self.desk.do("PATCH", "/requests/a", {"pickup": {"earliest": iso(150), "latest": iso(160)}})
        assert self.tap(self.van, "no_show", 36).status_code == 409
        assert self.desk.pickup("a")["state"] == "assigned"

    def test_a_rider_who_was_never_on_the_run_is_unknown(self):
        self.desk.do("POST", "/requests", document(ride("c", 19, 20, (150, 160), vehicle="bus-1")))
        assert self.tap(self.van, "picked_up", 40, "c").status_code == 404


@pytest.mark.parametrize("broken_down", [False, True])
def test_dispatch_records_a_pickup_on_any_van(sqlite_api, clock, broken_down):
    desk = Radio.planned(sqlite_api, two_vans(ride("a", 5, 10, (30, 60)), ride("late", 40, 39, (1, 2))))
    if broken_down:
        desk.do("POST", "/vehicles/bus-1/out-of-service")
    clock(45)
    for name, time in (("a", 31), ("late", 44)):
        desk.report(name, "picked_up", time, vehicle="bus-1")
    assert vehicles(desk.plan()) == {"a": "bus-1", "late": "bus-1"}


@pytest.mark.parametrize("stands_at", [{}, {"index": 7}])
def test_an_overdue_pickup_of_a_van_that_reports_is_planned_again(sqlite_api, clock, stands_at):
    desk = Radio.planned(sqlite_api, two_vans(ride("a", 1, 2, (10, 12)), ride("b", 3, 4, (30, 35))))
    desk.do("POST", "/confirm")
    clock(12)
    desk.report("a", "picked_up", 10), desk.report("a", "dropped_off", 11)
    clock(50)

    desk.do("POST", "/vehicles/van-1/out-of-service", params=stands_at)

    plan = desk.plan()
    assert (vehicles(plan), times(plan)["b"]) == ({"a": "van-1", "b": "bus-1"}, (67, 68))


def test_a_van_that_does_not_report_has_made_its_stops(sqlite_api, clock):
    desk = Radio.planned(sqlite_api, two_vans(ride("b", 3, 4, (30, 35))))
    clock(50)
    desk.do("POST", "/vehicles/van-1/out-of-service")
    assert times(desk.plan())["b"] == (30, 31)
