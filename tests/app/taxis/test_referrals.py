"""Providers' tariffs price the plan, and a dispatcher refers trips to them."""

import csv
import io

import pytest

from tests.service.agency import CLINIC, HOME, MONDAY, TUESDAY, ok
from tests.service.documents import DEPOT
from tests.service.zones import ON_POSTGRES

CAB = {"name": "City Cab", "phone": "312-555-0190", "base_fare": 3, "per_km": 2}
ONE_VAN = [{"id": "van", "seats": 1, "wheelchairs": 1, "start": DEPOT}]
FARE = 11.37
"""3.217 km in a straight line from HOME to CLINIC, and a detour of 1.3."""


@pytest.fixture
def desk(agency):
    ok(agency.desk.put("/v1/providers", json={"providers": [CAB], "taxi_penalty": 1000}))
    return agency.desk


def figures(agency, *names):
    report = ok(agency.desk.get(f"{agency.path(MONDAY)}/report"))
    return [report[name] for name in names]


def test_the_rider_whom_no_taxi_takes_keeps_the_van(agency, desk):
    agency.template(vehicles=ONE_VAN, policy={"unserved_cost": 20})
    path, window = agency.path(MONDAY), {"earliest": f"{MONDAY}T09:00", "latest": f"{MONDAY}T09:15"}
    far = {"lat": 41.95, "lon": -87.65}
    requests = [
        {"id": "walks", "pickup": HOME | window, "dropoff": CLINIC},
        {"id": "chair", "pickup": far | window, "dropoff": CLINIC, "load": 0, "wheelchairs": 1},
    ]
    ok(desk.post(f"{path}/requests", json=requests))
    plan = agency.solve(path)
    assert [entry["request"] for entry in plan["unserved"]] == ["walks"]
    assert plan["costs"]["unserved"] == pytest.approx(1000 + FARE)
    ramp = {
        "name": "Ramp Cab",
        "minimum_fare": 5,
        "base_fare": 1,
        "per_wheelchair": 2,
        "wheelchairs": 1,
        "seats": 0,
    }
    ok(desk.put("/v1/providers", json={"providers": [CAB, ramp]}))
    assert agency.solve(path)["costs"]["unserved"] == pytest.approx(FARE + 7)
    assert agency.book(pickup_time="15:00")["accepted"], "a cheap taxi denies no caller a free van"
    assert len(agency.solve(path)["unserved"]) == 2
    agency.calendar(horizon_days=4)
    assert len(ok(desk.get(agency.path("2077-03-04")))["policy"]["taxis"]) == 2


def test_a_referral_from_the_quote_to_the_report(agency, desk):
    ok(desk.patch("/v1/riders/u1", json={"phone": "312-555-0142", "notes": "=Ring twice"}))
    trip = agency.trip(return_time="12:00")
    assert [(quote["fare"], quote["lacks"]) for quote in agency.items(f"{trip}/quotes")] == [(FARE, None)]
    referred = ok(desk.post(f"{trip}/refer", json={"provider": "city cab", "cost": 20, "later_legs": True}))
    legs = [(leg["state"], leg["provider"], leg["cost"], leg["vehicle"]) for leg in referred["legs"]]
    assert legs == [("referred", "City Cab", 20, None), ("referred", "City Cab", FARE, None)]
    assert agency.requests(agency.path(MONDAY)) == {}
    rider, back = agency.api.rider("u1"), f"/v1/trips/{referred['next_leg']}"
    assert [ok(rider.get(trip))[name] for name in ("provider_phone", "cost")] == [CAB["phone"], None]
    assert rider.post(f"{trip}/reinstate").status_code == desk.delete("/v1/riders/u1").status_code == 409
    ok(desk.post(f"{trip}/refer/result", json={"result": "done", "cost": 22}))
    names = ("referred", "referred_completed", "referred_cost", "cancellations", "unserved", "completed")
    assert figures(agency, *names) == [2, 1, pytest.approx(22 + FARE), 0, 0, 0]
    assert desk.delete(f"{trip}/refer").status_code == desk.post(f"{trip}/cancel").status_code == 409
    assert [message["code"] for message in ok(rider.post(f"{back}/cancel"))["messages"]] == ["call_off"]
    assert figures(agency, *names) == [1, 1, 22, 1, 0, 0]
    file = desk.get("/v1/referrals.csv", params={"from": MONDAY, "provider": "City Cab"})
    rows = list(csv.DictReader(io.StringIO(file.content.decode("utf-8-sig"))))
    assert [(row["state"], row["pickup"], row["result"], row["notes"]) for row in rows] == [
        ("referred", HOME["label"], "done", "'=Ring twice"),
        ("cancelled", CLINIC["label"], "", "'=Ring twice"),
    ]
    assert [item["kind"] for item in agency.items(f"{trip}/history")] == [
        "booked",
        "referred",
        "referral_result",
    ]
    billed, _ = csv.DictReader(io.StringIO(desk.get("/v1/trips.csv?unit=km").text))
    assert (billed["outcome"], billed["direct_km"]) == ("completed", "4.18")
    assert desk.get("/v1/referrals.xlsx", params={"from": MONDAY}).content.startswith(b"PK")
    ok(desk.delete("/v1/riders/u1"))
    assert "Elm" not in desk.get("/v1/referrals", params={"from": MONDAY}).text


