from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.agency import (
    CLINIC,
    HOME,
    MARKET,
    MONDAY,
    TUESDAY,
    VAN,
    WEDNESDAY,
    faults,
    ok,
    template,
    window,
)
from tests.service.documents import booking

ORDER = "/v1/standing-orders/o1"


def make(office, date, name="weekday"):
    return office.desk.post(f"/v1/templates/{name}/rounds", json={"date": date})


def changes(office, method="GET"):
    items = ok(office.desk.request(method, f"{ORDER}/rounds"))["items"]
    assert [item["refused"] for item in items] == [None] * len(items)
    return {item["date"]: item["change"] for item in items}


def test_a_days_round_holds_its_orders_with_their_riders_needs_and_can_be_driven(office):
    office.rider(wheelchairs=1, needs=["lift"]), office.rider("u2", "Walker")
    office.order(return_time="13:00")
    office.order("o2", rider_id="u2", pickup_time="7:30", return_time="will_call")

    path = office.round()

    requests = office.requests(path)
    out, back = requests["order-o1"], requests["return-o1"]
    assert (office.api.status(path)["state"], office.api.status(path)["name"]) == (
        "draft",
        f"weekday {MONDAY}",
    )
    assert (window(out["pickup"]), window(out["dropoff"])) == ((None, None), ("08:30", "09:00"))
    assert (window(back["pickup"]), back["return_of"]) == (("13:00", "13:15"), "order-o1")
    assert [stop["label"] for stop in (back["pickup"], back["dropoff"])] == [CLINIC["label"], HOME["label"]]
    for trip in (out, back):
        assert (trip["load"]["booked"], trip["wheelchairs"], trip["needs"]) == (0, 1, ["lift"])
    assert window(requests["order-o2"]["pickup"]) == ("07:30", "07:45")
    schedule = office.solve(path)
    assert (schedule["unserved"], schedule["will_call"]) == ([], ["return-o2"])


def test_an_order_holds_on_its_weekdays_between_its_dates_but_for_its_exceptions(office):
    office.rider()
    stored = office.order(**{"from": WEDNESDAY, "until": "2077-03-15", "except": ["2077-03-08"]})
    ok(office.desk.put("/v1/templates/weekday", json=template()))

    days = [day for day in range(1, 19) if ok(make(office, f"2077-03-{day:02}"))["request_count"]]

    assert days == [3, 10, 15]
    assert ok(office.desk.get(ORDER)) == stored and stored["except"] == ["2077-03-08"]


def test_a_date_has_one_round_however_many_ask_until_it_is_erased(office):
    ok(office.desk.put("/v1/templates/weekday", json=template()))

    with ThreadPoolExecutor(4) as pool:
        replies = list(pool.map(lambda _: make(office, MONDAY), range(4)))

    assert sorted(reply.status_code for reply in replies) == [200, 200, 200, 201]
    [path] = {reply.headers["Location"] for reply in replies}
    ok(office.desk.delete(path))
    assert make(office, MONDAY).status_code == 201


def test_local_times_stay_when_the_clocks_have_changed(sqlite_office):
    office = sqlite_office
    office.rider(), office.order(weekdays=["sun", "mon"], pickup_time="02:30")
    lunch = {"earliest": "2027-01-04T11:00", "latest": "2027-01-04T12:00", "duration_min": 30}
    van = VAN | {"available_from": "2027-01-04T01:00", "breaks": [lunch]}

    summer = ok(office.desk.get(office.round("2027-07-05", opens="00:00", vehicles=[van])))
    change = ok(office.desk.get(office.round("2027-03-14", opens="00:00", vehicles=[van])))

    assert summer["vehicles"][0]["available_from"] == "2027-07-05T01:00:00-05:00"
    assert summer["vehicles"][0]["breaks"][0]["latest"] == "2027-07-05T12:00:00-05:00"
    assert summer["requests"][0]["pickup"]["earliest"] == "2027-07-05T02:30:00-05:00"
    assert (change["start"], change["end"]) == ("2027-03-14T00:00:00-06:00", "2027-03-14T20:00:00-05:00")
    assert change["requests"][0]["pickup"]["earliest"] == "2027-03-14T03:30:00-05:00"


