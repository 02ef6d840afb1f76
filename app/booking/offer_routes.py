"""The phone booking: a rider's trip and its return, by the local clock."""

from typing import Annotated

from fastapi import Body

from app.booking import offers
from app.booking.denials import Denials
from app.booking.schemas import DatedBooking, Offer, PhoneBooking
from app.platform.http.access import BOOKER
from app.platform.http.dependencies import ThisCall
from app.platform.http.examples import agency as examples
from app.platform.http.routing import v1_router
from app.rounds.dependencies import DRY_RUN, ThisRound
from solver.dispatch.clock import local_time
from solver.documents.fields import Document, Moment, Name

router = v1_router("trips")


class Denial(Document):
    time: Moment
    """The pickup or appointment that was asked for."""
    offered: bool = False
    """Another time was offered."""
    rider_id: Name | None = None
    """With it, a repeat counts once, and the denial is withdrawn if the rider gets this time after all."""


@router.post("/trips", dependencies=[BOOKER, DRY_RUN])
def book_trip_by_date(
    booking: Annotated[DatedBooking, Body(examples=[examples.OUTING | {"date": "2027-03-03"}])],
    call: ThisCall,
) -> Offer:
    """Fits every leg into the date's plan and promises it, or refuses all and offers other times."""
    return offers.book_on_date(call, booking)


@router.post("/rounds/{round_id}/trips", dependencies=[BOOKER, DRY_RUN])
def book_trip(
    booking: Annotated[PhoneBooking, Body(examples=[examples.OUTING])],
    context: ThisRound,
    call: ThisCall,
) -> Offer:
    """As `POST /v1/trips`, in this round. A draft outside the calendar takes the trips without a promise."""
    return offers.book_in_round(call, context, booking)


@router.post("/rounds/{round_id}/denials", dependencies=[BOOKER], status_code=204)
def count_denial(
    denial: Annotated[Denial, Body(examples=[{"time": "2027-03-02T07:30"}])], context: ThisRound
) -> None:
    """Stores a ride that was turned down after a dry run. A real call's refusal is stored by itself."""
    wanted = local_time(context.day.settings, denial.time, "time")
    Denials.of(context).turned_down(wanted, offered=denial.offered, rider_id=denial.rider_id)
