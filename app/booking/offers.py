"""Books a caller's trip with its further legs and its return, and with what their record says of them."""

from datetime import datetime, timedelta
from typing import Annotated, Any

from pydantic import Field

from app.booking import commands
from app.directory import riders
from app.platform.callers import Caller
from app.reports import tallies
from app.rounds.context import RoundContext
from app.rounds.pickups import Pickup, read_pickup
from solver.dispatch.on_demand import Refusal
from solver.dispatch.outings import Legs, days_of, held_by, legs_on
from solver.documents.fields import Document, Moment
from solver.documents.plan import Message, Result
from solver.documents.request import Request
from solver.documents.rider import LEG_NAMES, LegName, Outing, Rider, new_id
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.wording import Sentence


class Promise(Document):
    promised_from: Moment
    promised_until: Moment


class PhoneBooking(Outing):
    exact: LegName | None = None
    """For a time that was offered: this trip's promise opens at it."""
    promised: Annotated[list[Promise], Field(max_length=len(LEG_NAMES))] = Field(default=[])
    """What a dry run's `pickups` promised, and the caller was told. It is booked so, or refused."""
    now: Moment | None = None
    """By default, the clock's time."""


class Offer(Result):
    accepted: bool
    change: int | None = None
    """Its id in the round's log, by which it can be undone."""
    requests: list[Request] = []  # noqa: RUF012
    pickups: list[Pickup] = []  # noqa: RUF012
    """One for each trip that has a time, once the round has a plan."""
    notices: list[str] = []  # noqa: RUF012
    """Such as that the rider has another trip at that time."""
    messages: list[Message] = []  # noqa: RUF012
    """The notices, with their codes and values."""
    refused: LegName | None = None
    reason: str | None = None
    detail: str | None = None
    earlier_time: str | None = None
    later_time: str | None = None
    """The nearest pickup times that would work for the refused trip, within `policy.offer_within_min`."""


def book(context: RoundContext, booking: PhoneBooking, *, caller: Caller) -> Offer:
    day, planned = context.day, context.stored_plan is not None
    now = context.time(booking.now)
    legs = _legs(booking, _rider(context, booking), day.settings, now or day.now)
    timed = [request.id for request in legs.values() if planned and not request.will_call]
    asked = [
        _with_promise(request, leg, booking, day.settings) if request.id in timed else request
        for leg, request in legs.items()
    ]
    if refused := context.do(commands.Promise(asked), now=booking.now):
        leg = next(leg for leg, request in legs.items() if request.id == refused.request)
        if not booking.promised:  # Otherwise an offer has just gone, and the caller will get another.
            tallies.count_refusal(context, legs[leg], refused.why, now=booking.now)
        return _refused(leg, refused.why, legs)
    tallies.withdraw_denials(context, legs.values(), now=booking.now)
    return Offer(
        accepted=True,
        notices=context.notices,
        messages=list(map(Message.of, context.notices)),
        change=context.change,
        requests=[context.day.requests[request.id] for request in legs.values()],
        pickups=[
            read_pickup(context.session, round_id=context.row.id, request_id=r, caller=caller) for r in timed
        ],
    )


def _rider(context: RoundContext, booking: PhoneBooking) -> Rider:
    known = riders.read_riders(context.session, [booking.rider_id]).get(booking.rider_id)
    if known is None and booking.pickup is None:
        raise InputError(Fault("pickup", "is needed, since no rider has this rider_id"))
    return known or Rider(id=booking.rider_id, name="without a record")


def _legs(booking: PhoneBooking, rider: Rider, round_: Round, now: datetime | None) -> Legs:
    """In a round that holds the time twice, it is the first that has not passed."""
    name = new_id()

    def id_of(leg: LegName) -> str:
        return name if leg == "out" else f"{name}-{leg}"

    def is_ahead(out: Request) -> bool:
        return not now or now <= (out.pickup.latest or out.dropoff.latest or now)

    options = (held_by(round_, legs_on(booking, rider, round_.clock.zone, d, id_of)) for d in days_of(round_))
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


def _with_promise(request: Request, leg: LegName, booking: PhoneBooking, round_: Round) -> Request:
    promise: dict[str, Any] = {}
    if told := booking.promised[booking.leg_names.index(leg) :]:
        promise = dict(told[0])
    elif booking.exact == leg and (opens := request.pickup.earliest) and request.pickup.latest:
        closes = min(opens + timedelta(minutes=round_.policy.promise_after_min), request.pickup.latest)
        promise = {"promised_from": opens, "promised_until": closes}
    return request.model_copy(update=promise)


def _refused(leg: LegName, refusal: Refusal, legs: Legs) -> Offer:
    """No time is offered at which the next leg should have begun."""
    following = next((r for r in legs.values() if r.return_of == legs[leg].id), None)
    limit = following and (following.pickup.earliest or following.dropoff.latest)
    earlier, later = (
        f"{time:%H:%M}" if time and not (limit and time >= limit) else None
        for time in (refusal.earlier_pickup_time, refusal.later_pickup_time)
    )
    why = {"reason": refusal.reason, "detail": refusal.detail}
    return Offer.model_validate(
        {"accepted": False, "refused": leg, "earlier_time": earlier, "later_time": later} | why
    )
