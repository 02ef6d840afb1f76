import json

import pytest

from tests.service.dispatching import Desk, document, iso, places
from tests.solver.street import reasons, ride, street, times, van, vehicles
from tests.spreadsheets import as_csv, as_xlsx, empty_round, table


def test_added_requests_are_pending_until_a_solve_that_says_who_moved(api):
    desk = Desk.planned(api, street(ride("a", 10, 20)))

    reply = desk.send("POST", "/requests", document(ride("b/1", 2, 1, (2, 2))))

    assert (reply.status_code, reply.json()["added"], reply.json()["stale"]) == (201, ["b/1"], True)
    assert api.viewer.get(reply.headers["Location"]).json()["id"] == "b/1"
    assert (desk.pickup("b%2F1")["state"], reasons(desk.plan())) == ("pending", {"b/1": "pending"})
    plan = desk.solve()
    assert times(plan) == {"b/1": (2, 3), "a": (12, 22)}
    assert [(move.request, move.pickup_shift_min) for move in plan.moves] == [("a", 2)]
    assert not desk.get("/status")["stale"]


@pytest.mark.parametrize(
    "encode",
    [
        as_csv,
        as_xlsx,
        lambda rows: as_csv(rows, delimiter=";", encoding="utf-16"),
    ],
)
def test_a_booking_file_is_added_with_its_options_and_notices(sqlite_api, encode):
    desk = Desk.planned(sqlite_api, empty_round())
    rows = table(
        *({"id": name, "When": "7:30 AM", "Day": day, "Note": "x"} for name, day in ("a1", "b2", "c1"))
    )

    options = {"column": "pickup_time=When", "where": "Day=1"}
    added = desk.do("POST", "/requests", content=encode(rows), params=options)

    assert added["added"] == ["a", "c"]
    assert "Note" in added["notices"][-1]
    assert desk.get("/requests/c")["pickup"]["earliest"] == "2027-03-02T07:30:00-06:00"


@pytest.mark.parametrize("encode", [as_csv, as_xlsx])
def test_a_bad_file_is_refused_whole_by_row_and_column(sqlite_api, encode):
    desk = Desk.planned(sqlite_api, empty_round())
    rows = table({"id": "a"}, {"id": "b", "pickup_time": "soon"}, {"id": "a"})

    refused = desk.send("POST", "/requests", content=encode(rows))

    assert refused.status_code == 422
    faults = {(fault["row"], fault["column"]) for fault in refused.json()["errors"]}
    assert faults == {(3, "pickup_time"), (4, "id")}
    assert (desk.get()["requests"], desk.get("/status")["stale"]) == ([], False)


def test_a_file_may_come_in_a_form_of_its_own(sqlite_api):
    desk = Desk.planned(sqlite_api, empty_round())
    file = ("bookings.xlsx", as_xlsx(table({"id": "a"})))

    refused = [
        desk.send("POST", "/requests", files={"file": file, "other": file}),
        desk.send("POST", "/requests", files={"file": file}, data={"where": "id=b"}),
        desk.send("POST", "/requests", content=b"--x", headers={"Content-Type": "multipart/form-data"}),
    ]

    assert all(reply.status_code == 422 and "one file" in reply.json()["detail"] for reply in refused)
    assert desk.do("POST", "/requests", files={"file": file})["added"] == ["a"]


def test_json_requests_come_as_a_list_in_any_encoding_and_are_refused_whole(sqlite_api):
    desk = Desk.planned(sqlite_api, street(ride("a", 5, 9)))
    b, c, late = (document(r) for r in (ride("b", 5, 9), ride("c", 5, 9), ride("d", 5, 9, (300, 310))))

    assert places(desk.send("POST", "/requests", [b, late])) == ["requests[1].pickup.earliest"]
    assert places(desk.send("POST", "/requests", [b, b])) == ["requests[1].id"]
    assert places(desk.send("POST", "/requests", b | {"seats": 2})) == ["seats"]
    assert places(desk.send("POST", "/requests", [])) == ["requests"]
    assert desk.send("POST", "/requests", [b, b | {"id": "a"}]).status_code == 409
    assert desk.send("POST", "/requests", content=b"").status_code == 422
    added = desk.do("POST", "/requests", content=json.dumps({"requests": [b, c]}).encode("utf-16"))
    assert (added["added"], added["request_count"]) == (["b", "c"], 3)


def test_a_patch_changes_only_what_it_names(api):
    desk = Desk.planned(api, street(ride("a", 5, 9, (10, 30), rider_id="u", max_ride_min=20)))
    before = desk.get("/requests/a")

    edited = desk.do("PATCH", "/requests/a", {"pickup": {"earliest": iso(25)}, "max_ride_min": None})

    before["pickup"]["earliest"] = edited["request"]["pickup"]["earliest"]
    assert edited["request"] == desk.get("/requests/a") == before | {"max_ride_min": None}
    assert (edited["stale"], edited["moves"][0]["pickup_shift_min"]) == (True, 15)
    assert times(desk.plan()) == {"a": (25, 29)}


