"""Books a caller's trip with its further legs and its return, and with what their record says of them."""

from datetime import date, datetime
from typing import Any

from sqlalchemy.orm import Session

from app.booking import commands, dates, for_riders
from app.booking.denials import Denials
from app.booking.schemas import DatedBooking, NewTrip, Offer, PhoneBooking, Promise
from app.calendar.days import open_day
from app.calendar.store import read_agency
from app.directory import riders
from app.directory.rider import Rider
from app.log.changes import Author
from app.orders.order import NOW, LegName
from app.orders.outings import Legs, days_of, held_by, legs_on
from app.platform.fields import new_id
from app.platform.http.routing import Call
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext
from app.rounds.pickups import read_pickup
from app.rounds.timetables import read_vans
from app.trips import finding
from app.trips.reach import rider_meant
from app.trips.store import Filing
from app.zones.gate import Gate
from solver.dispatch.bookings import patched
from solver.dispatch.clock import local_moment
from solver.dispatch.on_demand import Refusal
from solver.documents.plan import Message
from solver.documents.request import Request
from solver.documents.round import Round
from solver.documents.zones import Zone
from solver.errors import Fault, InputError, validated
from solver.rules.promises import exact_promise_width
from solver.wording import Sentence


def dated(call: Call, wanted: NewTrip) -> DatedBooking:
    """With its rider, its date and its time, which the caller may leave to the token and the clock."""
    given = wanted.model_dump(exclude_unset=True) | {"rider_id": rider_meant(call.caller, wanted.rider_id)}
    if wanted.pickup_time == NOW:
        now = local_moment(wanted.now or clock_time(), Zone(read_agency(call.session).timezone), "now")
        if wanted.date not in (None, now.date()):
            raise InputError(Fault("date", f"must be today, {now.date()}, for a ride that is wanted now"))
        given |= {"date": now.date(), "pickup_time": f"{now:%H:%M}", "soonest": True}
    return validated(DatedBooking.model_validate, given)


def book_on_date(call: Call, booking: DatedBooking) -> Offer:
    session, rider = call.session, _rider(call.session, booking)
    context = open_day(call, dates.service_day(session, booking.date, booking.stated_times()[0].text))
    if isinstance(context, Refusal):
        denials = Denials(session, Author.of(call.caller), None, read_agency(session).timezone, booking.now)
        legs = _legs_on(booking, rider, Zone(denials.timezone), booking.date)
        return _denied(denials, booking, legs, "out", context)
    call.round, settings = context.row, context.day.settings
    legs = _legs_on(booking, rider, settings.clock.zone, booking.date)
    held = held_by(settings, legs)
    if outside := next((leg for leg in legs if leg not in held), None):
        return _denied(
            Denials.of(context, booking.now), booking, legs, outside, dates.outside_hours(settings)
        )
    if booking.soonest:
        held["out"] = patched(held["out"], {"pickup": {"latest": None}})
    return _book(context, booking, held, call)


def book_in_round(call: Call, context: RoundContext, booking: PhoneBooking) -> Offer:
    context = dates.with_plan(call, context)
    now = context.time(booking.now) or context.day.now
    legs = _legs_in(booking, _rider(context.session, booking), context.day.settings, now)
    return _book(context, booking, legs, call)


