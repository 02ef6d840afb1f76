"""An agency upgrades in the middle of a day. The clock is set to the moment at which it was recorded."""

import re
from datetime import datetime, timedelta

import pytest
import time_machine
from typer.testing import CliRunner

from app.cli.main import cli
from tests.release.opened import call, checked_plan, dumps, lost_from_reads, opened, solve, stops
from tests.release.record_agency import COMING, NEXT
from tests.release.recorded import losses, recorded
from tests.service.clients import wait_for
from tests.service.receiver import receiving

# A position ages while the test runs. The release counted vehicles' hours and distances wrongly,
# and blamed a rider for a no-show at the start of their window.
# It also offered to change orders' trips that were cancelled, or over.
MAY_DIFFER = re.compile(
    r"\S*/positions/\S*age_s was |\S*/report\S*/missed_trips was "
    r"|\S*/report\S*/(\w*revenue_hours?|deadhead_hours|(vehicle|revenue|deadhead)_km(_source)?) was "
    r"|\S*/standing-orders/(c/rounds/items/[01]|e/rounds/items/0)/change was 'change', and is None"
)


@pytest.fixture(params=dumps("agency-sqlite", "agency-postgres"))
def old(request, tmp_path):
    dump = request.param
    then = datetime.fromisoformat(recorded(dump.parent, dump.stem)["time"])
    with (
        time_machine.travel(then) as clock,
        receiving() as receiver,
        # The endpoint's port was the recorder's, so the receiver stands in as a proxy.
        opened(dump, tmp_path, webhook_proxy=receiver.url.removesuffix("/hooks"), sweep_s=0.01) as api,
    ):
        api.clock, api.receiver = clock, receiver
        yield api


def command(api, *arguments):
    stored = {"MICROTRANSIT_DATA_DIR": str(api.settings.data_dir)}
    stored["MICROTRANSIT_DATABASE_URL"] = api.settings.database_url
    result = CliRunner().invoke(cli, arguments, env=stored, catch_exceptions=False)
    return result.stdout.strip()


def pickup(api, path, request):
    return call(api, "GET", f"{path}/requests/{request}/pickup")


def driver_of(api, path, request):
    return api.client(api.answers["drivers"][path][pickup(api, path, request)["vehicle"]])


def requests(api, path):
    return {request["id"]: request for request in call(api, "GET", f"{path}/document")["requests"]}


def promises(api, path):
    found = (pickup(api, path, request) for request in requests(api, path))
    return {p["request"]: (p["promised_from"], p["promised_until"]) for p in found if p["promised_from"]}


def test_every_read_agrees_with_what_the_release_answered(old):
    assert [loss for loss in lost_from_reads(old) if not MAY_DIFFER.match(loss)] == []

    for path, (text, profile) in old.answers["previews"].items():
        preview = old.dispatcher.post(path, content=text).json()
        assert (preview["origin"], list(losses(profile, preview["profile"]))) == ("remembered", [])
    assert command(old, "keys", "list").startswith(old.answers["keys list"])
    # An endpoint keeps the types that there were, and gets none that its receiver does not know.
    pickups = (f"pickup.{kind}" for kind in ("promised", "changed", "approaching", "arrived", "cancelled"))
    kept = ",".join(["round.solved", "round.failed", *pickups])
    assert command(old, "webhooks", "list") == old.answers["webhooks list"].replace("all types", kept)


def test_keys_and_tokens_reach_what_they_did(old):
    callers = {role: old.client(key).get("/v1/me").json() for role, key in old.answers["keys"].items()}

    assert {role: caller["role"] for role, caller in callers.items()} == {role: role for role in callers}
    assert callers["rider"]["rider_id"] == "u-1"
    assert old.client(old.answers["revoked"]).get("/v1/me").status_code == 401
    for path, tokens in old.answers["drivers"].items():
        for van, token in tokens.items():
            assert old.client(token).get(f"{path}/vehicles/{van}/run").json()["vehicle"] == van
            assert old.client(token).get(f"{path}/vehicles/another/run").status_code == 403


def test_the_waiting_webhooks_are_delivered_under_their_ids_and_secret(old):
    hooks, waiting = (
        old.answers["webhooks"],
        int(re.search(r"(\d+) waiting", old.answers["webhooks list"])[1]),
    )
    old.receiver.secret = hooks["secret"]
    old.clock.shift(timedelta(minutes=5))

    with old.app.state.sweeper.running():
        wait_for(lambda: command(old, "webhooks", "list").endswith(" 0 waiting"))

    delivered = {message["id"]: message for message in old.receiver.accepted}
    assert len(delivered) == waiting > len(hooks["refused"]) > 0
    assert list(losses(hooks["refused"], delivered)) == []


