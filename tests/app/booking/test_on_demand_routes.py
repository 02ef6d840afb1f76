import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.platform import columns
from app.solving import leases
from solver.documents.request import Request
from solver.report.risk import risk_report
from solver.solve import solve
from tests.osrm import ISLAND, corner
from tests.service.dispatching import Desk, document, iso, minute, places
from tests.solver.street import at, ride, street, times, van

UNSURE = {"booked": 1, "mean": 1.2, "min": 1, "max": 3}


def nearly_full(api):
    """The one van has one seat left between minutes 10 and 30."""
    return Desk.planned(api, street(ride("secret", 10, 30, (10, 10), load=3, rider_id="secret-rider")))


def at_once(calls):
    start = threading.Barrier(len(calls))

    def call(send):
        start.wait()
        return send()

    with ThreadPoolExecutor(len(calls)) as pool:
        return [reply.json() for reply in pool.map(call, calls)]


def test_an_accepted_rider_is_promised_and_the_plan_stays_current(api):
    desk = nearly_full(api)

    reply = desk.ask(ride("new", 12, 20, (10, 20), rider_id="u"))

    pickup = reply.json()["pickup"]
    assert (reply.json()["accepted"], pickup) == (True, desk.pickup("new"))
    assert [minute(pickup[name]) for name in ("promised_from", "pickup_time", "promised_until")] == [
        10,
        12,
        20,
    ]
    assert (times(desk.plan())["new"], desk.get("/status")["stale"]) == ((12, 20), False)
    assert "secret" not in reply.text


def test_a_refusal_stores_nothing_names_nobody_and_offers_a_time_that_works(api):
    desk = nearly_full(api)
    before = desk.get()

    reply = desk.ask(ride("new", 12, 20, (10, 20), load=2), now=3)

    refusal = reply.json()
    assert (reply.status_code, refusal["accepted"], refusal["reason"]) == (200, False, "fleet_busy")
    assert ("secret" in reply.text, desk.get()) == (False, before)
    nearest = minute(refusal["nearest_pickup_time"])
    assert nearest == 48
    assert desk.ask(ride("new", 12, 20, (nearest, nearest), load=2), now=3).json()["accepted"]


def test_a_round_without_bookings_takes_riders_on_demand(sqlite_api):
    desk = Desk(sqlite_api, sqlite_api.solved(document(street())))

    assert minute(desk.ask(ride("a", 5, 9), now=30).json()["pickup"]["pickup_time"]) == 35


def test_a_bad_order_names_its_own_field(sqlite_api):
    desk = nearly_full(sqlite_api)

    assert places(desk.ask(ride("new", 12, 99))) == ["request.dropoff.index"]
    assert places(desk.join("secret", 0)) == ["extra"]
    assert places(desk.join("secret", 100)) == ["extra"]
    assert (desk.ask(ride("secret", 5, 9)).status_code, desk.join("nobody", 1).status_code) == (409, 404)


def test_a_ride_on_demand_goes_by_the_roads(make_api, town_roads):
    api = make_api(osrm_url=town_roads)
    desk = Desk(api, api.solved(document(street(vehicles=[van(start=corner(0, 0))], travel={}))))

    def ask(pickup):
        return desk.ask(Request(id="a", pickup=pickup, dropoff=corner(9, 9)))

    assert places(ask(ISLAND)) == ["request.pickup"]
    assert ask(corner(2, 3)).json()["accepted"]
    assert desk.get("/schedule")["travel_source"] == "osrm"


def test_people_join_a_party_until_the_risk_for_others_is_too_high(api):
    desk = Desk.planned(api, street(ride("a", 5, 20, (5, 5)), ride("secret", 10, 20, (10, 10), load=UNSURE)))

    refused = desk.join("a", 1)
    accepted = desk.join("secret", 2).json()

    assert (refused.json()["reason"], "secret" in refused.text) == ("risk_limit", False)
    assert (accepted["accepted"], accepted["pickup"]["stale"]) == (True, False)
    assert [request["load"] for request in desk.get()["requests"]] == [{"booked": 1}, {"booked": 3}]
    assert desk.join("a", 1).json()["reason"] == "no_seats"


