"""Looks at a round's status for all the streams that follow it, so that many cost no more than one."""

import math
import time
from collections.abc import Awaitable, Callable

from anyio import Lock
from sqlalchemy.orm import Session

from app.store.status import Status, read_status
from solver.errors import NotFoundError

Glance = Callable[[Callable[[Session], Status | None]], Awaitable[Status | None]]


class Watch:
    def __init__(self, round_id: str, glance: Glance) -> None:
        self._round_id, self._glance = round_id, glance
        self._lock, self._looked_at = Lock(), -math.inf
        self._status: Status | None = None

    async def status(self, *, since: float) -> Status | None:
        """As it was at some time after `since`, on the monotonic clock. None once the round is erased."""
        async with self._lock:
            if self._looked_at < since:
                started = time.monotonic()
                self._status = await self._glance(self._read)
                self._looked_at = started
            return self._status

    def _read(self, session: Session) -> Status | None:
        try:
            return read_status(session, round_id=self._round_id)
        except NotFoundError:
            return None