def test_what_a_rounds_hours_leave_out_is_named_and_goes_to_the_round_that_holds_it(sqlite_office):
    office = sqlite_office
    office.rider(), office.order(return_time="15:00"), office.order("late", pickup_time="18:00")
    for name, hours in {"early": ("06:00", "12:00"), "late": ("12:00", "20:00")}.items():
        ok(office.desk.put(f"/v1/templates/{name}", json=template(*hours)))

    early, late = make(office, MONDAY, "early"), make(office, MONDAY, "late")

    assert early.json()["notices"] == [
        "Left out 1 standing order, for lying outside the round's hours: late.",
        "Left out the return of 1 standing order, for lying outside the round's hours: o1.",
    ]
    assert list(office.requests(early.headers["Location"])) == ["order-o1"]
    assert list(office.requests(late.headers["Location"])) == ["order-late", "return-o1"]


def test_a_nights_round_holds_the_orders_of_the_next_morning(sqlite_office):
    office = sqlite_office
    office.rider(), office.order(weekdays=["tue"], pickup_time="04:00")

    [request] = office.requests(office.round(MONDAY, opens="22:00", end="2027-01-05T06:00")).values()

    assert request["pickup"]["earliest"].startswith(f"{TUESDAY}T04:00")


def test_a_template_is_stored_listed_replaced_and_erased(office):
    path = "/v1/templates/school%2Fday"

    statuses = [office.desk.put(path, json=template(closes=end)).status_code for end in ("12:00", "13:00")]

    stored = ok(office.desk.get(path))
    assert (statuses, stored["end"]) == ([201, 200], "2027-01-04T13:00:00-06:00")
    assert ok(office.desk.put(path, json=stored)) == stored
    assert [(item["name"], item["vehicles"]) for item in office.items("/v1/templates")] == [("school/day", 2)]
    assert faults(office.desk.put(path, json=template(requests=[booking(1, pickup=HOME)])))[0].startswith(
        "requests"
    )
    ok(office.desk.delete(path))
    assert make(office, MONDAY, "school%2Fday").status_code == 404


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ({"rider_id": "nobody"}, "rider_id: no rider has this id"),
        ({"rider_id": "homeless"}, "pickup: is needed"),
        ({"weekdays": []}, "weekdays: List should have at least 1"),
        ({"pickup_time": None}, "needs a pickup_time or an appointment_time"),
        ({"pickup_time": "25:00"}, "pickup_time: must be a time of day"),
        ({"return_time": "2:00"}, "return_time 02:00 must be after pickup_time 08:00"),
        ({"from": WEDNESDAY, "until": MONDAY}, f"until {MONDAY} is before from {WEDNESDAY}"),
        ({"except": [0]}, "except[0]: must be a date"),
    ],
)
def test_a_bad_order_is_refused_with_its_cause(sqlite_office, fields, fault):
    sqlite_office.rider(), sqlite_office.rider("homeless", home=None)
    order = {"rider_id": "u1", "weekdays": ["mon"], "dropoff": CLINIC, "pickup_time": "08:00"}

    [found] = faults(sqlite_office.desk.post("/v1/standing-orders", json=order | fields))

    assert fault in found
    assert sqlite_office.items("/v1/standing-orders") == []


def test_a_change_reaches_the_coming_rounds(office):
    office.rider(), office.order(return_time="10:00")
    past, monday, tuesday, wednesday = map(office.round, ["2021-03-01", MONDAY, TUESDAY, WEDNESDAY])
    office.solve(monday), ok(office.desk.post(f"{monday}/confirm"))
    assert changes(office) == {MONDAY: None, WEDNESDAY: None}
    later = {"weekdays": ["mon", "tue"], "appointment_time": "14:00", "return_time": "16:00"}

    trips = ok(office.desk.patch(ORDER, json=later))["trips"]

    assert {t["date"]: t["action"] for t in trips} == {MONDAY: "change", TUESDAY: "book", WEDNESDAY: "cancel"}
    assert changes(office) == changes(office, "POST") == {MONDAY: None, TUESDAY: None}
    for path in (monday, tuesday):
        out, back = office.requests(path).values()
        assert (window(out["dropoff"]), window(back["pickup"])) == (("13:30", "14:00"), ("16:00", "16:15"))
        assert back["return_of"] == out["id"]
        assert office.solve(path)["unserved"] == []
    assert office.requests(wednesday) == {}
    assert window(office.requests(past)["order-o1"]["dropoff"]) == ("08:30", "09:00")


