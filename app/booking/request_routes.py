"""Adding, reading, changing and cancelling bookings."""

from typing import Annotated, Any

from fastapi import Body
from pydantic import ConfigDict

from app.booking import requests as bookings
from app.log.clashes import ThisSeen
from app.platform.http.access import BOOKER, VIEWER
from app.platform.http.dependencies import Transaction
from app.platform.http.examples import day as examples
from app.platform.http.patches import changes_to
from app.platform.http.routing import v1_router
from app.rounds.dependencies import DRY_RUN, FoundRound, MergingRound, Now
from app.rounds.merging import check_booking
from app.rounds.replies import Changed
from app.trips.store import find_in_round
from app.zones.gate import ThisGate
from solver.documents.request import Request

router = v1_router("bookings")
RequestPatch = Annotated[dict[str, Any], changes_to(Request, "RequestPatch", merged=("pickup", "dropoff"))]


class Edited(Changed):
    model_config = ConfigDict(
        json_schema_extra={"examples": [examples.CHANGED | {"request": examples.REQUEST}]}
    )

    request: Request


@router.get("/rounds/{round_id}/requests/{request_id}", dependencies=[VIEWER])
def read_request(row: FoundRound, request_id: str, session: Transaction) -> Request:
    """One booking, with its promise."""
    return Request.model_validate(find_in_round(session, round_id=row.id, request_id=request_id).document)


@router.patch("/rounds/{round_id}/requests/{request_id}", dependencies=[BOOKER, DRY_RUN])
def edit_request(
    context: MergingRound,
    seen: ThisSeen,
    gate: ThisGate,
    request_id: str,
    changes: Annotated[RequestPatch, Body(examples=[examples.PATCH])],
    now: Now = None,
) -> Edited:
    """Changes the fields given, those of `pickup` and `dropoff` one by one. A null restores the default."""
    check_booking(seen, context, request_id, changes)
    request = bookings.edit_request(context, request_id, changes, gate, now=now)
    return Edited.after(context, request=request)


@router.delete("/rounds/{round_id}/requests/{request_id}", dependencies=[BOOKER])
def cancel_request(context: MergingRound, seen: ThisSeen, request_id: str, now: Now = None) -> Changed:
    """Cancels the trip, which leaves the round at once. 409 once the rider is reported picked up."""
    check_booking(seen, context, request_id, None)
    bookings.cancel_request(context, request_id, now=now)
    return Changed.after(context)
