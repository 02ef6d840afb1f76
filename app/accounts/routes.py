"""Tells a key what it is."""

from datetime import datetime, timedelta
from typing import Annotated

from fastapi import Query

from app.accounts import keys
from app.platform.callers import Caller
from app.platform.columns import now
from app.platform.http.access import ANY_ROLE, RIDER_APP
from app.platform.http.dependencies import ThisCall, ThisCaller
from app.platform.http.routing import WITHOUT_TURN, v1_router
from app.rounds.pickup_routes import RiderId
from solver.documents.plan import Result

router = v1_router("keys")


@router.get("/me", dependencies=[ANY_ROLE, WITHOUT_TURN])
async def read_caller(caller: ThisCaller) -> Caller:
    """The role of the key, token or session that you sent."""
    return caller


class RiderToken(Result):
    token: str
    """Send it in place of a key."""
    expires_at: datetime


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
