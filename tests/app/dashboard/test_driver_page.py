"""The driver's page in a browser of a phone's size, on a synthetic round that is running by the clock."""

import json
import uuid
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.service.clients import wait_for
from tests.service.documents import booking, small_round

PHONE = {"viewport": {"width": 375, "height": 667}, "is_mobile": True, "has_touch": True}
HERE = {"geolocation": {"latitude": 41.89, "longitude": -87.77}, "permissions": ["geolocation"]}
NOTES = "<b>Side door</b>, ring twice"
DETAILS = ("Test Rider", "555-0100", "ring twice", "1 Test Street", "wheels")
AS_ON_IOS_13 = """
for (const [owner, names] of [
  [Array.prototype, "at findLast findLastIndex toSorted toReversed toSpliced with"],
  [String.prototype, "at replaceAll"],
  [Object, "hasOwn groupBy"],
  [Promise, "any withResolvers"],
  [AbortSignal, "timeout any"],
  [Crypto.prototype, "randomUUID"],
  [Element.prototype, "replaceChildren"],
  [Navigator.prototype, "wakeLock vibrate"],
  [window, "structuredClone WeakRef ResizeObserver BroadcastChannel Iterator"],
]) for (const name of names.split(" ")) delete owner[name];
"""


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

    def __init__(self, tab, vans=1):
        self.tab, self.page, self.service = tab, tab.page, tab.service
        self.rider_id = f"wheels-{uuid.uuid4().hex}"
        rider = {"id": self.rider_id, "name": "Test Rider", "phone": "555-0100", "notes": NOTES}
        self.service.dispatcher.post("/v1/riders", json=rider)
        requests = [trip(1, 5, rider_id=self.rider_id, load=1, wheelchairs=1), trip(2, 16), trip(3, 90)]
        requests[0]["dropoff"]["earliest"] = soon(25)
        document = small_round(start=soon(-90), end=soon(180), requests=requests)
        lunch = {"earliest": soon(45), "latest": soon(50), "duration_min": 20}
        document["vehicles"][0] |= {"count": vans, "wheelchairs": 1, "breaks": [lunch]}
        self.path = self.service.solved(document)
        self.tokens = f"{self.path}/vehicles/van-1/tokens"
        self.next, self.later = (self.page.get_by_role("region", name=name) for name in ("Next", "Later"))
        self.signal = self.page.get_by_role("banner").get_by_role("status")
        self.changes = self.page.get_by_role("region", name="Your run has changed")
        self.refusals = self.page.get_by_role("region", name="Not recorded")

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

    def dispatch(self, method, route, body=None, **query):
        reply = self.service.dispatcher.request(method, self.path + route, json=body, params=query)
        assert reply.is_success, reply.text
        return reply.json()

    def give_away(self, request):
        self.dispatch("PATCH", f"/requests/{request}", {"vehicle": "van-2"})
        self.dispatch("POST", "/solve")
        self.service.ended(self.path)
        assert request not in self.riders()

    def riders(self):
        return {stop["request"] for stop in self.read("/vehicles/van-1/run")["stops"]}

    def details_kept(self):
        kept = self.page.evaluate("JSON.stringify(localStorage) + document.body.textContent")
        return [detail for detail in DETAILS if detail in kept]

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


def test_taps_without_a_signal_outlast_a_reload_and_arrive_once_with_their_times(phone):
    requests = []
    phone.page.add_init_script(AS_ON_IOS_13)
    phone.page.context.on("request", lambda request: requests.append(request))
    phone.open()
    phone.page.evaluate("navigator.serviceWorker.ready.then(() => null)")
    version = phone.read()["version"]
    phone.set_offline(True)

    began = soon(0)
    expect(phone.signal).to_have_text("No signal")
    phone.tap("Arrived", "No-show", "Report it anyway", "Undo", "Picked up")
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
def test_a_rider_who_was_moved_while_on_board_without_a_signal_is_carried_to_the_end(open_desk, embedded):
    (phone := Phone(open_desk(embedded, None, **PHONE), vans=2)).open()
    phone.set_offline(True)
    phone.tap("Arrived", "Picked up")
    phone.give_away("r1")

    # The run gets through first, while the service still fails on the taps.
    phone.page.context.route("**/events", lambda route: route.fulfill(status=503, json={"detail": "Busy."}))
    phone.set_offline(False)
    expect(phone.changes).to_contain_text("Off your run: Test Rider")
    phone.page.reload()
    expect(phone.signal).to_have_text("Service is down · 2 to send")
    expect(phone.page.get_by_text("On board: Test Rider")).to_be_visible()
    phone.page.context.unroute("**/events")
    phone.catch_up()

    assert phone.events()["r1", "picked_up"]["vehicle"] == "van-1"
    phone.tap("Got it")
    phone.page.get_by_role("button", name="Drop-off: Test Rider").or_(
        phone.next.get_by_text("Test Rider")
    ).tap()
    phone.tap("Dropped off")
    assert phone.events()["r1", "dropped_off"]["vehicle"] == "van-1"