def test_a_driver_goes_on_by_the_clock(old):
    path = old.rounds["today"]
    driver, events, promised = (
        driver_of(old, path, "aboard"),
        f"{path}/requests/aboard/events",
        promises(old, path),
    )

    again = driver.post(events, content='{"kind": "picked_up"}', headers={"Idempotency-Key": "tap"})
    old.clock.move_to(datetime.fromisoformat(pickup(old, path, "aboard")["dropoff_time"]))
    driver.post(events, json={"kind": "dropped_off"}).raise_for_status()
    solve(old, path)

    assert again.headers["Idempotent-Replayed"] == "true"
    assert [pickup(old, path, request)["state"] for request in ("aboard", "later")] == ["done", "assigned"]
    assert promises(old, path) == promised


def test_a_morning_with_a_breakdown_goes_on(old):
    path, now = old.rounds["coming"], f"{COMING}T09:10:00-06:00"
    driver, events, promised = (
        driver_of(old, path, "order-d"),
        f"{path}/requests/order-d/events",
        promises(old, path),
    )
    before = call(old, "GET", f"{path}/document")
    past = {key: stop for key, stop in stops(checked_plan(old, path)).items() if stop[1] < f"{COMING}T08:51"}

    driver.delete(f"{events}/picked_up").raise_for_status()
    assert pickup(old, path, "order-d")["state"] == "assigned"
    driver.post(events, json={"kind": "picked_up", "time": f"{COMING}T08:50"}).raise_for_status()
    driver.post(events, json={"kind": "dropped_off", "time": now}).raise_for_status()
    ready = {"will_call": False, "pickup": {"earliest": f"{COMING}T10:30", "latest": f"{COMING}T11:30"}}
    call(old, "PATCH", f"{path}/requests/return-b", ready, now=now)
    call(old, "POST", f"{path}/denials", {"time": f"{COMING}T09:40"})
    plan = solve(old, path, now=now)

    ahead = {key: van for key, (van, _) in stops(plan).items() if key not in past}
    assert (len(past), plan["no_shows"], plan["unserved"]) == (5, ["order-c"], [])
    assert past.items() <= stops(plan).items()
    assert ("return-b", "pickup") in ahead
    assert len(before["out_of_service"]) == 1 and not set(before["out_of_service"]) & set(ahead.values())
    assert promised.items() <= promises(old, path).items()
    report = call(old, "GET", f"{path}/report")
    assert [report[name] for name in ("completed", "no_shows", "cancellations", "denials")] == [3, 1, 1, 3]


def test_orders_and_templates_go_on_and_respect_a_dispatchers_edits(old):
    path = old.rounds["next"]

    for order in ("c", "e"):
        call(old, "POST", f"/v1/standing-orders/{order}/rounds")
    later = call(old, "POST", "/v1/templates/weekday/rounds", {"date": "2090-03-08"})

    edited = requests(old, path)
    assert "order-c" not in edited
    assert edited["order-e"]["pickup"]["earliest"].startswith(f"{NEXT}T10:30")
    assert edited["order-e"]["load"]["booked"] == 3
    assert requests(old, f"/v1/rounds/{later['id']}").keys() == edited.keys() | {"order-c"}
    assert path.endswith(call(old, "POST", "/v1/templates/weekday/rounds", {"date": NEXT})["id"])
    assert solve(old, path)["unserved"] == []


def test_what_dispatchers_had_done_to_an_orders_trips_outlasts_a_pause(old):
    path, day = old.rounds["next"], {"from": NEXT, "until": NEXT}
    before = {trip["id"]: trip["state"] for trip in call(old, "GET", "/v1/trips", **day)["items"]}

    for holds in ([{"from": NEXT}], []):
        for order in ("a", "c", "e"):
            call(old, "PATCH", f"/v1/standing-orders/{order}", {"holds": holds, "load": 2})
        booked = requests(old, path)
        assert {"order-a", "order-c", "order-e"} & booked.keys() == (
            set() if holds else {"order-a", "order-e"}
        )

    trips = {trip["request_id"]: trip for trip in call(old, "GET", "/v1/trips", **day)["items"]}
    assert {trip["id"] for trip in trips.values()} == before.keys()
    assert before[trips["order-c"]["id"]] == trips["order-c"]["state"] == "cancelled"
    assert [booked[name]["load"]["booked"] for name in ("order-a", "order-e")] == [2, 3]
