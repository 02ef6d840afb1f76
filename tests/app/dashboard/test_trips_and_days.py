"""The desk of an agency with a calendar, by the real clock. The riders are synthetic."""

import re
import uuid
from datetime import UTC, datetime, timedelta, timezone

import pytest
from playwright.sync_api import expect

from app.platform.fields import WEEKDAYS
from tests.service.agency import ok
from tests.service.documents import DEPOT, small_round
from tests.service.running import running

pytestmark = pytest.mark.slow

HOME = {"label": "12 Elm Street", "lat": 41.9, "lon": -87.77}
CLINIC = {"label": "Lakeview clinic", "lat": 41.875, "lon": -87.75}
# A zone in which it is between 08:00 and 09:00 now, whenever the tests run.
OFFSET = (8 - datetime.now(UTC).hour + 12) % 24 - 12
ZONE, TODAY = f"Etc/GMT{-OFFSET:+}", datetime.now(timezone(timedelta(hours=OFFSET))).date()
CLOSED, HORIZON = 2, 4
KIND = {
    "name": "Weekday",
    "timezone": ZONE,
    "vehicles": [{"id": "van", "count": 2, "seats": 6, "start": DEPOT}],
}


def day(ahead):
    return str(TODAY + timedelta(days=ahead))


def named(ahead):
    date = TODAY + timedelta(days=ahead)
    return f"{date:%a} {date.day} {date:%b}"


def hours(ahead, start="06:00", end="20:00"):
    return {"start": f"{day(ahead)}T{start}", "end": f"{day(ahead)}T{end}"}


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    """Its own, since a calendar changes what every other test's desk opens on."""
    with running(tmp_path_factory.mktemp("calendar")) as service:
        yield service


@pytest.fixture
def agency(service):
    calendar = {"weekly": dict.fromkeys(WEEKDAYS, "weekday"), "dates": {day(CLOSED): None}}
    if not ok(service.dispatcher.get("/v1/days"))["has_calendar"]:
        ok(service.dispatcher.put("/v1/templates/weekday", json=KIND | hours(0)))
        ok(service.dispatcher.put("/v1/calendar", json=calendar | {"horizon_days": HORIZON}))
    return service


@pytest.fixture
def rider(agency):
    record = {"name": f"Rider {uuid.uuid4().hex[:6]}", "phone": "555-0142", "home": HOME}
    rider = ok(agency.dispatcher.post("/v1/riders", json=record))
    yield rider
    agency.dispatcher.delete(f"/v1/riders/{rider['id']}")


@pytest.fixture
def desk(open_desk, agency):
    return open_desk(agency, viewport={"width": 1366, "height": 768})


def book(service, rider, ahead, time, **fields):
    body = {"rider_id": rider["id"], "date": day(ahead), "dropoff": CLINIC, "pickup_time": time}
    return ok(service.dispatcher.post("/v1/trips", json=body | fields))["trips"]


def trips_of(service, rider):
    found = ok(service.dispatcher.get("/v1/trips", params={"rider_id": rider["id"]}))["items"]
    return [(trip["date"], (trip["pickup"].get("earliest") or "")[11:16], trip["state"]) for trip in found]


def visit(desk, page=""):
    desk.page.goto(f"{desk.service.url}/#/{page}")
    expect(desk.page.get_by_role("heading", level=1)).to_be_visible()


def test_without_a_calendar_it_leads_to_setting_up_or_opens_on_a_running_round(open_desk, tmp_path):
    with running(tmp_path) as service:
        desk = open_desk(service)
        visit(desk)
        expect(desk.page.get_by_role("link", name="Take the first steps")).to_be_visible()
        service.post(KIND | hours(0) | {"name": "Running"}, solve=False)
        service.post(KIND | hours(1) | {"name": "Later"}, solve=False)
        desk.page.reload()
        expect(desk.page.get_by_role("heading", level=1)).to_have_text("Running")
        visit(desk, "riders")
        desk.button("Book a ride").click()
        desk.dialog.get_by_role("button", name="Later").click()
        expect(desk.dialog.get_by_role("heading")).to_contain_text("Book a ride in Later")


