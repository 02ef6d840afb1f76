"""What PostgreSQL needs beyond SQLAlchemy's defaults: timeouts, and COPY."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

import psycopg
from psycopg import sql
from psycopg.types.json import Json
from sqlalchemy import URL, Connection, Engine, event, exc
from sqlalchemy.engine.interfaces import DBAPIConnection

# Without these, a cut cable would hang a caller, and hold a round's lock, for many minutes.
_CLIENT_TIMEOUTS = {
    "connect_timeout": 5,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 2,
    "tcp_user_timeout": 20_000,
}
# The same from the server's side, which would keep the locks of a machine that lost power for hours.
_SERVER_TIMEOUTS = (
    "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; "
    "SET tcp_keepalives_count = 2; SET tcp_user_timeout = 20000"
)


def engine_options(url: URL, *, pool_size: int) -> dict[str, Any]:
    timeouts = {name: value for name, value in _CLIENT_TIMEOUTS.items() if name not in url.query}
    return {"pool_size": pool_size, "max_overflow": 0, "hide_parameters": True, "connect_args": timeouts}


def set_server_timeouts(engine: Engine) -> None:
    @event.listens_for(engine, "connect")
    def configure(connection: DBAPIConnection, _: object) -> None:
        connection.cursor().execute(_SERVER_TIMEOUTS)
        connection.commit()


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
                copy.write_row([Json(value) if isinstance(value, dict) else value for value in values])
    except psycopg.Error as error:
        if driver.closed:
            connection.invalidate()
        raise exc.DBAPIError.instance(None, None, error, psycopg.Error) from error