def test_a_patch_that_is_wrong_or_idle_stores_nothing(sqlite_api):
    desk = Desk.planned(sqlite_api, street(ride("a", 5, 9, (10, 30))))
    before = desk.get("/status")

    assert places(desk.send("PATCH", "/requests/a", {"pickup": {"latest": iso(5)}})) == ["pickup.latest"]
    assert places(desk.send("PATCH", "/requests/a", {"id": "b"})) == ["id"]
    assert places(desk.send("PATCH", "/requests/a", {"colour": None})) == ["colour"]
    assert places(desk.send("PATCH", "/requests/a", {"load": 2}, now=5000)) == ["now"]
    assert desk.send("PATCH", "/requests/nobody", {}).status_code == 404
    desk.do("PATCH", "/requests/a", {"load": 1})
    assert desk.get("/status") == before


def test_a_cancelled_booking_leaves_the_schedule_and_the_risk_report_at_once(api):
    desk = Desk.planned(api, street(ride("a", 5, 9), ride("b", 20, 30, rider_id="u")))

    assert desk.do("DELETE", "/requests/b")["stale"]

    assert times(desk.plan()) == {"a": (5, 9)}
    assert {stop["request"] for stop in desk.get("/risk")["routes"][0]["stops"]} == {"a"}
    assert api.rider_app.get("/v1/riders/u/pickups").json()["items"] == []
    assert desk.send("DELETE", "/requests/b").status_code == 404


def test_a_draft_takes_changes_but_no_promises(sqlite_api):
    desk = Desk(sqlite_api, sqlite_api.post(document(street(ride("a", 5, 9))), solve=False))

    desk.do("POST", "/requests", document(ride("b", 5, 9)))
    desk.do("POST", "/vehicles/van-1/out-of-service")
    status = desk.do("DELETE", "/requests/a")

    assert (status["state"], status["stale"], status["request_count"]) == ("draft", False, 1)
    needing_a_plan = [desk.send("POST", "/confirm"), desk.ask(ride("c", 5, 9)), desk.join("b", 1)]
    assert [reply.status_code for reply in needing_a_plan] == [409] * 3


def test_an_edit_from_an_outdated_view_is_refused(api):
    desk = Desk.planned(api, street(ride("a", 5, 9), ride("b", 6, 9)))
    seen = {"If-Match": api.viewer.get(f"{desk.path}/requests/a").headers["ETag"]}
    first = desk.send("PATCH", "/requests/a", {"load": 2}, headers=seen)

    edits = [
        ("PATCH", "/requests/a", {"load": 3}),
        ("DELETE", "/requests/a", None),
        ("POST", "/requests", document(ride("c", 5, 9))),
        ("POST", "/confirm", None),
        ("POST", "/requests/a/events", {"kind": "no_show", "time": iso(5)}),
        ("POST", "/requests/a/move", {"to_round": api.post(document(street()), solve=False)[-32:]}),
        ("POST", "/vehicles/van-1/out-of-service", None),
    ]

    assert {desk.send(*edit, headers=seen).status_code for edit in edits} == {412}
    assert desk.get("/status")["version"] == first.json()["version"]
    desk.do("DELETE", "/requests/b", headers={"If-Match": first.headers["ETag"]})


def test_applied_load_estimates_leave_a_plan_that_still_takes_riders(sqlite_api):
    place = {"lat": 41.9, "lon": -87.7}
    riders = [ride(name, 5, 9, (5, 5)) for name in "ab"]
    for request in riders:
        request.pickup = request.pickup.model_copy(update=place)
    desk = Desk.planned(sqlite_api, street(*riders, vehicles=[van(2)]))
    history = "Booked,Actual,Lat,Lon,Time\n" + "1,3,41.9,-87.7,6:05\n" * 95

    desk.do("POST", "/loads", content=history, params={"apply": True})

    assert set(vehicles(desk.plan()).values()) == {"van-1", "van-2"}
    assert desk.ask(ride("c", 5, 9, (60, 70))).json()["accepted"]
    assert desk.get("/status")["stale"]


def test_the_next_round_has_the_same_fleet_and_takes_over_a_booking(api):
    fleet = [van(2, available_from=iso(10))]
    first = Desk.planned(api, street(ride("a", 5, 9, (30, 40)), ride("b", 6, 9), vehicles=fleet))
    first.do("POST", "/confirm")
    created = first.send("POST", "/next", {"start": iso(300), "end": iso(500)}, params={"solve": False})
    second = Desk(api, created.headers["Location"])
    order = {"to_round": second.id, "changes": {"pickup": {"earliest": iso(330), "latest": None}}}

    assert places(first.send("POST", "/requests/a/move", {"to_round": second.id})) == ["pickup.latest"]
    assert first.send("POST", "/requests/a/move", {"to_round": "nowhere"}).status_code == 404
    assert first.send("POST", "/requests/a/move", {"to_round": first.id}).status_code == 409
    moved = first.do("POST", "/requests/a/move", order)

    assert (moved["source"]["stale"], moved["request"]["promised_from"]) == (True, None)
    assert list(times(first.plan())) == ["b"]
    assert second.get()["vehicles"][0]["available_from"] == iso(310).replace("+00:00", "Z")
    assert second.get()["policy"] == first.get()["policy"]
    assert times(second.solve()) == {"a": (330, 334)}
