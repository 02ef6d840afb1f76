"""Drawing zones, overriding them, and sending a rider by taxi, by the real clock."""

import json

import pytest
from playwright.sync_api import expect

from tests.app.dashboard.test_trips_and_days import (  # noqa: F401
    CLINIC,
    agency,
    book,
    day,
    desk,
    rider,
    service,
    visit,
)
from tests.service.agency import ok
from tests.service.zones import FAR, TOWN, WEST, area

pytestmark = pytest.mark.slow
# ruff: noqa: F811


def test_zones_are_drawn_by_keyboard_loaded_and_overridden(desk, agency, rider):
    page, dialog = desk.page, desk.dialog
    visit(desk, "agency/zones")
    desk.button("Draw a zone").click()
    desk.fill({"Name": "Austin"})
    dialog.get_by_role("application").focus()
    for count, arrow in enumerate(("Left", "Up", "Right", "Down"), 1):
        page.keyboard.press(f"Arrow{arrow}")
        expect(dialog.locator(".leaflet-pan-anim")).to_have_count(0)
        page.keyboard.press("Enter")
        expect(dialog).to_contain_text(f"{count} corner")
    page.keyboard.press("Backspace")
    desk.assert_accessible()
    desk.submit("Save")
    [zone] = ok(agency.dispatcher.get("/v1/zones"))["features"]
    assert len({tuple(corner) for corner in zone["geometry"]["coordinates"][0]}) == 3

    desk.button("Load a file").click()
    desk.choose_file("GTFS-Flex feed (zip) or GeoJSON", json.dumps(area(features=[TOWN, WEST])))
    expect(desk.review).to_contain_text("It has 2 zones and 1 service.")
    desk.submit("Load them")
    expect(page.get_by_role("list", name="Zones")).to_contain_text("West")
    book(agency, rider, 1, "07:00")
    desk.button("Edit the service All zones").click()
    desk.fill({"First pickup": "08:00", "Last pickup": "01:00", "At least, minutes": "30"})
    desk.button("Save").click()
    expect(desk.review).to_contain_text("1 booked trip would now be refused, and will still run")
    desk.submit("Save anyway")
    expect(page.get_by_role("table", name="Services")).to_contain_text("At least 30 min")
    [saved] = ok(agency.dispatcher.get("/v1/zones"))["services"]
    assert saved["hours"] == {"opens": "08:00", "closes": "25:00"}

    visit(desk, f"riders/{rider['id']}")
    desk.button("Book a ride").click()
    dialog.locator("[name=dropoff]").fill(f"{FAR['lat']}, {FAR['lon']}")
    desk.fill({"Pick up at": "15:00"})
    expect(desk.review).to_contain_text("The drop-off is outside the service area. The nearest zone is Town")
    dialog.get_by_label("Override the rule").check()
    expect(desk.review).to_contain_text("Overridden: The drop-off is outside")
    desk.submit("Accept the offer")
    page.get_by_role("row").filter(has_text="41.96").get_by_role("button").first.click()
    expect(page.get_by_label("Trip", exact=True)).to_contain_text(
        "overriding a refusal: outside the service area"
    )
    ok(agency.dispatcher.put("/v1/zones", json=area(features=[])))


def test_a_trip_goes_by_taxi_onto_its_list_and_back(desk, agency, rider):
    page, dialog = desk.page, desk.dialog
    visit(desk, "agency/providers")
    desk.button("Add a provider").click()
    desk.fill({"Name": "City Cab", "Phone": "555-0190", "Base fare": "12"})
    desk.submit("Save")
    expect(page.get_by_role("table", name="Providers")).to_contain_text("no wheelchairs")
    [trip] = book(agency, rider, 1, "10:00")
    visit(desk, f"rounds/{trip['round_id']}/requests/{trip['request_id']}")
    desk.button("Send by taxi").click()
    expect(dialog.get_by_label("Provider")).to_contain_text("City Cab: $12.00")
    desk.submit("Refer")
    page.get_by_role("link", name="The providers' lists").click()
    listed = page.get_by_role("region", name="City Cab")
    expect(listed).to_contain_text(f"12 Elm Street → {CLINIC['label']}")
    desk.button("Record").click()
    dialog.get_by_label("Result").select_option("missed")
    desk.submit("Record")
    expect(listed).to_contain_text("The taxi did not come")
    desk.assert_accessible()
    with page.expect_download() as saved:
        desk.button("CSV").click()
    assert rider["name"] in saved.value.path().read_text()
    listed.get_by_role("button", name=rider["name"]).click()
    expect(desk.button("Take back")).to_be_visible()
    desk.button("Take back").click()
    expect(desk.review).to_contain_text("Tell City Cab on 555-0190")
    desk.submit("Accept the offer")
    expect(page.get_by_label("Trip", exact=True)).to_contain_text("Taken back from City Cab")

    desk.button("Book again").click()
    desk.fill({"Date": day(3), "Wheelchairs": "1"})
    desk.button("Send by taxi").click()
    expect(dialog.get_by_label("Provider")).to_contain_text("City Cab: no wheelchair place")
    desk.button("Refer").click()
    dialog.get_by_label("Override the rule").check()
    desk.submit("Refer")
    expect(desk.toast).to_contain_text("Order it from City Cab on 555-0190")
    [referred] = ok(agency.dispatcher.get("/v1/trips", params={"state": "referred"}))["items"]
    ok(agency.rider(rider["id"]).post(f"/v1/trips/{referred['id']}/cancel"))
    visit(desk, f"rounds/{referred['round_id']}")
    expect(desk.details).to_contain_text(f"Has the provider been told?City Cab: {rider['name']}")
