"""Connections and transactions, on PostgreSQL or SQLite."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from sqlalchemy import URL, create_engine, exc, make_url, text
from sqlalchemy.orm import Session

from app.settings import Settings
from app.store import postgres, sqlite
from solver.errors import Fault, InputError

READS_AT_ONCE, WRITES_AT_ONCE, GLANCES_AT_ONCE = 5, 6, 3
"""In one process of the API. The sweeper and the probes get two more connections."""
OUTAGES = (exc.OperationalError, exc.InterfaceError, exc.TimeoutError)
"""What a database that is down, cut off or overloaded raises."""

# By the start of SQLite's name for the error, or of PostgreSQL's code.
_CAUSES = {
    ("SQLITE_BUSY", "SQLITE_LOCKED", "55P03", "57014", "40"): "is busy with other changes",
    ("SQLITE_FULL", "53100"): "has no room left on its disk",
    ("SQLITE_READONLY", "SQLITE_IOERR", "SQLITE_CANTOPEN", "58"): "cannot read or write its files",
    ("SQLITE_NOMEM", "53"): "is out of memory or connections",
    ("SQLITE_",): "refused a statement; the server's log says where",
}
_LONGEST_PAUSE_MS = 30_000


class Database:
    """Has an engine for each use: `engine` writes, and `snapshots` reads."""

    def __init__(self, settings: Settings) -> None:
        url = _url(settings)
        if url.get_backend_name() == "sqlite":
            self.engine, self.writes_at_once = sqlite.writing_engine(url), 1
            self.snapshots = sqlite.reading_engine(url, pool_size=READS_AT_ONCE, snapshots=True)
        else:
            options = postgres.engine_options(url, pool_size=READS_AT_ONCE + WRITES_AT_ONCE + 2)
            self.engine = create_engine(url, pool_pre_ping=True, **options)
            postgres.set_server_timeouts(self.engine)
            self.writes_at_once = WRITES_AT_ONCE
            self.snapshots = self.engine.execution_options(isolation_level="REPEATABLE READ")
        self.scrubbed = True
        """False while the last `scrub` is unfinished."""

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

    def scrub(self, *, patience_s: float = 0.05) -> None:
        """Empties SQLite's log, where erased rows would stay readable. The sweeper retries if need be."""
        if self.engine.name == "sqlite":
            self.scrubbed = sqlite.empty_log(self.engine, patience_s=patience_s)

    def close(self) -> None:
        for engine in (self.engine, self.snapshots):
            engine.dispose()


def describe_outage(error: Exception) -> str:
    """One of the `OUTAGES` as a sentence. The driver's own words may quote a rider's data."""
    if isinstance(error, exc.TimeoutError):
        return "The database is busy with other changes."
    original = getattr(error, "orig", None)
    code = getattr(original, "sqlite_errorname", None) or getattr(original, "sqlstate", None) or ""
    causes = (cause for codes, cause in _CAUSES.items() if code.startswith(codes))
    return f"The database {next(causes, 'is unreachable')}."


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
