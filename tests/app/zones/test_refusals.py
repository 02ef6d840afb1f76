"""Every door holds a booking to the zones, hours, notice and eligibility."""

from tests.service.agency import CLINIC, HOME, MONDAY, TUESDAY, WEDNESDAY, faults, ok
from tests.service.zones import FAR, ON_POSTGRES, STATION, STOPS, SUBURB, TOWN, WEST

OVERRIDE, DRY = {"override": True}, {"dry_run": True}


def why(reply):
    return None if reply["accepted"] else (reply["reason"], reply["code"], reply["values"])


def test_a_place_outside_is_told_the_nearest_that_is_served(agency):
    links = (
        {"origins": ["town"], "destinations": ["town", "stops"]},
        {"origins": ["west"], "destinations": ["west"]},
    )
    agency.zones(*links, features=[TOWN, WEST, STOPS])
    near_station = STATION | {"lat": 41.8545}
    assert [why(agency.book(DRY, dropoff=place)) for place in (STATION, FAR, near_station, SUBURB)] == [
        None,
        ("outside_area", "stop_outside_area", {"stop": "dropoff", "zone": "Town", "km": 5.6}),
        ("outside_area", "stop_not_at_stop", {"stop": "dropoff", "name": "Station", "km": 0.5}),
        ("outside_area", "zones_not_linked", {"zones": ["Town", "Rail"]}),
    ]
    one_way = agency.book(dropoff=STATION, return_time="12:00")
    assert (one_way["refused"], one_way["values"]["stop"]) == ("return", "pickup")
    assert ok(agency.desk.get(f"{agency.path(MONDAY)}/report"))["denials"] == 0


def test_hours_days_and_notice(agency):
    hours = {"hours": {"opens": "08:00", "closes": "12:00"}, "days": {"not_on": [TUESDAY]}}
    agency.zones(hours | {"notice": {"min_days": 1, "by_time": "17:00", "max_days": 2, "from_time": "08:00"}})
    asked = ({"pickup_time": "12:00"}, {"appointment_time": "12:30"}, {"date": TUESDAY}, {"date": WEDNESDAY})
    assert [why(agency.book(DRY, **fields)) for fields in asked] == [
        None,
        ("outside_hours", "outside_hours", {"date": MONDAY, "start": "08:00", "end": "12:00"}),
        ("outside_hours", "no_service_that_day", {"date": TUESDAY, "next_date": WEDNESDAY}),
        ("notice", "booking_not_open", {"date": MONDAY, "time": "08:00"}),
    ]
    agency.set_clock("2077-02-28T17:01")
    backdated = agency.book(DRY, now="2077-02-28T10:00")
    assert why(backdated) == ("notice", "too_soon", {"date": WEDNESDAY, "time": "08:00"})
    agency.zones({"notice": {"min_minutes": 120}})
    agency.set_clock(f"{MONDAY}T08:00")
    assert why(agency.book(DRY)) == ("notice", "too_soon", {"date": MONDAY, "time": "10:01"})
    assert agency.book(DRY, pickup_time="10:01")["accepted"]


def test_no_time_is_offered_that_the_hours_would_refuse(agency):
    agency.template(vehicles=[{"id": "van", "seats": 1, "start": {"lat": 41.8871, "lon": -87.7744}}])
    agency.trip(rider_id="other", pickup=HOME)
    free = agency.book(DRY)
    agency.zones({"hours": {"opens": "09:00"}})
    held = agency.book(DRY)
    assert free["earlier_time"] < "09:00" < free["later_time"]
    assert (held["earlier_time"], held["later_time"]) == (None, free["later_time"])


@ON_POSTGRES
def test_every_other_door_refuses_and_only_a_dispatcher_overrides(agency):
    agency.zones()
    desk, day, trip = agency.desk, agency.path(MONDAY), agency.trip()
    own = f"{day}/requests/{ok(desk.get(trip))['request_id']}"
    request = {"pickup": HOME | {"earliest": f"{MONDAY}T14:00", "latest": f"{MONDAY}T14:20"}, "dropoff": FAR}
    outing = {"rider_id": "u1", "pickup_time": "16:00", "dropoff": FAR}
    row = f"f1,{MONDAY} 11:00,{HOME['lat']},{HOME['lon']},{FAR['lat']},{FAR['lon']}"
    file = f"id,pickup_time,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n{row}\n"
    doors = [
        ("POST", f"{day}/on-demand", {"json": {"request": request}}),
        ("POST", f"{day}/trips", {"json": outing}),
        ("PATCH", trip, {"json": {"dropoff": FAR}}),
        ("PATCH", own, {"json": {"pickup": FAR | {"lon": -87.77}}}),
        ("POST", f"{day}/requests", {"json": request | {"id": "raw"}}),
        ("POST", f"{day}/requests/raw/move", {"json": {"to_round": agency.day(TUESDAY)["round_id"]}}),
        ("POST", "/v1/trips/import", {"content": file}),
        ("POST", "/v1/standing-orders", {"json": outing | {"id": "o1", "weekdays": ["wed"]}}),
    ]
    for method, path, body in doors:
        refusal = desk.request(method, path, **body).json()
        assert refusal.get("errors", [refusal])[0]["code"] == "stop_outside_area", path
        assert agency.api.booker.request(method, path, **body, params=OVERRIDE).status_code == 403
        assert ok(desk.request(method, path, **body, params=OVERRIDE)).get("accepted", True), path
    histories = [f"/v1/trips/{each['id']}" for each in agency.items("/v1/trips") if not each["order_id"]]
    overrides = [
        item["after"]["overrode"]
        for path in (*histories, "/v1/standing-orders/o1")
        for item in agency.items(f"{path}/history")
        if "overrode" in item["after"]
    ]
    assert overrides == [["outside_area"]] * len(doors)
    assert ok(desk.patch(trip, json={"load": 2}))["accepted"]
    rider = agency.api.rider("u1")
    assert ok(rider.post(f"{day}/on-demand", json={"request": request}))["reason"] == "outside_area"
    assert rider.post(f"{day}/on-demand", json={"request": request}, params=OVERRIDE).status_code == 403


