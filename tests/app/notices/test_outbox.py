"""Which messages each call leaves in the outbox."""

import json
import random

import pytest
from sqlalchemy import delete, event, select

from app.notices import outbox
from app.notices.tables import MessageRow, ToldRow
from app.runtime import sweeper
from app.solving import endings, leases, sweep
from solver.report.risk import risk_report
from solver.solve import solve
from tests.service.dispatching import Desk, document, iso, minute
from tests.service.receiver import subscribe
from tests.solver.street import at, ride, street, van

A, B = ride("a", 10, 20, (60, 90), rider_id="ann"), ride("b", 25, 30, (75, 120), rider_id="bo")


def messages(api):
    """Those stored since it was last called."""
    with api.database.write() as session:
        bodies = session.scalars(select(MessageRow.body).order_by(MessageRow.id)).all()
        session.execute(delete(MessageRow))
    return [json.loads(body) for body in bodies]


def told(api):
    return [
        f"{message['type'].removeprefix('pickup.')} {message['data'].get('request', '')}".strip()
        for message in messages(api)
    ]


def confirmed(api, *requests, vehicles=None, **options):
    """By default, one van calls for a at 60 and for b at 75."""
    subscribe(api, **options)
    desk = Desk.planned(api, street(*(requests or (A, B)), vehicles=vehicles))
    desk.do("POST", "/confirm")
    messages(api)
    return desk


def test_a_solve_and_each_promise_are_told_once(api):
    subscribe(api)
    desk = Desk(api, api.solved(document(street(A, B))))
    [solved] = messages(api)
    assert (solved["type"], solved["data"]) == ("round.solved", api.status(desk.path))

    desk.do("POST", "/confirm")

    a, b = ({k: v for k, v in desk.pickup(name).items() if k not in ("pickup", "dropoff")} for name in "ab")
    assert [(message["type"], message["data"]) for message in messages(api)] == [
        ("pickup.promised", a | {"rider_id": "ann"}),
        ("pickup.promised", b | {"rider_id": "bo"}),
    ]
    desk.do("POST", "/confirm")
    desk.solve()
    assert told(api) == ["round.solved"]


def test_a_promise_that_came_with_the_round_is_told_with_its_final_plan(sqlite_api):
    api, round_ = sqlite_api, street(ride("a", 10, 20, (10, 40), promise=(10, 20)), B, now=at(1))
    subscribe(api)
    desk, plan = Desk(api, api.post(document(round_))), solve(round_, threads=1)
    with api.database.write() as session:
        lease = leases.claim(session, run_id=api.queued()[0], lease_s=60)
        leases.save_checkpoint(session, api.rounds, lease=lease, plan=plan, report=risk_report(round_, plan))
        outbox.tell_of_time(session, row=leases.hold(session, api.rounds, lease=lease)[0].row)
    assert (desk.pickup("a")["state"], told(api)) == ("assigned", [])

    with api.database.write() as session:
        endings.cancel_solve(leases.hold(session, api.rounds, lease=lease)[0])
        leases.hand_back(session, api.rounds, lease=lease)

    assert told(api) == ["promised a", "approaching a"]


def test_a_run_that_the_sweeper_gives_up_is_told_but_no_attempt_before(api):
    subscribe(api)
    path = api.post(document(street(A)))
    for expected in ([], ["round.failed"]):
        with api.database.write() as session:
            lease = leases.claim(session, run_id=api.queued()[0], lease_s=-1)
            sweep.take_back(session, api.rounds, run_id=lease.run_id, round_id=lease.round_id, max_attempts=2)
        stored = messages(api)
        assert [message["type"] for message in stored] == expected
    assert stored[0]["data"] == api.status(path)


def test_a_solve_that_fails_in_the_worker_is_told(sqlite_api, monkeypatch):
    subscribe(sqlite_api)
    monkeypatch.setattr(leases, "finish", lambda *_, **__: 1 / 0)
    sqlite_api.post(document(street(A)))

    sqlite_api.work()

    [failed] = messages(sqlite_api)
    assert (failed["type"], failed["data"]["attempts"]) == ("round.failed", 3)


def test_small_moves_add_up_from_the_time_last_told(api):
    desk, heard = confirmed(api, types=["pickup.changed"]), []

    for delay in (2, 4, 5, 9, 10):
        desk.do("PATCH", "/requests/a", {"dropoff": {"service_min": delay}})
        heard += [(item["data"]["request"], minute(item["data"]["pickup_time"])) for item in messages(api)]

    assert heard == [("b", 80), ("b", 85)]


def test_a_late_report_and_its_undo_are_told_to_the_next_rider_only(api):
    desk = confirmed(api, ahead_min=1)

    desk.report("a", "picked_up", 67)
    assert told(api) == ["changed b", "trip.picked_up a"]
    desk.do("DELETE", "/requests/a/events/picked_up")
    assert told(api) == ["changed b"]


