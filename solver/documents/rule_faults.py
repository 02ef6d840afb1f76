"""Finds the breaks, pins and returns that a round could never honour."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from itertools import islice, product

from solver.documents.events import Event
from solver.documents.fields import Faults
from solver.documents.request import Request
from solver.documents.vehicle import VehicleType
from solver.wording import Sentence, clock_time, duration

MAX_LEGS = 20


def break_faults(vehicles: Sequence[VehicleType], start: datetime, end: datetime) -> Faults:
    for i, vehicle in enumerate(vehicles):
        first, last = vehicle.available_from or start, vehicle.available_until or end
        longest = vehicle.max_duration_min
        for j, due in enumerate(vehicle.breaks):
            path, length = ("vehicles", i, "breaks", j), timedelta(minutes=due.duration_min)
            if due.latest < first or max(due.earliest, first) + length > last:
                window = f"{clock_time(due.earliest)} and {clock_time(due.latest)}"
                what = f"a break of {duration(due.duration_min)} that starts between {window}"
                cause = f"{what} cannot fit the shift, {clock_time(first)} to {clock_time(last)}"
                yield (
                    path,
                    Sentence(cause, "break_outside_shift", start=f"{first:%H:%M}", end=f"{last:%H:%M}"),
                )
            elif longest is not None and due.duration_min > longest:
                yield (*path, "duration_min"), f"cannot fit a shift of at most {duration(longest)}"


def pin_faults(requests: Sequence[Request], vehicles: Sequence[VehicleType]) -> Faults:
    pins = [(i, request.vehicle) for i, request in enumerate(requests) if request.vehicle is not None]
    names = dict.fromkeys(name for vehicle in vehicles for name in vehicle.names) if pins else {}
    for i, pin in pins:
        if pin not in names:
            example = f"; its vehicles have names such as {next(iter(names))!r}" if names else ""
            yield ("requests", i, "vehicle"), f"the round has no vehicle {pin!r}{example}"


def with_returns_opened(requests: list[Request], events: Iterable[Event]) -> list[Request]:
    """A return that does not say when its pickup opens does so when the legs before it are due, or over."""
    by_id = {request.id: request for request in requests}
    arrived = {event.request: event.time for event in events if event.kind == "dropped_off"}

    def opened(back: Request) -> Request:
        pickup = back.pickup
        if back.will_call or pickup.earliest or back.return_of in arrived:
            return back
        time = max(filter(None, (leg.dropoff.latest for leg in _legs_before(back, by_id))), default=None)
        if not time or (pickup.latest or time) < time:
            return back
        return back.model_copy(update={"pickup": pickup.model_copy(update={"earliest": time})})

    return [opened(request) if request.return_of else request for request in requests]


def return_faults(requests: Sequence[Request], *, may_be_early: Container[str] = ()) -> Faults:
    """A return booked for before its trip out is due is taken for a slip, unless it `may_be_early`."""
    by_id = {request.id: request for request in requests}
    returns: dict[str, str] = {}
    for i, back in enumerate(requests):
        if back.return_of is None:
            continue
        path, before = ("requests", i, "return_of"), list(_legs_before(back, by_id))
        if not before:
            yield path, f"the round has no request {back.return_of!r}"
        elif (out := before[0]) is back:
            yield path, "a request cannot be its own return"
        elif any(leg is back for leg in before):
            yield path, f"makes a circle, since {out.id!r} comes after {back.id!r}"
        elif returns.setdefault(out.id, back.id) != back.id:
            yield path, f"{out.id!r} has a return already, {returns[out.id]!r}"
        elif len(before) == MAX_LEGS:
            yield path, f"a chain of trips has at most {MAX_LEGS} legs"
        elif not back.will_call and back.id not in may_be_early:
            for field, cause in islice(_too_early(back, before), 1):
                yield ("requests", i, "pickup", field), cause


def _too_early(back: Request, before: Sequence[Request]) -> Iterator[tuple[str, str]]:
    for out, field in product(before, ("earliest", "latest")):
        if (due := out.dropoff.latest) and (getattr(back.pickup, field) or due) < due:
            cause = f"must be {clock_time(due)} or later, when {out.id!r}, the trip out, is due to arrive"
            yield field, Sentence(cause, "before_trip_out", time=f"{due:%H:%M}")


def _legs_before(request: Request, by_id: Mapping[str, Request]) -> Iterator[Request]:
    """The nearest first. It stops at the limit, so a circle ends too."""
    for _ in range(MAX_LEGS):
        if request.return_of is None or request.return_of not in by_id:
            return
        yield (request := by_id[request.return_of])
