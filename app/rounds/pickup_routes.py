"""What a rider's app, or with a token the rider's own phone, may look up."""

from typing import Annotated

from fastapi import Path

from app.platform.http.access import RIDER
from app.platform.http.dependencies import ThisCall
from app.platform.http.pages import Page, PageSize, Skip
from app.platform.http.routing import WITHOUT_TURN, v1_router
from app.rounds import pickups
from app.rounds.pickups import Pickup
from app.trips.reach import rider_meant
from solver import limits

router = v1_router("riders")
RiderId = Annotated[str, Path(max_length=limits.MAX_NAME_LENGTH)]


@router.get("/riders/{rider_id}/pickups", dependencies=[RIDER, WITHOUT_TURN])
async def list_pickups(
    rider_id: RiderId,
    call: ThisCall,
    cursor: Skip = "0",
    limit: PageSize = 50,
) -> Page[Pickup]:
    """The rider's pickups: the latest round first, and within a round in order of time."""
    rider_meant(call.caller, rider_id)
    found = await pickups.list_pickups(
        call.service.fast_reads, rider_id=rider_id, skip=int(cursor), limit=limit + 1
    )
    return Page[Pickup].cut(found, cursor, limit)


@router.get("/rounds/{round_id}/requests/{request_id}/pickup", dependencies=[RIDER, WITHOUT_TURN])
async def read_pickup(round_id: str, request_id: str, call: ThisCall) -> Pickup:
    """One request's vehicle and times."""
    return await pickups.fast_pickup(
        call.service.fast_reads, round_id=round_id, request_id=request_id, caller=call.caller
    )
