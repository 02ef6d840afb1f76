"""A round's status as server-sent events."""

from functools import partial

from fastapi import Request
from fastapi.responses import StreamingResponse
from fastapi.sse import EventSourceResponse

from app.platform.http.access import VIEWER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.rounds.status import fast_status, read_status
from app.solving.watch import UntilIdle, Watch

router = v1_router("solving")
_EXAMPLE = 'event: status\ndata: {"state": "solving", "objective": 41.7, "bound": 39.2, …}\n\n'


@router.get(
    "/rounds/{round_id}/status/stream",
    dependencies=[VIEWER],
    # With its own class here, FastAPI would want a generator, which cannot answer 404 once it has begun.
    response_class=StreamingResponse,
    responses={200: {"content": {"text/event-stream": {"example": _EXAMPLE}}}},
)
def stream_status(
    round_id: str, call: ThisCall, request: Request, until_idle: UntilIdle = False
) -> EventSourceResponse:
    """Sends a `status` event at once and at each change. An `erased` event is the last."""
    watch = Watch(round_id, partial(fast_status, call.service.fast_reads, round_id=round_id), every_s=0.25)
    return watch.stream(request, read_status(call.session, round_id=round_id), until_idle=until_idle)
