"""Drivers' reports: pickups, drop-offs and no-shows."""

from collections.abc import Sequence
from dataclasses import replace

from solver.dispatch import course
from solver.dispatch.clock import local_time, with_time
from solver.dispatch.publish import publish
from solver.documents.events import Event
from solver.documents.past_faults import event_time_fault, with_party
from solver.errors import ConflictError, Fault, InputError
from solver.model.day import Day
from solver.model.timetable import Activity


def record_event(day: Day, event: Event) -> Day:
    """Keeps each vehicle's stop order, moves its later times, and lists the limits that they now break.

    The first report of a kind stands: a repeat can only add the party's size. Reports may come in any order.
    """
    request = day.request(event.request)
    event = event.model_copy(update={"time": local_time(day.settings, event.time, "time"), "booked": None})
    if cause := event_time_fault(day.settings, event.time):
        raise InputError(Fault("time", cause))
    earlier = day.reports(request.id)
    if event.kind == "no_show" or any(other.party is not None for other in earlier):
        event.party = None
    if first := day.events.get(event.key):
        if event.party is None:
            return day
        event = first.model_copy(update={"party": event.party})
    else:
        _refuse_contradiction(event, earlier)
    event.vehicle, courses = _courses(day, event)
    event, request = with_party(event, request)
    now = max(event.time, day.now or event.time)
    changed = replace(day, now=now, events={**day.events, event.key: event})
    changed = changed.with_requests([request])
    timetables = [course.as_reported(changed, name, activities) for name, activities in courses.items()]
    changed = with_time(replace(changed, now=day.now), now).with_timetables(timetables)
    return publish(with_time(day, now), changed, lambda _, breach: breach.vehicle in courses)


def _refuse_contradiction(event: Event, earlier: list[Event]) -> None:
    for other in earlier:
        if "no_show" in (event.kind, other.kind):
            raise ConflictError(Fault("kind", f"the request has already been reported as {other.kind}"))
        if event.vehicle not in (None, other.vehicle):
            raise ConflictError(Fault("vehicle", f"the request has already been reported on {other.vehicle}"))
        pickup, dropoff = (event, other) if event.kind == "picked_up" else (other, event)
        if dropoff.time < pickup.time:
            raise ConflictError(Fault("time", "this would put the drop-off before the pickup"))


def _courses(day: Day, event: Event) -> tuple[str | None, dict[str, Sequence[Activity]]]:
    """The event's vehicle, which a no-show known in advance lacks, and the activities that it changes."""
    request, time = event.request, day.clock.minute(event.time)
    planned = day.carriers.get(request)
    if (vehicle := event.vehicle or planned) is None:
        if event.kind == "no_show":
            return None, {}
        cause = "the request is on no vehicle's route; say which one carried it"
        raise ConflictError(Fault("vehicle", cause))
    if vehicle not in day.vehicles:
        raise InputError(Fault("vehicle", f"the round has no vehicle {vehicle!r}"))
    courses: dict[str, Sequence[Activity]] = {vehicle: day.timetable(vehicle).activities}
    if vehicle != planned:
        courses[vehicle] = course.with_rider(day, vehicle, request, time)
        if planned:
            courses[planned] = course.without(day.timetable(planned).activities, request)
    if event.kind != "no_show":
        return vehicle, courses
    missed = course.with_no_show(courses[vehicle], request, time)
    courses[vehicle] = missed or course.without(courses[vehicle], request)
    return vehicle if missed else None, courses
