"""Two dispatchers at two screens, on a round that runs by the clock and plans itself."""

import json
import re

import pytest
from playwright.sync_api import expect

from app.accounts.keys import create_key
from app.log.changes import SERVICE
from app.rounds.clock import clock_time
from app.solving.commands import Advance
from tests.app.dashboard.desk import clock
from tests.app.dashboard.test_bad_morning import VAN, confirmed, from_now, running_round

AUTOMATIC = {"when_stale": True, "time_limit_s": 5}
SOME_TIME = r"at \d\d:\d\d"


@pytest.fixture
def seat(open_desk, embedded):
    """Opens a round in a window of its own, with a key of that name."""

    def seated(name, path):
        with embedded.database.write() as session:
            key = json.dumps(create_key(session, role="dispatcher", name=name))
        desk = open_desk(embedded, role=None, viewport={"width": 1366, "height": 768})
        desk.page.add_init_script(f"sessionStorage.setItem('microtransit.key', {key})")
        desk.open_round(path)
        desk.clash = desk.dialog.get_by_role("alert")
        return desk

    return seated


def live_round(service, *pickups_min):
    fleet = [VAN | {"count": 3}, VAN | {"id": "bus", "count": 1, "seats": 12}]
    return confirmed(service, running_round(*pickups_min, vehicles=fleet, replanning=AUTOMATIC))


def go_on(desk, name):
    """Presses the button, and again after each warning."""
    desk.button(name).click()
    form = desk.dialog.locator("form")
    for _ in range(2):
        expect(desk.page.locator("form[aria-busy]")).to_have_count(0)
        if form.count() and desk.review.inner_text() and not desk.clash.inner_text():
            form.locator("[type=submit]").click()
    expect(desk.dialog).to_have_count(0)


def undo_by_toast(desk):
    desk.toast.get_by_role("button", name="Undo").click()
    done = desk.toast.get_by_text("Undone:")
    expect(done.or_(desk.dialog)).to_be_visible()
    if desk.dialog.count():
        desk.submit("Undo")
    expect(done).to_be_visible()


def open_on(desk, rider, button):
    desk.rider(rider).click()
    desk.button(button).click()


def fleet_field(desk, position, label):
    kind = desk.dialog.get_by_role("group", name="Vehicle type").nth(position)
    return kind.get_by_label(label, exact=True)


def booking_of(desk, request):
    return desk.read(f"requests/{request}")


def test_a_stale_form_shows_the_colleagues_change_and_keeps_what_was_typed(seat, embedded):
    path = live_round(embedded, 60, 90)
    ben = seat("Ben", path)
    open_on(ben, "rider-1", "Edit")
    ben.fill({"Latest": clock(from_now(80))}, "Pickup")
    ben.fill({"Seats": "3"})
    theirs = from_now(85)
    embedded.dispatcher.patch(f"{path}/requests/r1", json={"pickup": {"latest": theirs}})

    ben.button("Save").click()
    expect(ben.clash).to_contain_text(
        re.compile(rf"{SOME_TIME}\. Pickup latest: from .* to {clock(theirs)}\.")
    )
    ben.button("Keep theirs").click()
    expect(ben.dialog.get_by_label("Latest").first).to_have_value(clock(theirs))
    go_on(ben, "Save")
    saved = booking_of(ben, "r1")
    assert (saved["pickup"]["latest"], saved["load"]["booked"]) == (theirs, 3)

    undo_by_toast(ben)
    saved = booking_of(ben, "r1")
    assert (saved["pickup"]["latest"], saved["load"]["booked"]) == (theirs, 1)


