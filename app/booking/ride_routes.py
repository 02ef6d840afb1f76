"""What a rider may ask for while they wait: a ride, or seats for more people."""

import uuid
from typing import Annotated

from fastapi import Body
from pydantic import AwareDatetime, ConfigDict, Field

from app.booking import for_riders, rides
from app.platform.http.access import RIDER
from app.platform.http.dependencies import ThisCaller
from app.platform.http.examples import day as examples
from app.platform.http.routing import v1_router
from app.rounds.dependencies import DRY_RUN, ThisRound, Timed
from app.rounds.pickups import Pickup
from app.trips.reach import rider_meant
from app.zones.gate import ThisGate
from solver import limits
from solver.dispatch.on_demand import Refusal
from solver.documents.fields import Name, Numeric
from solver.documents.plan import Message, Result
from solver.documents.request import Request
from solver.wording import Values

router = v1_router("on demand")


class NewRequest(Request):
    id: Name = Field(default_factory=lambda: uuid.uuid4().hex[:12])
    """Left out, it is made up; the answer's `pickup.request` gives it."""


class RideOrder(Timed):
    request: NewRequest


class JoinOrder(Timed):
    extra: Annotated[int, Field(ge=1, le=limits.MAX_PEOPLE), Numeric]
    """How many more people come."""


class Answer(Result):
    """A refusal changes no round, and is kept as a denied trip. No answer tells of another rider."""

    model_config = ConfigDict(json_schema_extra={"examples": [examples.ACCEPTED, examples.REFUSED]})

    accepted: bool
    pickup: Pickup | None = None
    reason: str | None = None
    detail: str | None = None
    code: str | None = None
    values: Values = {}  # noqa: RUF012
    """With the `code`, they let an app word the `detail` in its own language."""
    overridable: bool = False
    """A dispatcher may repeat the call with `?override=true`."""
    nearest_pickup_time: AwareDatetime | None = None
    """For a refused ride: the pickup time nearest to the wanted one that would work, if any would."""
    earlier_pickup_time: AwareDatetime | None = None
    later_pickup_time: AwareDatetime | None = None
    """The nearest on either side, within `policy.offer_within_min`. They keep the drop-off's `latest`."""
    notices: list[str] = []  # noqa: RUF012
    """For a dispatcher: what to look at, such as a rider who is now on two trips at once."""
    messages: list[Message] = []  # noqa: RUF012
    """The notices, with their codes and values."""


@router.post("/rounds/{round_id}/on-demand", dependencies=[RIDER, DRY_RUN])
def ask_for_ride(
    order: Annotated[RideOrder, Body(examples=[{"request": examples.REQUEST, "now": examples.NOW}])],
    context: ThisRound,
    caller: ThisCaller,
    gate: ThisGate,
) -> Answer:
    """Fits a new request into the current plan and promises its pickup, or refuses it."""
    if caller.role == "rider":
        rider_meant(caller, order.request.rider_id)
        order = for_riders.vetted(caller, order, for_riders.RIDE_ORDER)
    answer = _answer(rides.ask_for_ride(context, order.request, gate, caller=caller, now=order.now))
    answer.notices = context.notices if caller.knows_riders else []
    answer.messages = list(map(Message.of, answer.notices))
    return answer


@router.post("/rounds/{round_id}/requests/{request_id}/join", dependencies=[RIDER])
def join_party(
    request_id: str,
    order: Annotated[JoinOrder, Body(examples=[{"extra": 2, "now": examples.NOW}])],
    context: ThisRound,
    caller: ThisCaller,
) -> Answer:
    """More people join a booked party, where that keeps the risk at every stop within the limit."""
    order = for_riders.vetted(caller, order, ["extra"]) if caller.role == "rider" else order
    return _answer(rides.join_party(context, request_id, extra=order.extra, caller=caller, now=order.now))


def _answer(outcome: Pickup | Refusal) -> Answer:
    if isinstance(outcome, Refusal):
        return Answer(accepted=False, **dict(outcome))
    return Answer(accepted=True, pickup=outcome)
