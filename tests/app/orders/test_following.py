"""Changes to riders and orders reach their coming trips, and leave what a person decided."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pytest
import time_machine

from tests.service.agency import CLINIC, HOME, MARKET, MONDAY, TUESDAY, WEDNESDAY, ok, template, window

ORDER, RIDER = "/v1/standing-orders/o1", "/v1/riders/u1"
NEW_HOME = {"label": "7 Oak Ave", "lat": 41.895, "lon": -87.76}
PAUSE, RESUME = {"holds": [{"from": MONDAY}]}, {"holds": []}


@pytest.fixture
def desk(sqlite_office):
    sqlite_office.rider()
    return sqlite_office


def patch(office, path, changes, **params):
    return ok(office.desk.patch(path, json=changes, params=params)).get("trips", [])


def told(trips, *fields):
    return [tuple(trip[field] for field in fields) for trip in trips]


def states(office):
    return {trip["id"]: trip["state"] for trip in office.items("/v1/trips", rider_id="u1")}


def phone(office, path, **fields):
    booking = {"rider_id": "u1", "dropoff": MARKET, "pickup_time": "15:00"} | fields
    return [request["id"] for request in ok(office.desk.post(f"{path}/trips", json=booking))["requests"]]


def upload(office, kind, text, **params):
    return ok(office.desk.post(f"/v1/{kind}/import", content=text, params=params))


def test_a_pause_brings_back_its_own_trips_and_no_others(office):
    office.rider(), office.order(return_time="12:00")
    monday, tuesday, wednesday = map(office.round, [MONDAY, TUESDAY, WEDNESDAY])
    ok(office.desk.delete(f"{monday}/requests/return-o1"))
    ok(office.desk.patch(f"{monday}/requests/order-o1", json={"dropoff": MARKET}))
    move = {"to_round": tuesday.rpartition("/")[2]}
    ok(office.desk.post(f"{wednesday}/requests/order-o1/move", json=move))
    before = states(office)

    paused = patch(office, ORDER, PAUSE)
    left = [list(office.requests(path)) for path in (monday, tuesday, wednesday)]
    patch(office, ORDER, {"appointment_time": "10:00"})
    resumed = patch(office, ORDER, RESUME)

    assert told(paused, "date", "action", "kept_because") == [
        (MONDAY, "cancel", None),
        (TUESDAY, "keep", "placed"),
        (WEDNESDAY, "cancel", None),
    ]
    assert left == [[], ["order-o1"], []]
    assert told(resumed, "leg", "action", "kept_because")[:2] == [
        ("out", "reinstate", "edited"),
        ("return", "keep", "cancelled"),
    ]
    assert states(office) == before
    [out] = office.requests(monday).values()
    assert (out["dropoff"]["label"], window(out["dropoff"])) == (MARKET["label"], ("09:30", "10:00"))
    assert list(office.requests(wednesday)) == ["return-o1"]


def test_two_templates_on_one_date_book_a_trip_once_and_it_follows_its_time_between_them(desk):
    desk.order()
    early, twin = desk.round(name="early", closes="12:00"), desk.round(name="twin", closes="12:00")
    late = desk.round(name="late", opens="12:00")
    before = states(desk)

    [trip] = patch(desk, ORDER, {"appointment_time": "15:00"})

    assert (trip["action"], trip["changes"][0]["part"]) == ("change", "dropoff_time")
    assert [len(desk.requests(path)) for path in (early, twin, late)] == [0, 0, 1]
    assert states(desk) == before == {trip["trip"]: "booked"}


def test_in_a_planned_day_trips_are_promised_at_once_and_the_reply_says_what_to_tell(desk):
    desk.rider("u2", wheelchairs=2), desk.order("first", rider_id="u1", pickup_time="18:00", dropoff=MARKET)
    desk.solve(monday := desk.round())

    [new, back] = desk.order(return_time="will_call")["trips"]
    [too_large] = desk.order("o2", rider_id="u2")["trips"]
    [later] = patch(desk, ORDER, {"appointment_time": "11:00"})

    assert "08:00" < new["promised_from"][11:16] < "09:00" and not new["promise_changed"]
    assert told([new, back, too_large], "no_vehicle") == [(False,), (False,), (True,)]
    assert "10:00" < later["promised_from"][11:16] < "11:00" and later["promise_changed"]
    assert desk.requests(monday)["order-o1"]["promised_from"] == later["promised_from"]


def test_legs_come_and_go_in_a_planned_fortnightly_order_with_its_own_party(desk):
    days = [desk.round(f"2077-03-{day:02}") for day in (1, 8, 15)]
    desk.order(weekdays=["mon"], every_weeks=2, load=3, return_time="10:00", **{"from": MONDAY})
    desk.solve(days[0])

    patch(desk, ORDER, {"onward": [{"dropoff": MARKET, "appointment_time": "11:00"}], "return_time": "13:00"})
    longer = desk.requests(days[0])
    untouched = patch(desk, RIDER, {"load": 2})
    trips = patch(desk, ORDER, {"onward": []})

    assert (longer["leg2-o1"]["return_of"], longer["return-o1"]["return_of"]) == ("order-o1", "leg2-o1")
    assert longer["return-o1"]["pickup"]["label"] == MARKET["label"] and untouched == []
    assert told(trips, "action", "refused", "no_vehicle") == [
        (action, None, False) for action in ("cancel", "change") * 2
    ]
    assert [len(desk.requests(path)) for path in days] == [2, 0, 2]
    back = desk.requests(days[0])["return-o1"]
    assert (back["return_of"], back["load"]["booked"]) == ("order-o1", 3) and back["promised_from"]


def test_today_a_pause_leaves_the_way_home_and_a_new_order_books_only_what_is_ahead(desk):
    desk.order(return_time="13:00"), desk.order("evening", pickup_time="18:00", dropoff=MARKET)
    desk.solve(monday := desk.round())

    with time_machine.travel(datetime.fromisoformat(f"{MONDAY}T11:00-06:00")):
        paused = patch(desk, ORDER, PAUSE)
        too_late = patch(desk, "/v1/standing-orders/evening", {"pickup_time": "07:00"})
        ended = patch(desk, "/v1/standing-orders/evening", {"until": "2077-02-28"})
        missed, ahead = desk.order("o2", return_time="14:00"), desk.order("o3", pickup_time="16:00")

    assert told(paused, "leg", "action", "kept_because") == [("return", "keep", "under_way")]
    assert told(too_late + ended, "action", "kept_because") == [("keep", "too_late"), ("cancel", None)]
    assert "trips" not in missed and ahead["trips"][0]["promised_from"]
    assert list(desk.requests(monday)) == ["order-o1", "return-o1", "order-o3"]


@pytest.mark.parametrize("by_upload", [False, True])
def test_a_move_and_a_wheelchair_reach_what_trips_took_from_the_record(desk, by_upload):
    desk.order()
    desk.solve(monday := desk.round())
    out, back = phone(desk, monday, return_time="16:00")
    [elsewhere] = phone(desk, monday, pickup=CLINIC, pickup_time="18:00", load=3)
    ok(desk.desk.patch(f"{monday}/requests/order-o1", json={"pickup": MARKET}))
    before, changes = desk.requests(monday), {"home": NEW_HOME, "wheelchairs": 1, "needs": ["lift"]}
    file = "id,name,address,lat,lon,wheelchairs,needs\nu1,Mary Johnson,7 Oak Ave,41.895,-87.76,1,lift"

    def save(**params):
        return (
            upload(desk, "riders", file, **params)["trips"]
            if by_upload
            else patch(desk, RIDER, changes, **params)
        )

    preview = save(dry_run=True)
    assert desk.requests(monday) == before and len(desk.items(f"{RIDER}/history")) == 1
    assert save() == preview

    after = desk.requests(monday)
    assert {
        name: (r["pickup"]["label"], r["dropoff"]["label"], r["load"]["booked"]) for name, r in after.items()
    } == {
        "order-o1": (MARKET["label"], CLINIC["label"], 0),
        out: (NEW_HOME["label"], MARKET["label"], 0),
        back: (MARKET["label"], NEW_HOME["label"], 0),
        elsewhere: (CLINIC["label"], MARKET["label"], 3),
    }
    assert all((r["wheelchairs"], r["needs"]) == (1, ["lift"]) for r in after.values())
    assert told(preview, "kept", "no_vehicle") == [(["pickup"], False), *[([], False)] * 3]
    assert ok(desk.desk.get(ORDER))["pickup"] == NEW_HOME


def test_a_trip_that_is_reinstated_after_a_move_starts_at_the_new_home(desk):
    desk.order(), phone(desk, monday := desk.round())
    for trip in states(desk):
        ok(desk.desk.post(f"/v1/trips/{trip}/cancel"))

    patch(desk, RIDER, {"home": NEW_HOME, "wheelchairs": 1})
    assert desk.requests(monday) == {}
    for trip in states(desk):
        ok(desk.desk.post(f"/v1/trips/{trip}/reinstate"))

    booked = desk.requests(monday).values()
    assert [(r["pickup"]["label"], r["wheelchairs"]) for r in booked] == [(NEW_HOME["label"], 1)] * 2


def test_no_undo_sends_a_van_to_the_old_home(desk):
    phone(desk, monday := desk.round())
    [trip] = states(desk)
    change = ok(desk.desk.post(f"/v1/trips/{trip}/cancel"))["change"]
    patch(desk, RIDER, {"home": NEW_HOME})

    reply = desk.desk.post(f"{monday}/changes/{change}/undo")

    assert (reply.status_code, desk.requests(monday)) == (409, {})
    assert "Reinstate the trip" in reply.json()["detail"]


def test_a_move_of_house_is_not_undone_on_one_day_alone(desk):
    [trip] = phone(desk, monday := desk.round())
    patch(desk, RIDER, {"home": NEW_HOME})
    change = desk.items(f"{monday}/changes")[0]

    reply = desk.desk.post(f"{monday}/changes/{change['id']}/undo")

    assert (change["can_be_undone"], reply.status_code) == (False, 409)
    assert desk.requests(monday)[trip]["pickup"]["label"] == NEW_HOME["label"]


def test_a_corrected_place_moves_in_coming_trips(desk):
    [trip] = phone(desk, monday := desk.round())
    was = {"lat": MARKET["lat"], "lon": MARKET["lon"]}

    ok(desk.desk.put("/v1/places", json=MARKET | {"lat": 41.881, "was": was}))

    assert desk.requests(monday)[trip]["dropoff"]["lat"] == 41.881


def test_an_inactive_riders_orders_stop_until_they_are_back(desk):
    desk.order(), desk.round()
    before, file = states(desk), "id,name,status\nu1,Mary Johnson,{}\nu2,Walker,Active"

    upload(desk, "riders", file.format("Inactive"))
    stopped, wednesday = states(desk), desk.round(WEDNESDAY)
    assert ([*stopped.values()], desk.requests(wednesday)) == (["cancelled"], {})
    upload(desk, "riders", file.format("Active"))

    assert before.items() < states(desk).items() and len(desk.requests(wednesday)) == 1


def test_an_upload_is_one_change_in_each_round(desk):
    days = [desk.round(), desk.round(WEDNESDAY)]
    rows = (f"o{k},u1,MW,41.88,-87.75,{k + 7:02}:00" for k in range(5))
    file = "\n".join(["id,rider_id,weekdays,dropoff_lat,dropoff_lon,pickup_time", *rows])

    assert len(upload(desk, "standing-orders", file, dry_run=True)["trips"]) == 10
    assert states(desk) == {}
    upload(desk, "standing-orders", file)

    for path in days:
        assert len(desk.requests(path)) == 5
        assert sorted(change["kind"] for change in desk.items(f"{path}/changes")) == ["create", "follow"]


def test_a_deletion_can_be_previewed_and_its_id_used_again(desk):
    desk.order()
    monday = desk.round()

    preview = ok(desk.desk.delete(ORDER, params={"dry_run": True}))["trips"]
    assert (told(preview, "date", "action"), len(desk.requests(monday))) == ([(MONDAY, "cancel")], 1)
    ok(desk.desk.delete(ORDER))

    assert told(desk.order()["trips"], "action") == [("book",)]
    assert [item["kind"] for item in desk.items(f"{ORDER}/history")] == ["added"]


@pytest.mark.parametrize(
    ("path", "theirs", "clashing", "other"),
    [
        (RIDER, {"home": NEW_HOME}, {"home": HOME | {"label": "Elm"}}, {"phone": "555-0101"}),
        (ORDER, {"appointment_time": "10:00"}, {"pickup_time": "08:00"}, {"weekdays": ["fri"]}),
    ],
)
def test_changes_are_logged_and_none_is_saved_over_a_colleagues(desk, path, theirs, clashing, other):
    desk.order()
    seen = {"If-Match": desk.desk.get(path).headers["ETag"]}
    patch(desk, path, theirs)

    statuses = [desk.desk.patch(path, json=mine, headers=seen).status_code for mine in (clashing, other)]

    history = desk.items(f"{path}/history")
    assert statuses == [412, 200]
    assert [item["after"] for item in history[1:]] == [theirs, other] and all(item["by"] for item in history)


def test_an_erased_rider_leaves_no_history_and_no_trip_to_a_namesake(desk):
    desk.order(), desk.round(), patch(desk, RIDER, {"home": NEW_HOME})
    [erased] = states(desk)

    ok(desk.desk.delete(RIDER)), desk.rider()

    assert told(desk.order()["trips"], "action") == [("book",)] and erased not in states(desk)
    assert [len(desk.items(f"{path}/history")) for path in (RIDER, ORDER)] == [1, 1]


@pytest.mark.slow
def test_orders_and_rounds_that_are_made_at_once_all_meet(office):
    ok(office.desk.put("/v1/templates/weekday", json=template()))
    mondays = [f"2077-03-{day:02}" for day in range(1, 30, 7)]
    for k in range(10):
        office.rider(f"u{k}")

    def make(day):
        return office.desk.post("/v1/templates/weekday/rounds", json={"date": day}).headers["Location"]

    with ThreadPoolExecutor(6) as pool:
        jobs = []
        for k in range(10):
            jobs.append(pool.submit(office.order, f"o{k}", rider_id=f"u{k}"))
            jobs.append(pool.submit(make, mondays[k // 2]))
        made = {job.result() for job in jobs if isinstance(job.result(), str)}

    assert [len(office.requests(path)) for path in made] == [10] * 5
