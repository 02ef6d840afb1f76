from datetime import timedelta

from app.platform import columns
from tests.service.dispatching import Desk, document, iso, minute, places
from tests.service.documents import booking, small_round
from tests.solver.street import at, breaches, ride, street, times, van, vehicles


def shared_ride(api):
    """The van ends its day at house 20, so that only one order of the stops is cheapest."""
    riders = ride("a", 5, 15, (5, 30)), ride("b", 10, 20, (10, 40))
    return Desk.planned(api, street(*riders, vehicles=[van(end={"index": 20})]))


def test_confirm_promises_the_served_and_keeps_the_plan_current(api):
    desk = Desk.planned(api, street(ride("a", 20, 30), ride("big", 5, 9, load=9)))
    before = desk.plan()

    confirmed = desk.do("POST", "/confirm")

    pickup = desk.pickup("a")
    assert (confirmed["promised"], confirmed["stale"], desk.plan()) == (1, False, before)
    assert (minute(pickup["promised_from"]), minute(pickup["promised_until"])) == (15, 30)
    assert (desk.pickup("big")["state"], desk.pickup("big")["promised_from"]) == ("unserved", None)
    assert desk.do("POST", "/confirm")["version"] == confirmed["version"]


def test_a_breakdown_lists_the_promise_that_it_breaks_until_the_van_is_back(sqlite_api):
    riders = ride("a", 5, 6, (30, 30)), ride("b", 30, 40, (30, 30))
    desk = Desk.planned(sqlite_api, street(*riders, vehicles=[van(2)]))
    desk.do("POST", "/confirm")
    vehicle = vehicles(desk.plan())["b"]

    changed = desk.do("POST", f"/vehicles/{vehicle}/out-of-service")

    assert changed["stale"]
    assert [(breach["rule"], breach["request"]) for breach in changed["breaches"]] == [("promise", "b")]
    assert [rule for rule, _ in breaches(desk.solve())] == ["promise"]
    assert desk.do("POST", f"/vehicles/{vehicle}/in-service")["breaches"] == []
    assert desk.send("POST", "/vehicles/van-3/out-of-service").status_code == 404


def test_riders_go_through_their_states_whatever_the_order_of_reports(api):
    desk = shared_ride(api)

    states = [
        desk.report(*report)["pickup"]["state"]
        for report in [("a", "picked_up", 5), ("b", "dropped_off", 20), ("b", "picked_up", 10)]
    ]
    before = desk.get("/status")
    desk.report("a", "picked_up", 7)

    assert states == ["on_board", "done", "done"]
    assert (desk.get("/status"), before["stale"]) == (before, False)
    assert times(desk.plan()) == {"a": (5, 15), "b": (10, 20)}


def test_a_late_pickup_moves_what_riders_see_and_shows_the_limits_at_risk(sqlite_api):
    desk = shared_ride(sqlite_api)
    desk.do("POST", "/confirm")
    assert desk.get("/at-risk")["items"] == []

    late = desk.report("a", "picked_up", 12)

    assert minute(desk.pickup("b")["pickup_time"]) == 17
    assert [(limit["request"], limit["rule"], limit["slack_min"]) for limit in late["at_risk"]] == [
        ("b", "promise", 3)
    ]
    assert (desk.get("/at-risk")["items"], late["breaches"]) == (late["at_risk"], [])
    assert desk.get("/at-risk", margin_min=2)["items"] == []


def test_a_limit_that_the_clock_has_passed_is_no_longer_at_risk(sqlite_api, monkeypatch):
    desk = Desk.planned(sqlite_api, street(ride("a", 5, 6, (5, 6)), ride("b", 30, 40, (30, 31))))
    assert {limit["request"] for limit in desk.get("/at-risk")["items"]} == {"a", "b"}

    monkeypatch.setattr(columns, "now", lambda: at(20))

    assert {limit["request"] for limit in desk.get("/at-risk")["items"]} == {"b"}


def test_a_report_that_forces_a_breach_or_frees_a_van_asks_for_a_solve(sqlite_api):
    late = shared_ride(sqlite_api).report("a", "picked_up", 38)
    busy = Desk.planned(sqlite_api, street(ride("a", 5, 6, (30, 30)), ride("b", 30, 40, (30, 30))))

    freed = busy.report("a", "no_show", 0)

    assert ({breach["request"] for breach in late["breaches"]}, late["stale"]) == ({"a", "b"}, True)
    assert (freed["pickup"]["state"], freed["stale"], busy.pickup("b")["state"]) == (
        "no_show",
        True,
        "pending",
    )


def test_an_impossible_report_is_refused(sqlite_api):
    desk = shared_ride(sqlite_api)
    desk.report("a", "picked_up", 5)

    def send(request, **report):
        return desk.send("POST", f"/requests/{request}/events", {"kind": "no_show", "time": iso(9)} | report)

    assert places(send("b", time=iso(5000))) == ["time"]
    assert places(send("b", kind="late")) == ["kind"]
    assert places(send("b", vehicle="bus-1")) == ["vehicle"]
    assert (send("a").status_code, send("nobody").status_code) == (409, 404)
    assert desk.send("DELETE", "/requests/a").status_code == 409
    assert len(desk.get()["events"]) == 1


def test_a_counted_party_becomes_certain_and_joins_the_history(api):
    unsure = {"booked": 1, "mean": 1.2, "min": 1, "max": 3}
    today = Desk(api, api.solved(small_round(requests=[booking(1, load=unsure)])))
    tomorrow = Desk(api, api.post(small_round(1), solve=False))
    before = tomorrow.do("POST", "/loads")

    report = {"kind": "picked_up", "time": today.pickup("r1")["pickup_time"]}
    for party in (None, 3, 3):
        today.do("POST", "/requests/r1/events", report | {"party": party})

    after = tomorrow.do("POST", "/loads")
    assert today.get()["requests"][0]["load"] == {"booked": 3}
    assert today.get("/risk")["routes"][0]["stops"][0]["booked"] == 3
    assert (before["recorded_trips"], after["recorded_trips"]) == (0, 1)
    assert after["estimates"][0]["mean"] > before["estimates"][0]["mean"]


def test_a_solve_leaves_the_past_alone(sqlite_api):
    desk = Desk.planned(sqlite_api, street(ride("a", 10, 20)))
    desk.do("POST", "/requests", document(ride("b", 2, 4)))

    assert times(desk.solve(now=12)) == {"a": (10, 20), "b": (38, 40)}


def test_the_clock_gives_the_time_while_the_round_is_running(sqlite_api, monkeypatch):
    desk = Desk.planned(sqlite_api, street(ride("a", 10, 20)))

    def now_after_a_solve_at(moment):
        with monkeypatch.context() as patch:
            patch.setattr(columns, "now", lambda: moment)
            assert sqlite_api.dispatcher.post(f"{desk.path}/solve").status_code == 202
        return desk.get().get("now")

    assert now_after_a_solve_at(at(-60)) is None
    assert now_after_a_solve_at(at(0) + timedelta(days=1)) is None
    assert minute(now_after_a_solve_at(at(12))) == 12


def test_the_plus_of_an_offset_need_not_be_encoded(sqlite_api):
    desk = shared_ride(sqlite_api)

    sqlite_api.dispatcher.delete(f"{desk.path}/requests/b?now=2027-03-02T07:03+01:00")

    assert minute(desk.get()["now"]) == 3
