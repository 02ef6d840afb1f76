"""A running day with late vans and wrong reports. The browser is in Tokyo, and the rounds are not."""

import re
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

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


def test_an_unused_van_can_be_selected_and_taken_out(desk, embedded):
    desk.open_round(embedded.solved(small_round(1)))
    desk.timeline.get_by_role("button", name="van-2").click()
    expect(desk.details).to_contain_text("It has no riders")
    desk.button("Out of service").click()
    desk.submit("Take out of service")
    expect(desk.timeline).to_contain_text("Out of service")
    assert desk.read("document")["out_of_service"] == ["van-2"]


def test_it_says_who_moved_and_which_manifests_to_print_until_they_are_printed(desk, embedded):
    path = confirmed(embedded, small_round(2))
    desk.open_round(path)
    expect(desk.changes).to_be_hidden()
    embedded.dispatcher.post(f"{path}/vehicles/van-1/out-of-service")
    desk.button("2 riders changed vehicle.").click()
    expect(desk.toast).to_contain_text("rider-2: from van-1 to van-2.")
    desk.changes.get_by_role("link", name="Print again: van-2").click()
    expect(desk.page.get_by_role("article").get_by_role("heading")).to_have_text(["van-2"])
    desk.page.pdf()
    desk.open_round(path)
    expect(desk.changes).not_to_contain_text("Print again")
    embedded.dispatcher.delete(f"{path}/requests/r2")
    embedded.dispatcher.post(f"{path}/solve")
    embedded.ended(path)
    expect(desk.changes).to_have_text("Print again: van-2")
