"""Looks at a round's status for all the streams that follow it, so that many cost no more than one."""

import math
import time

from anyio import Lock

from app.store.glances import Glances
from app.store.status import Status, glance_at_status
from solver.errors import NotFoundError


class Watch:
    def __init__(self, round_id: str, glances: Glances) -> None:
        self._round_id, self._glances = round_id, glances
        self._lock, self._looked_at = Lock(), -math.inf
        self._status: Status | None = None

    async def status(self, *, since: float) -> Status | None:
        """As it was at some time after `since`, on the monotonic clock. None once the round is erased."""
        async with self._lock:
            if self._looked_at < since:
                started = time.monotonic()
                self._status = await self._read()
                self._looked_at = started
            return self._status

    async def _read(self) -> Status | None:
        try:
            return await glance_at_status(self._glances, round_id=self._round_id)
        except NotFoundError:
            return None
