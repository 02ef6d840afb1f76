"""What every route gets: replay, ETags, limits and problem documents."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from sqlalchemy import select

from app.accounts.keys import create_key
from app.platform.http.replies import ReplyRow
from app.platform.logs import JsonLines
from solver import limits
from tests.service.clients import bearer
from tests.service.documents import small_round


def post_once(client, document, key="k", **query):
    return client.post("/v1/rounds", json=document, headers={"Idempotency-Key": key}, params=query)


def round_count(api):
    return len(api.viewer.get("/v1/rounds").json()["items"])


def test_a_post_sent_many_times_at_once_acts_once(api):
    with ThreadPoolExecutor(12) as pool:
        replies = list(pool.map(lambda _: post_once(api.dispatcher, small_round()), range(12)))

    assert len({(reply.status_code, reply.headers["Location"], reply.text) for reply in replies}) == 1
    assert sum("Idempotent-Replayed" not in reply.headers for reply in replies) == 1
    assert (replies[0].status_code, round_count(api), len(api.queued())) == (201, 1, 1)


def test_an_idempotency_key_is_refused_with_another_body_or_query(api):
    post_once(api.dispatcher, small_round())

    replies = [
        post_once(api.dispatcher, small_round(2)),
        post_once(api.dispatcher, small_round(), solve=False),
    ]

    assert [reply.status_code for reply in replies] == [422, 422]
    assert "Idempotency-Key" in replies[0].json()["detail"]
    assert round_count(api) == 1


def test_an_idempotency_key_belongs_to_its_sender_and_a_refusal_does_not_spend_it(api):
    with api.database.write() as session:
        colleague = api.client(create_key(session, role="dispatcher"))
    assert post_once(api.dispatcher, small_round(travel={"source": "osrm"})).status_code == 422

    replies = [post_once(client, small_round()) for client in (api.dispatcher, colleague)]

    assert ([reply.status_code for reply in replies], round_count(api)) == ([201, 201], 2)


@pytest.mark.parametrize("erased", ["source", "target"])
def test_the_kept_reply_to_a_move_is_erased_with_either_round(api, erased):
    paths = {"source": api.post(small_round(), solve=False), "target": api.post(small_round(0), solve=False)}
    address, order = f"{paths['source']}/requests/r1/move", {"to_round": paths["target"].rpartition("/")[2]}

    def move():
        return api.dispatcher.post(address, json=order, headers={"Idempotency-Key": "k"})

    assert ("rider-1" in move().text, "Idempotent-Replayed" in move().headers) == (True, True)

    api.dispatcher.delete(paths[erased])

    assert move().status_code == 404
    with api.database.read() as session:
        assert session.scalars(select(ReplyRow)).all() == []


def test_polling_gets_304_until_something_changes(api):
    path = api.post(small_round(), solve=False)
    etag = api.viewer.get(f"{path}/status").headers["ETag"]

    def poll():
        return api.viewer.get(f"{path}/status", headers={"If-None-Match": f'"other", W/{etag}'})

    assert (poll().status_code, poll().content, poll().headers["ETag"]) == (304, b"", etag)
    api.dispatcher.post(f"{path}/solve")
    assert (poll().status_code, poll().json()["state"]) == (200, "queued")


@pytest.mark.parametrize("source", ["", "/status"])
def test_if_match_fails_after_an_edit_but_not_after_a_solve_moves_on(api, source):
    path = api.post(small_round())
    guard = {"If-Match": api.viewer.get(path + source).headers["ETag"]}
    api.dispatcher.post(f"{path}/cancel")
    assert api.dispatcher.post(f"{path}/solve", headers=guard).status_code == 202

    assert api.dispatcher.delete(f"{path}/requests/{small_round()['requests'][0]['id']}").is_success

    for stale in (guard, {"If-Match": '"nonsense"'}):
        assert api.dispatcher.delete(path, headers=stale).status_code == 412
    fresh = {"If-Match": api.viewer.get(path + source).headers["ETag"]}
    assert api.dispatcher.delete(path, headers=fresh).status_code == 204


def test_more_writers_than_threads_on_one_round_all_get_through(api):
    path = api.post(small_round(), solve=False)

    with ThreadPoolExecutor(50) as pool:
        statuses = set(pool.map(lambda _: api.dispatcher.post(f"{path}/solve").status_code, range(50)))

    assert (statuses, len(api.queued())) == ({202}, 1)


@pytest.mark.parametrize(
    ("body", "query", "words"),
    [
        (b"", {}, "required"),
        (b"{", {}, "line 1"),
        (b"null", {}, ""),
        (b"[" * 100_000, {}, "nests"),
        (b'{"policy": {"cost_per_km": NaN}}', {}, "finite"),
        (b'{"policy": {"cost_per_km": 1e999}}', {}, "cost_per_km"),
        (b'{"\\ud800": 1, "name": "\\ud800"}', {}, ""),
        (json.dumps(small_round(name="n" * 201)), {}, "200"),
        (json.dumps(small_round(requests=[{}] * 50_001)), {}, "50000"),
        (json.dumps(small_round()), {"time_limit_s": 3601}, "time_limit_s"),
        (json.dumps(small_round()), {"time_limit_s": "nan"}, "time_limit_s"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_body_gets_a_problem_that_names_the_cause(sqlite_api, body, query, words):
    reply = sqlite_api.dispatcher.post("/v1/rounds", content=body, params=query)

    assert (reply.status_code, reply.headers["Content-Type"]) == (422, "application/problem+json")
    assert words in reply.text.replace("50,000", "50000")
    assert round_count(sqlite_api) == 0


FLOODS = {
    "1,000,000 objects": lambda: {"requests": [{}] * 1_000_000},
    "3,000,000 fields": lambda: b'{"a":1' + b',"a":1' * 3_000_000 + b"}",
    "9,000 unknown fields": lambda: {str(number): 1 for number in range(9000)},
    "travel.minutes[0][0]": lambda: small_round(travel={"source": "matrix", "minutes": [[-1] * 99] * 99}),
    "14,000 more faults": lambda: small_round(requests=[{}] * 5000),
}


@pytest.mark.parametrize("words", FLOODS)
def test_a_flood_of_faults_gets_a_short_answer(sqlite_api, words):
    flood = FLOODS[words]()

    reply = sqlite_api.dispatcher.post(
        "/v1/rounds", content=flood if isinstance(flood, bytes) else json.dumps(flood)
    )

    assert (reply.status_code, words in reply.text) == (422, True)
    assert len(reply.json()["errors"]) in (1, 1001)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_round_is_read_however_it_was_saved_and_labelled(sqlite_api, encoding):
    body = json.dumps(small_round(name="Matinée"), ensure_ascii=False).encode(encoding)

    reply = sqlite_api.dispatcher.post(
        "/v1/rounds", content=body, headers={"Content-Type": "application/x-www-form-urlencoded"}
    )

    assert (reply.status_code, reply.json()["name"]) == (201, "Matinée")


def test_a_large_body_is_refused_before_it_is_read_whole(sqlite_api):
    megabytes_read = 0

    async def endless():
        nonlocal megabytes_read
        while megabytes_read < 200:
            megabytes_read += 1
            yield b" " * 2**20

    async def post(**headers):
        transport = httpx.ASGITransport(sqlite_api.app)
        async with httpx.AsyncClient(
            transport=transport, headers=bearer(sqlite_api.keys["dispatcher"])
        ) as client:
            return await client.post("http://testserver/v1/rounds", content=endless(), headers=headers)

    stated = asyncio.run(post(**{"Content-Length": str(limits.MAX_JSON_BYTES + 1)}))
    assert (stated.status_code, megabytes_read) == (413, 0)
    chunked = asyncio.run(post())
    assert (chunked.status_code, megabytes_read) == (413, 129)
    assert "128 MB" in chunked.json()["detail"]
    other = sqlite_api.dispatcher.post("/v1/trips", content=b" " * (limits.MAX_FILE_BYTES + 1))
    assert (other.status_code, "32 MB" in other.json()["detail"]) == (413, True)


def test_an_unknown_address_or_method_gets_a_problem(sqlite_api):
    replies = [sqlite_api.dispatcher.get("/v1/nothing"), sqlite_api.dispatcher.put("/v1/rounds")]

    assert [(reply.status_code, reply.json()["status"]) for reply in replies] == [(404, 404), (405, 405)]


def test_a_bug_gets_a_500_with_the_request_id_and_leaks_nothing(sqlite_api, monkeypatch, caplog):
    def broken(self, session, round_, *_):
        raise KeyError(round_.requests[0].rider_id)

    monkeypatch.setattr("app.rounds.context.Rounds.create", broken)

    reply = sqlite_api.dispatcher.post("/v1/rounds", json=small_round())

    log = "".join(map(JsonLines().format, caplog.records))
    assert reply.status_code == 500
    assert reply.headers["X-Request-ID"] in reply.json()["detail"]
    assert reply.headers["X-Request-ID"] in log and "KeyError" in log
    assert "rider-1" not in log + reply.text
