"""What a rider may ask for while they wait: a ride, or seats for more people."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from fastapi import Body, HTTPException
from pydantic import AwareDatetime, ConfigDict, Field

from app.api.day import examples
from app.api.day.editing import Edit, ThisEdit, Timed, clock_time
from app.api.http.access import RIDER
from app.api.http.dependencies import ThisCaller
from app.api.http.routing import v1_router
from app.roles import Caller
from app.store.pickups import Pickup, read_pickup
from solver import limits
from solver.dispatch.join import join
from solver.dispatch.on_demand import on_demand
from solver.dispatch.outcome import Day, Refusal
from solver.documents.fields import Name, Numeric
from solver.documents.plan import Result
from solver.documents.request import Request
from solver.errors import ConflictError, Fault, InputError

router = v1_router("on demand")
# With these, one phone could end the day, hold a van for hours, outbid other riders, or probe for their ids.
_NOT_FROM_A_PHONE = (
    *("id", "late_cost_per_min", "unserved_cost", "promised_from", "promised_until"),
    *("pickup.service_min", "dropoff.service_min"),
)


class NewRequest(Request):
    id: Name = Field(default_factory=lambda: uuid.uuid4().hex[:12])
    """Left out, it is made up; the answer's `pickup.request` gives it."""


class RideOrder(Timed):
    request: NewRequest


class JoinOrder(Timed):
    extra: Annotated[int, Field(ge=1, le=limits.MAX_PEOPLE), Numeric]
    """How many more people come."""


class Answer(Result):
    """A refusal stores nothing. No answer says anything about another rider."""

    model_config = ConfigDict(json_schema_extra={"examples": [examples.ACCEPTED, examples.REFUSED]})

    accepted: bool
    pickup: Pickup | None = None
    reason: str | None = None
    detail: str | None = None
    nearest_pickup_time: AwareDatetime | None = None
    """For a refused ride: the pickup time nearest to the wanted one that would work, if any would."""


@router.post("/rounds/{round_id}/on-demand", dependencies=[RIDER])
def ask_for_ride(
    order: Annotated[RideOrder, Body(examples=[{"request": examples.REQUEST, "now": examples.NOW}])],
    edit: ThisEdit,
    caller: ThisCaller,
) -> Answer:
    """Fits a new request into the current plan and promises its pickup, or refuses it."""
    request = Request.model_construct(**dict(order.request))
    if caller.role == "rider":
        if not caller.reaches(request.rider_id or caller.rider_id):
            raise HTTPException(403, "This token is for another rider.")
        _refuse_from_phone(order, [name for name in _given(order.request) if name in _NOT_FROM_A_PHONE])
        request.rider_id = caller.rider_id
    day = edit.day
    with _own_faults_only(len(day.round.requests), "request."):
        outcome = on_demand(*day, request, now=order.now or clock_time(), roads=edit.roads)
    return _answer(edit, outcome, request.id, caller)


@router.post("/rounds/{round_id}/requests/{request_id}/join", dependencies=[RIDER])
def join_party(
    request_id: str,
    order: Annotated[JoinOrder, Body(examples=[{"extra": 2, "now": examples.NOW}])],
    edit: ThisEdit,
    caller: ThisCaller,
) -> Answer:
    """More people join a booked party, where that keeps the risk at every stop within the limit."""
    read_pickup(edit.session, round_id=edit.row.id, request_id=request_id, caller=caller)
    if caller.role == "rider":
        _refuse_from_phone(order, [])
    day = edit.day
    with _own_faults_only([request.id for request in day.round.requests].index(request_id), ""):
        outcome = join(*day, request_id, extra=order.extra, now=order.now or clock_time(), roads=edit.roads)
    return _answer(edit, outcome, request_id, caller)


def _answer(edit: Edit, outcome: Day | Refusal, request_id: str, caller: Caller) -> Answer:
    if isinstance(outcome, Refusal):
        return Answer(accepted=False, **dict(outcome))
    edit.save(*outcome)
    pickup = read_pickup(edit.session, round_id=edit.row.id, request_id=request_id, caller=caller)
    return Answer(accepted=True, pickup=pickup)


def _given(request: Request) -> Iterator[str]:
    """The paths of the fields that the caller set."""
    for name, value in request.model_dump(exclude_unset=True).items():
        yield from (f"{name}.{inner}" for inner in value) if isinstance(value, dict) else [name]


def _refuse_from_phone(order: Timed, request_fields: list[str]) -> None:
    places = [f"request.{name}" for name in request_fields] + (["now"] if order.now else [])
    if places:
        raise InputError(
            *(Fault(place, "cannot be set with a rider's token; leave it out") for place in places)
        )


@contextmanager
def _own_faults_only(position: int, prefix: str) -> Iterator[None]:
    """A fault elsewhere in the round, such as a place that the roads no longer reach, may name a rider."""
    try:
        yield
    except InputError as error:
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
