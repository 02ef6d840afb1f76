"""A rider books, changes and cancels with a token, or an app does for them, and learns of nobody else."""

import pytest

from app.platform.settings import load_settings
from solver.errors import InputError
from tests.service.agency import CLINIC, HOME, MARKET, MONDAY, TUESDAY, WEDNESDAY, ok
from tests.service.trip_office import TripOffice, promise

WISH = {"date": MONDAY, "dropoff": CLINIC, "pickup_time": "09:00"}
NEIGHBOUR = {"label": "77 Quince Rd", "lat": 41.8951, "lon": -87.7702}


def book(client, params=None, headers=None, **fields):
    return ok(client.post("/v1/trips", json=WISH | fields, params=params, headers=headers))


def refused_fields(reply):
    assert reply.status_code == 422, reply.text
    return {error["place"] for error in reply.json()["errors"] if error["code"] == "staff_only"}


def test_a_rider_sees_the_offer_then_books_changes_calls_and_cancels(api, monkeypatch):
    office = TripOffice(api, monkeypatch)
    mary = api.rider("u1")
    assert ok(mary.get("/v1/open-dates"))["dates"] == [MONDAY, TUESDAY, WEDNESDAY]

    offer = book(mary, {"dry_run": True}, return_time="will_call")
    assert ok(mary.get("/v1/trips"))["items"] == []
    promised = [{end: offer["trips"][0][end] for end in ("promised_from", "promised_until")}]
    out, back = book(mary, return_time="will_call", promised=promised, notes="Side door")["trips"]
    assert promise(out) == promise(offer["trips"][0])
    assert [trip["id"] for trip in ok(mary.get("/v1/trips"))["items"]] == [out["id"], back["id"]]
    pickup = ok(mary.get("/v1/riders/u1/pickups"))["items"][0]
    assert (pickup["pickup"]["label"], pickup["dropoff"]["lat"]) == (HOME["label"], CLINIC["lat"])

    changed = ok(
        mary.patch(f"/v1/trips/{out['id']}", json={"load": 2, "pickup_time": "09:30", "later_legs": True})
    )
    assert ([leg["load"]["booked"] for leg in changed["legs"]], promise(changed)[0]) == ([2, 2], "09:30")
    office.change(out["id"], notes="Shares with Mr Ortiz")
    assert ok(mary.patch(f"/v1/trips/{out['id']}", json={"notes": "Ring twice"}))["notes"] is None
    assert office.trip(out["id"])["notes"] == "Shares with Mr Ortiz\nRing twice"

    office.set_clock(f"{MONDAY}T09:35")
    mary = api.rider("u1")
    ok(office.report(out["id"], "picked_up", "09:35"))
    detour = mary.patch(f"/v1/trips/{out['id']}", json={"dropoff": MARKET})
    assert (detour.status_code, detour.json()["errors"][0]["code"]) == (409, "ride_begun")
    office.set_clock(f"{MONDAY}T11:00")
    mary = api.rider("u1")
    assert ok(mary.post(f"/v1/trips/{back['id']}/ready"))["state"] == "assigned"
    assert ok(mary.post(f"/v1/trips/{back['id']}/cancel"))["state"] == "cancelled"
    assert office.items(f"/v1/trips/{back['id']}/history")[-1]["by"] == "rider"


def test_a_ride_for_now_gets_the_earliest_pickup_however_far_off(phones):
    phones.set_clock(f"{MONDAY}T08:50")
    phones.fill_the_van("09:00")
    phones.set_clock(f"{MONDAY}T09:02")
    mary, now = phones.api.rider("u1"), {"date": None, "pickup_time": "now"}

    [trip] = book(mary, **now)["trips"]

    assert "09:17" < trip["pickup_time"][11:16] < "10:30"
    assert mary.post("/v1/trips", json=WISH | now | {"date": TUESDAY}).status_code == 422
    assert mary.post("/v1/trips", json=WISH | {"date": None}).json()["errors"][0]["place"] == "date"