def test_a_change_keeps_what_a_dispatcher_did_to_one_day(sqlite_office):
    office = sqlite_office
    office.rider(), office.order(return_time="12:00")
    monday = office.round()
    ok(office.desk.patch(f"{monday}/requests/order-o1", json={"vehicle": "van-2", "dropoff": MARKET}))
    ok(office.desk.delete(f"{monday}/requests/return-o1"))
    ok(office.desk.patch(ORDER, json={"pickup_time": "08:00", "return_time": "13:00"}))
    ok(office.desk.patch("/v1/riders/u1", json={"wheelchairs": 1}))

    [out] = office.requests(monday).values()
    assert (out["vehicle"], out["dropoff"]["label"]) == ("van-2", MARKET["label"])
    assert (window(out["pickup"]), window(out["dropoff"])) == (("08:00", "08:15"), (None, None))
    assert (out["load"]["booked"], out["wheelchairs"]) == (0, 1)


def test_a_round_that_cannot_take_the_change_says_why_and_stays_whole(sqlite_office):
    office = sqlite_office
    office.rider(), office.order()
    monday, wednesday = office.round(), office.round(WEDNESDAY, "other", risk={"model": "histogram"})
    before = office.requests(wednesday)

    saved = ok(office.desk.patch("/v1/riders/u1", json={"load": {"booked": 1, "max": 2, "mean": 1.5}}))
    done, refused = ok(office.desk.post(f"{ORDER}/rounds"))["items"]

    assert (done["refused"], office.requests(monday)["order-o1"]["load"]["max"]) == (None, 2)
    assert "histogram" in refused["refused"] and office.requests(wednesday) == before
    assert [trip["refused"] for trip in saved["trips"]] == [None, refused["refused"]]
    [notice] = ok(make(office, "2077-03-08", "other"))["notices"]
    assert notice.startswith("Could not book 1 standing order, since the histogram model")


@pytest.mark.parametrize(("params", "left"), [({"cancel_trips": False}, 2), ({}, 0)])
def test_erasing_an_order_cancels_its_coming_trips_unless_told_not_to(office, params, left):
    office.rider(), office.order(return_time="will_call")
    monday = office.round()

    ok(office.desk.delete(ORDER, params=params))

    assert len(office.requests(monday)) == left
    assert office.requests(office.round(WEDNESDAY)) == {}


REPEATS = "This order goes {} as another order of this rider, on {}. Both will be booked."


@pytest.mark.parametrize(
    ("fields", "notice"),
    [
        ({}, REPEATS.format("at the same time", "Mon, Wed")),
        ({"weekdays": ["wed", "fri"], "pickup_time": "08:10"}, REPEATS.format("to the same place", "Wed")),
        ({"dropoff": HOME, "pickup_time": "14:00"}, "This order ends where it begins. Check its drop-off."),
        (
            {"dropoff": {"lat": MARKET["lon"], "lon": MARKET["lat"]}, "pickup_time": "14:00"},
            "The drop-off is 14,822 km from the nearest depot. Check the order of its lat and lon.",
        ),
        ({"weekdays": ["tue"]}, None),
        ({"from": "2077-04-01"}, None),
        ({"dropoff": MARKET, "pickup_time": "14:00"}, None),
        ({"rider_id": "u2"}, None),
    ],
)
def test_a_doubtful_order_is_stored_with_a_notice(sqlite_office, fields, notice):
    office = sqlite_office
    office.round(), office.rider(), office.rider("u2")
    assert "notices" not in office.order(until="2077-03-31")

    added = office.order("o2", **fields)
    added.pop("trips", None)

    assert added.get("notices") == ([notice] if notice else None)
    assert ok(office.desk.patch("/v1/standing-orders/o2", json={})) == added
