"""Adding, changing and cancelling bookings. A round that has not been solved yet has no plan."""

from collections.abc import Sequence
from datetime import datetime

from solver.dispatch.outcome import Changed
from solver.dispatch.repair import repair
from solver.dispatch.revision import Revision, find_request, time_now
from solver.documents.plan import Plan
from solver.documents.request import Request
from solver.documents.round import Round
from solver.errors import ConflictError, Fault, InputError
from solver.travel.sources import Roads


def add_requests(
    round_: Round,
    plan: Plan | None,
    requests: Sequence[Request],
    *,
    now: datetime | None = None,
    roads: Roads | None = None,
) -> Changed:
    """The new requests are pending until the next solve."""
    larger = with_requests(round_, requests)
    if plan is None:
        return larger.replace(now=time_now(round_, now)), None
    revision = Revision(round_, plan, now=now, roads=roads, newcomers=requests)
    changed = revision.apply(requests=larger.requests)
    return repair(revision, *changed) if revision.outdated else revision.publish(*changed)


def edit_request(
    round_: Round,
    plan: Plan | None,
    request: Request,
    *,
    now: datetime | None = None,
    roads: Roads | None = None,
) -> Changed:
    """Replaces the request that has the same id. It keeps its place in the plan where it still fits there.

    A promise that the new pickup window no longer allows is dropped.
    """
    old = find_request(round_, request.id)
    _validated(round_, [other for other in round_.requests if other is not old], [request])
    if _promise_is_void(old, request):
        request = request.unpromised()
    requests = [request if other is old else other for other in round_.requests]
    if plan is None and not round_.under_way:
        return round_.replace(requests=requests, now=time_now(round_, now)), None
    revision = Revision(round_, plan, now=now, roads=roads, newcomers=[request])
    reported = {event.kind for event in round_.events if event.request == request.id}
    if reported and (
        _boarding(old) != _boarding(request)
        or (reported != {"picked_up"} and _leaving(old) != _leaving(request))
    ):
        raise ConflictError(Fault("", "that part of the trip has already taken place"))
    if course := revision.carrier(request.id):
        if not reported and _boarding(old) != _boarding(request):
            course.release(request.id, "pickup")
        elif _leaving(old) != _leaving(request):
            course.release(request.id, "dropoff")
    day = repair(revision, *revision.apply(requests=requests), changed=[request.id])
    return day.round, plan and day.plan


def change_loads(
    round_: Round,
    plan: Plan | None,
    requests: Sequence[Request],
    *,
    now: datetime | None = None,
    roads: Roads | None = None,
) -> Changed:
    """`requests` are the round's own with other loads. A party that has boarded by `now` keeps its load."""
    if plan is None:
        return round_.replace(requests=requests), None
    revision = Revision(round_, plan, now=now, roads=roads)
    waiting = set(revision.apply()[0].open_trips)
    pairs = enumerate(zip(round_.requests, requests, strict=True))
    return repair(
        revision, *revision.apply(requests=[new if i in waiting else old for i, (old, new) in pairs])
    )


def cancel_request(
    round_: Round,
    plan: Plan | None,
    request_id: str,
    *,
    now: datetime | None = None,
    roads: Roads | None = None,
) -> Changed:
    """A vehicle that has set off for the rider finishes that leg."""
    find_request(round_, request_id)
    if any(event.request == request_id and event.kind != "no_show" for event in round_.events):
        raise ConflictError(Fault("", "the rider has been picked up, so the booking cannot be cancelled"))
    requests = [request for request in round_.requests if request.id != request_id]
    events = [event for event in round_.events if event.request != request_id]
    if plan is None and not round_.under_way:
        return round_.replace(requests=requests, events=events, now=time_now(round_, now)), None
    revision = Revision(round_, plan, now=now, roads=roads)
    if course := revision.carrier(request_id):
        course.withdraw(request_id)
    day = repair(revision, *revision.apply(requests=requests, events=events))
    return day.round, plan and day.plan


def with_requests(round_: Round, requests: Sequence[Request]) -> Round:
    taken = {request.id for request in round_.requests}
    if twice := [request.id for request in requests if request.id in taken]:
        raise ConflictError(*(Fault("id", f"the round already has a request {name!r}") for name in twice))
    return _validated(round_, round_.requests, requests)


def _validated(round_: Round, old: Sequence[Request], new: Sequence[Request]) -> Round:
    """Faults are placed within `new`, which is all that the caller sent."""
    try:
        return round_.replace(requests=[*old, *new])
    except InputError as error:
        places = {
            f"requests[{len(old) + i}].": f"requests[{i}]." if len(new) > 1 else "" for i in range(len(new))
        }
        faults = []
        for fault in error.faults:
            head, dot, rest = fault.place.partition(".")
            faults.append(Fault(places.get(head + dot, head + dot) + rest, fault.cause))
        raise InputError(*faults) from error


def _promise_is_void(old: Request, new: Request) -> bool:
    if (old.promised_from, old.promised_until) != (new.promised_from, new.promised_until):
        return False
    stop, moved = (
        new.pickup,
        (old.pickup.earliest, old.pickup.latest) != (new.pickup.earliest, new.pickup.latest),
    )
    too_early = stop.earliest and new.promised_until and new.promised_until <= stop.earliest
    too_late = stop.latest and new.promised_from and new.promised_from >= stop.latest
    return moved and bool(too_early or too_late)


def _boarding(request: Request) -> object:
    return request.pickup.model_dump(exclude={"label"}), request.load.party, request.wheelchairs


def _leaving(request: Request) -> object:
    return request.dropoff.model_dump(exclude={"label"})
