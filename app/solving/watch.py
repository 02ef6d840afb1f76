"""A status as server-sent events. Between two looks, a stream holds no connection and no thread."""

import math
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Hashable
from contextlib import suppress
from typing import Annotated, Generic, Protocol, TypeVar

from anyio import Lock, sleep
from fastapi import HTTPException, Query, Request
from fastapi.sse import KEEPALIVE_COMMENT, EventSourceResponse, format_sse_event

from app.platform.database import OUTAGES
from app.platform.http import access
from solver.errors import NotFoundError

UntilIdle = Annotated[bool, Query(description="End once no solve is queued or running.")]
_PING_EVERY_S = 15


class Watchable(Protocol):
    @property
    def is_idle(self) -> bool: ...
    def model_dump_json(self) -> str: ...


T = TypeVar("T", bound=Watchable)


class Watch(Generic[T]):
    """Looks at a status for all the streams that follow it, so that many cost no more than one."""

    def __init__(self, subject: Hashable, read: Callable[[], Awaitable[T]], *, every_s: float) -> None:
        self._subject, self._read, self._every_s = subject, read, every_s
        self._lock, self._looked_at = Lock(), -math.inf
        self._status: T | None = None

    def stream(self, request: Request, first: T, *, until_idle: bool) -> EventSourceResponse:
        shared = request.app.state.watches.setdefault(self._subject, self)
        events = shared._events(request, first, until_idle=until_idle)
        return EventSourceResponse(events, headers={"X-Accel-Buffering": "no"})

    async def _events(self, request: Request, status: T, *, until_idle: bool) -> AsyncIterator[bytes]:
        """Ends too when the key is revoked, the database is lost or the server stops. Callers reconnect."""
        service = request.app.state.service
        with suppress(HTTPException, *OUTAGES):
            yield _event(status)
            sent_at = time.monotonic()
            while not (until_idle and status.is_idle):
                slept_at = time.monotonic()
                await sleep(self._every_s)
                if service.stopping:
                    return
                latest = await self._latest(since=slept_at)
                if latest != status or time.monotonic() - sent_at >= _PING_EVERY_S:
                    await access.identify(service, request)
                    if latest is None:
                        yield format_sse_event(event="erased", data_str="{}")
                        return
                    yield KEEPALIVE_COMMENT if latest == status else _event(latest)
                    status, sent_at = latest, time.monotonic()

    async def _latest(self, *, since: float) -> T | None:
        """As it was at some time after `since`, on the monotonic clock. None once it is erased."""
        async with self._lock:
            if self._looked_at < since:
                started = time.monotonic()
                try:
                    self._status = await self._read()
                except NotFoundError:
                    self._status = None
                self._looked_at = started
            return self._status


def _event(status: Watchable) -> bytes:
    return format_sse_event(event="status", data_str=status.model_dump_json())
