import asyncio
from unittest.mock import ANY
from urllib.parse import quote

from anyio import Semaphore
from sqlalchemy import event, func, select

from app.platform.http.turns import WritingTurns
from tests.service.documents import at, booking, small_round

ODD_IDS = [
    "a/b",
    "a%2Fb",
    "50% off",
    " né 東京 🚐",
    "q?x=1#y",
    "a/pickup",
    "line\nbreak",
    "..",
    "'; --",
    "007",
]


def escaped(text):
    return quote(text, safe="").replace(".", "%2E")


def test_a_pickup_goes_from_pending_to_the_plans_vehicle_and_times(api):
    path = api.post(small_round(requests=[booking(1), booking(2, load=50)]))
    assert api.rider_app.get(f"{path}/requests/r1/pickup").json()["state"] == "pending"

    api.work()

    [route] = api.viewer.get(f"{path}/schedule").json()["routes"]
    pickup = api.rider_app.get(f"{path}/requests/r1/pickup").json()
    assert pickup == {
        "trip": ANY,
        "round": path.rpartition("/")[2],
        "request": "r1",
        "state": "assigned",
        "vehicle": route["vehicle"],
        "pickup_time": route["stops"][0]["time"],
        "dropoff_time": route["stops"][1]["time"],
        "promised_from": None,
        "promised_until": None,
        "stale": False,
        "assumed": False,
        "arrived_at": None,
        "pickup": {"lat": 41.9022, "lon": -87.7653, "label": None, "index": None},
        "dropoff": {"lat": 41.8723, "lon": -87.7624, "label": None, "index": None},
    }
    assert pickup["pickup_time"].endswith("-06:00")
    assert api.rider_app.get("/v1/riders/rider-1/pickups").json() == {"items": [pickup], "next": None}
    unserved = api.rider_app.get(f"{path}/requests/r2/pickup").json()
    assert (unserved["state"], unserved["vehicle"]) == ("unserved", None)


def test_ids_may_hold_any_character(api):
    requests = [booking(number, id=text, rider_id=text) for number, text in enumerate(ODD_IDS)]
    path = api.post(small_round(requests=requests), solve=False)

    for text in ODD_IDS:
        assert api.rider_app.get(f"{path}/requests/{escaped(text)}/pickup").json()["request"] == text
        own = api.rider(escaped(text)).get(f"/v1/riders/{escaped(text)}/pickups").json()
        assert [pickup["request"] for pickup in own["items"]] == [text]
    assert api.rider_app.get("/v1/riders/a%00b/pickups").status_code == 404


def test_a_riders_pickups_come_in_pages_latest_round_first(api):
    twice = [booking(1, rider_id="u"), booking(2, rider_id="u"), booking(3)]
    earlier, later = (api.post(small_round(requests=twice, start=at(start)), solve=False) for start in (0, 5))

    first = api.rider_app.get("/v1/riders/u/pickups", params={"limit": 3}).json()
    second = api.rider_app.get("/v1/riders/u/pickups", params={"limit": 3, "cursor": first["next"]}).json()

    seen = [(f"/v1/rounds/{item['round']}", item["request"]) for item in first["items"] + second["items"]]
    assert seen == [(later, "r1"), (later, "r2"), (earlier, "r1"), (earlier, "r2")]
    assert second["next"] is None


def test_a_token_reaches_one_rider_and_cannot_tell_whether_others_exist(api):
    path = api.post(small_round(requests=[booking(1), booking(2), booking(3, rider_id=None)]), solve=False)
    phone = api.rider("rider-1")

    def answer(address):
        reply = phone.get(address)
        return reply.status_code, reply.text

    assert answer(f"{path}/requests/r1/pickup")[0] == answer("/v1/riders/rider-1/pickups")[0] == 200
    absent = answer(f"{path}/requests/r9/pickup")
    assert answer(f"{path}/requests/r2/pickup") == answer(f"{path}/requests/r3/pickup") == absent
    assert answer("/v1/riders/rider-2/pickups") == answer("/v1/riders/nobody/pickups")
    assert (absent[0], answer("/v1/riders/rider-2/pickups")[0]) == (404, 403)


def test_lookups_and_polls_scan_no_table(sqlite_api):
    path = sqlite_api.post(small_round(), solve=False)
    engine, queries = sqlite_api.app.state.service.fast_reads.engine, []

    def note(connection, cursor, statement, parameters, *_):
        queries.append((statement, parameters))

    event.listen(engine, "before_cursor_execute", note)
    for address in ("/v1/riders/rider-1/pickups", f"{path}/requests/r1/pickup", f"{path}/status"):
        sqlite_api.dispatcher.get(address)
    event.remove(engine, "before_cursor_execute", note)

    with engine.connect() as connection:
        steps = [
            step.detail
            for statement, parameters in queries
            if statement.startswith("SELECT")
            for step in connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {statement}", parameters)
        ]
    assert any("ix_trips_rider_id" in step for step in steps)
    assert [step for step in steps if step.startswith("SCAN")] == []


def test_lookups_and_polls_are_answered_while_slow_calls_hold_every_other_turn(api):
    path, service = api.post(small_round(), solve=False), api.app.state.service
    service.readers, service.writers = Semaphore(0), WritingTurns(0)

    addresses = ("/v1/riders/rider-1/pickups", f"{path}/requests/r1/pickup", f"{path}/status")

    assert [api.dispatcher.get(address).status_code for address in addresses] == [200] * 3


def test_a_lookup_whose_connection_was_cut_takes_another(make_api):
    api = make_api("postgres")
    api.post(small_round(), solve=False)
    fast_reads, backend = api.app.state.service.fast_reads, select(func.pg_backend_pid().label("pid"))

    async def open_several():
        return await asyncio.gather(*(fast_reads.read(backend) for _ in range(5)))

    pids = {found["pid"] for [found] in api.portal.call(open_several)}
    assert len(pids) > 1
    with api.database.write() as session:
        for pid in pids:
            assert session.scalar(select(func.pg_terminate_backend(pid, 60_000)))

    assert len(api.rider_app.get("/v1/riders/rider-1/pickups").json()["items"]) == 1
