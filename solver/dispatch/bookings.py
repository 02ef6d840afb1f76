"""Adding, changing, promising and cancelling bookings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import reduce

from solver import limits
from solver.dispatch import apply_reports
from solver.dispatch.clock import at_time
from solver.dispatch.openings import Openings
from solver.dispatch.publish import publish
from solver.dispatch.reading import reaching
from solver.dispatch.repair import repair
from solver.documents.request import Request, StopKind
from solver.documents.rule_faults import return_faults, with_returns_opened
from solver.errors import ConflictError, Fault, InputError, field_path, validated
from solver.model.day import Day
from solver.model.timetable import stops_of
from solver.rules.carriers import barriers
from solver.rules.limits import margins
from solver.rules.promises import in_time_for_appointment, promise_is_void, promised
from solver.travel.sources import Roads


def add_requests(
    day: Day, requests: Sequence[Request], *, now: datetime | None = None, roads: Roads | None = None
) -> Day:
    """The new requests are pending until the next solve. The return of a served trip is placed if it fits."""
    before = at_time(day, now)
    larger = with_new_requests(before, requests, roads)
    # Slower roads may have broken a plan that has not begun.
    if day.now is None and any(next(margins(day, day.timetable(name)), None) for name in day.touched):
        return repair(before, larger)
    if before.now and any(larger.promised(request.id) for request in requests):
        return repair(before, larger)
    if day.plan and (owed := [r.id for r in requests if larger.served_leg(r.id)]):
        larger = Openings(larger, owed).fill()
    return publish(before, larger, lambda _, breach: breach.request not in day.requests)


def edit_request(
    day: Day, request: Request, *, now: datetime | None = None, roads: Roads | None = None
) -> Day:
    """Replaces the request that has the same id. It keeps its place in the plan where it still fits there.

    A promise that the new pickup window or appointment no longer allows is dropped.
    """
    day.request(request.id)
    return revise_requests(day, [request], now=now, roads=roads)


def revise_requests(
    day: Day,
    requests: Sequence[Request],
    cancelled: Sequence[str] = (),
    *,
    now: datetime | None = None,
    roads: Roads | None = None,
) -> Day:
    """Cancels, edits and adds many at once. Linked legs are checked together, and the plan is mended once."""
    before = at_time(day, now)
    fewer = reduce(_without_request, cancelled, before)
    require_room(fewer, sum(request.id not in fewer.requests for request in requests))
    requests = [_unless_void(fewer, request) for request in _validated(fewer, requests)] if requests else []
    requests = [request for request in requests if request != fewer.requests.get(request.id)]
    if not requests and not cancelled:
        return day
    undone = {r.id: stops_undone(fewer, fewer.requests[r.id], r) for r in requests if r.id in fewer.requests}
    day = reaching(fewer, requests, roads)
    day = day.with_requests([_unless_too_late(day, request) for request in requests])
    for name, kinds in undone.items():
        day = day.without_arrival(name) if "pickup" in kinds else day
    for vehicle in dict.fromkeys(fewer.carriers[name] for name in undone if name in fewer.carriers):
        kept = activities = list(fewer.timetable(vehicle).activities)
        riders = [name for name in undone if fewer.carriers.get(name) == vehicle]
        for name in riders:
            kept = apply_reports.without(kept, name, undone[name])
        waiting = {name for name in riders if day.requests[name].will_call and undone[name]}
        stops = [stop for stop in stops_of(activities) if stop[0] not in waiting]
        day = day.with_timetables([apply_reports.revised(day, vehicle, kept, stops)])
    return repair(before, day, {*cancelled, *(request.id for request in requests)})


def _unless_void(day: Day, request: Request) -> Request:
    old = day.requests.get(request.id, request)
    is_void = promise_is_void(old, request) or (request.will_call and not old.will_call)
    return request.unpromised() if is_void else request


def _unless_too_late(day: Day, request: Request) -> Request:
    moved = request.dropoff != day.requests.get(request.id, request).dropoff
    return request.unpromised() if moved and _promise_misses_appointment(day, request) else request


def stops_undone(day: Day, old: Request, new: Request) -> tuple[StopKind, ...]:
    """Those that an edit takes back. Raises ConflictError where one has been reported."""
    boards = _boarding(old) != _boarding(new) or _turns_away(day, old, new)
    leaves = _leaving(old) != _leaving(new)
    reported = {event.kind for event in day.reports(new.id)}
    if reported and (boards or (leaves and reported != {"picked_up"})):
        raise ConflictError(Fault("", "that part of the trip has already taken place"))
    return ("pickup", "dropoff") if boards else ("dropoff",) if leaves else ()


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
    timetables = [apply_reports.revised(day, name, day.timetable(name).activities) for name in vehicles]
    return repair(before, day.with_timetables(timetables))


def cancel_request(day: Day, request: str, *, now: datetime | None = None) -> Day:
    """A vehicle that has set off for the rider finishes that leg. Its other legs stay booked and linked."""
    return revise_requests(day, [], [request], now=now)


def _without_request(day: Day, request: str) -> Day:
    out = day.request(request).return_of
    if any(event.kind != "no_show" for event in day.reports(request)):
        raise ConflictError(Fault("", "the rider has been picked up, so the booking cannot be cancelled"))
    if vehicle := day.carriers.get(request):
        activities = apply_reports.without(day.timetable(vehicle).activities, request)
        day = day.with_timetables([apply_reports.revised(day, vehicle, activities)])
    back = [day.requests[day.returns[request]]] if request in day.returns else []
    linked = [other.model_copy(update={"return_of": out}) for other in back]
    theirs = [replace(day.timetables[day.carriers[other.id]]) for other in back if other.id in day.carriers]
    return day.with_requests(linked, without=[request]).with_timetables(theirs)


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
    timetables = [replace(day.timetables[name]) for name in vehicles]
    return day.with_requests(changed).with_timetables(timetables)


def with_new_requests(day: Day, requests: Sequence[Request], roads: Roads | None) -> Day:
    if twice := [request.id for request in requests if request.id in day.requests]:
        raise ConflictError(*(Fault("id", f"the round already has a request {name!r}") for name in twice))
    require_room(day, len(requests))
    return with_changed_requests(day, requests, roads)


def require_room(day: Day, more: int) -> None:
    if len(day.requests) + more > limits.MAX_REQUESTS:
        raise InputError(Fault("requests", f"a round has at most {limits.MAX_REQUESTS:,} requests"))


def with_changed_requests(day: Day, requests: Sequence[Request], roads: Roads | None) -> Day:
    """Adds or replaces them, and leaves the timetables as they are."""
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
    return validated(Request.model_validate, fields)


def _validated(day: Day, requests: Sequence[Request]) -> list[Request]:
    """Faults are placed within `requests`, which is all that the caller sent."""
    own = "requests[0]." if len(requests) == 1 else ""
    try:
        alone = [r.model_copy(update={"return_of": None}) if r.return_of else r for r in requests]
        local = day.settings.replace(requests=alone).requests
    except InputError as error:
        raise InputError(*(Fault(f.place.removeprefix(own), f.cause) for f in error.faults)) from error
    for request, sent in zip(local, requests, strict=True):
        if sent.return_of:
            request.return_of = sent.return_of
    everyone = with_returns_opened([*(linked := _linked(day, local)), *local], day.events.values())
    early = {request.id for request in everyone if _may_be_early(day, request)}
    faults = [
        Fault(field_path(("requests", i - len(linked), *path)).removeprefix(own), cause)
        if (i := int(row)) >= len(linked)
        else Fault("", f"the {field_path(path)} of {linked[i].id!r} {cause}")
        for (_, row, *path), cause in return_faults(everyone, may_be_early=early)
    ]
    faults += [
        Fault(f"requests[{i}].vehicle".removeprefix(own), f"{request.vehicle} is out of service")
        for i, request in enumerate(local)
        if request.vehicle in day.out_of_service and request.vehicle != day.carriers.get(request.id)
    ]
    if faults:
        raise InputError(*faults)
    return everyone[len(linked) :]


def _linked(day: Day, requests: Sequence[Request]) -> list[Request]:
    """The Day's other requests that share a chain with one of these."""
    found: dict[str, Request] = {}
    names = [name for request in requests for name in (request.id, request.return_of)]
    while names:
        if (name := names.pop()) and name in day.requests and name not in found:
            found[name] = day.requests[name]
            names += [found[name].return_of, day.returns.get(name)]
    sent = {request.id for request in requests}
    return [request for request in found.values() if request.id not in sent]


