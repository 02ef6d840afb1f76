"""Reads of one statement: key checks, polls and lookups.

They need no snapshot, and have connections of their own, so slow calls cannot delay them.
"""

import asyncio
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from sqlalchemy import Select, exc

from app.store.database import GLANCES_AT_ONCE, Database

Query = Select[*tuple[Any, ...]]
Record = Mapping[Any, Any]


class Glances:
    def __init__(self, database: Database) -> None:
        self._engine = database.glances
        self._threads = ThreadPoolExecutor(GLANCES_AT_ONCE, thread_name_prefix="glance")

    async def read(self, query: Query, **parameters: object) -> Sequence[Record]:
        """The query must find its rows through an index."""
        if self._engine.name == "sqlite":
            # It waits for no network and no writer, and takes less time than handing it to a thread.
            return self._fetch(query, parameters)
        return await asyncio.get_running_loop().run_in_executor(self._threads, self._fetch, query, parameters)

    def _fetch(self, query: Query, parameters: dict[str, object], *, retry: bool = True) -> Sequence[Record]:
        try:
            with self._engine.connect() as connection:
                return connection.execute(query, parameters).mappings().all()
        except exc.DBAPIError as error:
            # A ping before each use of a pooled connection would double the cost.
            if retry and error.connection_invalidated:
                return self._fetch(query, parameters, retry=False)
            raise