def test_it_opens_on_the_agencys_today_steps_through_the_days_and_rolls_over(desk):
    page, heading = desk.page, desk.page.get_by_role("heading", level=1)
    page.clock.install()
    visit(desk)
    expect(heading).to_contain_text(f"Today, {named(0)}")
    page.get_by_role("link", name="Next day").click()
    expect(heading).to_contain_text(f"Tomorrow, {named(1)}")
    page.keyboard.press("]")
    expect(page.get_by_role("heading", name="Closed")).to_be_visible()
    desk.assert_accessible()
    page.get_by_role("link", name="Next open day").click()
    expect(heading).to_contain_text(named(3))
    desk.button("Date").click()
    desk.fill({"Date": day(HORIZON + 1)})
    desk.submit("Go")
    expect(page.get_by_role("heading", name="Not open for booking yet")).to_be_visible()

    page.get_by_role("link", name="Today", exact=True).click()
    expect(desk.advice).to_be_visible()
    page.route("**/v1/days", lambda route: route.fulfill(json=route.fetch().json() | {"today": day(1)}))
    page.clock.fast_forward(17 * 3600 * 1000)
    expect(heading).to_contain_text(f"Today, {named(1)}")


def test_a_refusal_offers_what_would_work_and_a_lost_reply_books_once(desk, agency, rider):
    book(agency, rider, 1, "09:00")
    page = desk.page
    visit(desk, "report")
    desk.button("Book a ride").click()
    page.keyboard.type(rider["name"])
    desk.pick(f"{rider['name']} → Lakeview clinic")
    page.keyboard.type("1pm")
    expect(desk.review).to_contain_text(re.compile("^Today.*Pickup 13:00–13:15 by van-"))
    desk.fill({"Date": day(HORIZON + 3), "Notes for this ride": "Bring the step"})
    expect(desk.review).to_contain_text(f"Rides can be booked until {named(HORIZON)}")
    desk.fill({"Date": day(CLOSED)})
    expect(desk.review).to_contain_text("There is no service")
    desk.review.get_by_role("button", name=f"Try {named(3)}").click()
    expect(desk.review).to_contain_text("Pickup 13:00")
    desk.assert_accessible()

    booking = re.compile(r"/v1/trips(?!.*dry_run=true)(\?.*)?$")
    page.route(booking, lambda route: (route.fetch(), route.abort()), times=1)
    desk.button("Accept the offer").click()
    expect(desk.dialog.get_by_role("alert")).to_contain_text("does not answer")
    desk.button("Accept the offer").dblclick()
    expect(desk.toast).to_contain_text(f"Booked {rider['name']}: {named(3)}")
    assert trips_of(agency, rider) == [(day(1), "09:00", "assigned"), (day(3), "13:00", "assigned")]

    visit(desk, f"days/{day(3)}")
    desk.rider(rider["name"]).click()
    expect(desk.details).to_contain_text("Bring the step")
    expect(desk.details.get_by_role("list", name="History")).to_contain_text("Booked, promised 13:00–13:15")


def test_a_riders_trips_are_cancelled_reinstated_moved_and_booked_again(desk, agency, rider):
    book(agency, rider, 1, "10:00", return_time="14:00")
    visit(desk, f"riders/{rider['id']}")
    rows = desk.page.get_by_role("region", name="Coming trips").locator("tbody tr")
    expect(rows).to_contain_text(["10:00–10:15", "14:00–14:15"])

    rows.first.get_by_role("button", name="Cancel").click()
    desk.fill({"Reason": "Has a cold"})
    desk.submit("Cancel trip")
    expect(rows).to_contain_text(["Cancelled Has a cold"] * 2)
    rows.first.get_by_role("button", name="Tomorrow").click()
    history = desk.page.get_by_role("list", name="History").get_by_role("listitem")
    expect(history.first).to_contain_text(re.compile("^Cancelled: Has a cold.*Today.* at 0[89]:.*, by "))
    desk.assert_accessible()
    desk.page.keyboard.press("Escape")

    rows.first.get_by_role("button", name="Reinstate").click()
    expect(desk.review).to_contain_text("Return 14:00")
    desk.submit("Accept the offer")
    expect(rows).to_contain_text(["Booked"] * 2)
    desk.button("Undo").click()
    expect(rows).to_contain_text(["Cancelled"] * 2, timeout=10_000)  # Sooner than the list is read again.
    rows.first.get_by_role("button", name="Reinstate").click()
    desk.submit("Accept the offer")
    rows.first.get_by_role("button", name="Change").click()
    desk.fill({"Date": day(3), "Pick up at": "11:30"})
    expect(desk.review).to_contain_text(re.compile("Pickup 11:30.*Return 14:00"))
    desk.submit("Accept the offer")
    moved = [(day(3), "11:30", "assigned"), (day(3), "14:00", "assigned")]
    assert trips_of(agency, rider) == moved
    rows.first.get_by_role("button", name=named(3)).click()
    expect(history.first).to_contain_text(f"Moved from {named(1)}")
    desk.page.keyboard.press("Escape")

    rows.first.get_by_role("button", name="Book again").click()
    desk.fill({"Date": day(4)})
    desk.submit("Accept the offer")
    assert trips_of(agency, rider) == moved + [(day(4), *trip[1:]) for trip in moved]


