"""Calls with a large body, which a production server hands to a second process."""

import json
from concurrent.futures import ThreadPoolExecutor

import psutil
from sqlalchemy import text

from app.store import rounds
from tests.service.clients import wait_for
from tests.service.documents import booking, small_round

_WAITING_FOR_ME = text("SELECT count(*) FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))")


def large(document):
    return json.dumps(document) + " " * 2**17


def test_a_large_body_is_stored_replayed_logged_and_solved_like_any_other(production):
    first, again = (
        production.dispatcher.post(
            "/v1/rounds",
            content=large(small_round()),
            params={"time_limit_s": 2},
            headers={"Idempotency-Key": "large"},
        )
        for _ in range(2)
    )

    assert (first.status_code, first.json()["time_limit_s"], "ETag" in first.headers) == (201, 2, True)
    assert (again.text, again.headers["Idempotent-Replayed"]) == (first.text, "true")
    assert production.ended(first.headers["Location"])["served"] == 3
    [line] = [line for line in production.logs().splitlines() if first.headers["X-Request-ID"] in line]
    assert json.loads(line)["round_id"] == first.json()["id"]


def test_a_large_body_is_refused_like_any_other(production):
    faulty = small_round(timezone="Nowhere")

    refusal = production.dispatcher.post("/v1/rounds", content=large(faulty))

    assert refusal.status_code == 422
    assert refusal.json() == production.dispatcher.post("/v1/rounds", json=faulty).json()
    assert production.viewer.post("/v1/rounds", content=large(small_round())).status_code == 403


def test_an_annex_that_dies_in_mid_call_changes_nothing_and_is_replaced(production):
    path = production.post(small_round(), solve=False)
    children = psutil.Process(production.server.pid).children()
    [annex] = [child for child in children if "--multiprocessing-fork" in child.cmdline()]

    def add():
        return production.dispatcher.post(f"{path}/requests", content=large(booking(99)))

    with ThreadPoolExecutor(1) as pool, production.database.write() as session:
        rounds.lock_round(session, round_id=path.rpartition("/")[2])
        held_up = pool.submit(add)
        wait_for(lambda: session.scalar(_WAITING_FOR_ME))
        assert production.status(path)["request_count"] == 3
        annex.kill()
        assert held_up.result().status_code == 503

    assert (add().status_code, production.status(path)["request_count"]) == (201, 4)
