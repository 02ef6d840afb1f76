"""Drivers' and riders' rules, stored and changed over HTTP."""

from tests.service.dispatching import Desk, document, iso, minute, places
from tests.solver.street import at, ride, street, van, vehicles

LUNCH = [{"earliest": at(60), "latest": at(70), "duration_min": 30}]
OUT = ride("out", 10, 20, (30, 35), vehicle="van-1")
WILL_CALL = ride("back", 20, 10, return_of="out", will_call=True)


def test_a_will_call_is_placed_after_the_drivers_break_when_the_rider_phones(api):
    round_ = street(
        OUT, WILL_CALL, ride("b", 25, 5, (150, 160)), vehicles=[van(breaks=LUNCH, cost_per_duty_min=1)]
    )
    desk = Desk.planned(api, round_)
    assert (desk.plan().will_call, desk.pickup("back")["state"]) == (["back"], "pending")
    desk.do("PATCH", "/requests/back", {"will_call": False, "pickup": {"latest": iso(95)}}, now=65)
    assert (desk.plan().will_call, minute(desk.pickup("back")["pickup_time"])) == ([], 90)
    assert desk.solve(now=100).routes[0].breaks[0].start_time == at(60)


def test_released_pins_and_returns_are_said(api):
    desk = Desk.planned(api, street(OUT, WILL_CALL, vehicles=[van(2)]))
    assert desk.do("POST", "/vehicles/van-1/out-of-service")["notices"] == ["No longer pinned to van-1: out."]
    assert (vehicles(desk.plan()), desk.get("/requests/out").get("vehicle")) == ({"out": "van-2"}, None)
    assert places(desk.send("PATCH", "/requests/out", {"vehicle": "van-9"})) == ["vehicle"]
    [notice] = desk.do("DELETE", "/requests/out")["notices"]
    assert notice.startswith("back, the return of out, is still booked")
    assert desk.plan().will_call == ["back"]


def test_a_return_is_added_with_its_trip_out_in_any_order(api):
    desk = Desk.planned(api, street(vehicles=[van()]))
    back = ride("back", 20, 10, (100, 110), return_of="out")
    desk.do("POST", "/requests", [document(back), document(OUT)])
    assert vehicles(desk.solve()).keys() == {"out", "back"}