def test_a_retried_order_acts_once(api):
    desk = Desk.planned(api, street(ride("a", 5, 20)))
    unnamed = {"request": document(ride("x", 6, 9)) | {"id": None}, "now": iso(0)}

    for send in (
        lambda: desk.join("a", 1, headers={"Idempotency-Key": "join"}),
        lambda: api.rider_app.post(
            f"{desk.path}/on-demand", json=unnamed, headers={"Idempotency-Key": "ask"}
        ),
    ):
        first, *repeats = at_once([send] * 3)
        assert (first["accepted"], repeats) == (True, [first] * 2)

    assert [request["load"]["booked"] for request in desk.get()["requests"]] == [2, 1]


def test_a_token_books_and_joins_for_its_own_rider_only(sqlite_api, monkeypatch):
    desk, phone = nearly_full(sqlite_api), sqlite_api.rider("me")
    trip = {name: document(ride("x", 5, 9, (100, 110)))[name] for name in ("pickup", "dropoff")}
    monkeypatch.setattr(columns, "now", lambda: at(1))

    def ask(now=None, **fields):
        return phone.post(f"{desk.path}/on-demand", json={"request": trip | fields, "now": now})

    def join(request_id, now=None):
        return phone.post(f"{desk.path}/requests/{request_id}/join", json={"extra": 1, "now": now})

    own = ask().json()["pickup"]["request"]

    assert (desk.get(f"/requests/{own}")["rider_id"], join(own).json()["accepted"]) == ("me", True)
    assert ask(rider_id="secret-rider").status_code == 403
    assert places(ask(id="secret", unserved_cost=1e6)) == ["request.id", "request.unserved_cost"]
    assert places(ask(now=iso(99))) == places(join(own, now=iso(99))) == ["now"]
    assert (join("secret").status_code, join("secret").text) == (404, join("nobody").text)


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_callers_racing_for_the_last_seat_get_exactly_one_yes(make_api, kind):
    desk = nearly_full(make_api(kind))
    replica = Desk(make_api(kind, emptied=False), desk.path)
    calls = [lambda: desk.join("secret", 1), lambda: replica.join("secret", 1)]
    calls += [lambda n=n: (desk, replica)[n % 2].ask(ride(f"r{n}", 12, 20, (12, 12))) for n in range(8)]

    answers = at_once(calls)

    assert sorted(answer["accepted"] for answer in answers) == [False] * 9 + [True]
    assert max(stop.on_board for stop in desk.plan().routes[0].stops) == 4


def test_a_solve_that_ends_after_an_acceptance_keeps_that_rider(api):
    round_ = street(ride("a", 5, 9))
    desk = Desk.planned(api, round_)
    desk.do("POST", "/solve")
    with api.database.write() as session:
        lease = leases.claim(session, run_id=api.queued()[0], lease_s=60)
    outdated = solve(round_, threads=1)
    promised = desk.ask(ride("new", 30, 40, (30, 35))).json()["pickup"]

    with api.database.write() as session:
        result = {"lease": lease, "plan": outdated, "report": risk_report(round_, outdated)}
        leases.save_checkpoint(session, api.rounds, **result)
        leases.finish(session, api.rounds, **result)

    assert desk.pickup("new") == promised
    api.work()
    assert (desk.get("/status")["state"], desk.pickup("new")) == ("solved", promised)


def test_a_phone_may_state_its_needs_and_no_other_rule(sqlite_api):
    desk, phone = nearly_full(sqlite_api), sqlite_api.rider("me")
    rules = {"vehicle": "van-1", "private": True, "return_of": "a", "will_call": True}
    request = {"pickup": {"index": 5}, "dropoff": {"index": 9}, "needs": ["lift"]}

    refused = phone.post(f"{desk.path}/on-demand", json={"request": request | rules})
    defaults = {"private": False, "will_call": False}
    answer = phone.post(f"{desk.path}/on-demand", json={"request": request | defaults})

    assert places(refused) == [f"request.{name}" for name in rules]
    assert answer.json()["reason"] == "no_feature"


def test_a_phone_cannot_keep_a_van_standing(sqlite_api):
    desk = nearly_full(sqlite_api)
    phone = sqlite_api.client(sqlite_api.rider_app.post("/v1/riders/u/tokens").json()["token"])
    request = {"pickup": {"index": 5, "service_min": 90}, "dropoff": {"index": 9}}

    reply = phone.post(f"{desk.path}/on-demand", json={"request": request})

    assert places(reply) == ["request.pickup.service_min"]