@pytest.mark.slow
def test_two_dispatchers_edit_the_fleet_pin_and_report_at_once(seat, embedded):
    path = live_round(embedded, 5, 60, 90)
    ana, ben = seat("Ana", path), seat("Ben", path)

    for desk in (ana, ben):
        desk.more("Hours, fleet and rules")
    fleet_field(ana, 0, "Seats").fill("7")
    fleet_field(ana, 1, "Seats").fill("14")
    go_on(ana, "Save")
    fleet_field(ben, 0, "Seats").fill("9")
    fleet_field(ben, 0, "Wheelchairs").fill("2")
    ben.button("Save").click()
    expect(ben.clash.get_by_role("listitem")).to_have_text(
        re.compile(rf"^Ana, {SOME_TIME}. Seats of van: from 6 to 7.$")
    )
    ben.assert_accessible()
    go_on(ben, "Save mine anyway")
    assert [(kind["seats"], kind["wheelchairs"]) for kind in ben.read("document")["vehicles"]] == [
        (9, 2),
        (14, 0),
    ]

    for desk, vehicle in ((ana, "bus-1"), (ben, "van-3")):
        open_on(desk, "rider-2", "Move")
        desk.dialog.get_by_label("To").select_option(vehicle)
        expect(desk.review).to_contain_text(f"{vehicle} would pick up")
    ana.submit("Move")
    ben.button("Move").click()
    expect(ben.clash).to_contain_text("Pinned to bus-1")
    ben.submit("Keep theirs")
    expect(ben.details).to_contain_text("to bus-1")

    for desk in (ana, ben):
        open_on(desk, "rider-1", "Picked up")
    go_on(ana, "Record")
    go_on(ben, "Record")
    expect(ben.toast).to_contain_text("Nothing was recorded.Ana has already reported this")
    expect(ben.toast.get_by_role("button", name="Undo")).to_have_count(0)

    # Ben's last change is the fleet's, though Ana has made two since.
    ben.page.keyboard.press("Control+z")
    expect(ben.dialog).to_contain_text(re.compile(rf"Ben, {SOME_TIME}: Changed the hours, fleet or rules"))
    ben.submit("Undo")
    ben.page.keyboard.press("Control+z")
    expect(ben.toast).to_contain_text("Nothing of yours is left to undo")
    day = ben.read("document")
    assert ([kind["seats"] for kind in day["vehicles"]], len(day["events"])) == ([7, 14], 1)

    ben.button("Changes").click()
    expect(ben.dialog.get_by_role("row").filter(has_text="The service")).to_have_count(0)
    pin = ben.dialog.get_by_role("row").filter(has_text="Changed the booking of rider-2.Pinned to bus-1.")
    expect(pin).to_contain_text("Ana")
    ben.assert_accessible()
    pin.get_by_role("button", name="Undo").click()
    ben.page.get_by_role("dialog", name="Undo this change?").get_by_role("button", name="Undo").click()
    expect(pin).to_contain_text("Undone")
    ben.dialog.get_by_label("Show what the service did by itself").check()
    expect(ben.dialog.get_by_role("row").filter(has_text="The service").first).to_be_visible()
    assert booking_of(ben, "r2").get("vehicle") is None


@pytest.mark.slow
def test_a_screen_that_has_stopped_following_undoes_nothing_of_a_colleagues(seat, embedded):
    path = live_round(embedded, 60, 90, 120)

    def colleague(route, body=None, method="PATCH"):
        assert embedded.dispatcher.request(method, path + route, json=body).status_code == 200

    colleague("/requests/r2", {"vehicle": "van-2"})
    embedded.ended(path)
    ben = seat("Ben", path)
    ben.page.route("**/status", lambda call: call.abort())
    for request in ("r1", "r2"):
        colleague(f"/requests/{request}", {"vehicle": "van-3"})
    colleague("/requests/r3", method="DELETE")
    colleague("", {"vehicles": [VAN | {"count": 4}, VAN | {"id": "bus", "count": 1, "seats": 12}]})

    ben.rider("rider-1").drag_to(ben.timeline.locator("[data-vehicle=bus-1]").last)
    expect(ben.clash).to_contain_text("Pinned to van-3.")
    ben.submit("Keep theirs")
    open_on(ben, "rider-2", "Unpin")
    expect(ben.toast).to_contain_text("Pinned to van-3, not van-2.")
    assert [request["vehicle"] for request in ben.read("document")["requests"]] == ["van-3", "van-3"]

    open_on(ben, "rider-3", "Edit")
    ben.fill({"Seats": "2"})
    ben.button("Save").click()
    expect(ben.clash).to_contain_text("Cancelled.")
    expect(ben.button("Save mine anyway")).to_have_count(0)
    ben.submit("Keep theirs")

    ben.more("Hours, fleet and rules")
    fleet_field(ben, 0, "Vehicles").fill("5")
    fleet_field(ben, 1, "Seats").fill("15")
    ben.button("Save").click()
    ben.button("Keep theirs").click()
    expect(fleet_field(ben, 0, "Vehicles")).to_have_value("4")
    go_on(ben, "Save")
    assert [(kind["count"], kind["seats"]) for kind in ben.read("document")["vehicles"]] == [(4, 6), (1, 15)]


