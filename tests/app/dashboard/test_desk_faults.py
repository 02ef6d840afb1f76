"""What once misled a dispatcher, or cost them what they had typed."""

import re
import uuid

import pytest
from playwright.sync_api import expect

from tests.app.dashboard.desk import clock
from tests.app.dashboard.test_bad_morning import VAN, confirmed, from_now, report, running_round
from tests.app.dashboard.test_phone import DIALYSIS, HOME, coming_round
from tests.service.documents import at, booking, small_round

pytestmark = pytest.mark.slow


@pytest.fixture
def add_rider(embedded):
    """Their riders are synthetic, and are erased after the test."""
    ids = []

    def add(name):
        ids.append(embedded.dispatcher.post("/v1/riders", json={"name": name, "home": HOME}).json()["id"])
        return ids[-1]

    yield add
    for rider in ids:
        embedded.dispatcher.delete(f"/v1/riders/{rider}")


def test_an_alert_counts_lateness_from_the_window_and_is_not_red_for_seconds(desk, embedded):
    soft = booking(1)
    soft["pickup"] |= {"earliest": at(30), "latest": at(40), "window": "soft", "max_late_min": 20}
    path = embedded.solved(small_round(requests=[soft]))
    report(embedded, path, "r1", at(66))
    desk.open_round(path)
    desk.rider("rider-1").click()
    expect(desk.details).to_contain_text("The pickup of rider-1 at 07:06 is 26 min outside its window.")

    path = embedded.solved(small_round(1))
    report(embedded, path, "r1", "2027-03-02T06:50:11")
    desk.open_round(path)
    assert desk.read("schedule")["breaches"]
    expect(desk.figure("Late")).to_have_text("0 riders")
    expect(desk.page.locator(".bad, span.late")).to_have_count(0)


def test_a_laptop_shows_eight_vans_without_scrolling(open_desk, embedded):
    requests = [booking(1, id=f"r{number}", rider_id=f"rider-{number}", load=6) for number in range(8)]
    for request in requests:
        request["pickup"] |= {"earliest": at(30), "latest": at(31)}
    desk = open_desk(embedded, viewport={"width": 1366, "height": 768})
    desk.open_round(embedded.solved(small_round(requests=requests, vehicles=[VAN | {"count": 8}])))
    expect(desk.timeline.locator(".track")).to_have_count(8)
    expect(desk.timeline.get_by_role("button", name="van-8")).to_be_in_viewport(ratio=1)
    assert desk.page.evaluate("document.documentElement.scrollHeight") == 768


def test_correcting_a_new_callers_name_keeps_the_rest_of_the_form(desk, embedded):
    desk.open_round(embedded.solved(coming_round()))
    name = f"Caller {uuid.uuid4().hex[:6]}"
    desk.button("Book a ride").click()
    desk.page.keyboard.type("Kaller")
    desk.pick("New rider")
    typed = {"Phone": "555-0199", "From": "41.9, -87.77", "To": "41.875, -87.75", "Seats": "2"}
    desk.fill(typed | {"Pick up at": "12:00"})
    desk.fill({"Rider": name})
    desk.pick("New rider")
    for label, value in typed.items():
        expect(desk.dialog.get_by_label(label, exact=True)).to_have_value(value)
    desk.submit("Accept the offer")
    [rider] = embedded.dispatcher.get("/v1/riders", params={"q": name}).json()["items"]
    assert (rider["name"], rider["phone"], rider["load"]["booked"]) == (name, "555-0199", 2)


def test_the_search_for_a_caller_says_when_more_match(desk, embedded, add_rider):
    for letter in "abcdefghi":
        add_rider(f"Quill Z{letter}")
    desk.open_round(embedded.post(coming_round(), solve=False))
    desk.button("Book a ride").click()
    desk.page.keyboard.type("quill")
    expect(desk.dialog.get_by_text("More riders match")).to_be_in_viewport()
    desk.page.keyboard.type(" zi")
    expect(desk.dialog.get_by_role("option").first).to_contain_text("Quill Zi")
    expect(desk.dialog).not_to_contain_text("More riders match")


def test_a_kind_of_day_is_edited_and_the_next_round_follows(desk, embedded):
    template = coming_round(0, vehicles=[VAN | {"available_until": at(600)}])
    embedded.dispatcher.put("/v1/templates/Edited", json=template)
    desk.open_list()
    desk.button("New round").click()
    desk.button("Edit this kind of day").click()
    editor = desk.page.get_by_role("dialog", name="Edit “Edited”")
    for label, value in {"Vehicles": "5", "End": "8pm"}.items():
        editor.get_by_label(label, exact=True).fill(value)
    editor.get_by_role("button", name="Save").click()
    expect(editor).to_have_count(0)
    desk.fill({"Date": "2037-03-05"})  # Tomorrow's round could take other tests' standing orders.
    desk.submit("Create round")
    expect(desk.advice).to_be_visible()
    embedded.dispatcher.delete("/v1/templates/Edited")
    made = desk.read("document")
    [van] = made["vehicles"]
    assert (van["count"], clock(van["available_until"]), clock(made["end"])) == (5, "16:00", "20:00")


