import pytest

from tests.service.agency import CLINIC, HOME, MARKET, MONDAY, VAN, faults, ok, window

ONE_VAN = [VAN | {"count": 1}]


def book(office, path, *, dry_run=False, **fields):
    booking = {"rider_id": "u1", "dropoff": CLINIC} | fields
    return office.desk.post(f"{path}/trips", json=booking, params={"dry_run": dry_run})


def busy_at_ten(office, **policy):
    """The one van has one place for a wheelchair, and somebody stays in it from 10:00 until about 10:40."""
    office.rider(wheelchairs=1)
    path, ten = office.round(vehicles=ONE_VAN, policy=policy), f"{MONDAY}T10:00"
    pickup = HOME | {"earliest": ten, "latest": ten, "service_min": 30}
    other = {"id": "other", "pickup": pickup, "dropoff": MARKET, "load": 0, "wheelchairs": 1}
    ok(office.desk.post(f"{path}/requests", json=other))
    office.solve(path)
    return path


def test_a_round_without_a_plan_takes_both_trips_with_the_riders_needs(office):
    office.rider(wheelchairs=1, needs=["lift"])
    path = office.round()

    offer = ok(book(office, path, appointment_time="09:00", return_time="will_call"))

    out, back = office.requests(path).values()
    assert (offer["accepted"], offer["pickups"]) == (True, [])
    assert (out["pickup"]["label"], window(out["dropoff"])) == (HOME["label"], ("08:30", "09:00"))
    assert (out["load"]["booked"], out["wheelchairs"], out["needs"]) == (0, 1, ["lift"])
    assert (back["will_call"], back["return_of"]) == (True, out["id"])


def test_what_a_dry_run_promised_is_what_is_booked(office):
    path = busy_at_ten(office)
    wanted, before = {"appointment_time": "09:00", "return_time": "13:00"}, office.api.status(path)

    offer = ok(book(office, path, dry_run=True, **wanted))

    assert office.api.status(path) == before and office.labels("dialysis") == []
    told = [{end: pickup[end] for end in ("promised_from", "promised_until")} for pickup in offer["pickups"]]
    booked = ok(book(office, path, promised=told, **wanted))
    assert len(told) == 2 and [pickup["vehicle"] for pickup in booked["pickups"]] == ["van-1"] * 2
    for pickup, promise in zip(booked["pickups"], told, strict=True):
        assert promise["promised_from"] <= pickup["promised_from"] <= pickup["pickup_time"]
        assert pickup["pickup_time"] <= pickup["promised_until"] <= promise["promised_until"]


@pytest.mark.parametrize("side", ["earlier_time", "later_time"])
def test_the_nearest_time_on_either_side_is_offered_and_can_be_taken(sqlite_office, side):
    office = sqlite_office
    path = busy_at_ten(office)

    refusal = ok(book(office, path, pickup_time="10:05"))

    assert (refusal["accepted"], refusal["refused"]) == (False, "out")
    assert "09:30" < refusal["earlier_time"] < "10:00" and "10:30" < refusal["later_time"] < "11:00"
    hour, minute = refusal[side].split(":")
    nearer = f"{MONDAY}T{hour}:{int(minute) + (1 if side == 'earlier_time' else -1):02}"
    request = {"pickup": HOME | {"earliest": nearer, "latest": nearer}, "dropoff": CLINIC, "wheelchairs": 1}
    assert not ok(office.desk.post(f"{path}/on-demand", json={"request": request}))["accepted"]
    [pickup] = ok(book(office, path, pickup_time=refusal[side], exact="out"))["pickups"]
    assert pickup["promised_from"][11:16] == refusal[side]


def test_no_time_is_offered_beyond_the_agencys_limit_or_too_late_for_an_appointment(sqlite_office):
    office = sqlite_office
    path = busy_at_ten(office, offer_within_min=30)
    pickup = HOME | {"earliest": f"{MONDAY}T10:00", "latest": f"{MONDAY}T10:15"}

    far = office.desk.post(
        f"{path}/on-demand", json={"request": {"pickup": pickup, "dropoff": CLINIC, "wheelchairs": 1}}
    ).json()
    due = ok(book(office, path, appointment_time="10:45"))

    assert far["earlier_pickup_time"] == far["nearest_pickup_time"] and far["later_pickup_time"] is None
    assert due["earlier_time"] < "10:00" and due["later_time"] is None
    assert ok(book(office, path, pickup_time=due["earlier_time"], appointment_time="10:45", exact="out"))[
        "accepted"
    ]


def test_a_return_that_does_not_fit_books_neither_trip(sqlite_office):
    office = sqlite_office
    path = busy_at_ten(office)

    refusal = ok(book(office, path, pickup_time="09:20", return_time="10:05"))

    assert (refusal["refused"], list(office.requests(path))) == ("return", ["other"])
    assert "09:25" < refusal["earlier_time"] < "10:00"
    again = book(office, path, pickup_time="09:20", return_time=refusal["later_time"], exact="return")
    assert len(ok(again)["pickups"]) == 2


def test_what_cannot_be_booked_is_refused_with_its_cause(sqlite_office):
    office = sqlite_office
    office.rider()
    path = office.round()

    assert faults(book(office, path, pickup_time="21:00")) == [
        "pickup_time: is outside the round, 06:00 to 20:00"
    ]
    assert faults(book(office, path, pickup_time="9:00", return_time="21:00"))[0].startswith(
        "return_time: is out"
    )
    assert faults(book(office, path, pickup_time="9:00", rider_id="new")) == [
        "pickup: is needed, since no rider has this rider_id"
    ]
    assert office.requests(path) == {}
    assert ok(book(office, path, pickup_time="9:00", rider_id="new", pickup=MARKET))["accepted"]
