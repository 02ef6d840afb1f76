from concurrent.futures import ThreadPoolExecutor
from itertools import permutations

import pytest

from tests.service.agency import MARKET, MONDAY, TUESDAY, faults, ok, window
from tests.service.trip_office import TripOffice, promise

DRY = {"dry_run": True}
CHAIN = {"onward": [{"dropoff": MARKET, "pickup_time": "11:00"}], "return_time": "13:00"}


def codes(reply):
    return [message["code"] for message in reply["messages"]]


def test_a_new_time_is_promised_or_refused_with_others_that_work(phones):
    [trip] = phones.book()
    crowd = phones.trip(phones.fill_the_van("14:00"))
    before = phones.trip(trip)

    refused = phones.change(trip, pickup_time="14:20", notes="Not stored")
    preview = phones.change(trip, DRY, pickup_time=refused["later_time"], exact=True)
    assert (refused["accepted"], refused["reason"], refused["change"]) == (False, "fleet_busy", None)
    assert phones.change(trip, pickup_time="22:00")["reason"] == "outside_hours"
    assert (phones.trip(trip), phones.trips(state="denied")) == (before, [])

    told = {end: preview[end] for end in ("promised_from", "promised_until")}
    changed = phones.change(trip, pickup_time=refused["later_time"], promised=told)

    assert promise(changed) == promise(preview)
    assert promise(changed)[0] == refused["later_time"]
    assert trip_moves(changed) == trip_moves(preview) == [before["request_id"]]
    assert promise(phones.trip(crowd["id"])) == promise(crowd)
    phones.undo(changed)
    assert phones.trip(trip) == before
    assert promise(phones.change(trip, pickup={"earliest": f"{MONDAY}T09:05"}))[0] == "09:05"


def trip_moves(reply):
    return [move["request"] for move in reply["moves"] if move["request"] == reply["request_id"]]


@pytest.mark.slow
def test_other_changes_keep_the_promise_and_are_refused_where_no_van_could_serve(phones):
    out, back = phones.book(return_time="will_call")
    promised = promise(phones.trip(out))

    changed = phones.change(out, wheelchairs=1, dropoff=MARKET | {"source": "booking"}, fare=3)

    assert (promise(changed), changed["dropoff"]["label"], changed["fare"]) == (promised, MARKET["label"], 3)
    assert [phones.change(leg, wheelchairs=2)["reason"] for leg in (out, back)] == ["no_wheelchair_place"] * 2
    assert [phones.trip(leg)["wheelchairs"] for leg in (out, back)] == [1, 0]
    assert [phones.change(out, fare=None)["change"] is None for _ in range(2)] == [False, True]
    phones.change(out, pickup_time="12:00")
    assert [trip["id"] for trip in phones.trips()] == [out, back]
    timed = phones.change(out, pickup_time=None, appointment_time="10:00")
    assert (window(timed["pickup"]), window(timed["dropoff"])) == ((None, None), ("09:30", "10:00"))
    assert "09:00" < promise(timed)[1] < "10:00"


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"pickup_time": None}, "pickup_time"),
        ({"appointment_time": "08:00"}, "appointment_time"),
        ({"state": "done"}, "state"),
        ({"pickup": {"earliest": "2077-03-14T02:30"}}, "pickup.earliest"),
        ({"will_call": True, "pickup_time": "10:00"}, "will_call"),
        ({"fare": -1}, "fare"),
        ({"vehicle": "bus"}, "vehicle"),
        ({"pickup": {"lat": None}}, "pickup"),
    ],
)
@pytest.mark.slow
def test_a_bad_change_names_its_field(phones, changes, place):
    [trip] = phones.book()

    assert faults(phones.desk.patch(f"/v1/trips/{trip}", json=changes))[0].startswith(place)


