"""The driver's page in a browser of a phone's size, on a synthetic round that is running by the clock."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.service.clients import wait_for
from tests.service.documents import booking, small_round

PHONE = {"viewport": {"width": 375, "height": 667}, "is_mobile": True, "has_touch": True}
HERE = {"geolocation": {"latitude": 41.89, "longitude": -87.77}, "permissions": ["geolocation"]}
NOTES = "<b>Side door</b>, ring twice"


def soon(minutes):
    return (datetime.now(UTC).replace(microsecond=0) + timedelta(minutes=minutes)).isoformat()


def trip(number, opens, **fields):
    request = booking(number, **fields)
    request["pickup"] |= {
        "earliest": soon(opens),
        "latest": soon(opens + 10),
        "label": f"{number} Test Street",
    }
    return request


class Phone:
    """van-1 takes r1 and r2 together; then its driver has a break, and takes r3."""

    def __init__(self, tab):
        self.tab, self.page, self.service = tab, tab.page, tab.service
        rider = {"id": "wheels", "name": "Test Rider", "phone": "555-0100", "notes": NOTES}
        self.service.dispatcher.post("/v1/riders", json=rider)
        requests = [trip(1, 5, rider_id="wheels", wheelchairs=1), trip(2, 16), trip(3, 90)]
        requests[0]["dropoff"]["earliest"] = soon(25)
        document = small_round(start=soon(-30), end=soon(180), requests=requests)
        lunch = {"earliest": soon(45), "latest": soon(50), "duration_min": 20}
        document["vehicles"][0] |= {"count": 1, "wheelchairs": 1, "breaks": [lunch]}
        self.path = self.service.solved(document)
        self.tokens = f"{self.path}/vehicles/van-1/tokens"
        self.next, self.later = (self.page.get_by_role("region", name=name) for name in ("Next", "Later"))
        self.signal = self.page.get_by_role("banner").get_by_role("status")

    def open(self):
        self.link = self.service.dispatcher.post(self.tokens).json()
        self.page.goto(self.link["url"])
        expect(self.signal).to_have_text("Up to date")

    def tap(self, *names):
        for name in names:
            self.tab.button(name).tap()

    def read_odometer(self, label, value):
        self.page.get_by_label(label).fill(value)
        self.tap("Save")

    def set_offline(self, offline):
        self.page.context.set_offline(offline)

    def catch_up(self):
        """As when the screen is switched on."""
        self.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")

    def read(self, part=""):
        return self.service.viewer.get(self.path + part).json()

    def events(self):
        expect(self.signal).to_have_text("Up to date")
        return {(event["request"], event["kind"]): event for event in self.read().get("events", [])}


@pytest.fixture
def phone(open_desk, embedded):
    return Phone(open_desk(embedded, None, **PHONE, **HERE))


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
    phone.tap("Undo", "Arrived", "No-show", "Dropped off", "Start break")
    expect(phone.next).to_contain_text("On a break until")
    events = phone.events()
    assert [kind for request, kind in events if request == "r2"] == ["arrived", "no_show"]
    assert events["r1", "picked_up"]["party"] == 2
    assert phone.read("/vehicles/van-1/run")["breaks"][0]["reported"]
    phone.tap("Undo", "Not now")
    phone.page.on("dialog", lambda question: question.accept())
    phone.tap("Picked up", "Dropped off")
    phone.read_odometer("Odometer at the end, in km", "1231.5")

    expect(phone.page.get_by_label("Odometer at the end")).to_have_count(0)
    expect(phone.next).to_contain_text("No more stops")
    assert len(phone.events()) == 7
    assert [reading["km"] for reading in phone.read("/vehicles/van-1/run")["odometer"]] == [1200, 1231.5]


def test_taps_without_a_signal_outlast_a_reload_and_arrive_once_with_their_times(phone):
    requests = []
    phone.page.context.on("request", lambda request: requests.append(request))
    phone.open()
    phone.page.evaluate("navigator.serviceWorker.ready.then(() => null)")
    version = phone.read()["version"]
    phone.set_offline(True)

    began = soon(0)
    phone.tap("Arrived", "No-show", "Undo", "Picked up")
    phone.page.reload()
    expect(phone.signal).to_have_text("No signal · 2 to send")
    expect(phone.next).to_contain_text("2 Test Street")
    tapped = soon(0)
    wait_for(lambda: soon(0) > tapped)
    # The service acts on the first of them, but its answer is lost.
    phone.page.context.route("**/events", lambda route: (route.fetch(), route.abort()), times=1)
    phone.set_offline(False)
    wait_for(lambda: phone.catch_up() or phone.signal.inner_text() == "Up to date")

    events = phone.events()
    assert (list(events), phone.read()["version"]) == ([("r1", "arrived"), ("r1", "picked_up")], version + 2)
    times = [datetime.fromisoformat(event["time"]).astimezone(UTC).isoformat() for event in events.values()]
    assert began <= times[0] < times[1] <= tapped
    secret = phone.link["token"]
    assert secret not in phone.page.url + phone.service.logs()
    assert not any(secret in sent.url.partition("#")[0] or sent.headers.get("referer") for sent in requests)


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

    changes = phone.page.get_by_role("region", name="Your run has changed")
    expect(changes).to_contain_text("Off your run: Test Rider")
    expect(phone.page.get_by_role("region", name="Not recorded")).to_contain_text("Arrived: Test Rider")
    phone.page.reload()
    expect(changes).to_contain_text("New: rider-4")
    changes.get_by_role("button", name="Got it").tap()
    expect(changes).to_have_count(0)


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
    assert NOTES not in phone.page.evaluate("JSON.stringify(localStorage)")
    desk.button("Driver's link").click()
    phone.page.goto(desk.dialog.get_by_label("Link", exact=True).input_value())
    assert list(phone.events()) == [("r1", "arrived")]
