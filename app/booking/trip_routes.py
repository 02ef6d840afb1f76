"""Changing, cancelling and reinstating a trip by its id."""

from typing import Annotated

from fastapi import Body

from app.booking import cancelling, trip_changes
from app.booking.locked_trip import LockedTrip
from app.booking.schemas import Cancellation, TripChanged, TripChanges
from app.log.clashes import ThisSeen
from app.platform.http.access import BOOKER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.rounds.dependencies import DRY_RUN, Timed

router = v1_router("trips")


@router.patch("/trips/{trip_id}", dependencies=[BOOKER, DRY_RUN])
def change_trip(
    trip_id: str,
    changes: Annotated[TripChanges, Body(examples=[{"pickup_time": "06:35", "notes": "Side door"}])],
    call: ThisCall,
    seen: ThisSeen,
) -> TripChanged:
    """Checked like a booking: it is promised as changed, or refused with other times and left as it was."""
    return trip_changes.change(LockedTrip.open(call, seen, trip_id, changes), changes)


@router.post("/trips/{trip_id}/cancel", dependencies=[BOOKER, DRY_RUN])
def cancel_trip(
    trip_id: str,
    call: ThisCall,
    seen: ThisSeen,
    order: Annotated[Cancellation | None, Body(examples=[{"reason": "Unwell", "later_legs": True}])] = None,
) -> TripChanged:
    """The trip leaves its round, and stays on record. A second call only says who was first."""
    return cancelling.cancel(LockedTrip.open(call, seen, trip_id), order or Cancellation())


@router.post("/trips/{trip_id}/reinstate", dependencies=[BOOKER, DRY_RUN])
def reinstate_trip(
    trip_id: str,
    call: ThisCall,
    seen: ThisSeen,
    changes: Annotated[TripChanges | None, Body(examples=[{"later_legs": True}])] = None,
) -> TripChanged:
    """Books a cancelled or denied trip again, with any changes, if it fits. It gets a new promise."""
    return trip_changes.reinstate(LockedTrip.open(call, seen, trip_id, changes), changes or TripChanges())


@router.post("/trips/{trip_id}/ready", dependencies=[BOOKER, DRY_RUN])
def call_for_ride(
    trip_id: str, call: ThisCall, seen: ThisSeen, order: Annotated[Timed | None, Body(examples=[{}])] = None
) -> TripChanged:
    """A will-call's rider is ready, and is promised the earliest pickup that a vehicle can make."""
    return trip_changes.ready(LockedTrip.open(call, seen, trip_id), order.now if order else None)
