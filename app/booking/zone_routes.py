"""The zones, hours and notice as GeoJSON or GTFS-Flex, and what the agency opens to the public."""

from functools import partial
from typing import Annotated

from fastapi import Body, Header, HTTPException, Request, Response
from pydantic import ConfigDict
from sqlalchemy.orm import Session

from app.booking.zone_effects import OrderOutside, TripOutside, doubts, orders_outside, trips_outside
from app.calendar.store import read_agency
from app.log.clashes import ThisSeen
from app.platform.http.access import ANYONE, DISPATCHER, VIEWER, VIEWER_OR_RIDER
from app.platform.http.bodies import FORM
from app.platform.http.dependencies import SentFile, ThisCall
from app.platform.http.routing import v1_router
from app.rounds.dependencies import DRY_RUN
from app.zones.area import AREA, EXAMPLE, Publisher, ServiceArea
from app.zones.geojson import read_geojson
from app.zones.gtfs.reading import LeftOut, read_feed
from app.zones.gtfs.writing import write_feed
from app.zones.rules import RULES, PublicRules
from solver.formats.jsontext import parse_json

router = v1_router("zones")
ZIP = "application/zip"
_BINARY = {"type": "string", "format": "binary"}
_FEED = {"content": {ZIP: {"schema": _BINARY}}, "description": "A GTFS-Flex feed."}
_JSON = {"schema": {"$ref": "#/components/schemas/ServiceArea"}, "example": EXAMPLE}
_TAKES = {
    "application/json": _JSON,
    "application/geo+json": _JSON,
    ZIP: {"schema": _BINARY},
    FORM: {"schema": {"type": "object", "properties": {"file": _BINARY}}},
}
_REMARKS = ("left_out", "notices", "outside", "orders_outside")


class SavedArea(ServiceArea):
    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE | {name: [] for name in _REMARKS}]})

    left_out: list[LeftOut]
    notices: list[str]
    outside: list[TripOutside]
    """The coming trips that these zones and hours would refuse. They stay booked."""
    orders_outside: list[OrderOutside]
    """The standing orders that they would refuse. Each goes on booking until a person changes or ends it."""


@router.get("/zones", dependencies=[VIEWER_OR_RIDER], response_model=ServiceArea, responses={200: _FEED})
def read_zones(
    call: ThisCall,
    request: Request,
    accept: Annotated[str, Header(include_in_schema=False)] = "",
) -> Response:
    """The zones and their services, as a PUT takes them. `Accept: application/zip` gives the feed."""
    area, vary = AREA.show(call), {"Vary": "Accept"}
    if ZIP in accept:
        return _feed(call.session, request)
    return Response(area.model_dump_json(), media_type="application/json", headers=vary)


@router.get("/zones.zip", dependencies=[VIEWER], response_class=Response, responses={200: _FEED})
def read_feed_file(call: ThisCall, request: Request) -> Response:
    """The zones and their services as a GTFS-Flex feed, which loads back the same."""
    return _feed(call.session, request)


@router.get("/gtfs-flex.zip", dependencies=[ANYONE], response_class=Response, responses={200: _FEED})
def read_public_feed(call: ThisCall, request: Request) -> Response:
    """The feed, for trip planners. 404 until the agency sets `public_feed`."""
    if not RULES.read(call.session).public_feed:
        raise HTTPException(404, "The agency has not made its feed public.")
    return _feed(call.session, request)


@router.put(
    "/zones",
    dependencies=[DISPATCHER, DRY_RUN],
    openapi_extra={"requestBody": {"required": True, "content": _TAKES}},
)
def save_zones(data: SentFile, call: ThisCall, request: Request, seen: ThisSeen) -> SavedArea:
    """Replaces all zones, hours and notice by a GTFS-Flex zip or GeoJSON. It cancels no trip."""
    assumed = _assumed(call.session, request)
    area, left_out = call.outside_transaction(partial(_read, data, assumed))
    area = AREA.save(call, area, seen)
    return SavedArea.model_construct(
        **dict(area),
        left_out=left_out,
        notices=list(doubts(call.session, area)),
        outside=list(trips_outside(call.session, area)),
        orders_outside=list(orders_outside(call.session, area)),
    )


@router.get("/public-rules", dependencies=[VIEWER])
def read_public_rules(call: ThisCall) -> PublicRules:
    """Whether strangers may sign up, and whether the feed is public."""
    return RULES.show(call)


@router.put("/public-rules", dependencies=[DISPATCHER])
def save_public_rules(
    rules: Annotated[PublicRules, Body(examples=[{"open_sign_up": True}])], call: ThisCall, seen: ThisSeen
) -> PublicRules:
    """Riders who have signed up already keep their records."""
    return RULES.save(call, rules, seen)


def _read(data: bytes, assumed: Publisher) -> tuple[ServiceArea, list[LeftOut]]:
    """By its content, since callers label files carelessly."""
    return read_feed(data, assumed) if data.startswith(b"PK") else (read_geojson(parse_json(data)), [])


def _assumed(session: Session, request: Request) -> Publisher:
    timezone = read_agency(session).timezone
    return Publisher.model_construct(name="microtransit", url=str(request.base_url), timezone=timezone)


def _feed(session: Session, request: Request) -> Response:
    headers = {"Content-Disposition": 'attachment; filename="gtfs-flex.zip"', "Vary": "Accept"}
    return Response(
        write_feed(AREA.read(session), _assumed(session, request)), media_type=ZIP, headers=headers
    )
