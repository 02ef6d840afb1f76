"""The phone booking: a rider's trip and its return, by the local clock."""

from typing import Annotated

from fastapi import Body

from app.api.agency import examples
from app.api.day.editing import DRY_RUN, ThisEdit
from app.api.http.access import DISPATCHER
from app.api.http.dependencies import ThisCaller
from app.api.http.routing import v1_router
from app.services import trips
from app.services.trips import Offer, PhoneBooking

router = v1_router("bookings")


@router.post("/rounds/{round_id}/trips", dependencies=[DISPATCHER, DRY_RUN])
def book_trip(
    booking: Annotated[PhoneBooking, Body(examples=[examples.OUTING])],
    edit: ThisEdit,
    caller: ThisCaller,
) -> Offer:
    """Fits the trip and its return into the plan and promises both, or refuses both and offers other times.

    A round without a plan takes them without a promise.
    """
    return trips.book(edit, booking, caller=caller)
