"""The phone booking: a rider's trip and its return, by the local clock."""

from typing import Annotated

from fastapi import Body, Query

from app.api.agency import examples
from app.api.day.editing import ThisEdit
from app.api.http.access import DISPATCHER
from app.api.http.dependencies import ThisCall
from app.api.http.routing import v1_router
from app.services import trips
from app.services.trips import Offer, PhoneBooking

router = v1_router("bookings")


@router.post("/rounds/{round_id}/trips", dependencies=[DISPATCHER])
def book_trip(
    booking: Annotated[PhoneBooking, Body(examples=[examples.OUTING])],
    edit: ThisEdit,
    call: ThisCall,
    dry_run: Annotated[bool, Query(description="Answer as it would, and store nothing.")] = False,
) -> Offer:
    """Fits the trip and its return into the plan and promises both, or refuses both and offers other times.

    A round without a plan takes them without a promise.
    """
    offer = trips.book(edit, booking, caller=call.caller)
    if dry_run:
        call.session.rollback()
        call.round, call.keep_reply = None, False
    return offer
