"""Who may call a route. Each names one of these in its `dependencies`."""

from collections.abc import Mapping, Sequence

from fastapi import HTTPException, Request, Security
from fastapi.security import HTTPBearer

from app.platform.callers import ANONYMOUS, BOOKERS, DISPATCHERS, STAFF, Caller
from app.platform.http.service import Service

_bearer = HTTPBearer(
    scheme_name="key",
    description="A key from `microtransit keys create`, or a rider's or a driver's token.",
    auto_error=False,
)

ADMIN = Security(_bearer, scopes=["admin"])
"""Only for managing users and keys."""
DISPATCHER = Security(_bearer, scopes=DISPATCHERS)
"""For running the day, setting up the agency, and erasing."""
BOOKER = Security(_bearer, scopes=BOOKERS)
"""For taking calls: riders' records, and booking, changing and cancelling their trips."""
VIEWER = Security(_bearer, scopes=STAFF)
"""A viewer is shown no rider's details, so the route must ask `caller.knows_riders`."""
RIDER_APP = Security(_bearer, scopes=[*BOOKERS, "rider_app"])
RIDER = Security(_bearer, scopes=[*BOOKERS, "rider_app", "rider"])
"""Admits a rider's token too, so the route must ask `caller.reaches(rider_id)`."""
VIEWER_OR_RIDER = Security(_bearer, scopes=[*STAFF, "rider_app", "rider"])
OWN_TOKEN = Security(_bearer, scopes=["rider"])
"""For what is about the rider whose token is sent."""
DRIVER = Security(_bearer, scopes=[*DISPATCHERS, "driver"])
"""A driver's token is held to the path's round and vehicle. A route about a request must check the rest."""
VIEWER_OR_DRIVER = Security(_bearer, scopes=[*STAFF, "driver"])
ANY_ROLE = Security(_bearer, scopes=[*STAFF, "rider_app", "rider", "driver"])
ANYONE = Security(_bearer, scopes=[ANONYMOUS.role])
"""For signing in. Whatever key is sent is ignored, and no reply is kept for a repeated call."""


async def identify(service: Service, request: Request) -> Caller:
    scheme, _, secret = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        raise _unauthorized("Send a key in the header `Authorization: Bearer KEY`.")
    caller = await service.identify(service.fast_reads, secret.strip())
    if caller is None:
        raise _unauthorized("The key is unknown, revoked or expired.")
    return caller


def require_role(caller: Caller, roles: Sequence[str]) -> None:
    if caller.role not in roles:
        raise HTTPException(403, f"This needs the role {' or '.join(roles)}; yours is {caller.role}.")


def require_own_run(caller: Caller, ids: Mapping[str, str]) -> None:
    own = {"round_id": caller.round_id, "vehicle": caller.vehicle}
    if caller.role == "driver" and any(ids.get(name, value) != value for name, value in own.items()):
        raise HTTPException(403, "This token is for another vehicle or round.")


def _unauthorized(detail: str) -> HTTPException:
    return HTTPException(401, detail, {"WWW-Authenticate": "Bearer"})
