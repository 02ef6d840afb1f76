"""What a rider, or an app on their behalf, may set and may be told. Staff pass through unchanged."""

import re
from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, TypeVar

from pydantic import BaseModel

from app.booking.schemas import TripChanges, Verdict
from app.platform.callers import Caller
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext
from app.rounds.plans import NO_PLAN
from app.trips.tables import TripRow
from solver import limits
from solver.documents.request import Request, Stop
from solver.errors import ConflictError, Fault, InputError
from solver.wording import Sentence

Body = TypeVar("Body", bound=BaseModel)
Reply = TypeVar("Reply", bound=Verdict)

# With any other field, one phone could end the day, hold a van for hours, outbid other riders or ride free.
_PARTY = ("rider_id", "load", "wheelchairs", "needs")
_WISHES = (
    *_PARTY,
    "date",
    "pickup",
    "dropoff",
    "pickup_time",
    "appointment_time",
    "exact",
    "promised",
    "notes",
)
_OF_A_STOP = ("lat", "lon", "label", "precision", "source", "earliest", "latest")


def _of_stops(*names: str) -> set[str]:
    return {f"{kind}.{name}" for kind in ("pickup", "dropoff") for name in names}


BOOKING = {*_WISHES, "onward", "return_time"}
_CHANGE = {*_WISHES, "will_call", "later_legs", *_of_stops(*_OF_A_STOP)}
CANCELLATION = {"reason", "later_legs"}
RIDE_ORDER = {
    f"request.{name}"
    for name in (*_PARTY, "max_ride_min", *_of_stops(*_OF_A_STOP, "index", "window", "max_late_min"))
}

_OWN_NOTICES = ("already_booked", "not_a_will_call", "legs_still_booked", "call_off")
_WORDED_FOR_RIDERS = (
    *("closed", "notice", "outside_area", "outside_hours", "not_eligible"),
    *("rider_busy", "after_next_leg"),
)
_NO_ROOM = "No vehicle is free for this ride at that time."
_NO_VEHICLE = "No vehicle of that day has the room or the equipment for this party. Call the office."
_WHY = {
    "no_road": "No road leads from the pickup to the drop-off. Check both places.",
    "impossible_windows": "The ride cannot be made between these times. Leave more time for it.",
    "too_late": "That time has passed. Choose a later one.",
}
_LISTED_REQUEST = re.compile(r"requests\[(\d+)\]\.(.*)")


def vetted(caller: Caller, body: Body, allowed: Collection[str]) -> Body:
    """The body with only the `allowed` fields. Any other is refused, unless it just repeats its default."""
    if caller.is_staff:
        return body
    refused: list[str] = []

    def kept(document: BaseModel, path: str) -> Any:
        fields = {}
        for name, field in type(document).model_fields.items():
            if name not in document.model_fields_set:
                continue
            if isinstance(value := getattr(document, name), Request | Stop):
                fields[name] = kept(value, f"{path}{name}.")
            elif path + name in allowed:
                fields[name] = value
            elif value != field.default:
                refused.append(path + name)
        return type(document).model_construct(**fields)

    body = kept(body, "")
    if refused:
        raise _staff_only(*refused)
    return body


def vetted_changes(caller: Caller, trip: TripRow, changes: TripChanges) -> TripChanges:
    """Once a ride has begun, a change is made unchecked, so that is for staff alone."""
    if caller.is_staff:
        return changes
    changes = vetted(caller, changes, _CHANGE)
    if "rider_id" in changes.model_fields_set and changes.rider_id != trip.rider_id:
        raise _staff_only("rider_id")
    overdue = trip.pickup_time and trip.pickup_time <= clock_time()
    if trip.state in ("on_board", "done", "no_show") or trip.arrived_at or (overdue and changes.dropoff):
        cause = "This ride has begun. To change it, ask the driver or call the office."
        raise ConflictError(Fault("", Sentence(cause, "ride_begun")))
    if "notes" in changes.model_fields_set:
        changes.notes = _with_note(trip.details.get("notes"), changes.notes)
    return changes


def _with_note(notes: str | None, more: str | None) -> str | None:
    """Staff write in a trip's notes too, so a rider cannot read them, and only adds to them."""
    if not (notes and more) or f"\n{notes}".endswith(f"\n{more}"):
        return notes or more
    if len(notes := f"{notes}\n{more}") > limits.MAX_NOTE_LENGTH:
        raise InputError(Fault("notes", "do not fit beside the trip's other notes; call the office"))
    return notes


def _staff_only(*places: str) -> InputError:
    cause = Sentence("can be set only by the agency's staff; leave it out", "staff_only")
    return InputError(*(Fault(place, cause) for place in places))


def redacted(caller: Caller, reply: Reply) -> Reply:
    """The reply without what it says of other riders, of staff, or of the fleet and its costs."""
    if caller.is_staff:
        return reply
    messages = [message for message in reply.messages if message.code in _OWN_NOTICES]
    own: dict[str, Any] = {"messages": messages, "notices": [message.detail for message in messages]}
    own |= {name: [] for name in ("moves", "breaches") if name in type(reply).model_fields}
    if not reply.accepted and reply.reason not in _WORDED_FOR_RIDERS:
        times = " or ".join(filter(None, (reply.earlier_time, reply.later_time)))
        advice = f" A pickup at {times} would work." if times else ""
        own["detail"] = _WHY.get(reply.reason or "", _NO_VEHICLE if reply.at_any_time else _NO_ROOM) + advice
    return reply.model_copy(update=own | {"change": None})


def discreet(caller: Caller, context: RoundContext) -> AbstractContextManager[None]:
    """Goes around a command that the caller gives the round."""
    return nullcontext() if caller.is_staff else own_faults_only(context.row.request_count, "")


@contextmanager
def own_faults_only(request_count: int, prefix: str) -> Iterator[None]:
    """A fault elsewhere in the round, such as a place that the roads no longer reach, may name a rider."""
    try:
        yield
    except InputError as error:
        if error.faults == (NO_PLAN,):
            raise
        own = []
        for fault in error.faults:
            listed = _LISTED_REQUEST.fullmatch(fault.place)
            place = listed[2] if listed and int(listed[1]) >= request_count else fault.place
            if place.partition(".")[0] in Request.model_fields:
                own.append(Fault(prefix + place, fault.cause))
            elif place in ("now", "extra", "requests"):
                own.append(fault)
        if not own:
            raise ConflictError(Fault("", "The round needs its dispatcher's attention first.")) from error
        raise type(error)(*own) from error
