"""Spreadsheets that a dispatcher uploads without writing a profile."""

import json

import pytest
from playwright.sync_api import expect

from tests.needs import ROOT, public_data
from tests.service.documents import small_round

pytestmark = pytest.mark.slow


def test_one_day_of_an_agencys_raw_file_is_uploaded_and_the_choices_are_remembered(desk, embedded):
    file = public_data("trips/chattanooga-bookings.csv")
    fleet = json.loads((ROOT / "examples/chattanooga/fleet.json").read_bytes())

    def choose():
        desk.open_round(embedded.post(fleet, solve=False))
        desk.button("Upload bookings").click()
        desk.dialog.get_by_label("Spreadsheet").set_input_files(file)

    choose()
    expect(desk.dialog).to_contain_text("If they are days, keep one day's rows.")
    desk.button("Upload").click()
    expect(desk.dialog.get_by_role("alert")).to_contain_text("Nothing was added")
    desk.dialog.get_by_label("Read ldate as").select_option(label="Ignore this column")
    desk.button("Upload").click()
    expect(desk.review).to_contain_text("All 3,896 rows go into this one round")
    expect(desk.dialog.get_by_label("Read Sch Time in HH:MM:SS as")).to_have_value("pickup_time")
    desk.dialog.get_by_label("Keep rows where ldate is").select_option(label="0 (200 rows)")
    expect(desk.dialog).to_contain_text("Ready to add bookings from 200 of 3,896 rows.")
    first = desk.dialog.get_by_role("table", name="First rows").locator("tbody tr")
    expect(first.nth(1)).to_contain_text("04:22–04:37")
    expect(first.nth(1).locator("td").last).to_have_text("1 wheelchair")
    desk.assert_accessible()
    desk.submit("Upload")
    profile = (ROOT / "examples/chattanooga/profile.json").read_text()
    by_hand = embedded.post(fleet, solve=False)
    options = {"profile": profile, "where": "ldate=0"}
    embedded.dispatcher.post(f"{by_hand}/requests", content=file.read_bytes(), params=options)
    assert desk.read("document") == embedded.viewer.get(f"{by_hand}/document").json()

    choose()
    expect(desk.dialog).to_contain_text("Read as the last file with these headers was.")
    desk.button("Upload").click()
    expect(desk.review).to_contain_text("the same rows as last time: those where ldate is 0.")


def test_a_column_a_code_and_an_address_are_explained_in_the_preview(desk, embedded):
    desk.open_round(embedded.post(small_round(0), solve=False))
    desk.button("Upload bookings").click()
    rows = [
        "Quando,Pickup Address,Dropoff Lat,Dropoff Lon,Passengers",
        "9:10,9 Quarry Road,41.88,-87.75,PAIR",
    ]
    desk.choose_file("Spreadsheet", "\n".join(rows))
    desk.dialog.get_by_label("Read Quando as").select_option("pickup_time")
    desk.fill({"PAIR means": "2"})
    desk.page.keyboard.press("Enter")
    expect(desk.dialog).to_contain_text("2 problems to mend")
    desk.button("Upload").click()
    expect(desk.dialog.get_by_role("alert")).to_contain_text("Nothing was added")
    desk.button("Choose the place").click()
    desk.fill({"Place": "41.9, -87.76"})
    desk.button("Use this place").click()
    expect(desk.dialog).to_have_count(1)
    expect(desk.dialog).to_contain_text("is outside the round")
    desk.button("Change the round's hours or depot").click()
    desk.fill({"End": "12:00"})
    desk.button("Save").click()
    expect(desk.dialog.first).to_contain_text("Ready to add")
    desk.submit("Upload")
    [request] = desk.read("document")["requests"]
    assert (request["pickup"]["lat"], request["pickup"]["earliest"][11:16], request["load"]["booked"]) == (
        41.9,
        "09:10",
        2,
    )


def test_riders_and_their_orders_come_from_spreadsheets(desk, embedded):
    desk.page.goto(f"{embedded.url}/#/riders")
    desk.button("Upload riders").click()
    desk.choose_file("Spreadsheet", "ID,Name,Home Lat,Home Lon,Wheelchair\nz9,Zofia Example,41.9,-87.76,yes")
    expect(desk.dialog.get_by_role("table", name="First rows")).to_contain_text("1 wheelchair")
    desk.submit("Upload")
    desk.button("Upload standing orders").click()
    desk.choose_file(
        "Spreadsheet", "Rider ID,Weekdays,Dropoff Lat,Dropoff Lon,Pickup Time\nz9,Sat Sun,41.88,-87.75,8:15"
    )
    expect(desk.dialog.get_by_role("table", name="First rows")).to_contain_text("Pickup 08:15")
    desk.submit("Upload")
    desk.page.get_by_role("link", name="Zofia Example").click()
    expect(desk.page.get_by_role("table")).to_contain_text("Sat, Sun")
    embedded.dispatcher.delete("/v1/riders/z9")


def test_what_is_being_typed_outlasts_a_slow_preview(open_desk, embedded):
    desk, held = open_desk(embedded), []
    desk.open_round(embedded.post(small_round(0), solve=False))
    desk.button("Upload bookings").click()
    header = "Quando,Pickup Lat,Pickup Lon,Dropoff Lat,Dropoff Lon,Passengers"
    desk.choose_file("Spreadsheet", f"{header}\n7:10,41.9,-87.77,41.88,-87.75,PAIR")
    expect(desk.dialog.get_by_label("PAIR means")).to_be_visible()
    desk.page.route("**/preview?*", lambda route: held.append(route), times=1)
    with desk.page.expect_request("**/preview?*"):
        desk.dialog.get_by_label("Read Quando as").select_option("pickup_time")
    desk.fill({"PAIR means": "1"})
    with desk.page.expect_request_finished():
        held[0].continue_()
    desk.page.evaluate("new Promise((drawn) => requestIdleCallback(drawn))")
    desk.page.keyboard.type("2")
    desk.page.keyboard.press("Enter")
    expect(desk.dialog.get_by_role("table", name="First rows")).to_contain_text("12 seats")
