"""A token bucket for each caller, in this replica's memory."""

import math
import threading
import time
from collections.abc import Callable

from fastapi import HTTPException

from app.platform.callers import Caller

_BUCKETS_BEFORE_TIDYING = 10_000


class RateLimit:
    """Allows a second's worth of calls at once. A rider's token has its own bucket, so that one phone
    cannot use up its app's."""

    def __init__(self, per_s: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._per_s, self._clock = per_s, clock
        self._full_at: dict[Caller, float] = {}
        self._lock = threading.Lock()

    def admit(self, caller: Caller) -> None:
        if not self._per_s:
            return
        cost_s = 1 / self._per_s
        with self._lock:
            now = self._clock()
            owed_s = max(self._full_at.get(caller, now) - now, 0)
            wait_s = owed_s + cost_s - max(1, cost_s)
            if wait_s > 1e-9:
                detail = f"This key may make {self._per_s:g} calls a second."
                raise HTTPException(429, detail, {"Retry-After": str(math.ceil(wait_s))})
            if len(self._full_at) >= _BUCKETS_BEFORE_TIDYING:
                self._full_at = {other: at for other, at in self._full_at.items() if at > now}
            self._full_at[caller] = now + owed_s + cost_s
