"""What a rider may ask for while they wait: a ride, or seats for more people."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from app.booking.commands import Join, Promise
from app.booking.denials import Denials
from app.directory import parties
from app.platform.callers import Caller
from app.rounds.commands import Refused
from app.rounds.context import RoundContext
from app.rounds.pickups import Pickup, read_pickup
from app.rounds.plans import NO_PLAN
from solver.dispatch.on_demand import Refusal
from solver.documents.request import Request
from solver.errors import ConflictError, Fault, InputError

# With others, one phone could end the day, hold a van for hours, outbid other riders, or probe for their ids.
_OF_A_STOP = ("lat", "lon", "label", "index", "earliest", "latest", "window", "max_late_min")
FROM_A_PHONE = {
    *("rider_id", "load", "wheelchairs", "needs", "max_ride_min"),
    *(f"{kind}.{name}" for kind in ("pickup", "dropoff") for name in _OF_A_STOP),
}
"""The fields of a request that a rider's token may set."""


def ask_for_ride(
    context: RoundContext, request: Request, *, caller: Caller, now: datetime | None
) -> Pickup | Refusal:
    booking = Request.model_construct(request.model_fields_set | {"rider_id"}, **dict(request))
    if caller.role == "rider":
        _refuse_from_phone(now, [name for name in _given(request) if name not in FROM_A_PHONE])
        booking.rider_id = caller.rider_id
    [booking] = parties.filled_requests(context.session, [booking], context.planned_day.settings)
    with _own_faults_only(context.row.request_count, "request."):
        if booking.will_call:
            raise InputError(
                Fault("will_call", "cannot be set on a ride that is wanted now; add it as a booking")
            )
        refused = context.do(Promise([booking], one_at_a_time=caller.role == "rider"), now=now)
    if refused:
        Denials.of(context, now).refused(booking, refused.why)
    else:
        Denials.of(context, now).withdraw([booking])
    return _answer(context, refused, booking.id, caller)


def join_party(
    context: RoundContext, request_id: str, *, extra: int, caller: Caller, now: datetime | None
) -> Pickup | Refusal:
    read_pickup(context.session, round_id=context.row.id, request_id=request_id, caller=caller)
    if caller.role == "rider":
        _refuse_from_phone(now, [])
    with _own_faults_only(context.row.request_count, ""):
        refused = context.do(Join(request_id, extra), now=now)
    return _answer(context, refused, request_id, caller)


def _answer(
    context: RoundContext, refused: Refused | None, request_id: str, caller: Caller
) -> Pickup | Refusal:
    if refused:
        return refused.why
    return read_pickup(context.session, round_id=context.row.id, request_id=request_id, caller=caller)


def _given(request: Request) -> Iterator[str]:
    """The paths of the fields that the caller set."""
    for name, value in request.model_dump(exclude_unset=True).items():
        yield from (f"{name}.{inner}" for inner in value) if name in ("pickup", "dropoff") else [name]


def _refuse_from_phone(now: datetime | None, request_fields: list[str]) -> None:
    if places := [f"request.{name}" for name in request_fields] + (["now"] if now else []):
        cause = "cannot be set with a rider's token; leave it out"
        raise InputError(*(Fault(place, cause) for place in places))


@contextmanager
def _own_faults_only(position: int, prefix: str) -> Iterator[None]:
    """A fault elsewhere in the round, such as a place that the roads no longer reach, may name a rider."""
    try:
        yield
    except InputError as error:
        if error.faults == (NO_PLAN,):
            raise
        own = []
        for fault in error.faults:
            place = fault.place.removeprefix(f"requests[{position}].")
            if place.partition(".")[0] in Request.model_fields:
                own.append(Fault(prefix + place, fault.cause))
            elif place in ("now", "extra", "requests"):
                own.append(fault)
        if not own:
            raise ConflictError(Fault("", "The round needs its dispatcher's attention first.")) from error
        raise type(error)(*own) from error
