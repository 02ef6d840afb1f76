"""Looks at a round's status for all the streams that follow it, so that many cost no more than one."""

import math
import time
from collections.abc import Callable
from typing import TypeVar
from weakref import WeakValueDictionary

from anyio import Lock, Semaphore
from sqlalchemy.orm import Session
from starlette.concurrency import run_in_threadpool

from app.store.database import Database
from app.store.status import Status, read_status
from solver.errors import NotFoundError

T = TypeVar("T")


class Lookout:
    def __init__(self, database: Database, readers: Semaphore) -> None:
        self._database, self._readers = database, readers
        self._watches: WeakValueDictionary[str, Watch] = WeakValueDictionary()
        self.stopping: Callable[[], bool] = lambda: False
        """The server sets this, since it would otherwise wait for streams that never end."""

    def watch(self, round_id: str) -> "Watch":
        return self._watches.setdefault(round_id, Watch(self, round_id))

    async def look(self, read: Callable[[Session], T]) -> T:
        def in_session() -> T:
            with self._database.read() as session:
                return read(session)

        async with self._readers:
            return await run_in_threadpool(in_session)


class Watch:
    def __init__(self, lookout: Lookout, round_id: str) -> None:
        self._lookout, self._round_id = lookout, round_id
        self._lock, self._looked_at = Lock(), -math.inf
        self._status: Status | None = None

    async def status(self, *, since: float) -> Status | None:
        """As it was at some time after `since`, on the monotonic clock. None once the round is erased."""
        async with self._lock:
            if self._looked_at < since:
                started = time.monotonic()
                self._status = await self._lookout.look(self._read)
                self._looked_at = started
            return self._status

    def _read(self, session: Session) -> Status | None:
        try:
            return read_status(session, round_id=self._round_id)
        except NotFoundError:
            return None
