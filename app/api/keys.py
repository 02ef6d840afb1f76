"""Tells a key what it is."""

from app.api.http.access import ANY_ROLE
from app.api.http.dependencies import ThisCaller
from app.api.http.routing import v1_router
from app.roles import Caller

router = v1_router("keys")


@router.get("/me", dependencies=[ANY_ROLE])
async def read_caller(caller: ThisCaller) -> Caller:
    """The role of the key or token that you sent."""
    return caller
