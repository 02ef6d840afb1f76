"""Reads of one statement: key checks, polls and lookups.

They need no snapshot, and have connections of their own, so slow calls cannot delay them. They run on the
event loop, since handing one to a thread costs more than the read.
"""

import asyncio
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, Protocol, cast

import psycopg
from psycopg.rows import dict_row
from sqlalchemy import URL, Select, exc
from sqlalchemy.ext.asyncio import create_async_engine

from app.platform import postgres, sqlite
from app.platform.database import FAST_READS_AT_ONCE, Database

Query = Select[*tuple[Any, ...]]
Record = Mapping[Any, Any]


class FastReads(Protocol):
    async def read(self, query: Query, **parameters: object) -> Sequence[Record]:
        """The query must be a constant that finds its rows through an index, and selects little."""

    async def close(self) -> None: ...


def open_fast_reads(database: Database) -> FastReads:
    url = database.engine.url
    return _OnSqlite(url) if url.get_backend_name() == "sqlite" else _OnPostgres(url)


class _OnSqlite:
    def __init__(self, url: URL) -> None:
        self.engine = sqlite.reading_engine(url, pool_size=1, snapshots=False)

    async def read(self, query: Query, **parameters: object) -> Sequence[Record]:
        # It waits for no network and no writer, so it may block.
        with self.engine.connect() as connection:
            return connection.execute(query, parameters).mappings().all()

    async def close(self) -> None:
        self.engine.dispose()


class _Cut(exc.OperationalError):
    """The connection was lost."""


class _OnPostgres:
    """SQLAlchemy pools the connections. Executing through it too would cost as much as a thread."""

    def __init__(self, url: URL) -> None:
        # Where the pool sets the limit, each use costs a task and a timer, and latecomers may overtake.
        self._turns = asyncio.Semaphore(FAST_READS_AT_ONCE)
        options = postgres.engine_options(url, pool_size=FAST_READS_AT_ONCE) | {"max_overflow": -1}
        self.engine = create_async_engine(
            url, isolation_level="AUTOCOMMIT", pool_reset_on_return=None, **options
        )
        postgres.configure(self.engine.sync_engine)
        self._compiled = cache(lambda query: query.compile(self.engine))

    async def read(self, query: Query, **parameters: object) -> Sequence[Record]:
        compiled = self._compiled(query)
        statement = compiled.string, compiled.construct_params(parameters)
        async with self._turns:
            # Any pooled connection may have been cut, but a ping before each use would double the cost.
            for _ in range(FAST_READS_AT_ONCE):
                with suppress(_Cut):
                    return await self._fetch(*statement)
            return await self._fetch(*statement)

    async def close(self) -> None:
        await self.engine.dispose()

    async def _fetch(self, sql: str, values: Record) -> Sequence[Record]:
        connection = await self.engine.connect()
        assert connection.sync_connection
        driver = cast(psycopg.AsyncConnection, connection.sync_connection.connection.driver_connection)
        try:
            return await (await driver.cursor(row_factory=dict_row).execute(sql, values)).fetchall()
        except BaseException as error:
            kind = _Cut if driver.closed else exc.OperationalError
            await connection.invalidate()
            if isinstance(error, psycopg.OperationalError):
                raise kind(sql, None, error) from error
            raise
        finally:
            await connection.close()
