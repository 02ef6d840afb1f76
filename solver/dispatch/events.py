"""Drivers' reports: pickups, drop-offs and no-shows."""

from solver.dispatch.outcome import Day
from solver.dispatch.revision import Revision, find_request, local_time
from solver.documents.events import Event
from solver.documents.past_faults import event_time_fault
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.errors import ConflictError, Fault, InputError
from solver.travel.sources import Roads


def record_event(round_: Round, plan: Plan, event: Event, *, roads: Roads | None = None) -> Day:
    """Keeps each vehicle's stop order, moves its later times, and lists the limits that they now break.

    The first report of a kind stands: a repeat can only add the party's size. Reports may come in any order.
    """
    find_request(round_, event.request)
    event = event.model_copy(update={"time": local_time(round_, event.time, "time"), "booked": None})
    if cause := event_time_fault(round_, event.time):
        raise InputError(Fault("time", cause))
    if event.kind == "no_show":
        event.party = None
    earlier = [other for other in round_.events if other.request == event.request]
    if any(other.party is not None for other in earlier):
        event.party = None
    if first := next((other for other in earlier if other.kind == event.kind), None):
        if event.party is None:
            return Day(round_, plan)
        event = first.model_copy(update={"party": event.party})
    else:
        _refuse_contradiction(event, earlier)
    revision = Revision(round_, plan, now=event.time, roads=roads)
    if not first:
        event.vehicle = _place(revision, event)
    events = [*(other for other in round_.events if other is not first), event]
    return revision.publish(*revision.apply(events=events))


def _refuse_contradiction(event: Event, earlier: list[Event]) -> None:
    for other in earlier:
        if "no_show" in (event.kind, other.kind):
            raise ConflictError(Fault("kind", f"the request has already been reported as {other.kind}"))
        if event.vehicle not in (None, other.vehicle):
            raise ConflictError(Fault("vehicle", f"the request has already been reported on {other.vehicle}"))
        pickup, dropoff = (event, other) if event.kind == "picked_up" else (other, event)
        if dropoff.time < pickup.time:
            raise ConflictError(Fault("time", "this would put the drop-off before the pickup"))


def _place(revision: Revision, event: Event) -> str | None:
    """Writes the event into a vehicle's course. A no-show that no vehicle came for has none."""
    course, time = revision.carrier(event.request), revision.before.clock.minute(event.time)
    if event.vehicle is not None:
        if event.vehicle not in revision.courses:
            raise InputError(Fault("vehicle", f"the round has no vehicle {event.vehicle!r}"))
        if course is not revision.courses[event.vehicle]:
            if course:
                course.withdraw(event.request)
            course = revision.courses[event.vehicle]
            course.take_on(event.request, time)
    if event.kind == "no_show":
        return course.vehicle.name if course and course.miss(event.request, time) else None
    if course is None:
        raise ConflictError(
            Fault("vehicle", "the request is on no vehicle's route; say which one carried it")
        )
    return course.vehicle.name
