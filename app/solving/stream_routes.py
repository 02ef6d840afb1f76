"""A round's status as server-sent events. Between two looks, a stream holds no connection and no thread."""

import time
from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Annotated

from anyio import sleep
from fastapi import HTTPException, Query, Request
from fastapi.responses import StreamingResponse
from fastapi.sse import KEEPALIVE_COMMENT, EventSourceResponse, format_sse_event

from app.platform.database import OUTAGES
from app.platform.http import access
from app.platform.http.access import VIEWER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.platform.http.service import Service
from app.rounds.solve_tables import ACTIVE_STATES
from app.rounds.status import Status, read_status
from app.solving.watch import Watch

router = v1_router("solving")
_LOOK_EVERY_S = 0.25
_PING_EVERY_S = 15
_EXAMPLE = 'event: status\ndata: {"state": "solving", "objective": 41.7, "bound": 39.2, …}\n\n'


@router.get(
    "/rounds/{round_id}/status/stream",
    dependencies=[VIEWER],
    # With its own class here, FastAPI would want a generator, which cannot answer 404 once it has begun.
    response_class=StreamingResponse,
    responses={200: {"content": {"text/event-stream": {"example": _EXAMPLE}}}},
)
def stream_status(
    round_id: str,
    call: ThisCall,
    request: Request,
    until_idle: Annotated[bool, Query(description="End once no solve is queued or running.")] = False,
) -> EventSourceResponse:
    """Sends a `status` event at once and at each change. An `erased` event is the last."""
    first = read_status(call.session, round_id=round_id)
    events = _events(call.service, request, first, until_idle=until_idle)
    return EventSourceResponse(events, headers={"X-Accel-Buffering": "no"})


async def _events(
    service: Service, request: Request, status: Status, *, until_idle: bool
) -> AsyncIterator[bytes]:
    """Ends too when the key is revoked, the database is lost or the server stops. Callers reconnect."""
    watch = request.app.state.watches.setdefault(status.id, Watch(status.id, service.fast_reads))
    with suppress(HTTPException, *OUTAGES):
        yield _event(status)
        sent_at = time.monotonic()
        while not (until_idle and status.state not in ACTIVE_STATES):
            slept_at = time.monotonic()
            await sleep(_LOOK_EVERY_S)
            if service.stopping:
                return
            latest = await watch.status(since=slept_at)
            if latest != status or time.monotonic() - sent_at >= _PING_EVERY_S:
                await access.identify(service, request)
                if latest is None:
                    yield format_sse_event(event="erased", data_str="{}")
                    return
                yield KEEPALIVE_COMMENT if latest == status else _event(latest)
                status, sent_at = latest, time.monotonic()


def _event(status: Status) -> bytes:
    return format_sse_event(event="status", data_str=status.model_dump_json())
