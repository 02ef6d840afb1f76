"""Looks at a round's status for all the streams that follow it, so that many cost no more than one."""

import math
import time

from anyio import Lock

from app.platform.fast_reads import FastReads
from app.rounds.status import Status, fast_status
from solver.errors import NotFoundError


class Watch:
    def __init__(self, round_id: str, fast_reads: FastReads) -> None:
        self._round_id, self._glances = round_id, fast_reads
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
            return await fast_status(self._glances, round_id=self._round_id)
        except NotFoundError:
            return None
