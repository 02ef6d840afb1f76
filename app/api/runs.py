"""Solving a round: start, watch and cancel."""

from fastapi import Response

from app.api.day.editing import Now, ThisEdit
from app.api.http.access import DISPATCHER, VIEWER
from app.api.http.dependencies import DEFAULT_TIME_LIMIT_S, LockedRound, ThisCall, TimeLimit, Transaction
from app.api.http.pages import Page
from app.api.http.routing import v1_router
from app.services.solving import order_solve
from app.store import runs, status
from app.store.status import ProgressPoint, Status

router = v1_router("solving")


@router.get("/rounds/{round_id}/status", dependencies=[VIEWER])
async def read_status(round_id: str, call: ThisCall) -> Status:
    """Poll this. With `If-None-Match`, the answer is 304 until something changes."""
    found = await status.glance_at_status(call.service.glances, round_id=round_id)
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
    edit: ThisEdit,
    response: Response,
    time_limit_s: TimeLimit = DEFAULT_TIME_LIMIT_S,
    now: Now = None,
) -> Status:
    """Solves what is left of the round at `now`, from its current plan. Riders see that plan meanwhile."""
    order_solve(edit, time_limit_s=time_limit_s, now=now)
    response.headers["Location"] = f"/v1/rounds/{edit.row.id}/status"
    return status.read_status(edit.session, round_id=edit.row.id)


@router.post("/rounds/{round_id}/cancel", status_code=202, dependencies=[DISPATCHER])
def cancel_solve(row: LockedRound, session: Transaction) -> Status:
    """Stops the solve within two seconds and keeps its best plan so far. Without a solve, does nothing."""
    runs.cancel_run(session, row=row)
    return status.read_status(session, round_id=row.id)
