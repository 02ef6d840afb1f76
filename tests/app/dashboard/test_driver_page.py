"""A driver works through a run on the page, and sees what the desk changes."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.app.dashboard.driver_phone import NOTES, PHONE, soon, trip
from tests.service.clients import wait_for


@pytest.mark.slow
def test_a_driver_works_through_a_run(phone):
    phone.open()
    for text in ("Pickup", "Test Rider", "1 Test Street", "1 wheelchair", NOTES):
        expect(phone.next).to_contain_text(text)
    assert "41.9022,-87.7653" in phone.next.get_by_role("link", name="Navigate").get_attribute("href")
    expect(phone.next.get_by_role("link", name="Call")).to_have_attribute("href", "tel:5550100")
    expect(phone.later).to_contain_text("Break until")
    phone.tab.assert_accessible()
    phone.read_odometer("Odometer at the start, in km", "1200")
    expect(phone.tab.button("Arrived")).to_be_in_viewport(ratio=1)
    assert phone.page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]

    phone.tap("Arrived", "One more", "Picked up", "Picked up")
    assert ("r2", "picked_up") in phone.events()
    phone.tap("Undo", "Arrived", "No-show", "Report it anyway", "Dropped off", "Start break")
    expect(phone.next).to_contain_text("On a break until")
    events = phone.events()
    assert [kind for request, kind in events if request == "r2"] == ["arrived", "no_show"]
    assert events["r1", "picked_up"]["party"] == 2
    assert phone.read("/vehicles/van-1/run")["breaks"][0]["reported"]
    phone.tap("Undo", "Not now")
    phone.tap("Picked up", "Report it anyway", "Dropped off")
    phone.read_odometer("Odometer at the end, in km", "12315")
    expect(phone.page.get_by_role("alert")).to_contain_text("That is 11,115.0 km more than at")
    phone.read_odometer("Odometer at the end, in km", "1231.5")

    expect(phone.page.get_by_label("Odometer at the end")).to_have_count(0)
    expect(phone.next).to_contain_text("No more stops")
    assert len(phone.events()) == 7
    assert [reading["km"] for reading in phone.read("/vehicles/van-1/run")["odometer"]] == [1200, 1231.5]


@pytest.mark.slow
def test_changes_are_pointed_out_and_a_tap_that_came_too_late_is_not_lost_in_silence(phone):
    phone.open()
    phone.set_offline(True)
    phone.tap("Arrived")
    phone.service.dispatcher.delete(f"{phone.path}/requests/r1")
    assert phone.service.dispatcher.post(f"{phone.path}/on-demand", json={"request": trip(4, 120)}).json()[
        "accepted"
    ]
    phone.set_offline(False)

    expect(phone.changes).to_contain_text("Off your run: the ")
    expect(phone.refusals).to_contain_text("Arrived: the ")
    phone.page.reload()
    expect(phone.changes).to_contain_text("New: rider-4")
    expect(phone.next).to_contain_text("This rider is no longer on your run")
    phone.tap("Got it", "Phoned in", "Not riding with me")
    expect(phone.changes).to_have_count(0)
    expect(phone.next).to_contain_text("2 Test Street")


@pytest.mark.slow
def test_a_phone_whose_clock_is_wrong_reports_the_true_time(phone):
    phone.page.clock.set_system_time(datetime.fromisoformat(soon(40)))
    phone.open()
    phone.tap("Arrived")
    assert (
        soon(-2)
        < datetime.fromisoformat(phone.events()["r1", "arrived"]["time"]).astimezone(UTC).isoformat()
        < soon(1)
    )


@pytest.mark.slow
def test_the_dispatcher_hands_out_a_link_sees_the_van_and_revokes_it(phone, desk):
    desk.open_round(phone.path)
    desk.page.goto(f"{desk.page.url}/manifests")
    desk.button("Add drivers' links").click()
    expect(desk.page.get_by_role("img", name="QR code of the driver's link for van-1")).to_be_visible()
    phone.page.goto(desk.page.get_by_role("link", name="/driver/#").get_attribute("href"))
    expect(phone.signal).to_have_text("Up to date")
    assert phone.read("/positions")["items"] == []

    phone.page.get_by_label("Show the dispatcher where I am").check()
    assert wait_for(lambda: phone.read("/positions")["items"])[0]["lat"] == 41.89
    desk.open_round(phone.path)
    expect(desk.map.locator(".position")).to_have_text("van-1 just now")
    phone.page.get_by_label("Show the dispatcher where I am").uncheck()
    wait_for(lambda: not phone.read("/positions")["items"])
    old = {"lat": 41.89, "lon": -87.77, "time": soon(-12)}
    phone.service.dispatcher.post(f"{phone.path}/vehicles/van-1/position", json=old)
    desk.page.reload()
    desk.map.locator(".position.old").get_by_text("12 min ago").click()

    phone.set_offline(True)
    phone.tap("Arrived")
    desk.button("Revoke links").click()
    desk.submit("Revoke")
    phone.set_offline(False)
    expect(phone.page.get_by_role("heading", name="This link no longer works")).to_be_visible()
    assert phone.details_kept() == []
    desk.button("Driver's link").click()
    phone.page.goto(desk.dialog.get_by_label("Link", exact=True).input_value())
    assert list(phone.events()) == [("r1", "arrived")]


@pytest.mark.slow
def test_an_erased_rider_who_is_on_board_keeps_their_destination_and_nothing_else(phone):
    phone.dispatch("PATCH", "/requests/r1", {"dropoff": {"label": "The Clinic"}})
    phone.open()
    phone.set_offline(True)
    phone.tap("Picked up")
    assert phone.service.dispatcher.delete(f"/v1/riders/{phone.rider_id}").is_success
    phone.set_offline(False)

    phone.tap("Got it", "Phoned in")
    phone.page.reload()
    phone.later.get_by_role("button", name="Drop-off: the ").tap()
    expect(phone.next).to_contain_text("The Clinic")
    assert phone.details_kept() == []
    phone.tap("Dropped off", "Phoned in")
    expect(phone.signal).to_have_text("Up to date")
    assert "The Clinic" not in phone.page.evaluate("JSON.stringify(localStorage)")


@pytest.mark.slow
def test_an_erased_rider_leaves_the_phone_and_its_news(phone):
    phone.open()
    phone.service.dispatcher.patch(f"/v1/riders/{phone.rider_id}", json={"notes": "Back door, ring twice"})
    phone.catch_up()
    expect(phone.changes).to_contain_text("Test Rider: the party or the notes have changed")
    assert phone.service.dispatcher.delete(
        f"/v1/riders/{phone.rider_id}", params={"cancel_trips": True}
    ).is_success
    phone.catch_up()
    expect(phone.changes).to_contain_text("Off your run")
    assert phone.details_kept() == []


@pytest.mark.slow
def test_a_change_that_comes_with_the_drivers_own_tap_is_seen_however_far_down_they_are(phone):
    phone.open()
    phone.set_offline(True)
    phone.tap("Arrived")
    phone.dispatch("PATCH", "/requests/r3", {"pickup": {"earliest": soon(120), "latest": soon(130)}})
    phone.page.get_by_text("Open another link").scroll_into_view_if_needed()
    phone.set_offline(False)
    expect(phone.changes).to_contain_text("Pickup of rider-3: now")
    expect(phone.changes).to_be_in_viewport(ratio=1)
    assert phone.page.evaluate("scrollY") > 300


@pytest.mark.slow
def test_a_break_that_overruns_is_ended_and_undo_takes_back_only_its_end(phone):
    for kind, minutes in (("picked_up", -60), ("dropped_off", -45)):
        phone.dispatch("POST", "/requests/r1/events", {"kind": kind, "time": soon(minutes)})
    phone.open()
    phone.set_offline(True)
    phone.page.clock.set_system_time(datetime.fromisoformat(soon(-40)))
    phone.tap("Take a break")
    phone.page.clock.set_system_time(datetime.fromisoformat(soon(0)))
    phone.set_offline(False)

    def minutes_of_break():
        phone.events()
        [pause] = [each for each in phone.read("/vehicles/van-1/run")["breaks"] if each["reported"]]
        start, end = (datetime.fromisoformat(pause[name]) for name in ("start_time", "end_time"))
        return pytest.approx((end - start) / timedelta(minutes=1), abs=2)

    expect(phone.next).to_contain_text("Break was due to end")
    phone.tap("End break")
    assert minutes_of_break() == 40
    phone.tap("Undo")
    assert minutes_of_break() == 20
    expect(phone.tab.button("End break")).to_be_visible()


@pytest.mark.slow
def test_a_link_is_pasted_the_screen_stays_on_and_a_breakdown_is_called_one(phone):
    phone.page.add_init_script(
        "navigator.wakeLock.request = async (type) => ({ type: (window.locked = type) })"
    )
    link = phone.service.dispatcher.post(phone.tokens).json()["url"]
    phone.page.goto(link.partition("#")[0])
    for text, answer in (("van-1", "That is not a driver's link"), (link[:-2], "This link no longer works")):
        phone.page.get_by_label("Paste your link").fill(text)
        phone.tap("Open")
        expect(phone.page.get_by_text(answer)).to_be_visible()
    phone.tab.assert_accessible()
    phone.page.get_by_label("Paste your link").fill(f"Your run today: {link}.")
    phone.tap("Open")
    expect(phone.next).to_contain_text("Test Rider")
    assert phone.page.evaluate("window.locked") == "screen"

    phone.dispatch("POST", "/vehicles/van-1/out-of-service", {})
    phone.catch_up()
    expect(phone.next).to_contain_text("This vehicle is out of service")
    expect(phone.page.get_by_text("No more stops")).to_have_count(0)
    phone.tab.assert_accessible()