def test_a_change_of_fleet_warns_of_the_solve_that_would_follow(desk, embedded):
    desk.open_round(confirmed(embedded, coming_round(replanning={"when_stale": True})))
    before = desk.read("status")["run"]
    desk.button("Change the fleet").click()
    desk.fill({"Vehicles": "3"})
    desk.button("Save").click()
    expect(desk.review).to_contain_text("may give any of the 3 waiting riders another vehicle")
    desk.dialog.get_by_label("Plan again by itself").uncheck()
    desk.submit("Save")
    assert (desk.read("document")["vehicles"][0]["count"], desk.read("status")["run"]) == (3, before)


def test_the_printed_report_has_all_its_columns(open_desk, embedded):
    path = embedded.solved(small_round())
    report(embedded, path, "r1", at(31))
    desk = open_desk(embedded, viewport={"width": 688, "height": 900})  # A4 between the margins.
    desk.page.goto(f"{embedded.url}/#{path.removeprefix('/v1')}/report")
    expect(desk.page.get_by_text("As a table")).to_be_visible()
    desk.page.pdf()
    desk.page.emulate_media(media="print")
    last = desk.page.get_by_role("columnheader", name="Overflows").bounding_box()
    assert last["x"] + last["width"] <= 688


def test_a_pickup_is_recorded_on_another_van_and_for_a_rider_on_no_route(desk, embedded):
    requests = [booking(1), booking(2, needs=["lift"])]
    desk.open_round(embedded.solved(small_round(requests=requests)))
    for rider in ("rider-1", "rider-2"):
        desk.rider(rider).click()
        desk.button("Picked up").click()
        desk.dialog.get_by_label("By").select_option("van-2")
        desk.submit("Record")
        expect(desk.rider(rider)).to_contain_text(re.compile("van-2.*On board"))
    desk.button("Clear the selection").click()
    expect(desk.details).to_contain_text("rider-1 Was called for by van-2, where the plan had van-1.")
    expect(desk.details).to_contain_text("rider-2 Was called for by van-2, where the plan had no vehicle.")


def test_a_round_that_is_ahead_of_the_clock_is_put_right(open_desk, embedded):
    """The service takes no time that is far ahead, so the browser's clock is put back instead."""
    desk = open_desk(embedded, storage_state={})
    desk.page.clock.set_fixed_time(from_now(-30))
    desk.open_round(embedded.solved(running_round(300, now=from_now(9))))
    desk.button("Put its time right").click()
    desk.submit("Put it right")
    desk.page.clock.set_fixed_time(from_now(0))
    desk.page.reload()
    expect(desk.advice).to_be_visible()
    expect(desk.page.get_by_text("ahead of the clock")).to_have_count(0)
    assert desk.read("document")["now"] < from_now(2)


def test_an_odometer_reading_is_corrected_added_and_removed(desk, embedded):
    path = embedded.solved(small_round(1))
    report(embedded, path, "r1", at(31))
    report(embedded, path, "r1", at(45), "dropped_off")
    for minute, km in ((10, 1000), (70, 1310)):
        embedded.dispatcher.post(f"{path}/vehicles/van-1/odometer", json={"km": km, "time": at(minute)})
    desk.open_round(path)
    desk.more("Report")
    odometers = desk.page.get_by_role("region", name="Odometers")
    expect(odometers).to_contain_text("Not counted: 310 km")
    desk.button("Change the readings of van-1").click()
    readings = desk.dialog.get_by_label("Reading, kilometres")
    readings.last.fill("990")
    desk.button("Save").click()
    expect(desk.dialog.get_by_role("alert")).to_contain_text("be true beside 1,000 km at 06:10")
    readings.last.fill("1013")
    desk.button("Remove this reading").first.click()
    desk.button("Add a reading").click()
    desk.dialog.get_by_label("Time").last.fill("6:05")
    readings.last.fill("1001")
    desk.assert_accessible()
    desk.submit("Save")
    expect(odometers).to_contain_text("1,001.0 km at 06:05 · 1,013.0 km at 07:10")
    expect(odometers).to_contain_text("12.0 kmfrom odometers")