def _may_be_early(day: Day, back: Request) -> bool:
    """On the day, a rider who has set out, or who phones, may be ready before the trip out is due."""
    if day.now is None or back.return_of is None or back.return_of not in day.requests:
        return False
    out, old = day.requests[back.return_of], day.requests.get(back.id)
    opens, due = old and old.pickup.earliest, out.dropoff.latest
    was_ready = bool(old and old.will_call) or bool(opens and due and opens < due)
    return was_ready or day.boarded(out.id) or bool(day.reports(out.id))


def _promise_misses_appointment(day: Day, request: Request) -> bool:
    if (until := request.promised_until) is None or day.boarded(request.id):
        return False
    return in_time_for_appointment(day, request, request.promised_from or day.settings.start, until) < until


def _turns_away(day: Day, old: Request, new: Request) -> bool:
    """Does the edit take back a pickup that the request's vehicle may have set off for?"""
    if (name := day.carriers.get(old.id)) is None:
        return False
    barred = {*barriers(new, day.vehicles[name])} - {*barriers(old, day.vehicles[name])}
    return bool(barred) or new.will_call > old.will_call or new.private > old.private


def _boarding(request: Request) -> object:
    return request.pickup.model_dump(exclude={"label"}), request.load.party, request.wheelchairs


def _leaving(request: Request) -> object:
    return request.dropoff.model_dump(exclude={"label"})