def test_a_will_call_is_called_ready_and_the_day_lists_what_was_cancelled_or_denied(desk, agency, rider):
    out, _ = book(agency, rider, 0, "09:45", return_time="will_call")
    ok(agency.dispatcher.post(f"/v1/trips/{out['id']}/cancel"))
    visit(desk, f"riders/{rider['id']}")
    desk.button("Ready now").click()
    expect(desk.toast).to_contain_text(re.compile("is ready.Pickup 0[89]:.* by van-"))

    desk.page.keyboard.press("b")
    expect(desk.dialog.get_by_label("To", exact=True)).to_be_focused()
    desk.fill({"To": "41.875, -87.75", "Pick up at": "16:00", "Seats": "9"})
    expect(desk.review).to_contain_text("No vehicle has that many seats")
    desk.button("Count a denial").click()
    desk.submit("Count it")
    visit(desk)
    lost = desk.details.get_by_role("region", name="Cancelled and denied").get_by_role("listitem")
    own = lost.filter(has_text=rider["name"])
    expect(own).to_contain_text(["Cancelled", "Denied"])
    own.last.get_by_role("button").click()
    expect(desk.page.get_by_role("list", name="History")).to_contain_text("Denied: the party was too large")


def test_one_search_finds_riders_and_trips_by_keyboard_and_says_when_there_are_more(desk, agency, rider):
    trips = [book(agency, rider, 1, f"{hour}:30")[0] for hour in range(10, 17)]
    keys, search = desk.page.keyboard, desk.page.get_by_role("search")
    options = search.get_by_role("option")
    visit(desk, "rounds")
    keys.press("/")
    keys.type(rider["name"])
    expect(search.get_by_role("status")).to_contain_text("More trips match")
    keys.press("ArrowUp")
    keys.press("Enter")
    expect(options).to_have_count(8)
    keys.press("Enter")
    expect(desk.page.get_by_role("heading", level=1)).to_have_text(rider["name"])

    keys.press("/")
    keys.type(trips[2]["id"])
    expect(options).to_contain_text(["12:30–12:45"])
    keys.press("Enter")
    panel = desk.page.get_by_role("complementary", name="Trip")
    expect(panel).to_be_focused()
    panel.get_by_role("link", name=named(1)).click()
    expect(desk.details).to_contain_text("pickup 12:30–12:45")


def test_a_round_that_is_no_day_of_the_calendar_takes_its_own_bookings(desk, agency, rider):
    path = agency.solved(small_round(requests=[]) | KIND | hours(30) | {"name": "Outing"})
    desk.open_round(path)
    desk.button("Book a ride").click()
    desk.page.keyboard.type(rider["name"])
    desk.pick(rider["name"])
    desk.fill({"To": "41.875, -87.75", "Pick up at": "12:00"})
    desk.submit("Accept the offer")
    assert trips_of(agency, rider) == [(day(30), "12:00", "assigned")]


def test_a_refusal_names_what_to_mend(desk, agency, rider):
    book(agency, rider, 1, "10:00")
    visit(desk, f"riders/{rider['id']}")
    desk.button("Book again").click()
    desk.fill({"Date": day(3), "Wheelchairs": "2"})
    expect(desk.review).to_contain_text("No vehicle has the wheelchair places and seats")
    desk.fill({"Wheelchairs": "0", "To": "-87.75, 41.875"})
    expect(desk.review).to_contain_text("Its drop-off is far from every depot")
    desk.fill({"Return at": "2"})
    desk.button("Find a ride").click()
    expect(desk.dialog).to_contain_text("02:00 must be after")
    expect(desk.dialog).not_to_contain_text("The next day")


def test_a_brokers_trip_is_found_under_its_id(desk, agency):
    [first, *_] = ok(agency.dispatcher.get("/v1/days", params={"from": day(HORIZON)}))["items"]
    request = {"id": "acme:7781", "pickup": HOME, "dropoff": CLINIC}
    ok(agency.dispatcher.post(f"/v1/rounds/{first['round_id']}/requests", json=request))
    visit(desk, "riders")
    desk.page.get_by_role("combobox", name="Search riders and trips").fill("7781")
    expect(desk.page.get_by_role("option")).to_contain_text(re.compile("acme:7781", re.IGNORECASE))