def test_a_second_tap_or_a_clashing_change_puts_nobody_on_two_rides(phones):
    mary, once = phones.api.rider("u1"), {"Idempotency-Key": "1"}
    first = book(mary, headers=once)
    [later] = book(mary, pickup_time="14:00")["trips"]

    assert book(mary, headers=once) == first
    assert book(mary)["reason"] == "rider_busy"
    assert ok(mary.patch(f"/v1/trips/{later['id']}", json={"pickup_time": "09:00"}))["reason"] == "rider_busy"
    assert len(phones.trips()) == 2
    other = book(phones.api.rider("u2"), headers=once, pickup=NEIGHBOUR)
    assert other["trips"][0]["rider_id"] == "u2"


@pytest.mark.parametrize("holder", ["token", "app"])
def test_what_is_the_staffs_is_refused_unless_it_repeats_the_default(phones, holder):
    client = phones.api.rider("u1") if holder == "token" else phones.api.rider_app
    staffs = {"fare": 0, "funder": "x", "purpose": "x", "now": f"{MONDAY}T05:00"}
    [trip] = book(client, rider_id="u1", onward=[], promised=[], fare=None)["trips"]
    path = f"/v1/trips/{trip['id']}"
    phones.change(trip["id"], fare=3)

    assert refused_fields(client.post("/v1/trips", json=WISH | staffs)) == set(staffs)
    more = {"vehicle": "van-1", "private": True, "max_ride_min": 5, "pickup": {"service_min": 600}}
    for reply in (
        client.patch(path, json=staffs | more),
        client.post(f"{path}/reinstate", json=staffs | more),
    ):
        assert refused_fields(reply) == {*staffs, *more, "pickup.service_min"} - {"pickup"}
    assert refused_fields(client.patch(path, json={"rider_id": "u2"})) == {"rider_id"}
    for action in ("cancel", "ready"):
        assert refused_fields(client.post(f"{path}/{action}", json={"now": staffs["now"]})) == {"now"}
    defaults = {"fare": None, "exact": False, "dropoff": MARKET | {"window": "hard"}}
    changed = ok(client.patch(path, json=defaults))
    assert (changed["fare"], changed["dropoff"]["label"]) == (3, MARKET["label"])


def test_anothers_trip_is_answered_like_one_that_does_not_exist(phones):
    out, back = phones.book(return_time="12:00")
    phones.change(back, rider_id="u2", dropoff=NEIGHBOUR)
    mary, calls = phones.api.rider("u1"), ["GET ", "GET /vehicle", "PATCH ", "POST /cancel", "POST /ready"]

    for client, named in [(mary, {}), (phones.api.rider_app, {"rider_id": "u1"})]:
        for method, action in (call.split(" ") for call in [*calls, "POST /reinstate"]):
            theirs, none = (
                client.request(method, f"/v1/trips/{trip}{action}", params=named, json={})
                for trip in (back, "none")
            )
            assert (theirs.status_code, theirs.text) == (404, none.text)
        assert [trip["id"] for trip in ok(client.get("/v1/trips", params=named))["items"]] == [out]
        assert [leg["id"] for leg in ok(client.get(f"/v1/trips/{out}"))["legs"]] == [out]
    for rider in ("u2", "nobody"):
        assert mary.get("/v1/trips", params={"rider_id": rider}).status_code == 403
        assert mary.get(f"/v1/riders/{rider}/places").status_code == 403
        assert mary.post("/v1/trips", json=WISH | {"rider_id": rider}).status_code == 403
    assert phones.api.rider_app.get("/v1/trips").status_code == 422
    ok(mary.post(f"/v1/trips/{out}/cancel", json={"later_legs": True}))
    assert phones.states([out, back]) == ["cancelled", "assigned"]


def test_no_reply_tells_of_other_riders_staff_or_the_fleet(phones):
    [other] = phones.book("09:05", rider_id="u2", pickup=NEIGHBOUR)
    phones.fill_the_van("12:00")
    mary = phones.api.rider("u1")
    offer = book(mary)
    [trip] = offer["trips"]
    full = book(mary, {"dry_run": True, "keep_denial": True}, pickup_time="12:20")

    cancelled = ok(mary.post(f"/v1/trips/{trip['id']}/cancel"))
    moves_seen_by_staff = phones.act(trip["id"], "reinstate")["moves"]
    phones.act(trip["id"], "cancel")
    again = ok(mary.post(f"/v1/trips/{trip['id']}/cancel"))

    assert phones.trip(other)["request_id"] in str(moves_seen_by_staff)
    assert phones.trip(other)["request_id"] not in str([offer, cancelled])
    assert (again["state"], again["notices"]) == ("cancelled", [])
    assert full["detail"].startswith("No vehicle is free for this ride at that time. A pickup at 1")
    assert phones.states([full["denied_trip"]]) == ["denied"]