@ON_POSTGRES
def test_taking_back_and_undoing(agency, desk):
    agency.template(vehicles=ONE_VAN)
    trip, path = agency.trip(), agency.path(MONDAY)

    def undo(reply):
        ok(desk.post(f"{path}/changes/{ok(reply)['change']}/undo"))
        return [ok(desk.get(trip))[name] for name in ("state", "provider", "cost")]

    order, stale = {"provider": "Night Owl", "cost": 9}, {"If-Match": desk.get(trip).headers["ETag"]}
    assert undo(desk.post(f"{trip}/refer", json=order)) == ["assigned", None, None]
    ok(desk.post(f"{trip}/refer", json=order))
    assert desk.post(f"{trip}/refer", json={"provider": "City Cab"}, headers=stale).status_code == 412
    agency.zones({"notice": {"min_days": 5}})
    assert undo(desk.delete(f"{trip}/refer")) == ["referred", "Night Owl", 9]
    agency.zones()
    agency.trip(rider_id="other", pickup=HOME)
    kept = ok(desk.delete(f"{trip}/refer"))
    assert (kept["accepted"], kept["state"], figures(agency, "referred")) == (False, "referred", [1])


def test_a_denied_trip_is_referred_but_not_to_a_taxi_without_a_ramp(agency, desk):
    trip = f"/v1/trips/{agency.book(wheelchairs=3)['denied_trip']}"
    refusal = desk.post(f"{trip}/refer", json={"provider": "City Cab"})
    assert (refusal.status_code, refusal.json()["errors"][0]["code"]) == (409, "provider_unfit")
    referred = ok(desk.post(f"{trip}/refer", json={"provider": "City Cab"}, params={"override": True}))
    assert (referred["state"], referred["cost"], referred["reason"]) == ("referred", FARE, None)
    assert figures(agency, "referred", "denials") == [1, 0]
    assert agency.items(f"{trip}/history")[-1]["after"]["overrode"] == ["provider_unfit"]


@ON_POSTGRES
def test_orders_files_and_closing_leave_a_referred_trip_and_say_so(agency, desk):
    agency.order(weekdays=["mon"])
    row = f"f1,{TUESDAY} 11:00,{HOME['lat']},{HOME['lon']},{CLINIC['lat']},{CLINIC['lon']}"
    file = f"id,pickup_time,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,status\n{row},"
    ok(desk.post("/v1/trips/import", content=file))
    for trip in agency.items("/v1/trips"):
        ok(desk.post(f"/v1/trips/{trip['id']}/refer", json={"provider": "City Cab"}))
    assert ok(desk.post("/v1/trips/import", content=file))["days"][0]["kept"] == [
        {"request": "f1", "why": "referred"}
    ]
    assert (
        "another provider has" in ok(desk.post("/v1/trips/import", content=f"{file}cancelled"))["notices"][-1]
    )
    changed = ok(desk.patch("/v1/standing-orders/o1", json={"appointment_time": "10:00"}))
    assert [(each["action"], each["kept_because"]) for each in changed["trips"]] == [("keep", "referred")]
    assert (
        "1 trip that other providers have" in agency.calendar(dates={MONDAY: None})["days"][0]["notices"][0]
    )
    assert [trip["state"] for trip in agency.items("/v1/trips")] == ["referred"] * 2


@ON_POSTGRES
def test_after_a_breakdown_the_promised_rider_whom_no_taxi_takes_gets_the_last_van(agency, desk):
    agency.template(vehicles=[ONE_VAN[0] | {"count": 2}])
    path, far = agency.path(MONDAY), {"lat": 41.93, "lon": -87.68}
    walks, chair = agency.trip(), agency.trip(rider_id="chair", pickup=far, wheelchairs=1)
    ok(desk.post(f"{path}/vehicles/{ok(desk.get(chair))['vehicle']}/out-of-service"))
    agency.solve(path)
    assert [ok(desk.get(trip))["state"] for trip in (walks, chair)] == ["booked", "assigned"]
