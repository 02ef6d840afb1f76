"""Who may call a route. Each names one of these in its `dependencies`."""

from collections.abc import Mapping, Sequence
from urllib.parse import urlsplit

from fastapi import HTTPException, Request, Security
from fastapi.security import HTTPBearer

from app.platform.callers import ANONYMOUS, BOOKERS, DISPATCHERS, STAFF, Caller
from app.platform.http.service import Service

SESSION_COOKIE = "microtransit_session"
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
    if "authorization" not in request.headers and SESSION_COOKIE in request.cookies:
        require_own_page(service, request)
        secret, refusal = request.cookies[SESSION_COOKIE], "Your session has ended. Sign in again."
    else:
        scheme, _, secret = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            raise unauthorized("Send a key in the header `Authorization: Bearer KEY`.")
        refusal = "The key is unknown, revoked or expired."
    caller = await service.identify(service.fast_reads, secret.strip())
    if caller is None:
        raise unauthorized(refusal)
    return caller


def require_own_page(service: Service, request: Request) -> None:
    """A browser sends our cookies for a page on another port or subdomain too, but says who asked."""
    site, origin = request.headers.get("sec-fetch-site"), request.headers.get("origin")
    # Over plain HTTP it sends no Sec-Fetch-Site. It still names the origin of every change.
    hosts = (request.headers.get("host"), urlsplit(service.settings.public_url or "").netloc or None)
    own_origin = origin is None or origin.partition("://")[2] in hosts
    if not (site in ("same-origin", "none") if site else own_origin):
        raise HTTPException(403, "A session works only on the service's own pages. Send a key.")


def require_role(caller: Caller, roles: Sequence[str]) -> None:
    if caller.role not in roles:
        raise HTTPException(403, f"This needs the role {' or '.join(roles)}; yours is {caller.role}.")


def require_own_run(caller: Caller, ids: Mapping[str, str]) -> None:
    own = {"round_id": caller.round_id, "vehicle": caller.vehicle}
    if caller.role == "driver" and any(ids.get(name, value) != value for name, value in own.items()):
        raise HTTPException(403, "This token is for another vehicle or round.")


def unauthorized(detail: str) -> HTTPException:
    return HTTPException(401, detail, {"WWW-Authenticate": "Bearer"})