def test_a_search_finds_the_riders_own_places_and_those_that_many_use(api, monkeypatch):
    office, care_home = TripOffice(api, monkeypatch), NEIGHBOUR | {"label": "3 Quince Rd", "lat": 41.89}
    office.rider("u2", home=NEIGHBOUR)
    office.order(rider_id="u2", dropoff=MARKET)
    ok(office.desk.put("/v1/places", json=MARKET | {"label": "Daughter of Mr Ortiz"}))
    for number in range(5):
        office.rider(f"r{number}", home=care_home)
        office.order(f"r{number}", rider_id=f"r{number}", weekdays=["fri"])

    def found(client, **params):
        replies = (
            client.get("/v1/places", params={"q": text} | params) for text in ("elm", "d", "qu", "cor")
        )
        return [place["label"] for reply in replies for place in ok(reply)["items"]]

    assert len(found(office.desk)) == 6
    assert found(api.rider("u1")) == found(api.rider_app, rider_id="u1") == [HOME["label"], CLINIC["label"]]
    assert found(api.rider_app) == [CLINIC["label"]]


def test_the_van_shows_shortly_before_and_during_the_ride_but_never_at_anothers_door(api, monkeypatch):
    office = TripOffice(api, monkeypatch)
    [trip], [other] = office.book("09:00"), office.book("08:50", rider_id="u2", pickup=NEIGHBOUR)
    on_the_way = {"lat": 41.898, "lon": -87.768}

    def seen(time, at=None):
        office.set_clock(f"{MONDAY}T{time}")
        if at:
            point = {"lat": at["lat"], "lon": at["lon"]}
            ok(office.desk.post(f"{office.path(MONDAY)}/vehicles/van-1/position", json=point))
        return ok(api.rider("u1").get(f"/v1/trips/{trip}/vehicle"))

    early = seen("08:30", on_the_way)
    assert (early["lat"], early["eta"]) == (None, office.trip(trip)["pickup_time"])
    assert seen("08:49", on_the_way)["lat"] == on_the_way["lat"]
    assert seen("08:50", NEIGHBOUR)["lat"] is None
    office.act(other, "cancel")
    assert seen("08:51", NEIGHBOUR)["lat"] is None
    assert seen("08:53", on_the_way)["lat"] == on_the_way["lat"]
    assert seen("08:59")["lat"] is None
    assert seen("09:00", HOME)["lat"] == HOME["lat"]
    ok(office.report(trip, "picked_up", "09:00"))
    riding = seen("09:03", on_the_way)
    assert (riding["lon"], riding["eta"]) == (on_the_way["lon"], office.trip(trip)["dropoff_time"])
    ok(office.report(trip, "dropped_off", "09:03"))
    assert {seen("09:04", on_the_way)[name] for name in ("lat", "eta")} == {None}


def test_only_the_allowed_origins_may_call_from_a_browser(make_api, monkeypatch):
    monkeypatch.setenv("MICROTRANSIT_ALLOWED_ORIGINS", "https://App.example:443/, capacitor://localhost")
    api = make_api(allowed_origins=load_settings().allowed_origins)
    asks = {"Access-Control-Request-Method": "PATCH", "Access-Control-Request-Headers": "authorization"}

    def allowed(client, origin):
        asked = client.options("/v1/trips/x", headers=asks | {"Origin": origin})
        refused = client.get("/v1/trips", headers={"Origin": origin})
        assert "Access-Control-Allow-Credentials" not in asked.headers
        return {reply.headers.get("Access-Control-Allow-Origin") for reply in (asked, refused)}

    assert allowed(api.anonymous, "https://app.example") == {"https://app.example"}
    assert allowed(api.anonymous, "https://other.example") == {None}
    monkeypatch.setenv("MICROTRANSIT_ALLOWED_ORIGINS", "app.example/ride")
    with pytest.raises(InputError, match=r"ALLOWED_ORIGINS.*app\.example/ride is none"):
        load_settings()
