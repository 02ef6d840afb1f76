"""The driver's page loses no tap where it has no signal."""

import json
from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

from tests.app.dashboard.driver_phone import AS_ON_IOS_13, PHONE, Phone, soon
from tests.service.clients import wait_for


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
def test_a_no_show_that_is_undone_without_a_signal_has_its_drop_off_again(phone):
    phone.open()
    phone.tap("No-show", "Report it anyway")
    assert ("r1", "no_show") in phone.events()
    phone.set_offline(True)
    phone.tap("Undo", "Picked up")
    expect(phone.later).to_contain_text("Drop-off: Test Rider")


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
