"""Orders that skip weeks, pause, bring company, or have more legs than two."""

import pytest

from tests.service.agency import CLINIC, HOME, MARKET, MONDAY, TUESDAY, WEDNESDAY, faults, ok, window

ORDER = "/v1/standing-orders/o1"
ERRAND = {"onward": [{"dropoff": MARKET, "pickup_time": "11:00"}], "return_time": "12:00"}


@pytest.fixture
def office(sqlite_office):
    sqlite_office.rider()
    return sqlite_office


def days_booked(office, days):
    return [day for day in days if office.requests(office.round(f"2077-03-{day:02}"))]


def party(request):
    return request["load"]["booked"], request["wheelchairs"], request["needs"]


def route(requests):
    return [(r["pickup"]["label"], r["dropoff"]["label"], r.get("return_of")) for r in requests.values()]


def test_an_order_for_every_other_week_counts_from_the_week_of_its_first_day(office):
    office.order(every_weeks=2, **{"from": WEDNESDAY})
    assert days_booked(office, [1, 3, 8, 10, 15, 17, 22, 29]) == [3, 15, 17, 29]
    assert "notices" not in office.order("between", every_weeks=2, **{"from": "2077-03-08"})
    assert "Both will be booked" in office.order("o3", every_weeks=3, **{"from": "2077-03-08"})["notices"][0]


def test_a_hold_covers_both_its_ends_and_may_have_no_end(office):
    office.order(holds=[{"from": WEDNESDAY, "until": "2077-03-10"}, {"from": "2077-03-17"}])
    assert days_booked(office, [1, 3, 8, 10, 15, 17, 29]) == [1, 15]
    assert "holds" not in ok(office.desk.patch(ORDER, json={"holds": None}))


def test_an_order_that_uses_nothing_new_reads_as_it_always_did(office):
    fields = {"id", "rider_id", "pickup", "dropoff", "appointment_time", "weekdays", "except"}
    assert {name for name, value in office.order().items() if value is not None} == fields


@pytest.mark.parametrize(
    ("own", "record", "expected"),
    [
        ({}, {"wheelchairs": 1, "needs": ["lift"]}, (0, 1, ["lift"])),
        ({"load": 2}, {"wheelchairs": 1, "needs": ["lift"]}, (2, 1, ["lift"])),
        ({"wheelchairs": 1}, {}, (0, 1, [])),
        ({"wheelchairs": 0, "needs": []}, {"wheelchairs": 1, "load": 1, "needs": ["lift"]}, (2, 0, [])),
        ({"load": 0}, {}, (1, 0, [])),
    ],
)
def test_what_an_order_leaves_unsaid_of_its_party_follows_the_record(office, own, record, expected):
    office.order(return_time="12:00", **own)
    ok(office.desk.patch("/v1/riders/u1", json=record))
    assert [party(request) for request in office.requests(office.round()).values()] == [expected] * 2


def test_a_return_after_midnight_goes_to_the_round_that_holds_it(office):
    office.order(weekdays=["mon"], appointment_time="20:00", return_time="04:30")

    night = office.requests(path := office.round(MONDAY, "night", opens="18:00", end="2027-01-05T06:00"))
    assert office.requests(office.round(TUESDAY, "overlapping", opens="04:00")) == {}
    ok(office.desk.delete(path))
    [morning] = office.requests(office.round(TUESDAY, opens="04:00")).values()

    assert night["return-o1"]["return_of"] == "order-o1" and not morning.get("return_of")
    for back in (night["return-o1"], morning):
        assert back["pickup"]["earliest"].startswith(f"{TUESDAY}T04:30")
    assert office.requests(office.round(WEDNESDAY, opens="04:00")) == {}


