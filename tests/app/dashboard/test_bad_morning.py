"""A running day with late vans and wrong reports. The browser is in Tokyo, and the rounds are not."""

import re
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tests.app.dashboard.desk import clock
from tests.service.documents import DEPOT, at, booking, small_round

VAN = {"id": "van", "count": 2, "seats": 6, "start": DEPOT}


def from_now(minutes):
    moment = datetime.now(UTC).replace(second=0, microsecond=0) + timedelta(minutes=minutes)
    return moment.astimezone(ZoneInfo("America/Chicago")).isoformat()


def running_round(*pickups_min, **fields):
    """Its hours hold the clock. Each pickup opens so many minutes from now."""
    requests = [booking(number) for number in range(1, len(pickups_min) + 1)]
    for request, minutes in zip(requests, pickups_min, strict=True):
        request["pickup"] |= {"earliest": from_now(minutes), "latest": from_now(minutes + 15)}
    return small_round(start=from_now(-400), end=from_now(400), requests=requests, **fields)


def confirmed(service, document):
    path = service.solved(document)
    assert service.dispatcher.post(f"{path}/confirm").status_code == 200
    return path


def report(service, path, request, time, kind="picked_up"):
    reply = service.dispatcher.post(f"{path}/requests/{request}/events", json={"kind": kind, "time": time})
    assert reply.status_code == 200, reply.text


@pytest.mark.slow
def test_a_running_round_opens_at_the_present(open_desk, embedded):
    document = small_round(30, end=at(960))
    for number, request in enumerate(document["requests"], 1):
        request["pickup"] |= {"earliest": at(30 * number), "latest": at(30 * number + 5)}
    path = embedded.solved(document)
    desk = open_desk(embedded, storage_state={})  # A window of its own, since its tabs share a clock.
    desk.page.clock.set_fixed_time("2027-03-02T16:10:00-06:00")
    desk.open_round(path)
    expect(desk.rider("rider-21")).to_be_in_viewport()
    expect(desk.rider("rider-15")).not_to_be_in_viewport()
    expect(desk.timeline.get_by_title("Now")).to_be_in_viewport()


def test_a_report_offers_the_rounds_time_and_questions_one_far_from_the_plan(desk, embedded):
    desk.open_round(embedded.solved(running_round(15)))
    desk.rider("rider-1").click()
    before = clock(from_now(0))
    desk.button("Picked up").click()
    assert desk.dialog.get_by_label("Time").input_value() in (before, clock(from_now(0)))
    desk.fill({"Time": "noonish"})
    desk.button("Record").click()
    expect(desk.dialog.get_by_role("alert")).to_have_text("Time: is not a time. Write it like 13:30")
    desk.fill({"Time": clock(from_now(-120))})
    desk.button("Record").click()
    expect(desk.dialog.get_by_role("status")).to_contain_text(
        re.compile(r"is 2 h 1\d min before the planned time")
    )
    expect(desk.button("Record anyway")).to_be_visible()
    assert "events" not in desk.read("document")
    desk.fill({"Time": before})
    desk.submit("Record")
    assert clock(desk.read("document")["events"][0]["time"]) == before


def test_alerts_are_one_line_for_each_van_or_rider_and_the_worst_comes_first(desk, embedded):
    requests = [*(booking(number) for number in range(1, 5)), booking(9, load=9)]
    path = confirmed(embedded, small_round(requests=requests, vehicles=[VAN | {"count": 1}]))
    first = embedded.viewer.get(f"{path}/schedule").json()["routes"][0]["stops"][0]
    report(embedded, path, first["request"], at(100))
    desk.open_round(path)
    assert len(desk.read("schedule")["breaches"]) > 4
    worst = desk.read("at-risk")["items"][0]["request"].replace("r", "rider-")
    lines = [rf"^van-1 The pickup of {worst} .* outside .* And 2 more riders", r"^rider-9 "]
    expect(desk.alerts).to_have_text([re.compile(line) for line in lines])
    desk.alerts.get_by_role("button", name=worst).click()
    expect(desk.details.get_by_role("heading")).to_contain_text(worst)


