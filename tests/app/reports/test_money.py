"""Fares, funders and purposes: where trips get them, and the reports and lists that are made of them."""

import csv
import io

import openpyxl
import pytest

from tests.service.agency import MONDAY, TUESDAY, ok
from tests.service.roster_office import RosterOffice

DATES = {"from": MONDAY, "until": TUESDAY}
SUMMED = ("completed", "no_shows", "cancellations", "boardings", "booked", "pickups_on_time", "seat_checks")


@pytest.fixture
def office(sqlite_api, monkeypatch):
    office = RosterOffice(sqlite_api, monkeypatch)
    change_rider(office, fare=2.5, funder="County")
    return office


def change_rider(office, **changes):
    ok(office.desk.patch("/v1/riders/u1", json=changes))


def billing(office, trip):
    return tuple(office.trip(trip)[name] for name in ("fare", "funder", "purpose", "notes"))


def report(office, trip, *steps):
    for kind, time in steps:
        office.set_clock(f"{office.trip(trip)['date']}T{time}")
        ok(office.report(trip, kind, time))


def groups(office, by, client=None):
    found = ok((client or office.desk).get("/v1/report", params=DATES | {"by": by}))
    crew = ("revenue_hours", "vehicle_km", "deadhead_hours") if by in ("driver", "vehicle") else ()
    for name in (*SUMMED, "passenger_km", *crew):
        assert sum(group[name] for group in found["groups"]) == pytest.approx(found[name], abs=0.01), name
    return {group["key"]: group for group in found["groups"]}


def test_a_trip_takes_its_billing_from_its_order_or_its_rider_and_follows_until_a_person_sets_it(office):
    office.order(weekdays=["mon"], funder="Medicaid", purpose="Dialysis", notes="Side door")
    [ordered] = (trip["id"] for trip in office.trips(order_id="o1"))
    [usual], [own] = office.book("11:00"), office.book("14:00", fare=0, purpose="Work")
    assert [billing(office, trip) for trip in (ordered, usual, own)] == [
        (2.5, "Medicaid", "Dialysis", "Side door"),
        (2.5, "County", None, None),
        (0, "County", "Work", None),
    ]
    stops = ok(office.desk.get(f"{office.path(MONDAY)}/vehicles/am/run"))["stops"]
    assert [stop["fare"] for stop in stops] == [2.5, None, 2.5, None]

    change_rider(office, fare=3, funder="City")
    ok(office.desk.patch("/v1/standing-orders/o1", json={"funder": None, "notes": "Front door"}))

    assert [billing(office, trip) for trip in (ordered, usual, own)] == [
        (3, "City", "Dialysis", "Front door"),
        (3, "City", None, None),
        (0, "City", "Work", None),
    ]
    assert office.history(usual)[-1] == "changed"


@pytest.fixture
def driven(office):
    """Ann makes one trip and Cy, who takes her run over, another. A third is cancelled."""
    [first], [second] = office.book("08:00"), office.book("10:00", funder=" medicaid", notes="=1+1")
    [third] = office.book("14:00", funder="Medicaid")
    office.forecast = ok(office.desk.get(f"{office.path(MONDAY)}/schedule"))["expected_on_time"]
    report(office, first, ("picked_up", "08:05"), ("dropped_off", "08:20"))
    office.set_clock(f"{MONDAY}T09:00")
    ok(office.set_runs(am={"driver": "cy"}))
    report(office, second, ("picked_up", "10:40"), ("dropped_off", "10:55"))
    office.act(third, "cancel")
    office.set_clock(f"{TUESDAY}T05:00")
    return office


