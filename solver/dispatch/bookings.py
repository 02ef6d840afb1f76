"""Adding, changing, promising and cancelling bookings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from pydantic import ValidationError

from solver import limits
from solver.dispatch import course
from solver.dispatch.clock import at_time
from solver.dispatch.publish import publish
from solver.dispatch.reading import reaching
from solver.dispatch.repair import repair
from solver.documents.request import Request
from solver.errors import ConflictError, Fault, InputError
from solver.model.day import Day
from solver.model.timetable import stops_of
from solver.rules.limits import margins
from solver.rules.promises import promise_is_void, promised
from solver.travel.sources import Roads


def add_requests(
    day: Day, requests: Sequence[Request], *, now: datetime | None = None, roads: Roads | None = None
) -> Day:
    """The new requests are pending until the next solve."""
    before = at_time(day, now)
    larger = with_new_requests(before, requests, roads)
    # Slower roads may have broken a plan that has not begun.
    if day.now is None and any(next(margins(day, day.timetable(name)), None) for name in day.touched):
        return repair(before, larger)
    return publish(before, larger, lambda _, breach: breach.request not in day.requests)


def edit_request(
    day: Day, request: Request, *, now: datetime | None = None, roads: Roads | None = None
) -> Day:
    """Replaces the request that has the same id. It keeps its place in the plan where it still fits there.

    A promise that the new pickup window no longer allows is dropped.
    """
    old, [request] = day.request(request.id), _validated(day, [request])
    if promise_is_void(old, request):
        request = request.unpromised()
    if request == old:
        return day
    boards, leaves = _boarding(old) != _boarding(request), _leaving(old) != _leaving(request)
    reported = {event.kind for event in day.reports(request.id)}
    if reported and (boards or (leaves and reported != {"picked_up"})):
        raise ConflictError(Fault("", "that part of the trip has already taken place"))
    before = at_time(day, now)
    day = reaching(before, [request], roads).with_requests([request])
    if vehicle := day.carriers.get(request.id):
        activities = before.timetable(vehicle).activities
        undone = ("pickup", "dropoff") if boards else ("dropoff",) if leaves else ()
        kept = course.without(activities, request.id, undone)
        day = day.with_timetables([course.revised(day, vehicle, kept, stops_of(activities))])
    return repair(before, day, [request.id])


def change_loads(day: Day, requests: Iterable[Request], *, now: datetime | None = None) -> Day:
    """`requests` are the round's own with other loads. A party that has boarded by `now` keeps its load."""
    before = at_time(day, now) if day.plan else day
    waiting = set(before.waiting)
    changed = [
        request for request in requests if request.id in waiting and request != day.requests[request.id]
    ]
    if not changed:
        return day
    day = before.with_requests(changed)
    vehicles = {day.carriers[request.id] for request in changed if request.id in day.carriers}
    timetables = [course.revised(day, name, day.timetable(name).activities) for name in vehicles]
    return repair(before, day.with_timetables(timetables))


def cancel_request(day: Day, request: str, *, now: datetime | None = None) -> Day:
    """A vehicle that has set off for the rider finishes that leg."""
    day.request(request)
    if any(event.kind != "no_show" for event in day.reports(request)):
        raise ConflictError(Fault("", "the rider has been picked up, so the booking cannot be cancelled"))
    before = day = at_time(day, now)
    if vehicle := day.carriers.get(request):
        activities = course.without(day.timetable(vehicle).activities, request)
        day = day.with_timetables([course.revised(day, vehicle, activities)])
    return repair(before, day.with_requests([], without=[request]))


def confirm(day: Day, requests: Iterable[str] | None = None) -> Day:
    """Promises these requests their pickups, or all that are served. A promise already made stays."""
    changed = []
    for name in day.requests if requests is None else requests:
        request, vehicle = day.requests[name], day.carriers.get(name)
        if vehicle and not (request.promised_from and request.promised_until):
            stop = next(a for a in day.timetables[vehicle].activities if a.request == name)
            if (
                stop.kind == "pickup"
                and (new := promised(day, request, day.clock.moment(stop.time))) != request
            ):
                changed.append(new)
    if not changed:
        return day
    vehicles = {day.carriers[request.id] for request in changed}
    return day.with_requests(changed).with_timetables([replace(day.timetables[name]) for name in vehicles])


def with_new_requests(day: Day, requests: Sequence[Request], roads: Roads | None) -> Day:
    if twice := [request.id for request in requests if request.id in day.requests]:
        raise ConflictError(*(Fault("id", f"the round already has a request {name!r}") for name in twice))
    if len(day.requests) + len(requests) > limits.MAX_REQUESTS:
        raise InputError(Fault("requests", f"a round has at most {limits.MAX_REQUESTS:,} requests"))
    requests = _validated(day, requests)
    return reaching(day, requests, roads).with_requests(requests)


def patched(request: Request, changes: Mapping[str, object]) -> Request:
    """Changes some fields, in the manner of a JSON merge patch: a null restores a field's default.

    A load that states `booked` replaces the old one whole, whose range was about another party.
    """
    fields = request.model_dump(exclude_none=True)
    for name, value in changes.items():
        old = fields.get(name)
        if isinstance(old, dict) and isinstance(value, dict) and "booked" not in value:
            fields[name] = old | value
        else:
            fields[name] = value
    try:
        return Request.model_validate(fields)
    except ValidationError as error:
        raise InputError.from_validation(error) from error


def _validated(day: Day, requests: Sequence[Request]) -> list[Request]:
    """Faults are placed within `requests`, which is all that the caller sent."""
    try:
        return day.settings.replace(requests=requests).requests
    except InputError as error:
        own = "requests[0]." if len(requests) == 1 else ""
        raise InputError(*(Fault(f.place.removeprefix(own), f.cause) for f in error.faults)) from error


def _boarding(request: Request) -> object:
    return request.pickup.model_dump(exclude={"label"}), request.load.party, request.wheelchairs


def _leaving(request: Request) -> object:
    return request.dropoff.model_dump(exclude={"label"})