@pytest.mark.slow
def test_a_day_that_goes_to_plan_needs_no_attention_however_tight(desk, embedded):
    document = running_round(20)
    document["requests"][0]["pickup"]["latest"] = from_now(21)
    desk.open_round(confirmed(embedded, document))
    expect(desk.details).to_contain_text("Little time to spare (1)")
    expect(desk.details).not_to_contain_text("Needs attention")


@pytest.mark.slow
def test_an_unused_van_can_be_selected_and_taken_out(desk, embedded):
    desk.open_round(embedded.solved(small_round(1)))
    desk.timeline.get_by_role("button", name="van-2").click()
    expect(desk.details).to_contain_text("It has no riders")
    desk.button("Out of service").click()
    desk.submit("Take out of service")
    expect(desk.timeline).to_contain_text("Out of service")
    assert desk.read("document")["out_of_service"] == ["van-2"]


@pytest.mark.slow
def test_it_says_who_moved_and_which_manifests_to_print_until_they_are_printed(desk, embedded):
    path = confirmed(embedded, small_round(2))
    desk.open_round(path)
    expect(desk.changes).to_be_hidden()
    runs = embedded.dispatcher.get(f"{path}/runs").json()["items"]
    embedded.dispatcher.post(f"{path}/sheets", json={"versions": {r["vehicle"]: r["version"] for r in runs}})
    embedded.dispatcher.post(f"{path}/vehicles/van-1/out-of-service")
    desk.button("2 riders changed vehicle.").click()
    expect(desk.dialog.get_by_role("row", name="rider-2")).to_have_text(
        re.compile("^06:..rider-2van-1van-2$")
    )
    desk.submit("Close")
    embedded.dispatcher.post(f"{path}/solve")
    embedded.ended(path)
    expect(desk.advice).to_contain_text("the plan is confirmed")
    expect(desk.changes).to_contain_text("2 riders changed vehicle.")
    desk.changes.get_by_role("link", name="Print again: van-2").click()
    expect(desk.page.get_by_role("article").get_by_role("heading")).to_have_text(["van-2"])
    desk.page.pdf()
    desk.button("Mark as collected").click()
    expect(desk.page.get_by_text("all is current")).to_be_visible()
    desk.open_round(path)
    expect(desk.changes).not_to_contain_text("Print again")
    embedded.dispatcher.delete(f"{path}/requests/r2")
    embedded.dispatcher.post(f"{path}/solve")
    embedded.ended(path)
    expect(desk.changes).to_have_text("Print again: van-2")


def test_a_wrong_report_is_taken_back_and_one_from_the_future_is_refused(desk, embedded):
    desk.open_round(confirmed(embedded, running_round(15, 40)))
    routes = desk.read("schedule")["routes"]
    desk.rider("rider-1").click()
    report(embedded, desk.path, "r1", from_now(0), "arrived")
    expect(desk.rider("rider-1")).to_contain_text("At the door")
    desk.button("Take back “At the door”").click()
    expect(desk.rider("rider-1")).not_to_contain_text("At the door")
    desk.button("Picked up").click()
    desk.fill({"Time": clock(from_now(300))})
    desk.button("Record").click()
    expect(desk.dialog.get_by_role("alert")).to_contain_text("has not come yet")
    desk.fill({"Time": clock(from_now(5))})
    desk.submit("Record")
    expect(desk.rider("rider-1")).to_contain_text("On board")
    desk.button("Undo").click()
    expect(desk.rider("rider-1")).not_to_contain_text("On board")
    desk.button("No-show").click()
    desk.submit("Record")
    others = len(desk.read("document")["requests"]) - 1
    expect(desk.figure("Served")).to_have_text(f"{others} of {others}")
    desk.button("Take back “No-show”").click()
    expect(desk.rider("rider-1")).to_contain_text("van-1")
    assert [route["stops"][0]["request"] for route in desk.read("schedule")["routes"]] == [
        routes[0]["stops"][0]["request"]
    ]
    assert "events" not in desk.read("document")


def under_way(service, **fields):
    """At 07:25, rider-1 is reported on board for a long ride, and rider-6 was due to board at 07:15."""
    far = {"lat": 42.1, "lon": -87.76}
    requests = [booking(1, dropoff=far), booking(6, dropoff=far)]
    requests[0]["pickup"] |= {"earliest": at(65), "latest": at(70)}
    requests[1]["pickup"] |= {"earliest": at(75), "latest": at(120)}
    path = confirmed(service, small_round(requests=requests, end=at(400), **fields))
    report(service, path, "r1", at(65))
    service.dispatcher.post(f"{path}/vehicles/van-2/out-of-service", params={"now": at(85)})
    service.dispatcher.post(f"{path}/vehicles/van-2/in-service", params={"now": at(85)})
    return path


