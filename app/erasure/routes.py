"""Erasing a rider or a round."""

from typing import Annotated

from fastapi import Query

from app.accounts import keys
from app.calendar.service import refuse_to_erase_round
from app.erasure import service as erasure
from app.erasure.service import RiderErasure
from app.log.changes import Author
from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.rounds.dependencies import LockedRound, rounds_of

router = v1_router("erasing")


@router.delete("/riders/{rider_id}", status_code=204, dependencies=[DISPATCHER])
def erase_rider(
    rider_id: str,
    call: ThisCall,
    cancel_trips: Annotated[
        bool,
        Query(description="If false, a rider who has trips to come is not erased, and the reply is 409."),
    ] = True,
) -> None:
    """Cancels the rider's coming trips, and erases their record, orders, places and tokens.

    Past trips stay for the report, without their id and addresses. 409 while the rider is on board.
    """
    erasure = RiderErasure(
        rider_id, call.service, call.shared.recorder, rounds_of(call), Author.of(call.caller)
    )
    erasure.carry_out(call, cancel_trips=cancel_trips)
    keys.log_change(call.session, erasure.author, "rider_erased")


@router.delete("/rounds/{round_id}", status_code=204, dependencies=[DISPATCHER])
def erase_round(row: LockedRound, call: ThisCall) -> None:
    """Erases the round with its requests, plans and events, and stops its solve.

    Riders who hold a promise in it get `pickup.cancelled`. 409 for an open day of the calendar.
    """
    refuse_to_erase_round(call.session, row)
    keys.log_change(call.session, Author.of(call.caller), "round_erased", start=row.start.isoformat())
    erasure.erase_round(call.session, row)
    rounds_of(call).days.forget(row.id)
