"""The report's page, on the day that was worked out by hand."""

import json

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.service.documents import at, booking, small_round
from tests.service.worked_day import run_the_day


def figure(desk, name):
    return desk.page.locator(".totals dl > div", has=desk.page.get_by_text(name)).first


def in_year(year, **fields):
    return json.loads(json.dumps(small_round(**fields)).replace("2027", str(year)))


def test_a_rounds_report_has_its_figures_plots_and_workbook_in_the_chosen_units(
    open_desk, embedded, tmp_path
):
    path, desk = run_the_day(embedded).path, open_desk(embedded, "viewer")
    desk.open_round(path)
    desk.more("Report")
    expect(figure(desk, "Pickups on time")).to_have_text("Pickups on time4 of 580%")
    expect(desk.page.locator(".totals h2")).to_have_text(
        ["Punctuality", "Cost", "Trips", "Vehicles", "Seats"]
    )
    expect(figure(desk, "Total distance")).to_contain_text("from odometers and the plan68.0 km")
    expect(desk.page.get_by_role("region", name="Seats")).to_contain_text("at 1 of 5 pickups20%")
    expect(desk.page.get_by_text("No driver reported 4 stops of 3 trips")).to_be_visible()
    plot = desk.page.get_by_role("img", name="Trips: at most 4, for 06:00")
    first, second = (each.bounding_box()["height"] for each in plot.locator(".fill-main").all()[:2])
    assert first == pytest.approx(3 * second, abs=1)
    desk.page.get_by_text("As a table").click()
    expect(desk.page.get_by_role("row", name="07:00")).to_have_text("07:00100%1001021.10.9220")
    desk.assert_accessible()

    desk.button("Settings").click()
    desk.dialog.get_by_label("Distances").select_option("mi")
    desk.dialog.get_by_label("Clock").select_option("12h")
    desk.submit("Save")
    expect(figure(desk, "Total distance")).to_contain_text("42.3 mi")
    expect(desk.page.get_by_role("img", name="Trips: at most 4, for 6:00 am")).to_be_visible()
    with desk.page.expect_download() as saving:
        desk.button("Excel").click()
    saving.value.save_as(file := tmp_path / saving.value.suggested_filename)
    assert ("vehicle_mi", 42.2532) in [line[:2] for line in openpyxl.load_workbook(file).active.values]


@pytest.mark.slow
def test_a_range_is_plotted_by_day_and_fits_a_phone(open_desk, embedded):
    for day, minute in (("03-02", 31), ("03-05", 59)):
        events = [{"request": "r1", "kind": "picked_up", "time": at(minute), "vehicle": "van-1"}]
        text = json.dumps(in_year(2019, events=events)).replace("03-02", day)
        embedded.post(json.loads(text), solve=False)
    desk = open_desk(embedded, "viewer", viewport={"width": 375, "height": 700})
    desk.open_list()
    desk.page.get_by_role("link", name="Report").click()

    def show(first, last):
        desk.page.get_by_label("From", exact=True).fill(first)
        desk.page.get_by_label("Until").fill(last)
        desk.button("Show").click()

    show("2019-03-01", "2019-03-31")
    expect(figure(desk, "Pickups on time")).to_contain_text("1 of 250%")
    days = desk.page.get_by_role("region", name="By day")
    expect(days.get_by_role("img", name="Pickups").locator(".stacked")).to_have_count(4)
    days.get_by_text("As a table").click()
    assert desk.page.evaluate("document.documentElement.scrollWidth") == 375
    desk.assert_accessible()
    days.get_by_role("link", name="Tue 5 Mar 2019").click()
    expect(figure(desk, "Pickups on time")).to_contain_text("0 of 10%")
    show("2018-01-01", "2018-01-02")
    expect(desk.page.get_by_text("No rounds on these dates")).to_be_visible()


@pytest.mark.slow
def test_a_caller_who_gets_no_ride_is_a_denial_only_once_the_dispatcher_says_so(desk, embedded):
    home = booking(1)["pickup"] | {"label": "3 Oak Lane"}
    request = booking(
        1, rider_id="caller", pickup=home, dropoff={"label": "Pool", "lat": 41.87, "lon": -87.75}
    )
    desk.open_round(embedded.solved(in_year(2037, requests=[request])))
    desk.button("Book a ride").click()
    desk.page.keyboard.type("caller")
    desk.pick("Has a booking in this round")
    for name, place in (("pickup", "3 Oak Lane"), ("dropoff", "Pool")):
        desk.dialog.locator(f"[name={name}]").fill(place)
        desk.pick(place)
    desk.fill({"Seats": "9"})
    desk.dialog.locator("[name=pickup_time]").fill("8:10")
    expect(desk.review).to_contain_text("No ride on that day")
    assert desk.read("report")["denials"] == 0
    desk.button("Count a denial").click()
    desk.submit("Count it")
    [hour] = desk.read("report")["by_hour"]
    assert (hour["hour"], hour["denials"], hour["denials_without_offer"]) == (8, 1, 1)
