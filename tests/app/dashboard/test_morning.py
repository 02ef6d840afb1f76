"""A dispatcher's work, from signing in to the drivers' reports."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.app.dashboard.desk import clock
from tests.needs import ROOT
from tests.service.documents import booking, hard_round, small_round

BOOKINGS = (ROOT / "examples/import/bookings.csv").read_text(encoding="utf-8")


def test_a_whole_morning_needs_no_terminal(open_desk, embedded):
    desk = open_desk(embedded, role=None)
    requested = []
    desk.page.on("request", lambda request: requested.append(request.url))
    sign_in(desk)
    create_round(desk)
    upload_bookings(desk)
    solve_and_confirm(desk)
    add_a_booking(desk)
    cancel_a_booking(desk)
    print_a_manifest(desk)
    assert all(address.startswith(embedded.url) for address in requested)


def sign_in(desk):
    desk.open_list()
    for key, refusal in (("nonsense", "unknown"), (desk.service.keys["rider_app"], "rider app")):
        desk.page.get_by_label("Key").fill(key)
        desk.button("Sign in").click()
        expect(desk.page.get_by_role("alert")).to_contain_text(refusal)
    desk.page.get_by_label("Key").fill(f" {desk.service.keys['dispatcher']} ")
    desk.button("Sign in").click()


def create_round(desk):
    desk.button("New round").click()
    desk.fill({"Name": "Avondale", "Time zone": "Chicago", "Date": "2037-03-02", "Depot": "41.939, -87.727"})
    desk.button("Create round").click()
    expect(desk.dialog.get_by_role("alert")).to_contain_text("Time zone: is not an IANA time zone")
    expect(desk.dialog.get_by_label("Time zone")).to_be_focused()
    desk.fill({"Time zone": "America/Chicago", "Seats": "3", "Depot": "41.939, 87.727"})
    desk.button("Create round").click()
    expect(desk.review).to_contain_text("The depot at 41.939, 87.727 is far from America/Chicago.")
    desk.fill({"Depot": "41.939, -87.727"})
    desk.submit("Create round")
    expect(desk.advice).to_contain_text("no bookings yet")
    document = desk.read("document")
    assert (document["start"], document["vehicles"][0]["seats"]) == ("2037-03-02T06:00:00-06:00", 3)


def upload_bookings(desk):
    desk.button("Upload bookings").click()
    desk.choose_file("Spreadsheet", BOOKINGS.replace("7:12 AM", "noonish").replace("017,", "007,"))
    problems = [r"^3Requested Pickup Time'noonish' is not a time", r"^12Booking ID.*duplicate of row 2"]
    expect(desk.dialog.get_by_role("table", name="Problems").locator("tbody tr")).to_have_text(
        [re.compile(text) for text in problems]
    )
    desk.choose_file("Spreadsheet", BOOKINGS)
    expect(desk.dialog).to_contain_text("Ready to add bookings from 12 rows.")
    expect(desk.dialog).to_contain_text("Ignored columns: Notes")
    desk.submit("Upload")
    expect(desk.toast).to_contain_text("Added 12 bookings.")
    expect(desk.riders.filter(has_text="Not planned")).to_have_count(12)


def solve_and_confirm(desk):
    desk.button("Solve").click()
    expect(desk.advice).to_contain_text("Everyone is served. Confirm")
    plan = desk.read("schedule")
    expect(desk.figure("Served")).to_have_text("12 of 12")
    expect(desk.figure("Vehicles")).to_have_text(f"{len(plan['routes'])} of 4")
    expect(desk.figure("Room to improve")).to_have_text("None")
    desk.show_detail()
    expect(desk.figure("Cost")).to_have_text(f"{plan['objective']:.1f}")
    expect(desk.figure("Gap")).to_have_text("Optimal")
    desk.button("Confirm").click()
    desk.submit("Confirm plan")
    expect(desk.advice).to_contain_text("the plan is confirmed")
    assert all("promised_until" in request for request in desk.read("document")["requests"])


def add_a_booking(desk):
    desk.more("Add a booking with all fields")
    desk.fill({"Rider id": "Walk-in", "Booking id": "w/1"})
    desk.dialog.get_by_label("Fit it into the plan now").uncheck()
    desk.fill({"Place": "Cicero flats", "Earliest": "09:00", "Latest": "08:50"}, "Pickup")
    desk.fill({"Place": "41.95 -87.71"}, "Drop-off")
    desk.button("Add booking").click()
    expect(desk.dialog.get_by_role("alert")).to_have_text("Pickup, Latest: is before “Earliest”")
    desk.fill({"Latest": "09:10"}, "Pickup")
    desk.submit("Add booking")
    pickup = desk.read("requests/w%2F1")["pickup"]
    assert (pickup["lat"], pickup["latest"]) == (41.9388, "2037-03-02T09:10:00-06:00")
    # Nobody presses Solve: a new round plans again by itself.
    expect(desk.rider("Walk-in")).to_contain_text("van-")
    expect(desk.advice).to_contain_text("Everyone is served")


def cancel_a_booking(desk):
    desk.rider("Walk-in").click()
    desk.button("Cancel trip").click()
    desk.fill({"Reason": "Walked home"})
    desk.submit("Cancel trip")
    expect(desk.riders).to_have_count(12)
    expect(desk.advice).to_contain_text("Everyone is served")


def print_a_manifest(desk):
    page, routes = desk.page, desk.read("schedule")["routes"]
    desk.button("Manifests").click()
    expect(page.get_by_role("article")).to_have_count(len(routes))
    page.get_by_label("Vehicle").select_option(routes[0]["vehicle"])
    times = [routes[0]["start_time"], *(stop["time"] for stop in routes[0]["stops"]), routes[0]["end_time"]]
    expect(page.locator("article td > b")).to_have_text([clock(time) for time in times])
    page.evaluate("addEventListener('beforeprint', () => (document.title = 'printing'))")
    desk.button("Print").click()
    expect(page).to_have_title("printing")
    page.emulate_media(media="print")
    expect(page.get_by_role("button")).to_have_count(0)


@pytest.mark.slow
def test_a_solve_is_watched_live_and_stopped_with_its_best_plan(desk, embedded):
    path = embedded.post(hard_round() | {"name": "Long solve"}, solve=False)
    desk.open_list()
    desk.show_detail()
    row = desk.page.get_by_role("row", name="Long solve")
    expect(row).to_contain_text("Draft")
    embedded.dispatcher.post(f"{path}/solve", params={"time_limit_s": 100})
    expect(row.get_by_role("img", name="Best plan")).to_be_visible()
    row.get_by_role("link").click()
    expect(desk.advice).to_contain_text("best plan so far")
    expect(desk.page.get_by_role("img", name="Best plan")).to_be_visible()
    desk.button("Stop").click()
    expect(desk.page.locator(".toolbar")).to_contain_text("Stopped")
    expect(desk.figure("Served")).to_have_text(f"{embedded.status(path)['served']} of 70")


@pytest.mark.slow
def test_the_day_is_run_from_the_details(desk, embedded):
    uncertain = {"booked": 1, "mean": 1.2, "max": 3}
    desk.open_round(embedded.solved(small_round(requests=[booking(1), booking(8, load=uncertain)])))
    before = desk.read("requests/r8")
    desk.rider("rider-8").click()
    desk.button("Edit").click()
    desk.fill({"Latest": "08:15"}, "Pickup")
    desk.submit("Save")
    before["pickup"]["latest"] = "2027-03-02T08:15:00-06:00"
    assert desk.read("requests/r8") == before

    desk.rider("rider-1").click()
    desk.button("Picked up").click()
    desk.fill({"Time": "06:55", "Seats taken": "2"})
    desk.submit("Record")
    expect(desk.rider("rider-1")).to_have_text(re.compile("^06:55rider-1.*On board"))
    expect(desk.details).to_contain_text("2 seats")
    expect(desk.details).to_contain_text("The pickup of rider-1 at 06:55 is 5 min outside its window.")

    desk.details.get_by_role("button", name="van-1").click()
    desk.button("Out of service").click()
    desk.submit("Take out of service")
    expect(desk.rider("rider-8")).to_contain_text("van-2")
    desk.button("Return to service").click()
    desk.submit("Return to service")
    assert desk.read("document")["out_of_service"] == []


@pytest.mark.slow
def test_a_caller_is_fitted_in_at_once_or_told_why_not(desk, embedded):
    desk.open_round(embedded.solved(json.loads(json.dumps(small_round()).replace("2027", "2037"))))
    desk.more("Add a booking with all fields")
    desk.fill({"Rider id": "Caller", "Seats": "9"})
    desk.fill({"Place": "41.9, -87.76", "Earliest": "08:00"}, "Pickup")
    expect(desk.dialog.get_by_label("Latest").first).to_have_value("08:15")
    desk.fill({"Place": "41.88, -87.75"}, "Drop-off")
    desk.dialog.get_by_label("Fit it into the plan now").check()
    desk.button("Add booking").click()
    expect(desk.dialog.get_by_role("alert")).to_contain_text("Not added")
    desk.fill({"Seats": "2"})
    desk.button("Add booking").click()
    expect(desk.review).to_contain_text("Offer: pickup 08:00–08:10 by van-")
    assert len(desk.read("document")["requests"]) == 3
    desk.submit("Accept the offer")
    expect(desk.details).to_contain_text("pickup 08:00–08:10")


@pytest.mark.slow
def test_a_round_comes_from_a_file_is_repeated_overnight_and_is_erased(desk):
    desk.open_list()
    desk.button("Open a round file").click()
    desk.choose_file("Round file", json.dumps(small_round(name="Original")))
    desk.submit("Create round")
    expect(desk.riders).to_have_count(3)
    original = desk.read("document")
    desk.button("More").click()
    with desk.page.expect_download() as saved:
        desk.button("Round file (JSON)").click()
    assert json.loads(saved.value.path().read_bytes()) == original

    desk.open_list()
    expect(desk.page.get_by_role("link", name="Original")).to_be_visible()
    desk.button("New round").click()
    desk.dialog.get_by_label("Hours, fleet and rules").select_option(label="As in Original, Tue 2 Mar 2027")
    expect(desk.dialog.get_by_label("End", exact=True)).to_have_value("09:00")
    desk.fill({"Name": "Night", "Date": "2027-03-03", "Start": "10pm", "End": "2"})
    desk.submit("Create round")
    desk.more("Add a booking with all fields")
    desk.fill({"Place": "41.9, -87.76", "Earliest": "23:50", "Latest": "00:10"}, "Pickup")
    desk.fill({"Place": "41.88, -87.75"}, "Drop-off")
    desk.submit("Add booking")
    night, path = desk.read("document"), desk.path
    assert night["vehicles"] == original["vehicles"]
    window = [night["requests"][0]["pickup"][end][:16] for end in ("earliest", "latest")]
    assert window == ["2027-03-03T23:50", "2027-03-04T00:10"]

    desk.button("More").click()
    desk.button("Erase round").click()
    desk.submit("Erase round")
    expect(desk.page.get_by_role("heading", name="Rounds")).to_be_visible()
    assert desk.service.viewer.get(path).status_code == 404
