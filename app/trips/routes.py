"""Looking trips up."""

from datetime import date
from typing import Annotated, Literal

from fastapi import Depends, Query

from app.log import clashes
from app.platform.http.access import VIEWER, VIEWER_OR_RIDER
from app.platform.http.dependencies import ThisCall, ThisCaller, Transaction
from app.platform.http.pages import CURSOR, PageSize
from app.platform.http.routing import v1_router
from app.trips import finding
from app.trips.finding import Cursor, TripFilter
from app.trips.reach import NamedRider
from app.trips.schemas import TripHistory, Trips, TripWithLegs
from app.trips.tables import TripState
from solver.documents.fields import Label, Name
from solver.errors import Fault, InputError

router = v1_router("trips")
_SEARCH = "The starts of words in the rider's name or a place's label, part of a phone number, or an id."


async def trip_filter(
    caller: ThisCaller,
    rider_id: NamedRider,
    first: Annotated[date | None, Query(alias="from", description="The first date.")] = None,
    until: Annotated[date | None, Query(description="The last date, which is included.")] = None,
    state: Annotated[list[TripState] | None, Query(description="Repeat it for several.")] = None,
    round_id: Name | None = None,
    order_id: Name | None = None,
    q: Annotated[Label, Query(description=_SEARCH)] = "",
    funder: Name | None = None,
    purpose: Name | None = None,
) -> TripFilter:
    if not (caller.is_staff or rider_id):
        raise InputError(Fault("rider_id", "is needed with a rider app's key"))
    return TripFilter(
        rider_id, first, until, state or (), round_id, order_id, q, caller.knows_riders, funder, purpose
    )


@router.get("/trips", dependencies=[VIEWER_OR_RIDER])
def list_trips(
    wanted: Annotated[TripFilter, Depends(trip_filter)],
    session: Transaction,
    caller: ThisCaller,
    order: Annotated[Literal["asc", "desc"], Query(description="`desc` puts the latest first.")] = "asc",
    cursor: Annotated[Name | None, Query(description=CURSOR)] = None,
    limit: PageSize = 50,
) -> Trips:
    """Every trip that meets all the filters, however it was booked, in order of time."""
    query = wanted.query(after=Cursor.read(cursor) if cursor else None, latest_first=order == "desc")
    found = session.scalars(query.limit(limit + 1)).all()
    last = found[limit - 1] if found[limit:] else None
    return Trips(
        items=finding.shown(session, found[:limit], caller),
        next=last and str(Cursor(last.date, last.time, last.id)),
    )


@router.get("/trips/{trip_id}", dependencies=[VIEWER_OR_RIDER])
def read_trip(trip_id: str, rider_id: NamedRider, call: ThisCall) -> TripWithLegs:
    """One trip, with the other legs of its journey. Its ETag guards an edit, field by field."""
    trip = finding.find_trip(call.session, trip_id, rider_id=rider_id)
    clashes.mark(call, "trip", trip.id)
    return finding.shown_with_legs(call.session, trip, call.caller)


@router.get("/trips/{trip_id}/history", dependencies=[VIEWER])
def read_trip_history(trip_id: str, session: Transaction, caller: ThisCaller) -> TripHistory:
    """Who did what to the trip and when, oldest first."""
    return TripHistory(items=finding.history_of(session, finding.find_trip(session, trip_id), caller))