def test_a_rider_whose_time_has_passed_hears_of_no_other_past_time(sqlite_api):
    desk = confirmed(sqlite_api)
    desk.do("PATCH", "/requests/b", {"late_cost_per_min": 2}, now=100)

    desk.report("a", "picked_up", 67)

    assert (minute(desk.pickup("b")["pickup_time"]), told(sqlite_api)) == (82, ["trip.picked_up a"])


def test_another_vehicle_is_told_and_so_is_none(api):
    desk = confirmed(api, A, vehicles=[van(2)])

    for name, expected in (
        ("van-1", [("pickup.changed", "van-2")]),
        ("van-2", [("pickup.changed", None), ("trip.unserved", None)]),
    ):
        desk.do("POST", f"/vehicles/{name}/out-of-service")
        assert [(item["type"], item["data"]["vehicle"]) for item in messages(api)] == expected
    desk.do("POST", "/vehicles/van-1/in-service")
    desk.solve()
    assert sorted(told(api)) == ["changed a", "round.solved"]


def test_a_promise_that_is_dropped_and_made_anew_is_told_each_time(sqlite_api):
    desk = confirmed(sqlite_api, A)

    desk.do("PATCH", "/requests/a", {"pickup": {"earliest": iso(150), "latest": iso(170)}})
    [changed] = messages(sqlite_api)
    assert (changed["type"], changed["data"]["promised_from"]) == ("pickup.changed", None)
    desk.do("POST", "/confirm")
    assert told(sqlite_api) == ["promised a"]


def test_an_accepted_ride_is_told_but_no_dry_run_refusal_or_error(api):
    desk, new = confirmed(api), ride("c", 5, 8, (150, 160))

    assert desk.ask(new, params={"dry_run": True}).json()["accepted"]
    desk.do("PATCH", "/requests/a", {"dropoff": {"service_min": 8}}, params={"dry_run": True})
    assert not desk.ask(ride("d", 40, 8, (1, 2))).json()["accepted"]
    assert desk.send("POST", "/requests/a/move", {"to_round": api.post(document(street(A)))[11:]}).is_error
    assert told(api) == []

    desk.ask(new)
    assert told(api) == ["promised c"]


def test_a_cancellation_tells_the_pickup_that_was_and_leaves_nothing_else_of_it(api):
    desk = confirmed(api, A)
    was = desk.pickup("a")

    desk.do("DELETE", "/requests/a")

    [cancelled] = messages(api)
    assert cancelled["type"] == "pickup.cancelled"
    del was["pickup"], was["dropoff"]  # A webhook holds no address.
    assert cancelled["data"] == was | {"rider_id": "ann", "state": "cancelled"}
    with api.database.read() as session:
        assert session.scalars(select(ToldRow)).all() == []


def test_the_clock_brings_a_pickup_near_once(api, monkeypatch):
    confirmed(api)
    monkeypatch.setattr(sweeper.Sender, "send_due_messages", lambda _: None)

    def sweep_at(minutes):
        monkeypatch.setattr(outbox, "now", lambda: at(minutes))
        sweeper.Sweeper(api.settings, api.database).sweep()
        return told(api)

    assert [sweep_at(minutes) for minutes in (44, 45, 46, 76)] == [[], ["approaching a"], [], []]


def test_a_near_pickup_is_announced_again_only_if_it_was_put_off(sqlite_api):
    api, desk = sqlite_api, confirmed(sqlite_api, A)

    def put_off(until, now):
        desk.do("PATCH", "/requests/a", {"pickup": {"earliest": iso(until), "latest": iso(200)}}, now=now)
        return told(api)

    assert put_off(60, now=46) == ["approaching a"]
    assert [put_off(67, now=47), put_off(67, now=55)] == [["changed a"], []]
    assert [put_off(150, now=56), put_off(151, now=140)] == [["changed a"], ["approaching a"]]


def test_an_arrival_is_told_unless_the_rider_has_boarded_already(api):
    desk = confirmed(api, types=["pickup.arrived", "pickup.changed"])

    desk.report("a", "arrived", 58)
    [arrived] = messages(api)
    assert (arrived["type"], minute(arrived["data"]["arrived_at"])) == ("pickup.arrived", 58)
    desk.report("a", "arrived", 58)
    desk.do("DELETE", "/requests/a/events/arrived")
    assert told(api) == []
    desk.report("a", "arrived", 60)
    assert told(api) == ["arrived a"]

    desk.report("b", "picked_up", 75)
    desk.report("b", "arrived", 74)
    assert told(api) == []