@pytest.mark.slow
def test_another_date_moves_the_trip_with_its_id_and_history(api, monkeypatch):
    phones = TripOffice(api, monkeypatch)
    legs = phones.book(**CHAIN, notes="Side door")
    crowd, before = phones.fill_the_van("12:40", date=TUESDAY), phones.trip(legs[0])

    refused = phones.change(legs[0], date=TUESDAY, later_legs=True)
    assert (refused["accepted"], refused["refused"]) == (False, legs[2])
    assert [phones.change(legs[0], date=day)["reason"] for day in ("2077-03-06", "2077-03-08")] == [
        "closed",
        "notice",
    ]
    assert phones.trip(legs[0]) == before

    phones.act(crowd, "cancel")
    moved = phones.change(legs[1], date=TUESDAY, later_legs=True, pickup_time="10:30")

    assert [(leg["id"], leg["date"], promise(leg)[0], leg["notes"]) for leg in moved["legs"]] == [
        (legs[0], MONDAY, "09:00", "Side door"),
        (legs[1], TUESDAY, "10:30", "Side door"),
        (legs[2], TUESDAY, "13:00", "Side door"),
    ]
    assert (codes(moved), phones.history(legs[1])) == (["legs_still_booked"], ["booked", "moved"])
    assert (len(phones.requests(phones.path(MONDAY))), phones.counted("cancellations")) == (1, 1)


def test_cancelling_says_which_legs_stay_and_a_second_time_who_was_first(phones):
    legs = phones.book(**CHAIN)
    preview = phones.act(legs[0], "cancel", DRY)
    assert preview["notices"] == [f"Still booked on {MONDAY}: the leg at 11:00, the leg at 13:00."]

    first = phones.act(legs[1], "cancel", reason="Unwell", later_legs=True)
    second = phones.act(legs[1], "cancel", reason="Other")

    assert phones.states(legs) == ["assigned", "cancelled", "cancelled"]
    assert (second["reason"], second["change"], phones.counted("cancellations")) == ("Unwell", None, 2)
    by = phones.items(f"/v1/trips/{legs[1]}/history")[-1]["by"]
    assert second["notices"] == [f"Nothing was changed: {by} cancelled this trip at 12:00 on 2077-02-28."]
    assert phones.change(legs[1], fare=5)["fare"] == 5
    assert phones.desk.patch(f"/v1/trips/{legs[1]}", json={"load": 2}).status_code == 409
    phones.undo(first)
    assert (phones.states(legs), phones.counted("cancellations")) == (["assigned"] * 3, 0)


@pytest.mark.slow
def test_legs_come_back_into_their_chain_in_whatever_order(phones):
    legs = phones.book(**CHAIN)
    booked = phones.requests(phones.path(MONDAY))

    for order in permutations(legs):
        for action, some in (("cancel", order[1:] + order[:1]), ("reinstate", order)):
            assert all(phones.act(leg, action)["accepted"] for leg in some)
        assert phones.requests(phones.path(MONDAY)) == booked

    phones.act(legs[0], "cancel", later_legs=True)
    phones.act(legs[0], "reinstate", later_legs=True)
    assert phones.requests(phones.path(MONDAY)) == booked


def test_reinstating_is_checked_like_a_booking(phones):
    [trip] = phones.book("09:20")
    phones.act(trip, "cancel", reason="Unwell")
    phones.fill_the_van("09:00")

    refused = phones.act(trip, "reinstate")
    assert (refused["accepted"], refused["state"], refused["reason"]) == (False, "cancelled", "fleet_busy")
    back = phones.act(trip, "reinstate", pickup_time=refused["later_time"], exact=True)

    assert (back["state"], back["reason"], promise(back)[0]) == ("assigned", None, refused["later_time"])
    assert codes(phones.act(trip, "reinstate")) == ["already_booked"]
    assert (phones.history(trip), phones.counted("cancellations")) == (
        ["booked", "cancelled", "reinstated"],
        0,
    )
    phones.undo(back)
    assert (phones.trip(trip)["reason"], phones.counted("cancellations")) == ("Unwell", 1)
    phones.set_clock(f"{TUESDAY}T12:00")
    assert phones.act(trip, "reinstate")["reason"] == "notice"


