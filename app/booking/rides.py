"""What a rider may ask for while they wait: a ride, or seats for more people."""

from datetime import datetime

from app.booking.commands import Join, PromiseTrips
from app.booking.denials import Denials
from app.booking.for_riders import own_faults_only
from app.directory import parties
from app.platform.callers import Caller
from app.rounds.commands import Refused
from app.rounds.context import RoundContext
from app.rounds.pickups import Pickup, read_pickup
from app.zones.gate import Gate
from solver.dispatch.on_demand import Refusal
from solver.documents.request import Request
from solver.errors import Fault, InputError


def ask_for_ride(
    context: RoundContext, request: Request, gate: Gate, *, caller: Caller, now: datetime | None
) -> Pickup | Refusal:
    booking = Request.model_construct(request.model_fields_set | {"rider_id"}, **dict(request))
    if caller.role == "rider":
        booking.rider_id = caller.rider_id
    [booking] = parties.filled_requests(context.session, [booking], context.planned_day.settings)
    with own_faults_only(context.row.request_count, "request."):
        if booking.will_call:
            raise InputError(
                Fault("will_call", "cannot be set on a ride that is wanted now; add it as a booking")
            )
        command = PromiseTrips([booking], one_at_a_time=caller.role == "rider")
        refused = gate.do(context, command, [booking], now)
    if refused:
        Denials.of(context, now).refused(booking, refused.why)
    else:
        Denials.of(context, now).withdraw([booking])
    return _answer(context, refused, booking.id, caller)


def join_party(
    context: RoundContext, request_id: str, *, extra: int, caller: Caller, now: datetime | None
) -> Pickup | Refusal:
    read_pickup(context.session, round_id=context.row.id, request_id=request_id, caller=caller)
    with own_faults_only(context.row.request_count, ""):
        refused = context.do(Join(request_id, extra), now=now)
    return _answer(context, refused, request_id, caller)


def _answer(
    context: RoundContext, refused: Refused | None, request_id: str, caller: Caller
) -> Pickup | Refusal:
    if refused:
        return refused.why
    return read_pickup(context.session, round_id=context.row.id, request_id=request_id, caller=caller)