@pytest.mark.slow
def test_keeping_a_colleagues_home_and_party_still_saves_the_rest_of_a_rider(desk, embedded):
    record = {"name": "Stale record", "home": {"label": "1 Elm St", "lat": 41.9, "lon": -87.7}}
    rider = embedded.dispatcher.post("/v1/riders", json=record).json()["id"]
    desk.page.goto(f"{embedded.url}/#/riders/{rider}")
    desk.button("Edit").first.click()
    desk.fill({"Seats": "2", "Phone": "555-0100", "Home": "41.8, -87.6"})
    theirs = {"home": {"label": "2 Oak St", "lat": 41.91, "lon": -87.71}, "load": 3}
    assert embedded.dispatcher.patch(f"/v1/riders/{rider}", json=theirs).status_code == 200

    desk.button("Save").click()
    expect(desk.dialog.get_by_role("alert")).to_contain_text("Home: from 1 Elm St to 2 Oak St.")
    desk.button("Keep theirs").click()
    expect(desk.dialog.get_by_label("Home", exact=True)).to_have_value("2 Oak St")
    desk.submit("Save")

    saved = embedded.dispatcher.get(f"/v1/riders/{rider}").json()
    assert (saved["home"]["label"], saved["load"]["booked"], saved["phone"]) == ("2 Oak St", 3, "555-0100")


@pytest.mark.slow
def test_an_undo_first_says_whom_it_moves_and_is_refused_in_plain_words(seat, embedded):
    path = live_round(embedded, 60, 65)
    ben, van = seat("Ben", path), embedded.viewer.get(f"{path}/schedule").json()["routes"][0]["vehicle"]
    ben.timeline.get_by_role("button", name=van).first.click()
    ben.button("Out of service").click()
    ben.submit("Take out of service")
    embedded.ended(path)
    ben.toast.get_by_role("button", name="Undo").click()
    expect(ben.dialog).to_contain_text(re.compile(rf"If you undo it:.*rider-1: from \S+ to {van}"))
    assert ben.read("document")["out_of_service"] == [van]
    ben.submit("Undo")
    assert ben.read("document")["out_of_service"] == []

    open_on(ben, "rider-1", "Edit")
    ben.fill({"Seats": "2"})
    go_on(ben, "Save")
    embedded.dispatcher.patch(f"{path}/requests/r1", json={"load": 3})
    ben.toast.get_by_role("button", name="Undo").click()
    expect(ben.toast).to_contain_text("The same thing has been changed again since")


@pytest.mark.slow
def test_nine_wrong_pickups_are_each_undone_to_the_day_as_it_had_been(seat, embedded):
    path = live_round(embedded, *range(40, 130, 10))
    ana, ben = seat("Ana", path), seat("Ben", path)

    def the_day():
        embedded.ended(path)
        day, plan = ana.read("document"), ana.read("schedule")
        return day["requests"], day.get("events"), day["under_way"], plan["routes"], plan["breaches"]

    before = the_day()
    for number in range(1, 10):
        ben.rider(f"rider-{number}").click()
        open_on(ana, f"rider-{number}", "Picked up")
        if number % 2:
            ana.dialog.get_by_label("By").select_option("bus-1")
        go_on(ana, "Record")
        expect(ben.button("Dropped off")).to_be_visible()
        assert the_day() != before

        undo_by_toast(ana)

        assert the_day() == before, number
        expect(ben.button("Picked up")).to_be_visible()


@pytest.mark.slow
def test_the_page_follows_a_change_that_is_no_edit(seat, embedded):
    path = embedded.solved(running_round(60))
    ben = seat("Ben", path)
    version = embedded.status(path)["version"]
    with ben.page.expect_response("**/schedule"), embedded.database.write() as session:
        embedded.rounds.lock(session, path.rpartition("/")[2], SERVICE).do(Advance(clock_time()))
    assert embedded.status(path)["version"] == version
