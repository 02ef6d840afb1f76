"""Completes the past of a round in progress, and finds where it contradicts itself."""

from collections import defaultdict
from datetime import datetime, timedelta
from typing import Protocol

from solver.documents.events import STOP_OF_EVENT, Event, Journey, PastStop
from solver.documents.fields import Faults
from solver.documents.load import Load
from solver.documents.request import Request
from solver.documents.vehicle import VehicleType

_EVENT_MARGIN_HOURS = 12
_SAME_TIME = timedelta(seconds=1)


class InProgress(Protocol):
    """What this needs of a round, whose validation calls it."""

    start: datetime
    end: datetime
    now: datetime | None
    vehicles: list[VehicleType]
    requests: list[Request]
    events: list[Event]
    under_way: list[Journey]
    out_of_service: list[str]

    @property
    def no_shows(self) -> set[str]: ...


def complete_past(round_: InProgress) -> None:
    """Fills in what the events imply: the time now, the actual loads, and journeys where none is given."""
    if not round_.events:
        return
    times = [event.time for event in round_.events]
    round_.now = max(*times, round_.now or times[0])
    rows = {request.id: row for row, request in enumerate(round_.requests)}
    travelling = {journey.vehicle for journey in round_.under_way}
    calls: dict[str, list[PastStop]] = defaultdict(list)
    for i, event in enumerate(round_.events):
        if (row := rows.get(event.request)) is not None:
            round_.events[i], round_.requests[row] = with_party(event, round_.requests[row])
    for event in sorted(round_.events, key=lambda event: (event.time, event.kind == "dropped_off")):
        if event.kind != "arrived" and event.vehicle is not None and event.vehicle not in travelling:
            call = PastStop(kind=STOP_OF_EVENT[event.kind], request=event.request, time=event.time)
            calls[event.vehicle].append(call)
    round_.under_way = [*round_.under_way, *(Journey(vehicle=name, calls=calls[name]) for name in calls)]


def with_party(event: Event, request: Request) -> tuple[Event, Request]:
    """A reported party becomes the request's load, and the event remembers what was booked."""
    if event.party is None or not event.counts_party:
        return event, request
    if event.booked is None:
        event = event.model_copy(update={"booked": request.load.booked, "booked_load": request.load})
    return event, request.model_copy(update={"load": Load(booked=event.party)})


def past_faults(round_: InProgress) -> Faults:
    if not (round_.events or round_.under_way or round_.out_of_service):
        return
    vehicles = {name for vehicle in round_.vehicles for name in vehicle.names}
    for i, name in enumerate(round_.out_of_service):
        if name not in vehicles:
            yield ("out_of_service", i), f"the round has no vehicle {name!r}"
    if round_.under_way and round_.now is None:
        yield ("now",), "is required where a vehicle is under way"
    requests = {request.id for request in round_.requests}
    yield from list(_event_faults(round_, requests, vehicles)) or _journey_faults(round_, requests, vehicles)


def event_time_fault(round_: InProgress, time: datetime) -> str | None:
    """A mistyped date would otherwise end the day for everyone."""
    margin = timedelta(hours=_EVENT_MARGIN_HOURS)
    inside = round_.start - margin <= time <= round_.end + margin
    return None if inside else f"is more than {_EVENT_MARGIN_HOURS} hours outside the round"


def _event_faults(round_: InProgress, requests: set[str], vehicles: set[str]) -> Faults:
    calls = {
        (call.request, call.kind, journey.vehicle): call.time
        for journey in round_.under_way
        for call in journey.calls
    }
    reported: dict[str, set[str]] = defaultdict(set)
    for i, event in enumerate(round_.events):
        kinds = reported[event.request]
        if event.request not in requests:
            yield ("events", i, "request"), f"the round has no request {event.request!r}"
        elif cause := event_time_fault(round_, event.time):
            yield ("events", i, "time"), cause
        elif event.kind in kinds or _contradict({event.kind, *kinds}):
            yield ("events", i), f"repeats or contradicts an earlier event for {event.request!r}"
        elif event.vehicle is None:
            if event.kind != "no_show":
                yield ("events", i, "vehicle"), "is required for an arrival, a pickup or a drop-off"
        elif event.vehicle not in vehicles:
            yield ("events", i, "vehicle"), f"the round has no vehicle {event.vehicle!r}"
        elif event.kind != "arrived":
            called = calls.get((event.request, STOP_OF_EVENT[event.kind], event.vehicle))
            if called is None or abs(called - event.time) > _SAME_TIME:
                yield ("events", i), f"is not among the calls of {event.vehicle!r} in under_way"
        kinds.add(event.kind)


def _contradict(kinds: set[str]) -> bool:
    return "no_show" in kinds and bool(kinds & {"picked_up", "dropped_off"})


def _journey_faults(round_: InProgress, requests: set[str], vehicles: set[str]) -> Faults:
    free, waiting, no_shows = set(vehicles), set(requests), round_.no_shows
    for i, journey in enumerate(round_.under_way):
        if journey.vehicle not in free:
            yield ("under_way", i, "vehicle"), f"{journey.vehicle!r} is unknown, or is listed twice"
        free.discard(journey.vehicle)
        on_board: set[str] = set()
        before = journey.start_time
        for j, call in enumerate(journey.calls):
            path = ("under_way", i, "calls", j)
            if before is not None and call.time < before:
                yield (*path, "time"), "is before the time of the call before it"
            before = max(call.time, call.until - _SAME_TIME) if call.until else call.time
            if call.until and (call.until <= call.time or on_board or not j):
                yield path, "a break ends after it starts, and follows a call that leaves nobody on board"
            if call.request is None:
                continue
            if call.kind == "dropoff":
                if call.request not in on_board:
                    yield path, f"{call.request!r} is dropped off by a vehicle that has not picked them up"
                on_board.discard(call.request)
            elif call.request not in waiting:
                yield (*path, "request"), f"{call.request!r} is unknown, or is called for twice"
            elif (call.kind == "no_show") != (call.request in no_shows):
                yield path, f"disagrees with the events on whether {call.request!r} showed up"
            else:
                waiting.remove(call.request)
                if call.kind == "pickup":
                    on_board.add(call.request)
