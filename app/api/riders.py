"""What a rider's app, or with a token the rider's own phone, may look up."""

from datetime import datetime, timedelta
from typing import Annotated

from fastapi import HTTPException, Path, Query

from app.api.http.access import RIDER, RIDER_APP
from app.api.http.dependencies import ThisCall
from app.api.http.pages import Page, PageSize, Skip
from app.api.http.routing import v1_router
from app.store import keys, pickups
from app.store.columns import now
from app.store.pickups import Pickup
from solver import limits
from solver.documents.plan import Result

router = v1_router("riders")
RiderId = Annotated[str, Path(max_length=limits.MAX_NAME_LENGTH)]


class RiderToken(Result):
    token: str
    """Send it in place of a key."""
    expires_at: datetime


@router.get("/riders/{rider_id}/pickups", dependencies=[RIDER])
async def list_pickups(
    rider_id: RiderId,
    call: ThisCall,
    cursor: Skip = "0",
    limit: PageSize = 50,
) -> Page[Pickup]:
    """The rider's pickups: the latest round first, and within a round in order of time."""
    if not call.caller.reaches(rider_id):
        raise HTTPException(403, "This token is for another rider.")
    found = await pickups.list_pickups(
        call.service.glances, rider_id=rider_id, skip=int(cursor), limit=limit + 1
    )
    return Page[Pickup].cut(found, cursor, limit)


@router.get("/rounds/{round_id}/requests/{request_id}/pickup", dependencies=[RIDER])
async def read_pickup(round_id: str, request_id: str, call: ThisCall) -> Pickup:
    """One request's vehicle and times."""
    return await pickups.glance_at_pickup(
        call.service.glances, round_id=round_id, request_id=request_id, caller=call.caller
    )


@router.post("/riders/{rider_id}/tokens", status_code=201, dependencies=[RIDER_APP])
def mint_token(
    rider_id: RiderId,
    call: ThisCall,
    lifetime_s: Annotated[int, Query(ge=1, le=24 * 3600, description="How long the token works.")] = 900,
) -> RiderToken:
    """A short-lived token, safe to hand to a phone, that reaches this rider's requests only."""
    call.keep_reply = False
    expires_at = now() + timedelta(seconds=lifetime_s)
    token = keys.mint_token(call.session, key_id=call.caller.key_id, rider_id=rider_id, expires_at=expires_at)
    return RiderToken(token=token, expires_at=expires_at)
