"""SQLite has one writer at a time, and a log that keeps what was erased."""

import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import pytest
from sqlalchemy import event, select

from app.platform import sqlite
from app.platform.database import Database
from app.platform.errors import SetupError
from app.platform.settings import Settings
from app.upgrade.schema import open_database
from tests.service.clients import wait_for
from tests.service.documents import booking, small_round
from tests.service.in_process import in_process


@pytest.fixture
def impatient(tmp_path, monkeypatch):
    """An API on a database of its own, whose writers give up after a tenth of a second."""
    monkeypatch.setattr(sqlite, "PATIENCE_S", 0.1)
    settings = Settings(data_dir=tmp_path, database_url=None, broker_url=None, osrm_url=None)
    with closing(open_database(settings)) as database, in_process(settings, database) as api:
        yield api


@contextmanager
def another_program(api, *statements):
    with closing(sqlite3.connect(api.settings.data_file("microtransit.db"))) as connection:
        for statement in statements:
            connection.execute(statement).fetchall()
        yield


def post(api, **headers):
    return api.dispatcher.post("/v1/rounds?solve=false", json=small_round(), headers=headers)


def test_writers_queue_for_as_long_as_the_queue_moves(impatient):
    event.listen(impatient.database.engine, "commit", lambda _: threading.Event().wait(0.02))

    with ThreadPoolExecutor(20) as pool:
        statuses = list(pool.map(lambda _: post(impatient).status_code, range(20)))

    assert statuses == [201] * 20


def test_a_process_that_waits_writes_before_a_busy_one_writes_again(sqlite_api):
    order, waiting = [], threading.Event()

    def write(database, name):
        with database.write() as session:
            session.execute(select(1))
            order.append(name)

    with closing(Database(sqlite_api.settings)) as worker, ThreadPoolExecutor(1) as pool:
        event.listen(worker.engine, "before_cursor_execute", lambda *_: waiting.set())
        with sqlite_api.database.write() as session:
            session.execute(select(1))
            pool.submit(write, worker, "worker")
            wait_for(waiting.is_set)
        write(sqlite_api.database, "api")

    assert order == ["worker", "api"]


def test_a_locked_and_a_full_database_are_named_as_such(impatient):
    with another_program(impatient, "BEGIN IMMEDIATE"):
        locked = post(impatient)
    with impatient.database.engine.connect() as connection:
        connection.exec_driver_sql("PRAGMA max_page_count = 1")
    full = impatient.dispatcher.post("/v1/rounds", json=small_round(500))

    assert [(reply.status_code, reply.json()["detail"]) for reply in (locked, full)] == [
        (503, "The database is busy with other changes. Try again."),
        (503, "The database has no room left on its disk. Try again."),
    ]


@pytest.mark.timeout(20)  # Less than a writer's patience.
@pytest.mark.parametrize("restarted", [False, True])
def test_erasing_beside_a_long_read_holds_nobody_up_and_is_finished_later(make_api, restarted):
    api = make_api()
    sweeper = api.app.state.sweeper
    sweeper.sweep()
    path = api.post(small_round(requests=[booking(1, rider_id="rider-zx81")]), solve=False)

    def traces():
        return api.stored_bytes().count(b"zx81")

    with another_program(api, "BEGIN", "SELECT * FROM rounds"):
        assert (api.dispatcher.delete(path).status_code, post(api).status_code) == (204, 201)
        sweeper.sweep()
        assert traces()
    if restarted:
        api.database.scrubbed, sweeper = True, make_api(emptied=False).app.state.sweeper
    sweeper.sweep()

    assert not traces()


def test_the_start_names_the_version_that_it_needs(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 0))

    with pytest.raises(SetupError, match=r"needs 3\.35 or later"):
        open_database(Settings(data_dir=tmp_path, database_url=None))
