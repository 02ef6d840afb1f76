"""Finds the breaks, pins and returns that a round could never honour."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from solver.documents.fields import Faults
from solver.documents.request import Request
from solver.documents.vehicle import VehicleType
from solver.wording import clock_time, duration


def break_faults(vehicles: Sequence[VehicleType], start: datetime, end: datetime) -> Faults:
    for i, vehicle in enumerate(vehicles):
        first, last = vehicle.available_from or start, vehicle.available_until or end
        longest = vehicle.max_duration_min
        for j, due in enumerate(vehicle.breaks):
            path, length = ("vehicles", i, "breaks", j), timedelta(minutes=due.duration_min)
            if due.latest < first or max(due.earliest, first) + length > last:
                window = f"{clock_time(due.earliest)} and {clock_time(due.latest)}"
                what = f"a break of {duration(due.duration_min)} that starts between {window}"
                yield path, f"{what} cannot fit the shift, {clock_time(first)} to {clock_time(last)}"
            elif longest is not None and due.duration_min > longest:
                yield (*path, "duration_min"), f"cannot fit a shift of at most {duration(longest)}"


def pin_faults(requests: Sequence[Request], vehicles: Sequence[VehicleType]) -> Faults:
    pins = [(i, request.vehicle) for i, request in enumerate(requests) if request.vehicle is not None]
    names = dict.fromkeys(name for vehicle in vehicles for name in vehicle.names) if pins else {}
    for i, pin in pins:
        if pin not in names:
            example = f"; its vehicles have names such as {next(iter(names))!r}" if names else ""
            yield ("requests", i, "vehicle"), f"the round has no vehicle {pin!r}{example}"


def with_returns_opened(requests: list[Request]) -> list[Request]:
    """A return that does not say when its pickup opens does so when the trip out is due to arrive."""
    due = {request.id: request.dropoff.latest for request in requests}

    def opened(back: Request) -> Request:
        time, pickup = due.get(back.return_of or ""), back.pickup
        if not time or back.will_call or pickup.earliest or (pickup.latest or time) < time:
            return back
        return back.model_copy(update={"pickup": pickup.model_copy(update={"earliest": time})})

    return [opened(request) if request.return_of else request for request in requests]


def return_faults(requests: Sequence[Request]) -> Faults:
    by_id = {request.id: request for request in requests}
    returns: dict[str, str] = {}
    for i, back in enumerate(requests):
        if back.return_of is None:
            continue
        path, out = ("requests", i, "return_of"), by_id.get(back.return_of)
        if out is None:
            yield path, f"the round has no request {back.return_of!r}"
        elif out is back:
            yield path, "a request cannot be its own return"
        elif out.return_of is not None:
            yield path, f"{out.id!r} is itself a return, of {out.return_of!r}"
        elif returns.setdefault(out.id, back.id) != back.id:
            yield path, f"{out.id!r} has a return already, {returns[out.id]!r}"
        elif not back.will_call and (due := out.dropoff.latest):
            for field in ("earliest", "latest"):
                if (getattr(back.pickup, field) or due) < due:
                    cause = (
                        f"must be {clock_time(due)} or later, when {out.id!r}, the trip out, is due to arrive"
                    )
                    yield ("requests", i, "pickup", field), cause
                    break
