"""Connections and transactions, on PostgreSQL or SQLite."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, make_url, text
from sqlalchemy.engine.interfaces import DBAPIConnection
from sqlalchemy.orm import Session

from app.settings import Settings
from solver.errors import Fault, InputError

POOL_SIZE = 20
OUTAGES = (exc.OperationalError, exc.InterfaceError, exc.TimeoutError)
"""What a database that is down, cut off or overloaded raises."""

# Without these, a cut cable would hang a caller, and hold a round's lock, for many minutes.
_POSTGRES_TIMEOUTS = {
    "connect_timeout": 5,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 2,
    "tcp_user_timeout": 20_000,
}
# The same from the server's side, which would keep the locks of a machine that lost power for hours.
SERVER_TIMEOUTS = (
    "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; "
    "SET tcp_keepalives_count = 2; SET tcp_user_timeout = 20000"
)
_LONGEST_PAUSE_MS = 30_000


class Database:
    def __init__(self, settings: Settings) -> None:
        url = _url(settings)
        if url.get_backend_name() == "sqlite":
            self.engine = _sqlite(url)
            self.snapshots = self.engine.execution_options(reading=True)
        else:
            self.engine = _postgres(url)
            self.snapshots = self.engine.execution_options(isolation_level="REPEATABLE READ")

    def session(self, *, writing: bool) -> Session:
        return Session(self.engine if writing else self.snapshots, expire_on_commit=False)

    def read(self) -> Session:
        """A session that sees one snapshot, so never half of a change."""
        return self.session(writing=False)

    @contextmanager
    def write(self) -> Iterator[Session]:
        """For a short change. PostgreSQL ends it if its process freezes, since it may hold a round's lock."""
        with self.session(writing=True) as session, session.begin():
            if self.engine.name == "postgresql":
                session.execute(text(f"SET LOCAL idle_in_transaction_session_timeout = {_LONGEST_PAUSE_MS}"))
            yield session

    def scrub(self) -> None:
        """Empties SQLite's log, where erased rows would stay readable."""
        if self.engine.name == "sqlite":
            connection = self.engine.raw_connection()
            with suppress(sqlite3.OperationalError):
                connection.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
            connection.close()

    def close(self) -> None:
        self.engine.dispose()


def client_timeouts(url: URL) -> dict[str, int]:
    return {name: value for name, value in _POSTGRES_TIMEOUTS.items() if name not in url.query}


def _url(settings: Settings) -> URL:
    if settings.database_url is None:
        return URL.create("sqlite", database=str(settings.data_file("microtransit.db")))
    with suppress(exc.ArgumentError, ValueError):
        url = make_url(settings.database_url)
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
            return url
    cause = "must look like postgresql://USER:PASSWORD@HOST/DATABASE or sqlite:///FILE"
    raise InputError(Fault("MICROTRANSIT_DATABASE_URL", cause))


def _postgres(url: URL) -> Engine:
    engine = create_engine(
        url,
        pool_size=POOL_SIZE,
        max_overflow=0,
        pool_pre_ping=True,
        hide_parameters=True,
        connect_args=client_timeouts(url),
    )

    @event.listens_for(engine, "connect")
    def configure(connection: DBAPIConnection, _: object) -> None:
        connection.cursor().execute(SERVER_TIMEOUTS)
        connection.commit()

    return engine


def _sqlite(url: URL) -> Engine:
    engine = create_engine(url, pool_size=POOL_SIZE, hide_parameters=True, connect_args={"timeout": 30})

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        connection.isolation_level = None
        for pragma in ("synchronous = FULL", "foreign_keys = ON", "secure_delete = ON"):
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A writer takes the lock first: one that upgrades from a read fails at once instead of waiting.
        reading = connection.get_execution_options().get("reading")
        connection.exec_driver_sql("BEGIN" if reading else "BEGIN IMMEDIATE")

    return engine
