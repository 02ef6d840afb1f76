import pytest
from sqlalchemy import func, select

from app.rounds.tables import RoundRow
from solver.documents.round import Round
from tests.service.documents import at, booking, short_round, small_round


def row_counts(api):
    with api.database.read() as session:
        tables = RoundRow.metadata.sorted_tables
        return {table.name: session.scalar(select(func.count()).select_from(table)) for table in tables}


def test_a_posted_round_is_queued_and_reads_back_whole(api):
    document = small_round(risk={"model": "normal"}, policy={"cost_per_km": 0.25})
    document["requests"][0]["load"] = {"booked": 1, "histogram": {"1": 3, "2": 1}}

    reply = api.dispatcher.post("/v1/rounds", json=document)

    assert (reply.status_code, reply.json()["state"]) == (201, "queued")
    assert reply.headers["Location"] == f"/v1/rounds/{reply.json()['id']}"
    stored = api.viewer.get(reply.headers["Location"]).json()
    assert [stored.pop(field) for field in ("id", "state", "version")] == [reply.json()["id"], "queued", 1]
    assert stored == api.viewer.get(f"{reply.headers['Location']}/document").json()
    assert Round.model_validate(stored) == Round.model_validate(document)
    assert stored["start"] == reply.json()["start"] == "2027-03-02T06:00:00-06:00"


def test_a_round_in_progress_reads_back_whole(api):
    events = [
        {"request": "r1", "kind": "picked_up", "time": at(31.0001), "party": 2, "vehicle": "van-1"},
        {"request": "r2", "kind": "no_show", "time": at(41), "vehicle": "van-1"},
    ]
    document = small_round(now=at(45), events=events, out_of_service=["van-2"])

    path = api.post(document, solve=False)

    stored, sent = map(Round.model_validate, (api.viewer.get(f"{path}/document").json(), document))
    timed = {
        "under_way": {"__all__": {"start_time": True, "calls": {"__all__": {"arrival"}}}}
    }  # Left unsaid.
    assert stored.model_dump(exclude=timed) == sent.model_dump(exclude=timed)
    states = [api.rider_app.get(f"{path}/requests/r{n}/pickup").json()["state"] for n in (1, 2, 3)]
    assert states == ["on_board", "no_show", "pending"]


def test_a_draft_has_no_plan(api):
    path = api.post(small_round(), solve=False)

    assert (api.status(path)["state"], api.status(path)["stale"], api.queued()) == ("draft", False, [])
    assert [api.viewer.get(f"{path}/{part}").status_code for part in ("schedule", "risk")] == [409, 409]


@pytest.mark.parametrize(
    ("change", "place", "cause"),
    [
        ({"requests": [booking(1, load={"booked": 5, "max": 3})]}, "requests[0].load", "must lie between"),
        ({"requests": [booking(1), booking(1)]}, "requests[1].id", "used twice"),
        ({"requests": [booking(1, id="a\0")]}, "requests[0].id", "NUL"),
        ({"colour": "red"}, "colour", ""),
        ({"timezone": "Mars/Base"}, "timezone", "IANA"),
        ({"end": at(49 * 60)}, "end", "48 hours"),
        ({"travel": {"source": "osrm"}}, "travel.source", "MICROTRANSIT_OSRM_URL"),
    ],
)
def test_a_malformed_round_is_refused_by_field_and_cause(sqlite_api, change, place, cause):
    before = row_counts(sqlite_api)

    reply = sqlite_api.dispatcher.post(
        "/v1/rounds", json=small_round(**change), headers={"Idempotency-Key": "k"}
    )

    assert (reply.status_code, reply.headers["Content-Type"]) == (422, "application/problem+json")
    [fault] = reply.json()["errors"]
    assert fault["place"] == place
    assert cause in fault["cause"]
    assert reply.json()["detail"] == f"{place}: {fault['cause']}"
    assert row_counts(sqlite_api) == before


def test_pages_list_every_round_once_even_as_more_arrive(api):
    paths = [api.post(small_round(1), solve=False) for _ in range(5)]

    seen, query = [], {"limit": 2}
    while query.get("cursor", "") is not None:
        page = api.viewer.get("/v1/rounds", params=query).json()
        seen += [f"/v1/rounds/{item['id']}" for item in page["items"]]
        query["cursor"] = page["next"]
        api.post(small_round(1), solve=False)

    assert seen == paths[::-1]


def test_deleting_a_round_leaves_no_row_of_it(api):
    kept = api.solved(small_round())
    before = row_counts(api)
    events = [{"request": "r1", "kind": "picked_up", "time": at(31), "vehicle": "van-1"}]
    document = small_round(now=at(32), events=events)
    path = api.dispatcher.post("/v1/rounds", json=document, headers={"Idempotency-Key": "k"}).headers[
        "Location"
    ]
    api.work()
    assert api.status(path)["has_plan"]

    assert api.dispatcher.delete(path).status_code == 204

    assert row_counts(api) == before | {name: before[name] + 1 for name in ("changes", "change_entries")}
    assert api.admin.get("/v1/staff/history").json()["items"][-1]["kind"] == "round_erased"
    assert [api.dispatcher.request(method, path).status_code for method in ("GET", "DELETE")] == [404, 404]
    assert api.viewer.get(f"{kept}/schedule").status_code == 200


def test_deleting_a_round_leaves_no_trace_in_the_sqlite_files(sqlite_api):
    path = sqlite_api.solved(small_round(requests=[booking(1, id="trip-zx81", rider_id="rider-zx81")]))
    assert b"zx81" in sqlite_api.stored_bytes()

    sqlite_api.dispatcher.delete(path)

    assert b"zx81" not in sqlite_api.stored_bytes()


def test_the_most_that_can_be_served_is_given_until_the_round_changes(api):
    path = api.solved(short_round())

    def stated():
        return [api.viewer.get(f"{path}/{part}").json()["most_served"] for part in ("status", "schedule")]

    assert stated() == [2, 2]
    vans = [short_round()["vehicles"][0] | {"count": 2}]
    assert api.dispatcher.patch(path, json={"vehicles": vans}).status_code == 200
    assert stated() == [None, None]