@pytest.mark.parametrize(
    ("date", "times", "expected"),
    [
        ("2027-03-14", {"pickup_time": "02:30", "return_time": "03:15"}, ["03:30-05", "04:15-05"]),
        ("2027-03-14", {"pickup_time": "02:30", "return_time": "09:00"}, ["03:30-05", "09:00-05"]),
        ("2027-03-14", {"pickup_time": "02:30", "appointment_time": "03:10"}, ["01:30-06", "03:10-05"]),
        ("2027-11-07", {"pickup_time": "01:30", "return_time": "02:15"}, ["01:30-05", "02:15-06"]),
    ],
)
def test_times_keep_their_order_when_the_clocks_change(office, date, times, expected):
    office.order(weekdays=["sun"], **times)

    requests = office.requests(office.round(date, opens="00:00")).values()

    stated = [
        time for r in requests for time in (r["pickup"]["earliest"], r["dropoff"].get("latest")) if time
    ]
    assert [time[11:16] + time[19:22] for time in stated] == expected


def test_further_legs_are_a_chain_that_is_driven_in_order(office):
    office.order(**ERRAND)
    path = office.round()

    assert route(office.requests(path)) == [
        (HOME["label"], CLINIC["label"], None),
        (CLINIC["label"], MARKET["label"], "order-o1"),
        (MARKET["label"], HOME["label"], "leg2-o1"),
    ]
    assert window(office.requests(path)["leg2-o1"]["pickup"]) == ("11:00", "11:15")
    assert office.solve(path)["unserved"] == []


def test_a_leg_is_added_to_a_coming_round_and_taken_out_again(office):
    office.order(return_time="12:00")
    path = office.round()
    before = office.requests(path)

    for onward, links in ((ERRAND["onward"], {None, "order-o1", "leg2-o1"}), (None, {None, "order-o1"})):
        ok(office.desk.patch(ORDER, json={"onward": onward}))
        assert ok(office.desk.post(f"{ORDER}/rounds"))["items"][0]["refused"] is None
        assert {link for _, _, link in route(office.requests(path))} == links

    assert office.requests(path) == before


def test_a_further_legs_place_follows_a_correction(office):
    office.order(**ERRAND)
    was = {"lat": MARKET["lat"], "lon": MARKET["lon"]}
    ok(office.desk.put("/v1/places", json=MARKET | {"lat": 41.881, "was": was}))
    assert ok(office.desk.get(ORDER))["onward"][0]["dropoff"]["lat"] == 41.881


def test_a_caller_is_promised_every_leg(office):
    office.order(weekdays=["mon"], pickup_time="16:00")
    path = office.round()
    office.solve(path)
    booking = {"rider_id": "u1", "dropoff": CLINIC, "appointment_time": "09:00"} | ERRAND

    offer = ok(office.desk.post(f"{path}/trips", json=booking, params={"dry_run": True}))
    told = [{end: pickup[end] for end in ("promised_from", "promised_until")} for pickup in offer["pickups"]]
    booked = ok(office.desk.post(f"{path}/trips", json=booking | {"promised": told}))

    assert [pickup["promised_from"][11:13] for pickup in booked["pickups"]] == ["08", "11", "12"]
    out, onward, back = booked["requests"]
    assert (onward["return_of"], back["return_of"]) == (out["id"], onward["id"])


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ({"every_weeks": 2}, "set from to the date of the first trip"),
        ({"every_weeks": 2, "from": TUESDAY}, f"the week of {TUESDAY} has none"),
        ({"holds": [{"from": TUESDAY, "until": MONDAY}]}, f"holds[0]: until {MONDAY} is before"),
        ({"load": 0, "wheelchairs": 0}, "needs a seat or a wheelchair place"),
        ({"onward": [{"dropoff": MARKET}]}, "onward[0]: needs a pickup_time"),
        (ERRAND | {"return_time": "10:00"}, "return_time 10:00 must be after onward[0].pickup_time 11:00"),
        (ERRAND | {"onward": [{"dropoff": MARKET, "pickup_time": "will_call"}]}, "before it is a will-call"),
        ({"appointment_time": "22:00", "return_time": "09:00"}, "less than 24 hours after pickup_time"),
    ],
)
def test_a_pattern_that_cannot_be_kept_is_refused(office, fields, fault):
    order = {"rider_id": "u1", "weekdays": ["mon"], "dropoff": CLINIC, "pickup_time": "08:00"}
    [found] = faults(office.desk.post("/v1/standing-orders", json=order | fields))
    assert fault in found