def _book(context: RoundContext, booking: PhoneBooking, legs: Legs, call: Call) -> Offer:
    session, caller, denials = call.session, call.caller, Denials.of(context, booking.now)
    if why := dates.closed(context):
        return _denied(denials, booking, legs, "out", why)
    timed = [request.id for request in legs.values() if context.stored_plan and not request.will_call]
    told = dict(zip(booking.leg_names, booking.promised, strict=False))
    asked = [
        with_promise(request, context.day.settings, told.get(leg), exact=booking.exact == leg)
        if request.id in timed
        else request
        for leg, request in legs.items()
    ]
    filings = {request.id: Filing(details=booking.details) for request in asked}
    command = commands.PromiseTrips(asked, filings, one_at_a_time=not caller.is_staff)
    with for_riders.discreet(caller, context):
        refused = Gate.of(call).do(context, command, asked, booking.now)
    if refused:
        leg = next(leg for leg, request in legs.items() if request.id == refused.request)
        why = dates.as_notice(refused.why) if isinstance(booking, DatedBooking) else refused.why
        return _denied(denials, booking, legs, leg, why)
    denials.withdraw(legs.values())
    trips = finding.shown(session, finding.behind(session, context.row.id, list(filings)), caller)
    return Offer(
        accepted=True,
        notices=context.notices,
        messages=list(map(Message.of, context.notices)),
        change=context.change,
        trips=trips,
        vans=read_vans(session, trips),
        requests=[context.day.requests[name] for name in filings],
        pickups=[read_pickup(session, round_id=context.row.id, request_id=r, caller=caller) for r in timed],
    )


def _rider(session: Session, booking: PhoneBooking) -> Rider:
    known = riders.read_riders(session, [booking.rider_id]).get(booking.rider_id)
    if known is None and booking.pickup is None:
        raise InputError(Fault("pickup", "is needed, since no rider has this rider_id"))
    return known or Rider(id=booking.rider_id, name="without a record")


def _legs_on(booking: PhoneBooking, rider: Rider, zone: Zone, day: date) -> Legs:
    name = new_id()
    return legs_on(booking, rider, zone, day, lambda leg: name if leg == "out" else f"{name}-{leg}")


def _legs_in(booking: PhoneBooking, rider: Rider, round_: Round, now: datetime | None) -> Legs:
    """In a round that holds the time twice, it is the first that has not passed."""

    def is_ahead(out: Request) -> bool:
        return not now or now <= (out.pickup.latest or out.dropoff.latest or now)

    options = (held_by(round_, _legs_on(booking, rider, round_.clock.zone, day)) for day in days_of(round_))
    held = [legs for legs in options if "out" in legs]
    legs = next((legs for legs in held if is_ahead(legs["out"])), held[0] if held else {})
    if left_out := next((time for time in booking.stated_times() if time.leg not in legs), None):
        advice = "; book it as a trip of its own in a later round" if legs else ""
        start, end = f"{round_.start:%H:%M}", f"{round_.end:%H:%M}"
        cause = Sentence(
            f"is outside the round, {start} to {end}{advice}", "outside_round", start=start, end=end
        )
        raise InputError(Fault(left_out.field, cause))
    return legs


def with_promise(request: Request, round_: Round, told: Promise | None, *, exact: bool) -> Request:
    """With the promise that the caller was `told`, or one that opens with the pickup's window."""
    if told:
        return request.model_copy(update=dict(told))
    if exact and (opens := request.pickup.earliest) and request.pickup.latest:
        closes = min(opens + exact_promise_width(round_), request.pickup.latest)
        return request.model_copy(update={"promised_from": opens, "promised_until": closes})
    return request


def _denied(denials: Denials, booking: PhoneBooking, legs: Legs, leg: LegName, why: Refusal) -> Offer:
    """Where an offer has just gone, the caller will get another, so nothing is stored."""
    trip = None if booking.promised else denials.refused(legs[leg], why, booking.details)
    next_leg = next((request for request in legs.values() if request.return_of == legs[leg].id), None)
    return Offer(accepted=False, refused=leg, denied_trip=trip, **explained(why, next_leg))


def explained(refusal: Refusal, next_leg: Request | None) -> dict[str, Any]:
    """The fields of a refusal. No time is offered at which the next leg should have begun."""
    limit = next_leg and (next_leg.pickup.earliest or next_leg.dropoff.latest)
    earlier, later = (
        f"{time:%H:%M}" if time and not (limit and time >= limit) else None
        for time in (refusal.earlier_pickup_time, refusal.later_pickup_time)
    )
    why = refusal.model_dump(
        include={"reason", "detail", "code", "values", "overridable", "at_any_time", "misplaced"}
    )
    return why | {"earlier_time": earlier, "later_time": later}