def test_groups_add_up_to_the_totals_and_a_swap_splits_a_run(driven):
    change_rider(driven, funder="Too late")
    funders, drivers = groups(driven, "funder"), groups(driven, "driver")
    assert {
        key.strip().lower(): (g["completed"], g["cancellations"], g["fares"]) for key, g in funders.items()
    } == {
        "county": (1, 0, 2.5),
        "medicaid": (1, 1, 2.5),
    }
    assert [(drivers[key]["name"], drivers[key]["on_time_share"]) for key in ("ann", "cy")] == [
        ("Ann Ruiz", 1),
        ("Cy Young", 0),
    ]
    assert drivers["ann"]["revenue_hours"] == pytest.approx(55 / 60)
    assert groups(driven, "vehicle")["12"]["completed"] == 2
    assert [groups(driven, "rider", c)["u1"]["name"] for c in (None, driven.api.viewer)] == [
        "Mary Johnson",
        None,
    ]
    totals = ok(driven.desk.get("/v1/report", params=DATES))
    assert (totals["expected_on_time"], totals["on_time_share"]) == (driven.forecast, 0.5)
    assert driven.forecast > 0.9
    assert "groups" not in totals


@pytest.mark.slow
def test_a_funders_trips_export_with_what_happened(driven):
    def rows(client, **filters):
        reply = client.get("/v1/trips.csv", params=DATES | filters)
        return list(csv.DictReader(io.StringIO(reply.content.decode("utf-8-sig"))))

    made, cancelled = rows(driven.desk, funder="MEDICAID", unit="km")
    shown = ("rider_name", "outcome", "fare", "driver", "van", "on_time", "notes")
    assert [made[name] for name in shown] == [
        *("Mary Johnson", "completed", "2.5", "Cy Young", "White Ford 12", "no", "'=1+1")
    ]
    assert (made["pickup_time"][11:16], float(made["ridden_km"])) == ("10:40", pytest.approx(4.2, abs=0.1))
    assert (cancelled["outcome"], cancelled["pickup_time"]) == ("cancellation", "")
    assert {(row["rider_name"], row["notes"]) for row in rows(driven.api.viewer)} == {("", "")}
    book = openpyxl.load_workbook(io.BytesIO(driven.desk.get("/v1/trips.xlsx", params=DATES).content))
    assert [row[1:4] for row in list(book.worksheets[1].values)[1:]] == [(1, 1, 2.5), (1, 1, 2.5)]


def test_a_funders_bill_has_every_spelling_that_the_report_groups_with_it(office):
    office.book("08:00", funder="ÖKK"), office.book("10:00", funder="ökk"), office.book("12:00")
    found = ok(office.desk.get("/v1/trips", params={"funder": "ÖKK"}))["items"]
    assert [trip["funder"] for trip in found] == ["ÖKK", "ökk"]


@pytest.mark.slow
def test_a_taxis_trip_is_billed_to_its_funder_with_its_cost(office):
    [trip] = office.book()
    office.act(trip, "refer", provider="City Cab", cost=31)

    county = groups(office, "funder")["County"]
    header, row = office.desk.get("/v1/trips.csv").text.splitlines()
    assert (county["referred"], county["referred_cost"], county["booked"]) == (1, 31, 0)
    assert dict(zip(header.split(","), row.split(","), strict=True))["cost"] == "31.0"


@pytest.mark.slow
def test_a_pattern_leaves_out_what_was_our_fault(office):
    out, back = office.book("07:00", return_time="08:00")
    [late_van], [dropped], [gave_up], [made] = (office.book(f"{hour}:00") for hour in (10, 13, 15, 17))
    report(office, out, ("arrived", "07:02"), ("no_show", "07:10"))
    office.act(back, "cancel")
    report(office, late_van, ("arrived", "10:40"), ("no_show", "10:50"))
    office.set_clock(f"{MONDAY}T12:30")
    office.act(dropped, "cancel", reason="Changed her mind")
    office.set_clock(f"{MONDAY}T15:30")
    office.act(gave_up, "cancel")
    report(office, made, ("picked_up", "17:05"), ("dropped_off", "17:20"))

    assert office.items("/v1/report/no-shows", **DATES) == []
    [pattern] = office.items("/v1/report/no-shows", **DATES, min_count=2)
    assert [incident["trip"] for incident in pattern["incidents"]] == [out, dropped]
    assert (pattern["trips"], pattern["excused"], pattern["share"]) == (6, 3, 0.3333)
    assert office.items("/v1/report/no-shows", **DATES, min_count=2, min_share=0.5) == []
