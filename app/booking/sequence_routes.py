"""Rounds in sequence: a new one like an earlier one, and a booking that moves between two."""

from typing import Annotated, Any

from fastapi import Body, Response

from app.booking import requests as bookings
from app.booking.request_routes import RequestPatch
from app.log.clashes import Precondition
from app.platform.http.access import BOOKER, DISPATCHER
from app.platform.http.dependencies import DEFAULT_TIME_LIMIT_S, IfMatch, ThisCall, TimeLimit
from app.platform.http.etags import Marks
from app.platform.http.examples import day as examples
from app.platform.http.patches import part_of
from app.platform.http.routing import v1_router
from app.rounds import rounds
from app.rounds.dependencies import LockedRound, Now, Timed, open_round
from app.rounds.replies import Changed
from app.rounds.routes import create_round
from app.rounds.status import Status
from app.zones.gate import ThisGate
from solver.dispatch.sequence import next_round
from solver.documents.fields import Name
from solver.documents.plan import Result
from solver.documents.request import Request
from solver.documents.round import Round

router = v1_router("rounds in sequence")
NextRound = Annotated[
    dict[str, Any],
    part_of(Round, "NextRound", "A round that may leave out its fleet and rules.", required=("start", "end")),
]


class MoveOrder(Timed):
    to_round: Name
    changes: RequestPatch = {}  # noqa: RUF012
    """What else changes, as in a PATCH: new times, say, or another `id`."""


class Moved(Result):
    request: Request
    source: Changed
    target: Changed


@router.post("/rounds/{round_id}/next", status_code=201, dependencies=[DISPATCHER])
def create_next_round(
    row: LockedRound,
    document: Annotated[NextRound, Body(examples=[examples.NEXT_ROUND])],
    call: ThisCall,
    response: Response,
    solve: bool = True,
    time_limit_s: TimeLimit = DEFAULT_TIME_LIMIT_S,
) -> Status:
    """Like `POST /v1/rounds`, but this round's `vehicles`, `policy`, `risk`, `travel` and `timezone` stand in
    for those that the document leaves out. Shifts keep their distance from the round's start.
    """
    following = next_round(rounds.load_settings(row), document)
    return create_round(following, call, response, solve, time_limit_s)


@router.post("/rounds/{round_id}/requests/{request_id}/move", dependencies=[BOOKER])
def move_request(
    round_id: str,
    request_id: str,
    order: Annotated[MoveOrder, Body(examples=[examples.MOVE])],
    call: ThisCall,
    gate: ThisGate,
    if_match: IfMatch = None,
    now: Now = None,
) -> Moved:
    """Cancels the booking here and adds it to another round, without its promise, in one step."""
    # Always in one order, or two moves in opposite directions would wait for each other.
    rows = {
        name: rounds.lock_round(call.session, round_id=name) for name in sorted({round_id, order.to_round})
    }
    call.round, call.other_round_id = rows[round_id], order.to_round
    Precondition(call, Marks.of(if_match)).require_version(round_id, call.round.version)
    source, target = open_round(call, rows[round_id]), open_round(call, rows[order.to_round])
    request = bookings.move_request(source, target, request_id, order.changes, gate, now=order.now or now)
    return Moved(request=request, source=Changed.after(source), target=Changed.after(target))
