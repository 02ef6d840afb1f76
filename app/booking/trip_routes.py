"""Changing, cancelling and reinstating a trip by its id."""

from typing import Annotated

from fastapi import Body

from app.booking import cancelling, for_riders, trip_changes
from app.booking.locked_trip import LockedTrip
from app.booking.schemas import Cancellation, TripChanged, TripChanges
from app.log.clashes import ThisSeen
from app.platform.http.access import RIDER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.rounds.dependencies import DRY_RUN, Timed
from app.trips.reach import NamedRider
from app.zones.gate import OVERRIDE

router = v1_router("trips")


@router.patch("/trips/{trip_id}", dependencies=[RIDER, DRY_RUN, OVERRIDE])
def change_trip(
    trip_id: str,
    changes: Annotated[TripChanges, Body(examples=[{"pickup_time": "06:35", "notes": "Side door"}])],
    call: ThisCall,
    seen: ThisSeen,
    rider_id: NamedRider,
) -> TripChanged:
    """Checked like a booking: it is promised as changed, or refused with other times and left as it was."""
    trip = LockedTrip.open(call, seen, trip_id, rider_id, changes)
    changes = for_riders.vetted_changes(call.caller, trip.row, changes)
    return for_riders.redacted(call.caller, trip_changes.change(trip, changes))


@router.post("/trips/{trip_id}/cancel", dependencies=[RIDER, DRY_RUN])
def cancel_trip(
    trip_id: str,
    call: ThisCall,
    seen: ThisSeen,
    rider_id: NamedRider,
    order: Annotated[Cancellation | None, Body(examples=[{"reason": "Unwell", "later_legs": True}])] = None,
) -> TripChanged:
    """The trip leaves its round, and stays on record. A second call only says who was first."""
    order = for_riders.vetted(call.caller, order or Cancellation(), for_riders.CANCELLATION)
    return for_riders.redacted(
        call.caller, cancelling.cancel(LockedTrip.open(call, seen, trip_id, rider_id), order)
    )


@router.post("/trips/{trip_id}/reinstate", dependencies=[RIDER, DRY_RUN, OVERRIDE])
def reinstate_trip(
    trip_id: str,
    call: ThisCall,
    seen: ThisSeen,
    rider_id: NamedRider,
    changes: Annotated[TripChanges | None, Body(examples=[{"later_legs": True}])] = None,
) -> TripChanged:
    """Books a cancelled or denied trip again, with any changes, if it fits. It gets a new promise."""
    trip = LockedTrip.open(call, seen, trip_id, rider_id, changes)
    changes = for_riders.vetted_changes(call.caller, trip.row, changes or TripChanges())
    return for_riders.redacted(call.caller, trip_changes.reinstate(trip, changes))


@router.post("/trips/{trip_id}/ready", dependencies=[RIDER, DRY_RUN])
def call_for_ride(
    trip_id: str,
    call: ThisCall,
    seen: ThisSeen,
    rider_id: NamedRider,
    order: Annotated[Timed | None, Body(examples=[{}])] = None,
) -> TripChanged:
    """A will-call's rider is ready, and is promised the earliest pickup that a vehicle can make."""
    order = for_riders.vetted(call.caller, order or Timed(), ())
    return for_riders.redacted(
        call.caller, trip_changes.ready(LockedTrip.open(call, seen, trip_id, rider_id), order.now)
    )
