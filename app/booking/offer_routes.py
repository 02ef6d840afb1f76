"""The phone booking: a rider's trip and its return, by the local clock."""

from datetime import date
from typing import Annotated

from fastapi import Body, Query

from app.booking import for_riders, offers
from app.booking.denials import Denials
from app.booking.schemas import NewTrip, Offer, PhoneBooking
from app.calendar.store import dates_between, read_agency
from app.platform.http.access import BOOKER, RIDER, VIEWER_OR_RIDER
from app.platform.http.dependencies import ThisCall, Transaction
from app.platform.http.examples import agency as examples
from app.platform.http.routing import v1_router
from app.rounds.clock import clock_time
from app.rounds.dependencies import DRY_RUN, ThisRound
from app.trips.schemas import shown_with
from app.zones.area import AREA
from app.zones.checks import Timing
from app.zones.gate import OVERRIDE
from solver.dispatch.clock import local_time
from solver.documents.fields import Document, Moment, Name
from solver.documents.plan import Result
from solver.documents.zones import Zone

router = v1_router("trips")


class Denial(Document):
    time: Moment
    """The pickup or appointment that was asked for."""
    offered: bool = False
    """Another time was offered."""
    rider_id: Name | None = None
    """With it, a repeat counts once, and the denial is withdrawn if the rider gets this time after all."""


class OpenDates(Result):
    model_config = shown_with({"timezone": "America/Chicago", "today": "2027-03-02", "dates": ["2027-03-03"]})

    timezone: str
    today: date
    dates: list[date]


@router.get("/open-dates", dependencies=[VIEWER_OR_RIDER])
def list_open_dates(session: Transaction) -> OpenDates:
    """The dates for which a ride can be booked now, by the calendar and by the services' days and notice."""
    agency, area = read_agency(session), AREA.read(session)
    dates = list(filter(agency.takes_bookings, dates_between(agency.today, agency.last_day)))
    if area.services:
        zone, now = Zone(area.agency.timezone or agency.timezone), clock_time().replace(second=0)
        dates = [day for day in dates if Timing(area.services, zone, day, None).can_be_booked(now)]
    return OpenDates(timezone=agency.timezone, today=agency.today, dates=dates)


@router.post("/trips", dependencies=[RIDER, DRY_RUN, OVERRIDE])
def book_trip_by_date(
    wanted: Annotated[NewTrip, Body(examples=[examples.OUTING | {"date": "2027-03-03"}])],
    call: ThisCall,
    keep_denial: Annotated[
        bool, Query(description="A dry run that is refused is stored as a denied trip, for the report.")
    ] = False,
) -> Offer:
    """Fits every leg into the date's plan and promises it, or refuses all and offers other times."""
    wanted = for_riders.vetted(call.caller, wanted, for_riders.BOOKING)
    offer = offers.book_on_date(call, offers.dated(call, wanted))
    if keep_denial and not offer.accepted:
        call.dry_run = False
    return for_riders.redacted(call.caller, offer)


@router.post("/rounds/{round_id}/trips", dependencies=[BOOKER, DRY_RUN, OVERRIDE])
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
