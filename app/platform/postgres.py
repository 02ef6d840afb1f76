"""What PostgreSQL needs beyond SQLAlchemy's defaults: timeouts, poolers, outages and COPY."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

import psycopg
from psycopg import sql
from psycopg.types.json import Json
from sqlalchemy import URL, Connection, Engine, event, exc
from sqlalchemy.engine.interfaces import DBAPIConnection, ExceptionContext
from sqlalchemy.pool import ConnectionPoolEntry

LOCK_TIMEOUT, READ_ONLY = "55P03", "25006"
_LONGEST_PAUSE_S, _LONGEST_STATEMENT_S, _LONGEST_READ_PAUSE_S = 30, 60, 600
# Without these, a cut cable would hang a caller, and hold a round's lock, for many minutes.
_CLIENT_TIMEOUTS = {
    "connect_timeout": 5,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 2,
    "tcp_user_timeout": 20_000,
}
# The same from the server's side, which would keep the connections of a machine that lost power for hours.
_SERVER_TIMEOUTS = (
    "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; "
    "SET tcp_keepalives_count = 2; SET tcp_user_timeout = 20000"
)


def engine_options(url: URL, *, pool_size: int) -> dict[str, Any]:
    timeouts = {name: value for name, value in _CLIENT_TIMEOUTS.items() if name not in url.query}
    return {"pool_size": pool_size, "max_overflow": 0, "hide_parameters": True, "connect_args": timeouts}


def configure(engine: Engine) -> None:
    event.listen(engine, "connect", _set_up_session)
    event.listen(engine, "handle_error", _as_outage)


def start_of_read(lock_wait_s: float) -> str:
    """A reader holds up only migrations and vacuums, and may take long over a large round."""
    return _limits(lock_timeout=lock_wait_s, idle_in_transaction_session_timeout=_LONGEST_READ_PAUSE_S)


def start_of_write(lock_wait_s: float) -> str:
    """It ends with a change of nothing, so that a read-only server is found out here and nowhere later."""
    limits = _limits(
        lock_timeout=lock_wait_s,
        idle_in_transaction_session_timeout=_LONGEST_PAUSE_S,
        statement_timeout=_LONGEST_STATEMENT_S,  # A process that froze within a COPY does not count as idle.
    )
    return f"{limits}; DELETE FROM alembic_version WHERE false"


def longer_pause(seconds: float) -> str:
    return _limits(idle_in_transaction_session_timeout=_LONGEST_PAUSE_S + seconds)


def _limits(**seconds: float) -> str:
    """For one transaction, since a pooler may give the next another session."""
    return "; ".join(f"SET LOCAL {name} = {1000 * value:.0f}" for name, value in seconds.items())


def _set_up_session(connection: DBAPIConnection, entry: ConnectionPoolEntry) -> None:
    """Behind a pooler, which makes up the process id that it announces, nothing may stay in the session."""
    driver, cursor = cast(psycopg.Connection, entry.driver_connection), connection.cursor()
    cursor.execute("SELECT pg_backend_pid()")
    if cursor.fetchall()[0][0] == driver.info.backend_pid:
        cursor.execute(_SERVER_TIMEOUTS)
    else:
        driver.prepare_threshold = None
    connection.commit()


def _as_outage(context: ExceptionContext) -> Exception | None:
    """Psycopg calls it an internal error when the server is read-only, or has ended an idle transaction."""
    error = context.original_exception
    if isinstance(error, psycopg.errors.ReadOnlySqlTransaction):
        # A session may stay read-only for life, or be with a server that is no longer the primary.
        context.is_disconnect = True
    if context.is_disconnect and isinstance(error, psycopg.InternalError) and not context.is_pre_ping:
        return exc.OperationalError(None, None, error)
    return None


def copy_rows(connection: Connection, table: str, rows: Sequence[Mapping[str, object]]) -> None:
    names = list(rows[0])
    statement = sql.SQL("COPY {} ({}) FROM STDIN").format(
        sql.Identifier(table), sql.SQL(", ").join(map(sql.Identifier, names))
    )
    driver = cast(psycopg.Connection, connection.connection.driver_connection)
    try:
        with driver.cursor() as cursor, cursor.copy(statement) as copy:
            for row in rows:
                values = (row[name] for name in names)
                copy.write_row([Json(value) if isinstance(value, dict | list) else value for value in values])
    except psycopg.Error as error:
        if driver.closed:
            connection.invalidate()
            raise exc.OperationalError(None, None, error) from error
        raise exc.DBAPIError.instance(None, None, error, psycopg.Error) from error
