"""Shifts, breaks and pay; and riders who are moved, pinned or waiting to call."""

import re

import pytest
from playwright.sync_api import expect

from tests.app.dashboard.desk import clock
from tests.service.documents import DEPOT, at, booking, small_round


@pytest.mark.slow
def test_a_new_round_is_humane_and_takes_shifts_breaks_layouts_and_pay(desk):
    desk.open_list()
    desk.button("New round").click()
    desk.fill({"Name": "Weekday", "Date": "2037-03-02", "Time zone": "UTC", "Depot": "41.9, -87.7"})
    for section in ("Shift, breaks and pay", "Folding seats", "Promises, comfort"):
        desk.dialog.get_by_text(section).click()
    desk.button("Add a break at a set time").click()
    desk.button("Add a layout").click()
    desk.fill({"Shift from": "7", "Shift until": "10", "Pay an hour, USD": "30", "Features": "lift, ramp"})
    desk.fill({"Break starts from": "11", "Break starts by": "1pm"})
    desk.fill({"Seats in this layout": "4", "Wheelchairs in this layout": "2"})
    desk.fill({"Offer other times within, minutes": "90", "Time at a stop, minutes": "3"})
    desk.dialog.get_by_label("Average speed").fill("45")
    desk.button("Create round").click()
    expect(desk.dialog.get_by_role("alert")).to_contain_text(
        re.compile("^Vehicle type, .* cannot fit the shift")
    )
    desk.fill({"Shift until": "3:30 pm"})
    desk.submit("Create round")
    expect(desk.advice).to_be_visible()
    document = desk.read("document")
    [van] = document["vehicles"]
    [lunch] = van["breaks"]
    times = [van["available_from"], lunch["earliest"], lunch["latest"], van["available_until"]]
    assert [clock(time) for time in times] == ["07:00", "11:00", "13:00", "15:30"]
    assert (van["cost_per_duty_min"], van["max_duration_min"], van["max_work_min"]) == (0.5, 600, 300)
    assert (van["layouts"], van["features"]) == ([{"seats": 4, "wheelchairs": 2}], ["lift", "ramp"])
    assert (document["replanning"]["when_stale"], document["policy"]["move_cost"]) == (True, 5)
    assert (document["policy"]["offer_within_min"], document["policy"]["service_min"]) == (90, 3)
    assert document["travel"]["speed_kmh"] == 45


@pytest.mark.slow
def test_a_break_shows_in_the_timeline_the_stops_and_the_manifest(desk, embedded):
    lunch = {"earliest": at(60), "latest": at(70), "duration_min": 30}
    van = {"id": "van", "seats": 6, "start": DEPOT, "breaks": [lunch], "cost_per_duty_min": 0.5}
    desk.open_round(embedded.solved(small_round(requests=[booking(1), booking(9)], vehicles=[van])))
    [route] = desk.read("schedule")["routes"]
    [pause] = route["breaks"]
    expect(desk.timeline.locator(".track")).to_contain_text("Break")
    minutes = desk.page.evaluate(
        "([a, b]) => (new Date(b) - new Date(a)) / 60000", [route["start_time"], route["end_time"]]
    )
    expect(desk.figure("Paid hours")).to_have_text(f"{minutes / 60:.1f}")
    expect(desk.figure("Trips an hour")).to_have_text(f"{120 / minutes:.1f}")
    desk.timeline.get_by_role("button", name="van-1").click()
    expect(desk.details.locator("tbody tr").nth(2)).to_contain_text(f"Break until {clock(pause['end_time'])}")
    desk.details.get_by_role("link", name="Manifest").click()
    expect(desk.page.locator("tbody tr").nth(3)).to_contain_text(f"{clock(pause['start_time'])}Break")


@pytest.mark.slow
def test_a_rider_is_dragged_or_moved_by_keyboard_after_a_preview_and_stays_pinned(desk, embedded):
    path = embedded.solved(small_round())
    desk.open_round(path)
    desk.rider("rider-2").drag_to(desk.timeline.get_by_text("Not in use"))
    expect(desk.review).to_contain_text("van-2 would pick up rider-2 at about 06:40")
    assert desk.read("requests/r2")["vehicle"] is None
    desk.submit("Move")
    embedded.dispatcher.post(f"{path}/solve")
    embedded.ended(path)
    assert desk.read("requests/r2")["vehicle"] == "van-2"
    desk.rider("rider-2").click()
    expect(desk.details).to_contain_text("Pinnedto van-2")
    desk.page.keyboard.press("m")
    expect(desk.review).to_contain_text("van-1 would pick up")
    desk.page.keyboard.press("Tab")
    desk.page.keyboard.press("Tab")
    desk.page.keyboard.press("Enter")
    expect(desk.rider("rider-2")).to_contain_text("van-1")
    desk.button("Unpin").click()
    expect(desk.details.locator(".facts")).not_to_contain_text("Pinned")


@pytest.mark.slow
def test_a_move_to_a_van_without_room_is_warned_of(desk, embedded):
    desk.open_round(
        embedded.solved(small_round(requests=[booking(1, load=6, max_ride_min=15), booking(11, load=6)]))
    )
    desk.rider("rider-1").click()
    desk.button("Move").click()
    expect(desk.review).to_contain_text("has no room for this ride")


@pytest.mark.slow
def test_a_will_call_is_one_click_when_the_rider_phones(desk, embedded):
    out = booking(1)
    back = {
        "id": "back",
        "rider_id": "home",
        "return_of": "r1",
        "will_call": True,
        "pickup": out["dropoff"],
        "dropoff": DEPOT,
    }
    path = embedded.solved(small_round(requests=[out, back]))
    embedded.dispatcher.post(f"{path}/requests/r1/events", json={"kind": "dropped_off", "time": at(60)})
    desk.open_round(path)
    expect(desk.figure("Served")).to_have_text(["1 of 1"])
    desk.button("Will call 1").click()
    desk.rider("home").click()
    desk.button("Ready now").click()
    expect(desk.toast).to_contain_text(re.compile("Home is ready.Pickup 07:[0-2].* by van-"))
    assert (
        desk.read("requests/back")["promised_until"]
        > desk.service.dispatcher.get(f"{path}/requests/back/pickup").json()["pickup_time"]
    )
    expect(desk.figure("Served")).to_have_text(["2 of 2"])
    desk.button("Undo").click()
    expect(desk.figure("Served")).to_have_text(["1 of 1"])
    expect(desk.rider("home")).to_contain_text("Will call")
    assert desk.read("requests/back")["promised_until"] is None
