"""The log of a round's changes, and undoing them."""

import pytest
import time_machine

from app.accounts.keys import create_key
from tests.service.dispatching import Desk, document, iso
from tests.service.replay import assert_log_gives_day
from tests.solver.street import at, ride, street, times, van, vehicles

AUTOMATIC = {"when_stale": True, "time_limit_s": 1}


def morning(api, **fields):
    requests = ride("a", 5, 15, (5, 30)), ride("b", 10, 20, (10, 24)), ride("c", 20, 5, (60, 70))
    fleet = [van(), van(start={"index": 30}) | {"id": "far"}]
    desk = Desk.planned(api, street(*requests, ride("d", 30, 35, (40, 41)), vehicles=fleet, **fields))
    desk.do("POST", "/confirm")
    desk.do("POST", "/solve", now=3, params={"time_limit_s": 1})
    api.work()
    return desk


def whole(desk):
    schedule = desk.get("/schedule")
    kept = ("routes", "unserved", "breaches", "objective", "bound", "status", "stale")
    round_ = desk.get("/document")
    round_["requests"].sort(key=lambda request: request["id"])
    return round_, {name: schedule[name] for name in kept}


def undo(desk, change, **options):
    return desk.do("POST", f"/changes/{change}/undo", **options)


CHANGES = {
    "cancel": lambda desk: desk.do("DELETE", "/requests/b"),
    "book": lambda desk: desk.do("POST", "/requests", document(ride("e", 1, 2, (100, 110)))),
    "edit": lambda desk: desk.do("PATCH", "/requests/c", {"vehicle": "far-1", "load": 2}),
    "settings": lambda desk: desk.do(
        "PATCH", "", {"vehicles": [van(2), van(start={"index": 31}) | {"id": "far"}]}
    ),
    "out_of_service": lambda desk: desk.do("POST", "/vehicles/van-1/out-of-service"),
    "report": lambda desk: desk.report("c", "picked_up", 3),
}


@pytest.mark.parametrize("kind", CHANGES)
def test_a_change_is_undone_with_the_solve_that_it_caused(sqlite_api, kind):
    desk = morning(sqlite_api, replanning=AUTOMATIC)
    before = whole(desk)
    change = CHANGES[kind](desk)["change"]
    sqlite_api.work()
    assert [(c["kind"], c["automatic"]) for c in desk.get("/changes")["items"][:2]] == [
        ("solve", True),
        (kind, False),
    ]

    reply = undo(desk, change)

    assert (whole(desk), reply["not_restored"], sqlite_api.queued()) == (before, [], [])
    assert [c["undone"] for c in desk.get("/changes")["items"][:3]] == [False, True, True]
    assert desk.send("POST", f"/changes/{change}/undo").status_code == 409
    assert_log_gives_day(sqlite_api.database, desk.id)


def test_a_solve_that_still_waits_goes_with_the_change(api):
    desk = morning(api, replanning=AUTOMATIC)
    before = whole(desk)
    desk.report("c", "picked_up", 3)
    assert api.queued()
    desk.do("DELETE", "/requests/c/events/picked_up")
    assert (whole(desk), api.queued(), desk.get("/status")["state"]) == (before, [], "solved")


def test_a_cancelled_trip_comes_back_as_the_same_trip(api):
    desk = morning(api)
    trip = desk.pickup("b")
    undo(desk, desk.do("DELETE", "/requests/b")["change"])
    assert desk.pickup("b") == trip


def test_a_colleagues_later_change_stays(api):
    desk = morning(api)
    mine = desk.do("PATCH", "/requests/c", {"load": 2})["change"]
    desk.do("PATCH", "/requests/c", {"private": True})
    desk.do("DELETE", "/requests/a")
    undo(desk, mine)
    c = desk.get("/requests/c")
    assert (c["load"]["booked"], c["private"], "a" in times(desk.plan())) == (1, True, False)
    assert_log_gives_day(api.database, desk.id)


def test_an_undo_says_what_vans_have_already_acted_on(sqlite_api):
    desk = morning(sqlite_api)
    pin = desk.do("PATCH", "/requests/c", {"vehicle": "far-1"})["change"]
    had = vehicles(desk.plan())
    with time_machine.travel(at(66), tick=False):
        reply = sqlite_api.dispatcher.post(f"{desk.path}/changes/{pin}/undo").json()
    assert (reply["not_restored"], reply["messages"][-1]["code"]) == (["c"], "not_restored")
    assert (vehicles(desk.plan()), desk.get("/requests/c")["vehicle"]) == (had, None)


def test_a_repeated_report_says_who_made_it_and_leaves_nothing_to_undo(sqlite_api):
    desk = morning(sqlite_api)
    with sqlite_api.database.write() as session:
        colleague = sqlite_api.client(create_key(session, role="dispatcher", name="North desk"))
    colleague.post(f"{desk.path}/requests/a/events", json={"kind": "picked_up", "time": iso(6)})

    reply = desk.report("a", "picked_up", 8)

    [message] = reply["messages"]
    assert (reply["change"], message["code"]) == (None, "already_reported")
    assert (message["values"]["by"], message["values"]["time"]) == ("North desk", "06:06")


def test_a_report_that_came_with_the_round_is_taken_back_too(sqlite_api):
    first = morning(sqlite_api)
    first.report("a", "picked_up", 9, party=2)
    desk = Desk(sqlite_api, sqlite_api.post(first.get("/document"), time_limit_s=1))
    sqlite_api.work()
    desk.do("DELETE", "/requests/a/events/picked_up")
    assert (desk.pickup("a")["state"], desk.get("/requests/a")["load"]["booked"]) == ("assigned", 1)
    desk.plan()


def test_the_log_comes_a_page_at_a_time_and_a_dry_run_adds_nothing(sqlite_api):
    desk = morning(sqlite_api)
    change = desk.do("DELETE", "/requests/b")["change"]
    undo(desk, change, params={"dry_run": True})
    page = desk.get("/changes", limit=1)
    [latest] = page["items"]
    assert (latest["id"], latest["can_be_undone"], latest["trips"][0]["request"]) == (change, True, "b")
    earlier = desk.get("/changes", cursor=page["next"])["items"]
    assert [(c["kind"], c["can_be_undone"]) for c in earlier[-2:]] == [("solve", False), ("create", False)]
    assert desk.send("POST", f"/changes/{earlier[-1]['id']}/undo").status_code == 409
    assert desk.send("POST", f"/changes/{change + 100}/undo").status_code == 404