@pytest.mark.slow
def test_a_pickup_without_a_signal_outweighs_a_cancellation(phone):
    phone.open()
    phone.set_offline(True)
    phone.tap("Picked up")
    phone.dispatch("DELETE", "/requests/r1")
    phone.set_offline(False)

    assert phone.events()["r1", "picked_up"]["vehicle"] == "van-1"
    expect(phone.page.get_by_text("On board: Test Rider")).to_be_visible()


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
def test_no_passing_error_costs_a_tap_and_the_browsers_word_on_the_signal_is_not_taken(phone):
    phone.page.add_init_script("Object.defineProperty(navigator, 'onLine', {get: () => false})")
    phone.open()
    answers = [
        {"status": 200, "content_type": "text/html", "body": "<h1>Sign in to the hotspot</h1>"},
        {"status": 401, "content_type": "text/html", "body": "<h1>A proxy</h1>"},
        {"status": 404, "content_type": "text/html", "body": "<h1>A proxy</h1>"},
        {"status": 429, "json": {"detail": "Slow down."}},
        {"status": 409, "json": {"detail": "Not just now."}},
    ]
    phone.page.context.route("**/events", lambda route: route.fulfill(**answers.pop(0)), times=len(answers))
    phone.tap("Arrived")
    wait_for(lambda: phone.catch_up() or phone.refusals.count())
    assert answers == []
    phone.tap("Try again")
    assert list(phone.events()) == [("r1", "arrived")]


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
def test_a_no_show_that_is_undone_without_a_signal_has_its_drop_off_again(phone):
    phone.open()
    phone.tap("No-show", "Report it anyway")
    assert ("r1", "no_show") in phone.events()
    phone.set_offline(True)
    phone.tap("Undo", "Picked up")
    expect(phone.later).to_contain_text("Drop-off: Test Rider")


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


@pytest.mark.slow
def test_riders_details_go_when_the_link_runs_out_even_without_a_signal(phone):
    phone.open()
    phone.set_offline(True)
    phone.tap("Arrived")
    phone.page.clock.set_system_time(datetime.fromisoformat(soon(301)))
    phone.catch_up()
    expect(phone.page.get_by_role("region", name="Not sent yet")).to_contain_text("Arrived: trip r1")
    assert phone.details_kept() == []


@pytest.mark.slow
def test_taps_that_the_released_page_stored_are_each_recorded_once(phone):
    link, time = phone.service.dispatcher.post(phone.tokens).json(), soon(-1)[:19] + "Z"
    run = phone.read("/vehicles/van-1/run")
    del run["moved_away"]
    own, events = (f"rounds/{run['round']}/{part}" for part in ("vehicles/van-1", "requests/r1/events"))
    arrived, boarded = {"kind": "arrived", "time": time}, {"kind": "picked_up", "time": time, "party": 2}
    taps = [
        {"id": f"tap-{k}", "label": "Test Rider", "at": time, "method": "POST", "token": link["token"]}
        | {"run": own, "path": path, "body": body, "effect": effect | body, "tried": k == 0}
        for k, (path, body, effect) in enumerate(
            [
                (events, arrived, {"on": "stop", "request": "r1"}),
                (events, boarded, {"on": "stop", "request": "r1"}),
                (f"{own}/odometer", {"km": 1200, "time": time}, {"on": "odometer"}),
            ]
        )
    ]
    # The first had arrived, and its answer was lost.
    headers = {"Authorization": f"Bearer {link['token']}", "Idempotency-Key": "tap-0"}
    sent = json.dumps(arrived, separators=(",", ":"))
    assert phone.service.dispatcher.post(f"/v1/{events}", content=sent, headers=headers).is_success
    phone.page.goto(link["url"].partition("#")[0])
    kept = json.dumps({"token": link["token"], "run": run, "taps": taps, "sharing": False, "behindMs": 0})
    phone.page.evaluate("kept => localStorage.setItem('microtransit.driver', kept)", kept)
    phone.page.reload()

    assert phone.events()["r1", "picked_up"]["party"] == 2
    assert [reading["km"] for reading in phone.read("/vehicles/van-1/run")["odometer"]] == [1200]
    expect(phone.refusals).to_have_count(0)
    assert phone.page.evaluate("localStorage.getItem('microtransit.driver')") is None
