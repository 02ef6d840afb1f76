"""Connections and transactions, on PostgreSQL or SQLite."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, make_url, select
from sqlalchemy.orm import Session

from app.platform import postgres, sqlite
from app.platform.settings import Settings
from solver.errors import Fault, InputError

READS_AT_ONCE, WRITES_AT_ONCE, FAST_READS_AT_ONCE = 5, 6, 3
"""In one process of the API."""
_POOL_SIZE = READS_AT_ONCE + WRITES_AT_ONCE + 2
"""The sweeper and the probes get two more connections."""
BRIEF_WAIT_S = 0.5
"""For a lock, where the connection is needed by other calls."""
OUTAGES = (exc.OperationalError, exc.InterfaceError, exc.TimeoutError)
"""What a database that is down, cut off, overloaded or read-only raises."""

ERASED = "erased"
"""Set in `session.info`, so that whoever commits can scrub the database."""
QUEUED = "queued"
"""Set in `session.info`, so that whoever commits can wake the sweeper."""

# By the start of SQLite's name for the error, or of PostgreSQL's code.
_CAUSES = {
    ("SQLITE_BUSY", "SQLITE_LOCKED", postgres.LOCK_TIMEOUT, "57014", "40"): "is busy with other changes",
    (postgres.READ_ONLY,): "is read-only",
    ("SQLITE_FULL", "53100"): "has no room left on its disk",
    ("SQLITE_READONLY", "SQLITE_IOERR", "SQLITE_CANTOPEN", "58"): "cannot read or write its files",
    ("SQLITE_NOMEM", "53"): "is out of memory or connections",
    ("SQLITE_",): "refused a statement; the server's log says where",
}
_LOCK_WAIT_S = 10
_START = "start"


class Database:
    """Has an engine for each use: `engine` writes, and `snapshots` reads."""

    def __init__(self, settings: Settings) -> None:
        url = _url(settings)
        if url.get_backend_name() == "sqlite":
            self.engine, self.writes_at_once = sqlite.writing_engine(url), 1
            self.snapshots = sqlite.reading_engine(url, pool_size=READS_AT_ONCE, snapshots=True)
        else:
            options = postgres.engine_options(url, pool_size=_POOL_SIZE)
            self.engine = create_engine(url, pool_pre_ping=True, **options)
            postgres.configure(self.engine)
            self.writes_at_once = WRITES_AT_ONCE
            self.snapshots = self.engine.execution_options(isolation_level="REPEATABLE READ")
        self.scrubbed = True
        """False while the last `scrub` is unfinished."""

    def read(self) -> Session:
        """A session that sees one snapshot, so never half of a change."""
        return self._session(self.snapshots, postgres.start_of_read(_LOCK_WAIT_S))

    def writing_session(self, *, lock_wait_s: float = BRIEF_WAIT_S) -> Session:
        """PostgreSQL ends its transaction if its process freezes, since it may hold a round's lock."""
        return self._session(self.engine, postgres.start_of_write(lock_wait_s))

    @contextmanager
    def write(self, *, lock_wait_s: float = _LOCK_WAIT_S) -> Iterator[Session]:
        with self.writing_session(lock_wait_s=lock_wait_s) as session, session.begin():
            yield session

    def probe(self) -> None:
        """Raises one of the `OUTAGES` unless changes can be made. It does not wait for SQLite's writer."""
        with self.read() if self.engine.name == "sqlite" else self.write() as session:
            session.execute(select(1))

    def scrub(self, *, patience_s: float = 0.05) -> None:
        """Empties SQLite's log, where erased rows would stay readable. The sweeper retries if need be."""
        if self.engine.name == "sqlite":
            self.scrubbed = sqlite.empty_log(self.engine, patience_s=patience_s)

    def close(self) -> None:
        for engine in (self.engine, self.snapshots):
            engine.dispose()

    def _session(self, engine: Engine, start: str) -> Session:
        return _Session(engine, expire_on_commit=False, info={_START: engine.name == "postgresql" and start})


class _Session(Session):
    """On PostgreSQL, each of its transactions starts by setting its limits."""


@event.listens_for(_Session, "after_begin")
def _start(session: Session, _: object, connection: Connection) -> None:
    if statements := session.info[_START]:
        connection.exec_driver_sql(statements)


def allow_longer_pause(session: Session, seconds: float) -> None:
    """For a transaction with so much to work out that PostgreSQL would take its process for frozen."""
    if session.info[_START]:
        session.connection().exec_driver_sql(postgres.longer_pause(seconds))


def is_lock_timeout(error: Exception) -> bool:
    return _code(error) == postgres.LOCK_TIMEOUT


def is_read_only(error: Exception) -> bool:
    return _code(error) == postgres.READ_ONLY


def describe_outage(error: Exception) -> str:
    """One of the `OUTAGES` as a sentence. The driver's own words may quote a rider's data."""
    if isinstance(error, exc.TimeoutError):
        return "The database is busy with other changes."
    causes = (cause for codes, cause in _CAUSES.items() if _code(error).startswith(codes))
    return f"The database {next(causes, 'is unreachable')}."


def _code(error: Exception) -> str:
    original = getattr(error, "orig", None)
    return getattr(original, "sqlite_errorname", None) or getattr(original, "sqlstate", None) or ""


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
