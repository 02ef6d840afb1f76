"""A rider's legs keep their order through the day, over HTTP."""

import pytest

from app.log.changes import SERVICE
from app.solving.service import take_plan
from solver.solve import solve
from tests.service.dispatching import Desk, document, iso, minute, places
from tests.solver.street import breaches, ride, street, times, van, vehicles

OUT = ride("out", 5, 15, (40, 40), vehicle="van-1")
BACK = ride("back", 15, 5, (60, 70), return_of="out", vehicle="van-2")
APPOINTMENT = ride("out", 5, 15, (10, 10), due=(0, 60))
WILL_CALL = ride("back", 15, 5, return_of="out", will_call=True)


def ready(now):
    return {"will_call": False, "pickup": {"earliest": iso(now), "latest": iso(now + 30)}}


def two_vans(api, *requests):
    return Desk.planned(api, street(*requests, vehicles=[van(2)]))


@pytest.mark.parametrize("late", [54, 58], ids=["before its van sets off", "after"])
def test_a_late_trip_out_holds_its_return_back(api, late):
    desk = two_vans(api, OUT, BACK)
    desk.report("out", "picked_up", late)
    plan = desk.plan()
    assert (times(plan)["back"][0], breaches(plan)) == (late + 10, {("late", "out")})
    assert times(desk.solve(now=late))["back"][0] == late + 10


def test_undoing_the_late_report_lets_the_return_go_again(api):
    desk = two_vans(
        api,
        ride("out", 5, 35, (10, 10), vehicle="van-1"),
        ride("back", 35, 5, (100, 130), return_of="out", vehicle="van-2"),
    )
    desk.report("out", "picked_up", 75)
    assert times(desk.plan())["back"][0] == 105
    assert desk.api.dispatcher.delete(f"{desk.path}/requests/out/events/picked_up").is_success
    assert times(desk.plan())["back"][0] == 100


def test_a_return_that_is_reported_too_soon_is_listed(api):
    desk = two_vans(api, OUT, BACK)
    desk.report("out", "picked_up", 58)
    desk.report("back", "picked_up", 61)
    assert ("order", "back") in breaches(desk.plan())
    assert ("order", "back") in breaches(desk.solve(now=62))


def test_a_rider_who_was_dropped_off_early_is_ready_at_once(api):
    desk = two_vans(api, APPOINTMENT, WILL_CALL)
    assert places(desk.send("PATCH", "/requests/back", ready(25))) == ["pickup.earliest"]
    desk.report("out", "dropped_off", 20)
    desk.do("PATCH", "/requests/back", ready(21), now=21)
    assert times(desk.plan())["back"][0] == 36  # The vans are 15 minutes away.
    assert times(desk.solve(now=21))["back"][0] == 36


def test_a_will_call_that_is_called_on_the_way_waits_for_its_rider(api):
    desk = two_vans(
        api, ride("out", 5, 35, (10, 10), due=(0, 60)), ride("back", 35, 5, return_of="out", will_call=True)
    )
    desk.do("PATCH", "/requests/back", ready(15), now=15)
    assert times(desk.plan()) == {"out": (10, 40), "back": (40, 70)}


def test_a_return_on_demand_is_offered_a_time_after_its_trip_out(api):
    desk = two_vans(api, OUT)
    refused = desk.ask(ride("back", 15, 5, (42, 45), return_of="out"))
    assert minute(refused.json()["nearest_pickup_time"]) == 50
    desk.ask(ride("back", 15, 5, (42, 55), return_of="out"))
    assert times(desk.plan())["back"][0] == 50


def test_nobody_is_taken_along_who_would_make_a_rider_miss_their_return(api):
    desk = two_vans(api, OUT, ride("back", 15, 5, (50, 50), return_of="out", vehicle="van-2"))
    detour = ride("other", 3, 20, (42, 42), vehicle="van-1")
    assert desk.ask(detour).json()["reason"] in ("fleet_busy", "pinned")
    desk.do("DELETE", "/requests/back")
    desk.ask(detour)
    assert times(desk.plan())["out"] == (40, 54)


def test_a_chain_closes_over_a_cancelled_leg(api):
    desk = two_vans(api, OUT, BACK)
    desk.do("POST", "/requests", document(ride("home", 5, 1, (60, 100), return_of="back")))
    assert times(desk.plan())["home"][0] >= times(desk.plan())["back"][1]
    desk.do("DELETE", "/requests/back")
    assert (desk.get("/requests/home")["return_of"], vehicles(desk.plan()).keys()) == ("out", {"out", "home"})


def test_a_stored_plan_that_breaks_the_order_takes_changes_and_a_solve_mends_it(api):
    back = ride("back", 15, 5, (45, 45), vehicle="van-2")
    other, fleet = ride("other", 1, 2, (200, 210), vehicle="van-2"), [van(2)]
    linked = street(OUT, back.model_copy(update={"return_of": "out"}), other, vehicles=fleet)
    desk = Desk(api, api.post(document(linked), solve=False))
    with api.database.write() as session:
        old = solve(street(OUT, back, other, vehicles=fleet), threads=1)
        take_plan(api.rounds.lock(session, desk.id, SERVICE), old)
    desk.do("PATCH", "/requests/other", {"load": 2})
    desk.do("DELETE", "/requests/other")
    assert [breach["rule"] for breach in desk.get("/schedule")["breaches"]] == ["order"]
    assert vehicles(desk.solve()) == {}
