"""Solving a round: start, watch and cancel."""

from fastapi import Response

from app.platform.http.access import DISPATCHER, VIEWER
from app.platform.http.dependencies import DEFAULT_TIME_LIMIT_S, ThisCall, TimeLimit
from app.platform.http.pages import Page
from app.platform.http.routing import WITHOUT_TURN, v1_router
from app.rounds import status
from app.rounds.dependencies import Now, ThisRound
from app.rounds.status import ProgressPoint, Status
from app.solving import endings
from app.solving.service import order_solve

router = v1_router("solving")


@router.get("/rounds/{round_id}/status", dependencies=[VIEWER, WITHOUT_TURN])
async def read_status(round_id: str, call: ThisCall) -> Status:
    """Poll this. With `If-None-Match`, the answer is 304 until something changes."""
    found = await status.fast_status(call.service.fast_reads, round_id=round_id)
    call.version = found.version
    return found


@router.get("/rounds/{round_id}/progress", dependencies=[VIEWER])
def read_progress(round_id: str, call: ThisCall) -> Page[ProgressPoint]:
    """The latest solve's best plan and bound over time."""
    found = status.read_status(call.session, round_id=round_id)
    call.version = found.version
    return Page(items=status.read_progress(call.session, status=found), next=None)


@router.post("/rounds/{round_id}/solve", status_code=202, dependencies=[DISPATCHER])
def solve_round(
    context: ThisRound,
    response: Response,
    time_limit_s: TimeLimit = DEFAULT_TIME_LIMIT_S,
    now: Now = None,
) -> Status:
    """Solves what is left of the round at `now`, from its current plan. Riders see that plan meanwhile."""
    order_solve(context, time_limit_s=time_limit_s, now=now)
    response.headers["Location"] = f"/v1/rounds/{context.row.id}/status"
    return status.read_status(context.session, round_id=context.row.id)


@router.post("/rounds/{round_id}/cancel", status_code=202, dependencies=[DISPATCHER])
def cancel_solve(context: ThisRound) -> Status:
    """Stops the solve within two seconds and keeps its best plan so far. Without a solve, does nothing."""
    endings.cancel_solve(context)
    return status.read_status(context.session, round_id=context.row.id)