def test_a_file_waits_until_its_column_and_its_status_are_answered(desk, embedded):
    desk.open_round(embedded.post(small_round(), solve=False))
    desk.button("Upload bookings").click()
    rows = [
        "Trip ID,Status,Pickup Lat,Pickup Lon,Dropoff Lat,Dropoff Lon,Pickup Time,Mobility Remarks",
        "n1,Booked,41.9,-87.77,41.88,-87.75,7:10,walker",
        "r2,ZZ,41.9,-87.77,41.88,-87.75,7:20,",
    ]
    desk.choose_file("Spreadsheet", "\n".join(rows))
    expect(desk.dialog).to_contain_text("2 problems to mend")
    desk.dialog.get_by_label("Read Mobility Remarks as").select_option(label="Ignore this column")
    desk.dialog.get_by_label("ZZ means").select_option("cancelled")
    expect(desk.dialog).to_contain_text("It cancels 1 booking: rider-2.")
    desk.submit("Upload")
    expect(desk.toast).to_contain_text("Added 1 booking, cancelled 1.")
    assert [request["id"] for request in desk.read("document")["requests"]] == ["r1", "r3", "n1"]


def test_an_order_has_further_stops_weeks_holds_and_its_own_party(desk, embedded, add_rider):
    rider = add_rider("Orla Example")
    desk.page.goto(f"{embedded.url}/#/riders/{rider}")
    desk.button("New standing order").click()
    desk.fill({"To": "41.875, -87.75", "Pick up at": "20:00", "Return at": "4:30"})
    expect(desk.dialog).to_contain_text("The next day")
    desk.button("Add a stop before the return").click()
    desk.button("Add a hold").click()
    desk.dialog.get_by_label("Tue").check()
    desk.dialog.get_by_text("Party: as on the rider's record").click()
    desk.fill({"Then to": "41.88, -87.76", "Leave at": "22:00", "Wheelchairs": "1"})
    desk.fill({"Every how many weeks": "2", "First day": "2037-03-03", "On hold from": "2037-04-01"})
    desk.assert_accessible()
    desk.submit("Save")
    row = desk.page.get_by_role("table")
    expect(row).to_contain_text("Tue, every 2 weeks")
    expect(row).to_contain_text("on hold from Wed 1 Apr 2037 until further notice")
    expect(row).to_contain_text("0 seats, 1 wheelchairPickup 20:00, go on 22:00, return 04:30")
    desk.button("Edit this order").click()
    desk.dialog.get_by_text("Party: 0 seats").click()
    desk.button("Follow the rider's record").click()
    desk.submit("Save")
    [order] = embedded.dispatcher.get("/v1/standing-orders", params={"rider_id": rider}).json()["items"]
    assert ("wheelchairs" in order, "load" in order, len(order["onward"])) == (False, False, 1)


def test_a_phone_booking_offers_each_of_its_legs(desk, embedded, add_rider):
    add_rider("Lena Example")
    desk.open_round(embedded.solved(coming_round()))
    desk.button("Book a ride").click()
    desk.page.keyboard.type("lena")
    desk.pick("Lena Example")
    desk.button("Add a stop before the return").click()
    desk.fill({"To": "41.875, -87.75", "Pick up at": "10", "Then to": "41.88, -87.76", "Leave at": "12"})
    desk.dialog.get_by_label("Will call to return").check()
    lines = ["^Pickup 10:00–", "^Onward 12:00–", "^Return when the rider calls"]
    expect(desk.review.locator("p")).to_have_text([re.compile(line) for line in lines])
    desk.submit("Accept the offer")
    expect(desk.rider("Lena Example")).to_have_count(3)


def test_an_erased_rider_leaves_the_open_page_and_its_message(desk, embedded, add_rider):
    rider = add_rider("Erin Example")
    request = booking(1, rider_id=rider, pickup=HOME, dropoff=DIALYSIS)
    desk.open_round(embedded.solved(coming_round(requests=[request, booking(2)])))
    desk.rider("Erin Example").click()
    desk.button("Edit").click()
    embedded.dispatcher.delete(f"/v1/riders/{rider}")
    expect(desk.page.locator("body")).not_to_contain_text(re.compile("Erin|Elm Street"))


def test_a_report_that_a_colleague_has_contradicted_is_refused_in_plain_words(desk, embedded):
    desk.open_round(path := embedded.solved(small_round(1)))
    desk.rider("rider-1").click()
    desk.button("No-show").click()
    report(embedded, path, "r1", at(31))
    desk.button("Record").click()
    refusal = "This rider has another report that contradicts it. Take that back first"
    expect(desk.dialog.get_by_role("alert")).to_have_text(refusal)


def test_a_round_of_two_days_asks_for_the_date_and_keeps_what_was_not_touched(desk, embedded):
    desk.open_round(embedded.solved(small_round(1, end=at(2000))))
    before = desk.read("requests/r1")
    expect(desk.rider("rider-1").locator("time")).to_have_text("Tue 06:30")
    desk.rider("rider-1").click()
    desk.button("Edit").click()
    desk.fill({"Earliest": "2027-03-03T08:00"}, "Pickup")
    desk.submit("Save")
    before["pickup"] |= {"earliest": "2027-03-03T08:00:00-06:00", "latest": "2027-03-03T08:20:00-06:00"}
    assert desk.read("requests/r1") == before
