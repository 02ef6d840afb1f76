"""Reads of one statement: key checks, polls and lookups.

They need no snapshot, and have connections of their own, so slow calls cannot delay them.
"""

import asyncio
import sys
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Protocol

import psycopg
from psycopg.rows import DictRow, dict_row
from sqlalchemy import Compiled, Select, exc

from app.store.database import SERVER_TIMEOUTS, Database, client_timeouts

Query = Select[*tuple[Any, ...]]
Record = Mapping[Any, Any]
_AT_ONCE = 5


class Glances(Protocol):
    async def read(self, query: Query, **parameters: object) -> Sequence[Record]:
        """The query must be a constant, and its columns text, numbers or times."""

    async def close(self) -> None: ...


def open_glances(database: Database) -> Glances:
    # On Windows, psycopg cannot use the server's event loop.
    on_the_loop = database.engine.name == "postgresql" and sys.platform != "win32"
    return _OnTheLoop(database) if on_the_loop else _InThreads(database)


class _OnTheLoop:
    """Straight through psycopg, at a third of the processor time that a thread and a session take."""

    def __init__(self, database: Database) -> None:
        self._dialect, url = database.engine.dialect, database.engine.url
        self._address: dict[str, Any] = {**self._dialect.create_connect_args(url)[1], **client_timeouts(url)}
        self._compiled: dict[Query, Compiled] = {}
        self._turns = asyncio.Semaphore(_AT_ONCE)
        self._idle: list[psycopg.AsyncConnection[DictRow]] = []

    async def read(self, query: Query, **parameters: object) -> Sequence[Record]:
        if query not in self._compiled:
            self._compiled[query] = query.compile(dialect=self._dialect)
        sql, values = self._compiled[query].string, self._compiled[query].construct_params(parameters)
        async with self._turns:
            if self._idle:
                with suppress(psycopg.OperationalError):
                    return await self._fetch(self._idle.pop(), sql, values)
                await self.close()  # What cut that connection has most likely cut the others.
            try:
                return await self._fetch(await self._connect(), sql, values)
            except psycopg.OperationalError as error:
                raise exc.OperationalError(None, None, error) from error

    async def close(self) -> None:
        while self._idle:
            await self._idle.pop().close()

    async def _connect(self) -> psycopg.AsyncConnection[DictRow]:
        connection = await psycopg.AsyncConnection.connect(
            autocommit=True, row_factory=dict_row, **self._address
        )
        await connection.execute(SERVER_TIMEOUTS)
        return connection

    async def _fetch(
        self, connection: psycopg.AsyncConnection[DictRow], sql: str, values: Record | None
    ) -> Sequence[Record]:
        try:
            records = await (await connection.execute(sql, values)).fetchall()
        except BaseException:
            await connection.close()
            raise
        self._idle.append(connection)
        return records


class _InThreads:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._threads = ThreadPoolExecutor(_AT_ONCE, thread_name_prefix="glance")

    async def read(self, query: Query, **parameters: object) -> Sequence[Record]:
        def fetch() -> Sequence[Record]:
            with self._database.snapshots.connect() as connection:
                return connection.execute(query, parameters).mappings().all()

        return await asyncio.get_running_loop().run_in_executor(self._threads, fetch)

    async def close(self) -> None:
        self._threads.shutdown(wait=False)
