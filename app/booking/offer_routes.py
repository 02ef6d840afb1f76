"""The phone booking: a rider's trip and its return, by the local clock."""

from typing import Annotated

from fastapi import Body

from app.booking import offers as trips
from app.booking.offers import Offer, PhoneBooking
from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import ThisCaller
from app.platform.http.examples import agency as examples
from app.platform.http.routing import v1_router
from app.rounds.dependencies import DRY_RUN, ThisRound

router = v1_router("bookings")


@router.post("/rounds/{round_id}/trips", dependencies=[DISPATCHER, DRY_RUN])
def book_trip(
    booking: Annotated[PhoneBooking, Body(examples=[examples.OUTING])],
    context: ThisRound,
    caller: ThisCaller,
) -> Offer:
    """Fits the trip and its return into the plan and promises both, or refuses both and offers other times.

    A round without a plan takes them without a promise.
    """
    return trips.book(context, booking, caller=caller)
