"""Books a caller's trip and its return, with what their record says of them."""

from datetime import datetime, timedelta
from typing import Annotated, Any, Literal

from pydantic import Field

from app.roles import Caller
from app.services import tallies
from app.services.clock import clock_time
from app.services.editing import Edit
from app.services.riders import changed_rider
from app.store import riders
from app.store.pickups import Pickup, read_pickup
from solver.dispatch import bookings
from solver.dispatch.on_demand import Refusal, on_demand
from solver.dispatch.outings import days_of, outing_requests
from solver.documents.fields import Document, Features, Moment, People
from solver.documents.load import Load
from solver.documents.plan import Result
from solver.documents.request import Request
from solver.documents.rider import WILL_CALL, Outing, Rider, new_id
from solver.documents.round import Round
from solver.errors import Fault, InputError

Leg = Literal["out", "return"]


class Promise(Document):
    promised_from: Moment
    promised_until: Moment


class PhoneBooking(Outing):
    load: Load | People | None = None
    wheelchairs: People | None = None
    needs: Features | None = None
    """Like `load` and `wheelchairs`, by default the rider's."""
    exact: Leg | None = None
    """For a time that was offered: this trip's promise opens at it."""
    promised: Annotated[list[Promise], Field(max_length=2)] = Field(default=[])
    """What a dry run's `pickups` promised, and the caller was told. It is booked so, or refused."""
    now: Moment | None = None
    """By default, the clock's time."""


class Offer(Result):
    accepted: bool
    requests: list[Request] = []  # noqa: RUF012
    pickups: list[Pickup] = []  # noqa: RUF012
    """One for each trip that has a time, once the round has a plan."""
    notices: list[str] = []  # noqa: RUF012
    """Such as that the rider has another trip at that time."""
    refused: Leg | None = None
    reason: str | None = None
    detail: str | None = None
    earlier_time: str | None = None
    later_time: str | None = None
    """The nearest pickup times that would work for the refused trip, within `policy.offer_within_min`."""


def book(edit: Edit, booking: PhoneBooking, *, caller: Caller) -> Offer:
    day, planned = edit.day, edit.stored_plan is not None
    now = edit.time(booking.now)
    legs = _legs(booking, _rider(edit, booking), day.settings, now or day.now)
    timed = [request.id for request in legs.values() if planned and not request.will_call]
    for leg, request in legs.items():
        if request.id not in timed:
            day = bookings.add_requests(day, [request], now=now, roads=edit.roads)
            continue
        asked = _with_promise(request, leg, booking, day.settings)
        outcome = on_demand(day, asked, now=now or clock_time(), roads=edit.roads)
        if isinstance(outcome, Refusal):
            if not booking.promised:  # Otherwise an offer has just gone, and the caller will get another.
                tallies.count_refusal(edit, request, outcome, now=booking.now)
            return _refused(leg, outcome, booking)
        day = outcome
    edit.save(day, needs_solve=not planned)
    return Offer(
        accepted=True,
        notices=edit.notices,
        requests=[day.requests[request.id] for request in legs.values()],
        pickups=[read_pickup(edit.session, round_id=edit.row.id, request_id=r, caller=caller) for r in timed],
    )


def _rider(edit: Edit, booking: PhoneBooking) -> Rider:
    known = riders.read_riders(edit.session, [booking.rider_id]).get(booking.rider_id)
    if known is None and booking.pickup is None:
        raise InputError(Fault("pickup", "is needed, since no rider has this rider_id"))
    party = booking.model_dump(include={"load", "wheelchairs", "needs"}, exclude_none=True)
    return changed_rider(known or Rider(id=booking.rider_id, name="without a record"), party)


def _legs(booking: PhoneBooking, rider: Rider, round_: Round, now: datetime | None) -> dict[Leg, Request]:
    """In a round that holds the time twice, it is the first that has not passed."""
    name = new_id()
    options = [
        outing_requests(booking, rider, round_, day, (name, f"{name}-return")) for day in days_of(round_)
    ]
    held = [(out, back) for out, back in options if out]
    ahead = [
        (out, back)
        for out, back in held
        if not now or now <= (out.pickup.latest or out.dropoff.latest or now)
    ]
    outside = f"is outside the round, {round_.start:%H:%M} to {round_.end:%H:%M}"
    if not held:
        raise InputError(Fault("pickup_time" if booking.pickup_time else "appointment_time", outside))
    out, back = (ahead or held)[0]
    if booking.return_time and not back:
        raise InputError(Fault("return_time", f"{outside}; book it as a trip of its own in a later round"))
    return {"out": out, "return": back} if back else {"out": out}


def _with_promise(request: Request, leg: Leg, booking: PhoneBooking, round_: Round) -> Request:
    promise: dict[str, Any] = {}
    if told := booking.promised[leg == "return" :]:
        promise = dict(told[0])
    elif booking.exact == leg and (opens := request.pickup.earliest) and request.pickup.latest:
        closes = min(opens + timedelta(minutes=round_.policy.promise_after_min), request.pickup.latest)
        promise = {"promised_from": opens, "promised_until": closes}
    return request.model_copy(update=promise)


def _refused(leg: Leg, refusal: Refusal, booking: PhoneBooking) -> Offer:
    earlier, later = (
        time and f"{time:%H:%M}" for time in (refusal.earlier_pickup_time, refusal.later_pickup_time)
    )
    if (
        leg == "out"
        and later
        and booking.return_time != WILL_CALL
        and later >= (booking.return_time or "24:00")
    ):
        later = None
    why = {"reason": refusal.reason, "detail": refusal.detail}
    return Offer.model_validate(
        {"accepted": False, "refused": leg, "earlier_time": earlier, "later_time": later} | why
    )
