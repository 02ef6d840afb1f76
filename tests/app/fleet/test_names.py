"""Exports, the driver's run and the rider's view name the real van, driver and rider."""

import csv
import io

import pytest
from sqlalchemy import select

from app.log.tables import EntryRow
from app.trips.tables import TripRow
from tests.service.agency import CLINIC, HOME, MONDAY, ok
from tests.service.roster_office import AM

PLACES = f"{HOME['lat']},{HOME['lon']},{CLINIC['lat']},{CLINIC['lon']}"
HEADER = "Trip ID,Customer ID,Name,Member Name,Phone,Cell Phone,Pickup Time,PU Lat,PU Lon,DO Lat,DO Lon"


def table(client, path, **params):
    return list(csv.DictReader(io.StringIO(client.get(path, params=params).content.decode("utf-8-sig"))))


def test_each_row_names_who_drove_and_only_staff_see_the_riders(office):
    [missed], [carried] = office.book("08:00", notes="=Side door"), office.book("10:00")
    path = office.path(MONDAY)
    office.set_clock(f"{MONDAY}T08:06")
    ok(office.report(missed, "no_show", "08:06"))
    office.set_clock(f"{MONDAY}T09:00")
    assert ok(office.desk.get(f"/v1/trips/{carried}/vehicle"))["van"] == "White Ford 12"

    ok(office.set_runs(am={"vehicle": "14", "driver": "cy"}))

    assert ok(office.desk.get(f"/v1/trips/{carried}/vehicle"))["van"] == "14"
    rows = table(office.desk, f"{path}/manifests.csv")
    assert [(row["kind"], row["van"], row["driver"]) for row in rows] == [
        *((kind, "White Ford 12", "Ann Ruiz") for kind in ("start", "no_show")),
        *((kind, "14", "Cy Young") for kind in ("pickup", "dropoff", "end")),
    ]
    told = "Mary Johnson", "(312) 555-0142", "'=Side door"
    assert (rows[1]["rider_name"], rows[1]["phone"], rows[1]["notes"]) == told
    schedule = table(office.desk, f"{path}/schedule.csv", vehicle="am")
    assert [(row["unserved_reason"], row["driver"], row["phone"]) for row in schedule] == [
        ("", "Cy Young", told[1]),
        ("no_show", "Ann Ruiz", told[1]),
    ]
    for file in ("manifests.csv", "schedule.csv"):
        seen = office.api.viewer.get(f"{path}/{file}").text
        assert "Cy Young" in seen
        assert not any(text in seen for text in ("Mary", "0142", "Side door"))


@pytest.mark.slow
def test_a_brokers_names_and_phones_reach_the_driver_and_go_with_their_rider(office):
    path = office.path(MONDAY)

    def upload(phone):
        rows = [f"a,m1,x,Eve\0 Stone,555-0100,{phone},09:00", "b,u1,x,M Johnson,n/a,555-0101,10:00"]
        data = "\n".join([HEADER, *(f"{row},{PLACES}" for row in rows)])
        return ok(office.desk.post(f"{path}/requests", content=data, headers={"Content-Type": "text/csv"}))

    upload("555-0111")
    assert (upload("555-0111")["change"], upload("555-0199")["added"]) == (None, [])
    office.solve(path)

    run = ok(office.api.driver(path, "am").get(f"{path}/vehicles/am/run"))
    riders = [(stop["rider"]["name"], stop["rider"]["phone"]) for stop in run["stops"][::2]]
    assert riders == [("Eve Stone", "555-0199"), ("Mary Johnson", "(312) 555-0142")]
    [trip] = office.trips(rider_id="m1")
    for seen in (f"/v1/trips/{trip['id']}", f"/v1/trips/{trip['id']}/history", f"{path}/changes"):
        assert "Eve" not in (text := office.api.viewer.get(seen).text)
        assert "555-01" not in text
    ok(office.desk.delete("/v1/riders/m1"))
    with office.api.database.read() as session:
        kept = [
            *session.scalars(select(TripRow.details)),
            *session.execute(select(EntryRow.before, EntryRow.after)),
        ]
    assert not any(text in str(kept) for text in ("Eve", "555-0199", "555-0111"))


def test_an_offer_names_the_van_of_its_run(office):
    offer = office.ask("09:00")
    assert (offer["trips"][0]["vehicle"], offer["vans"]) == ("am", {"am": "White Ford 12"})
    ok(office.set_runs(pm={"vehicle": "14"}))
    assert office.change(offer["trips"][0]["id"], pickup_time="15:00")["vans"] == {"pm": "14"}


def test_a_run_keeps_its_pay_for_the_shift_and_no_plan_is_charged_for_it(office):
    ok(office.roster(AM | {"cost_per_shift_min": 1}))
    office.book()
    plan = office.solve(office.path(MONDAY))
    assert (office.kind("am")["cost_per_shift_min"], plan["costs"]["duty"]) == (1, 0)