@pytest.mark.parametrize("door", ["ready", "patch", "request"])
@pytest.mark.slow
def test_a_rider_who_is_ready_gets_the_earliest_ride_by_the_clock(phones, door):
    out, back = phones.book(return_time="will_call")
    phones.fill_the_van("15:00")  # It would be cheaper to fetch the rider then.
    assert phones.desk.post(f"/v1/trips/{back}/ready").status_code == 409
    phones.set_clock(f"{MONDAY}T11:30")

    if door == "request":
        path = f"{phones.path(MONDAY)}/requests/{phones.trip(back)['request_id']}"
        ok(phones.desk.patch(path, json={"will_call": False}))
    else:
        phones.act(back, "ready") if door == "ready" else phones.change(back, will_call=False)

    called = phones.trip(back)
    assert "11:30" <= promise(called)[0] <= called["pickup_time"][11:16] <= "11:45"
    phones.set_clock(f"{MONDAY}T11:31")
    assert (codes(phones.act(back, "ready")), phones.trip(back)) == (["not_a_will_call"], called)
    assert phones.states([out]) == ["assigned"]


@pytest.mark.slow
def test_a_rider_on_board_can_go_elsewhere_but_not_be_cancelled_or_moved(phones):
    [trip] = phones.book()
    phones.set_clock(f"{MONDAY}T09:02")
    ok(phones.report(trip, "picked_up", "09:01"))

    assert phones.change(trip, dropoff=MARKET)["dropoff"]["label"] == MARKET["label"]
    path = f"/v1/trips/{trip}"
    replies = [phones.desk.patch(path, json=body) for body in ({"date": TUESDAY}, {"pickup_time": "10:00"})]
    assert [reply.status_code for reply in (*replies, phones.desk.post(f"{path}/cancel"))] == [409] * 3


def test_a_save_over_a_colleagues_change_is_refused_and_other_fields_stand(phones):
    [trip] = phones.book()
    path = f"/v1/trips/{trip}"
    read = {"If-Match": phones.desk.get(path).headers["ETag"]}
    phones.change(trip, pickup_time="10:00")

    clashing = [
        phones.desk.patch(path, json=body, headers=read)
        for body in ({"pickup_time": "11:00"}, {"date": TUESDAY})
    ]
    clashing.append(phones.desk.post(f"{path}/cancel", headers=read))
    saved = phones.desk.patch(path, json={"notes": "Side door", "load": 2}, headers=read)

    assert [reply.status_code for reply in clashing] == [412] * 3
    assert "pickup.earliest" in [field["field"] for field in clashing[0].json()["changes"][0]["fields"]]
    assert (ok(saved)["notes"], promise(saved.json())[0]) == ("Side door", "10:00")
    ok(phones.desk.post(f"{path}/cancel", headers={"If-Match": saved.headers["ETag"]}))
    assert phones.desk.patch(path, json={"load": 3}, headers=read).status_code == 412
    assert codes(ok(phones.desk.post(f"{path}/cancel", headers=read))) == ["already_cancelled"]


@pytest.mark.slow
def test_an_orders_trip_that_was_moved_is_checked_and_not_made_again(phones):
    phones.order(weekdays=["mon", "tue"])
    monday, tuesday = (trip["id"] for trip in phones.trips(order_id="o1"))

    moved = phones.change(monday, date=TUESDAY, appointment_time="15:00")
    ok(phones.desk.patch("/v1/standing-orders/o1", json={"appointment_time": "10:00"}))

    assert "13:45" < promise(moved)[0] < promise(moved)[1] < "15:00"
    assert [(trip["id"], trip["date"], window(trip["dropoff"])[1]) for trip in phones.trips()] == [
        (tuesday, TUESDAY, "10:00"),
        (monday, TUESDAY, "15:00"),
    ]


@pytest.mark.slow
def test_dispatchers_who_move_and_cancel_the_same_trips_at_once_lose_none(api, monkeypatch):
    phones = TripOffice(api, monkeypatch)
    [one], [other] = phones.book("09:00"), phones.book("15:00", date=TUESDAY)
    calls = [("PATCH", trip, {"date": day}) for trip in (one, other) for day in (TUESDAY, MONDAY)] * 2
    calls[5:5] = [("POST", f"{one}/cancel", {})] * 2

    with ThreadPoolExecutor(4) as pool:
        replies = list(pool.map(lambda c: phones.desk.request(c[0], f"/v1/trips/{c[1]}", json=c[2]), calls))

    assert {reply.status_code for reply in replies} <= {200, 409}
    assert phones.states([one, other]) == ["cancelled", "assigned"]
    assert (phones.history(one).count("cancelled"), len(phones.trips())) == (1, 2)
    assert sum(len(phones.requests(phones.path(day))) for day in (MONDAY, TUESDAY)) == 1
