"""The service while a round's lock is held, a process is frozen, or PostgreSQL is read-only or pooled."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager

import psycopg
import pytest
from sqlalchemy import func, select, text

from app.platform.database import OUTAGES, WRITES_AT_ONCE
from app.platform.http import routing
from app.platform.settings import Settings
from app.upgrade.schema import open_database
from tests.service.clients import wait_for
from tests.service.databases import production_settings
from tests.service.documents import booking, small_round
from tests.service.in_process import in_process
from tests.service.running import run_command, running
from tests.service.servers import own_pgbouncer, own_postgres


@contextmanager
def locked(url, *paths):
    """Gives a function that counts the sessions that wait for these rounds."""
    with psycopg.connect(url) as holder:
        for path in paths:
            holder.execute("SELECT FROM rounds WHERE id = %s FOR UPDATE", [path.rpartition("/")[2]])
        ours = "pg_backend_pid() = ANY(pg_blocking_pids(pid))"
        waiting = f"SELECT count(*) FROM pg_locks WHERE NOT granted AND {ours}"
        yield lambda: holder.execute(waiting).fetchone()[0]


def book(api, path, number, **options):
    return api.dispatcher.post(f"{path}/requests", json=booking(number), **options)


@pytest.mark.parametrize("rounds", [1, pytest.param(WRITES_AT_ONCE, marks=pytest.mark.slow)])
def test_calls_that_wait_for_some_rounds_hold_up_no_other_and_each_acts_once(make_api, monkeypatch, rounds):
    monkeypatch.setattr(routing, "PATIENCE_S", 600)
    api, calls = make_api("postgres"), 2 * WRITES_AT_ONCE
    free, *held = (api.post(small_round(), solve=False) for _ in range(1 + rounds))

    with ThreadPoolExecutor(calls + 1) as pool:
        with locked(api.settings.database_url, *held) as waiters:
            waiting = [
                pool.submit(book, api, held[n % rounds], 10 + n, headers={"Idempotency-Key": str(n)})
                for n in range(calls)
            ]
            wait_for(lambda: waiters() >= rounds)

            for number in (7, 8):
                assert pool.submit(book, api, free, number).result(timeout=60).status_code == 201
            assert not any(call.done() for call in waiting)

        assert [call.result().status_code for call in waiting] == [201] * calls
    assert sum(api.status(path)["request_count"] - 3 for path in held) == calls


def test_calls_that_wait_too_long_get_503_and_may_be_repeated(make_api, monkeypatch):
    api = make_api("postgres")
    path = api.post(small_round(), solve=False)

    def attempt(number):
        return book(api, path, number, headers={"Idempotency-Key": str(number)})

    with (
        locked(api.settings.database_url, path),
        ThreadPoolExecutor(4) as pool,
        monkeypatch.context() as patch,
    ):
        patch.setattr(routing, "PATIENCE_S", 0.1)
        replies = list(pool.map(attempt, range(10, 14)))

    assert {
        (reply.status_code, reply.headers["Retry-After"], reply.json()["detail"]) for reply in replies
    } == {(503, "2", "The database is busy with other changes. Try again.")}
    assert (attempt(10).status_code, api.status(path)["request_count"]) == (201, 4)


def test_a_transaction_that_was_ended_for_idling_is_an_outage(make_api):
    database = make_api("postgres").database

    def lives(pid):
        with database.read() as other:
            return other.scalar(text("SELECT count(*) FROM pg_stat_activity WHERE pid = :pid"), {"pid": pid})

    with pytest.raises(OUTAGES), database.write() as session:
        pid = session.scalar(select(func.pg_backend_pid()))
        session.execute(text("SET LOCAL idle_in_transaction_session_timeout = 1"))
        wait_for(lambda: not lives(pid))
        session.execute(select(1))


@pytest.mark.slow
def test_a_frozen_api_holds_up_only_its_round_and_not_for_good(tmp_path):
    with production_settings() as settings, ExitStack() as stack:
        for name in "ab":
            (tmp_path / name).mkdir()
        frozen, other = (
            stack.enter_context(running(tmp_path / name, workers=0, api_processes=1, **settings))
            for name in "ab"
        )
        held, free = (other.post(small_round(), solve=False) for _ in range(2))
        pool = stack.enter_context(ThreadPoolExecutor(3 * WRITES_AT_ONCE))
        stack.callback(frozen.server.send_signal, signal.SIGCONT)
        watcher = stack.enter_context(psycopg.connect(settings["database_url"], autocommit=True))
        frozen.dispatcher.timeout = None

        def is_held():
            unlocked = "SELECT FROM rounds WHERE id = %s FOR UPDATE SKIP LOCKED"
            return not watcher.execute(unlocked, [held.rpartition("/")[2]]).rowcount

        def freeze_with_the_lock():
            """It is stopped while it waits, and is then given the lock, unless it had just let go."""
            with locked(settings["database_url"], held) as waiters:
                call = pool.submit(book, frozen, held, next(numbers))
                wait_for(waiters)
                frozen.server.send_signal(signal.SIGSTOP)
            wait_for(lambda: not watcher.execute("SELECT FROM pg_locks WHERE NOT granted").rowcount)
            if is_held():
                return call
            frozen.server.send_signal(signal.SIGCONT)
            call.result()
            return None

        numbers = iter(range(100, 200))
        interrupted = wait_for(freeze_with_the_lock)
        count = other.status(held)["request_count"]
        waiting = [pool.submit(book, other, held, 10 + n) for n in range(2 * WRITES_AT_ONCE)]

        assert [book(other, free, number).status_code for number in range(10, 20)] == [201] * 10
        assert (other.anonymous.get("/readyz").status_code, is_held()) == (200, True)
        answers = [call.result().status_code for call in waiting]
        assert set(answers) <= {201, 503}
        wait_for(lambda: book(other, held, 9).status_code == 201)

        frozen.server.send_signal(signal.SIGCONT)
        assert interrupted.result().status_code == 503
        assert book(frozen, held, 8).status_code == 201
        assert other.status(held)["request_count"] == count + answers.count(201) + 2


@pytest.mark.slow
@pytest.mark.parametrize("scope", ["DATABASE postgres", "SYSTEM"])
def test_a_read_only_database_gives_503_and_the_first_change_after_it_works(tmp_path, scope):
    with own_postgres() as postgres, psycopg.connect(postgres.url, autocommit=True) as admin:
        settings = Settings(data_dir=tmp_path, database_url=postgres.url, broker_url=None, osrm_url=None)
        admin.execute("SET default_transaction_read_only = off")

        def new_sessions_are(read_only):
            with psycopg.connect(postgres.url) as new:
                return new.execute("SHOW transaction_read_only").fetchone() == (read_only,)

        def set_read_only(value):
            admin.execute(f"ALTER {scope} SET default_transaction_read_only = {value}")
            admin.execute("SELECT pg_reload_conf()")
            wait_for(lambda: new_sessions_are(value))

        with closing(open_database(settings)) as database, in_process(settings, database) as api:
            path = api.post(small_round(), solve=False)
            set_read_only("on")
            others = "pid <> pg_backend_pid() AND usename = 'microtransit' AND datname = 'postgres'"
            admin.execute(f"SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE {others}")

            refused = [book(api, path, 7), api.dispatcher.post("/v1/rounds", json=small_round(50))]
            refused.append(api.anonymous.get("/readyz"))
            assert {(reply.status_code, reply.json()["detail"]) for reply in refused} == {
                (503, "The database is read-only. Try again.")
            }
            with ThreadPoolExecutor(5) as pool:  # These leave read-only sessions in the pool.
                reads = pool.map(api.viewer.get, [path, f"{path}/status", f"{path}/report"] * 5)
                assert {reply.status_code for reply in reads} == {200}
            command = run_command("keys", "create", "--role", "viewer", database_url=postgres.url)
            assert (command.returncode, command.stderr) == (1, "The database is read-only.\n")
            set_read_only("off")

            assert [book(api, path, number).status_code for number in range(7, 17)] == [201] * 10
            assert api.anonymous.get("/readyz").status_code == 200


@pytest.mark.slow
def test_it_migrates_and_serves_through_pgbouncer_and_leaves_nothing_in_its_sessions(tmp_path):
    with own_postgres() as postgres, own_pgbouncer(postgres) as pooler, production_settings() as settings:
        settings |= {"database_url": pooler.url}
        together = threading.Barrier(3)

        def migrate(_):
            together.wait()
            open_database(Settings(data_dir=tmp_path, **settings)).close()

        with ThreadPoolExecutor(8) as pool:
            list(pool.map(migrate, range(3)))
            with running(tmp_path, api_processes=1, **settings) as service:
                path = service.solved(small_round(25), time_limit_s=1)

                def use(number):
                    replies = [book(service, path, number, headers={"Idempotency-Key": str(number)})]
                    reads = (path, f"{path}/status", f"{path}/requests/r1/pickup", "/readyz")
                    return {reply.status_code for reply in [*replies, *map(service.dispatcher.get, reads)]}

                assert list(pool.map(use, range(30, 60))) == [{200, 201}] * 30
                service.dispatcher.post(f"{path}/solve", params={"time_limit_s": 1}).raise_for_status()
                status = service.ended(path)
                assert (status["state"], status["request_count"], status["attempts"]) == ("solved", 55, 1)
                assert '"level": "error"' not in service.logs()

        left = """SELECT name FROM pg_prepared_statements
            UNION SELECT name FROM pg_settings WHERE source = 'session' AND name ~ 'timeout|keepalive'
            UNION SELECT locktype FROM pg_locks WHERE locktype = 'advisory'"""
        with psycopg.connect(pooler.url, autocommit=True, prepare_threshold=None) as client:
            assert [client.execute(left).fetchall() for _ in range(8)] == [[]] * 8
