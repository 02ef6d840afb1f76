"""What SQLite needs to serve several threads and processes: its settings, and a queue for its one writer."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc

from app.platform.errors import SetupError

OLDEST_VERSION = (3, 35)
"""The first with RETURNING and DROP COLUMN."""
PATIENCE_S = 30


def reading_engine(url: URL, *, pool_size: int, snapshots: bool) -> Engine:
    engine = _engine(url, pool_size=pool_size)
    if snapshots:
        event.listen(engine, "begin", lambda connection: connection.exec_driver_sql("BEGIN"))
    return engine


def writing_engine(url: URL) -> Engine:
    """It has one connection, so a process's writers queue in its pool."""
    engine = _engine(url, pool_size=1, max_overflow=0, pool_timeout=PATIENCE_S)
    turnstile = _engine(url.set(database=f"{url.database}-turn"), pool_size=1)
    event.listen(turnstile, "connect", lambda connection, _: _keep_no_journal(connection))
    event.listen(engine, "engine_disposed", lambda _: turnstile.dispose())

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A writer takes the lock first: one that upgrades from a read fails at once instead of waiting.
        with _next_in_line(turnstile):
            connection.exec_driver_sql("BEGIN IMMEDIATE")

    return engine


def empty_log(engine: Engine, *, patience_s: float) -> bool:
    """False where a reader or a writer was in the way. Writers wait for as long as this does."""
    with suppress(sqlite3.OperationalError, exc.TimeoutError), closing(engine.raw_connection()) as connection:
        cursor = connection.cursor()
        cursor.execute(f"PRAGMA busy_timeout = {1000 * patience_s:.0f}")
        try:
            [(busy, _, _)] = cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {1000 * PATIENCE_S:.0f}")
        return not busy
    return False


@contextmanager
def _next_in_line(turnstile: Engine) -> Iterator[None]:
    """SQLite lets a waiting process sleep and retry, so a busy API could shut a worker out until it lost
    its lease. Whoever waits therefore locks an empty database beside ours, which every writer must pass.
    """
    with turnstile.connect() as connection:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        yield


def _keep_no_journal(connection: sqlite3.Connection) -> None:
    connection.execute("PRAGMA journal_mode = MEMORY")


def _engine(url: URL, **pool: float) -> Engine:
    if sqlite3.sqlite_version_info < OLDEST_VERSION:
        raise SetupError(
            f"This Python has SQLite {sqlite3.sqlite_version}, and microtransit needs "
            f"{'.'.join(map(str, OLDEST_VERSION))} or later. Use a newer Python build, or PostgreSQL."
        )
    engine = create_engine(url, hide_parameters=True, connect_args={"timeout": PATIENCE_S}, **pool)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        connection.isolation_level = None
        for pragma in ("synchronous = FULL", "foreign_keys = ON", "secure_delete = ON"):
            connection.execute(f"PRAGMA {pragma}")
        # Its own changes only A to Z, so that "ÖKK" and "ökk" would differ.
        connection.create_function("lower", 1, lambda text: text and text.lower(), deterministic=True)

    return engine