def test_an_order_is_refused_for_a_weekday_but_not_for_a_holiday(agency):
    agency.zones({"days": {"weekdays": ["mon", "wed"], "not_on": [MONDAY]}})
    agency.order()
    [fault] = faults(agency.desk.patch("/v1/standing-orders/o1", json={"weekdays": ["mon", "tue"]}))
    assert f"no rides between these places on {TUESDAY}" in fault


@ON_POSTGRES
def test_orders_follow_eligibility_and_other_trips_stay_booked(agency):
    agency.order()
    agency.trip(pickup_time="15:00")

    def change(**dates):
        saved = ok(agency.desk.patch("/v1/riders/u1", json=dates))
        return saved.get("notices"), [trip["state"] for trip in agency.items("/v1/trips")]

    notice = f"Trips stay booked on days when the rider may not ride: {MONDAY}."
    assert change(suspended_until=TUESDAY) == ([notice], ["cancelled", "assigned", "booked"])
    assert why(agency.book(DRY, date=TUESDAY)) == (
        "not_eligible",
        "suspended",
        {"date": TUESDAY, "next_date": WEDNESDAY},
    )
    assert change(suspended_until=None, eligible_until=TUESDAY) == (
        None,
        ["assigned", "assigned", "cancelled"],
    )
    assert why(agency.book(DRY, date=WEDNESDAY)) == ("not_eligible", "eligibility_ended", {"date": TUESDAY})
    assert agency.book(DRY, date=TUESDAY)["accepted"]
    agency.calendar(horizon_days=10)
    assert agency.items("/v1/trips", **{"from": "2077-03-04"}) == []


def test_new_rules_strand_nobody_who_is_out(agency):
    out, back = agency.book(return_time="will_call")["trips"]
    saved = agency.zones({"hours": {"closes": "08:00"}, "notice": {"min_days": 1}})
    assert [(each["trip_id"], each["reason"]) for each in saved["outside"]] == [(out["id"], "outside_hours")]
    ok(agency.desk.patch("/v1/riders/u1", json={"suspended_until": TUESDAY}))
    agency.set_clock(f"{MONDAY}T11:00")
    assert ok(agency.desk.post(f"/v1/trips/{back['id']}/ready"))["state"] == "assigned"
    assert agency.book(DRY, pickup=CLINIC, dropoff=HOME, pickup_time="12:00")["overridable"]


def test_new_rules_name_the_orders_that_they_would_refuse_however_far_ahead_those_begin(agency):
    agency.order(**{"from": "2077-06-01"})
    agency.order("o2", pickup_time="15:00")
    saved = agency.zones({"hours": {"opens": "12:00"}})
    found = [(each["order_id"], each["rider_name"], each["reason"]) for each in saved["orders_outside"]]
    assert (found, saved["outside"]) == ([("o1", "Mary Johnson", "outside_hours")], [])


def test_the_open_dates_are_those_that_can_be_booked(agency):
    def open_dates():
        return ok(agency.desk.get("/v1/open-dates"))["dates"]

    agency.zones({"notice": {"min_days": 1, "by_time": "17:00", "max_days": 2, "from_time": "08:00"}})
    assert open_dates() == [MONDAY, TUESDAY]
    agency.set_clock("2077-02-28T17:01")
    assert open_dates() == [TUESDAY]
    agency.zones({"days": {"not_on": [TUESDAY]}, "hours": {"closes": "12:00"}, "notice": {"min_minutes": 60}})
    agency.set_clock(f"{MONDAY}T11:00")
    assert open_dates() == [MONDAY, WEDNESDAY, "2077-03-04"]
    agency.set_clock(f"{MONDAY}T11:01")
    assert open_dates() == [WEDNESDAY, "2077-03-04"]