def test_the_arrival_of_a_second_vehicle_is_told_too(sqlite_api):
    desk = confirmed(sqlite_api, A, vehicles=[van(2)], types=["pickup.arrived"])

    desk.report("a", "arrived", 40)
    desk.do("POST", "/vehicles/van-1/out-of-service", now=41)
    desk.report("a", "arrived", 55)

    assert [message["data"]["vehicle"] for message in messages(sqlite_api)] == ["van-1", "van-2"]


def test_a_new_endpoint_hears_of_changes_by_its_own_options_and_of_no_earlier_promise(api):
    desk = confirmed(api, moved_min=9)
    subscribe(api, "http://127.0.0.1/new", moved_min=2)

    desk.solve()
    assert told(api) == ["round.solved"] * 2
    desk.do("PATCH", "/requests/a", {"dropoff": {"service_min": 3}})
    assert told(api) == ["changed b"]


def test_without_an_endpoint_a_change_costs_one_statement_more(sqlite_api):
    desk, statements = Desk.planned(sqlite_api, street(A, B)), []

    def note(connection, cursor, statement, *_):
        statements.append(statement)

    event.listen(sqlite_api.database.engine, "before_cursor_execute", note)
    try:
        desk.do("POST", "/confirm")
    finally:
        event.remove(sqlite_api.database.engine, "before_cursor_execute", note)

    assert sum("webhook" in statement for statement in statements) == 1


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2))])
def test_through_a_messy_day_every_waiting_rider_knows_their_van_promise_and_time(sqlite_api, seed):
    api, draw, known = sqlite_api, random.Random(seed), {}

    def trip(name, earliest):
        opens = draw.randint(earliest, earliest + 80)
        return ride(name, *draw.sample(range(15), 2), (opens, opens + 25))

    subscribe(api)
    desk = Desk.planned(api, street(*(trip(f"r{k}", 20) for k in range(8)), vehicles=[van(3)]))
    desk.do("POST", "/confirm")
    for now in range(0, 90, 3):
        names = [request["id"] for request in desk.get("/document")["requests"]]
        name, vehicle = draw.choice(names), f"van-{draw.randint(1, 3)}"
        kind = draw.choice(["arrived", "picked_up", "no_show"])
        calls = [
            ("POST", "/on-demand", {"request": document(trip(f"n{now}", now)), "now": iso(now)}),
            ("POST", f"/requests/{name}/events", {"kind": kind, "time": iso(now)}),
            ("DELETE", f"/requests/{name}/events/{kind}"),
            ("PATCH", f"/requests/{name}", {"vehicle": vehicle}),
            ("PATCH", "", {"policy": {"service_min": draw.randint(0, 6)}}),
            ("DELETE", f"/requests/{name}"),
            ("POST", f"/vehicles/{vehicle}/{draw.choice(['out-of-service', 'in-service'])}"),
            ("POST", "/solve"),
        ]
        assert desk.send(*draw.choice(calls), now=now).status_code < 500
        api.work()

        known |= {item["data"].get("request"): item["data"] for item in messages(api)}
        for pickup, last in ((desk.pickup(name), known[name]) for name in names):
            if "state" not in pickup:
                assert last["state"] == "cancelled"
            elif pickup["state"] in ("assigned", "pending", "unserved"):
                assert [last[f] for f in ("vehicle", "promised_from")] == [
                    pickup[f] for f in ("vehicle", "promised_from")
                ]
                if pickup["vehicle"] and not (pickup["assumed"] or pickup["arrived_at"]):
                    assert abs(minute(pickup["pickup_time"]) - minute(last["pickup_time"])) < 5


def test_how_each_trip_ends_is_told_once(api):
    desk = confirmed(api, types=["trip.picked_up", "trip.dropped_off", "trip.no_show"])

    for report in [
        ("a", "picked_up", 60),
        ("a", "picked_up", 60),
        ("a", "dropped_off", 70),
        ("b", "no_show", 82),
    ]:
        desk.report(*report)

    assert [(each["type"], each["data"]["rider_id"], each["data"]["state"]) for each in messages(api)] == [
        ("trip.picked_up", "ann", "on_board"),
        ("trip.dropped_off", "ann", "done"),
        ("trip.no_show", "bo", "no_show"),
    ]


def test_a_trip_that_no_solve_can_serve_is_told_once(sqlite_api):
    subscribe(sqlite_api, types=["trip.unserved"])
    desk = Desk(sqlite_api, sqlite_api.solved(document(street(A, ride("far", 35, 40, (0, 5))))))
    assert told(sqlite_api) == ["trip.unserved far"]

    desk.do("PATCH", "/requests/a", {"dropoff": {"service_min": 2}})
    desk.solve()

    assert told(sqlite_api) == []