@pytest.mark.slow
def test_assumed_stops_are_told_from_reported_ones_and_overdue_ones_are_flagged(desk, embedded):
    desk.open_round(under_way(embedded))
    expect(desk.alerts.first).to_have_text("van-1 No report of the pickup of rider-6 that was due at 07:15.")
    expect(desk.timeline.locator("path.overdue")).to_have_attribute("d", re.compile("^M[^M]+$"))
    desk.button("Overdue 1").click()
    expect(desk.riders).to_have_text([re.compile("rider-6.*Overdue")])
    desk.timeline.get_by_role("button", name="van-1").click()
    expect(desk.details.locator("tbody .badge")).to_have_text(["Reported", "Overdue"])
    desk.details.get_by_role("link", name="Manifest").click()
    expect(desk.page.locator("tbody td:nth-child(3) small")).to_contain_text(["reported", "overdue"])


def test_a_breakdown_heard_of_late_strands_nobody(desk, embedded):
    desk.open_round(under_way(embedded))
    desk.timeline.get_by_role("button", name="van-1").click()
    desk.button("Out of service").click()
    expect(desk.dialog).to_contain_text("On board then: rider-1, rider-6 (assumed).")
    desk.fill({"Since": "7:10"})
    expect(desk.dialog).to_contain_text("On board then: rider-1.")
    desk.dialog.get_by_label("It cannot drive on").check()
    desk.fill({"Where it stands": "41.905, -87.765"})
    desk.submit("Take out of service")
    for rider in ("rider-1", "rider-6"):
        expect(desk.toast).to_contain_text(f"{rider}: from van-1 to van-2.")
    expect(desk.timeline.get_by_role("button", name="van-1")).to_have_text("van-1 Out")
    desk.rider("rider-1").click()
    expect(desk.details).to_contain_text("First legon van-1")
    assert desk.read("requests/r1")["pickup"]["lat"] == 41.905


@pytest.mark.slow
def test_an_edit_that_drops_a_promise_says_so_first(desk, embedded):
    desk.open_round(confirmed(embedded, small_round()))
    desk.rider("rider-1").click()
    desk.button("Edit").click()
    desk.fill({"Earliest": "08:00"}, "Pickup")
    expect(desk.dialog.get_by_label("Latest").first).to_have_value("08:20")
    desk.button("Save").click()
    expect(desk.review).to_contain_text("promise")
    assert desk.read("requests/r1")["promised_until"]
    desk.submit("Save anyway")
    expect(desk.toast).to_contain_text("promise")
    assert desk.read("requests/r1")["promised_until"] is None


@pytest.mark.slow
def test_a_rider_on_two_trips_at_once_is_pointed_out(desk, embedded):
    desk.open_round(embedded.solved(small_round(requests=[booking(1), booking(11, rider_id="rider-1")])))
    expect(desk.alerts).to_have_text([re.compile("^rider-1 .*at once")])


@pytest.mark.slow
def test_hours_fleet_and_replanning_are_edited_and_the_consequences_said(desk, embedded):
    requests = [booking(1, load=6), booking(11, load=6), booking(2, rider_id="other")]
    van = VAN | {"count": 3, "available_until": "2027-03-02T08:59:30", "end": DEPOT | {"label": "Yard"}}
    desk.open_round(confirmed(embedded, small_round(requests=requests, vehicles=[van])))
    before = desk.read("document")
    desk.button("Change the fleet").click()
    desk.fill(
        {"End": "10:00", "Vehicles": "1", "Plan a pickup again when it is unreported for, minutes": "10"}
    )
    desk.assert_accessible()
    desk.button("Save").click()
    expect(desk.review).to_contain_text("Left without a vehicle: rider-1")
    assert desk.read("document") == before
    desk.submit("Save anyway")
    after = desk.read("document")
    assert (clock(after["end"]), after["replanning"]["overdue_min"]) == ("10:00", 10)
    assert after["vehicles"] == [before["vehicles"][0] | {"count": 1}]
