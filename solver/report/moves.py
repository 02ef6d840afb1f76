"""Who moved between two plans, and by how much."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from solver.documents.plan import Move, Plan, Route
from solver.model.timetable import SAME_TIME_MIN


class Ride(NamedTuple):
    vehicle: str
    pickup: datetime
    dropoff: datetime


def rides(plan: Plan) -> dict[str, Ride]:
    """By request."""
    return rides_on(plan.routes)


def rides_on(routes: Iterable[Route]) -> dict[str, Ride]:
    found = {}
    for route in routes:
        pickups = {stop.request: stop.time for stop in route.stops if stop.kind == "pickup"}
        for stop in route.stops:
            if stop.kind == "dropoff" and stop.request in pickups:
                found[stop.request] = Ride(route.vehicle, pickups[stop.request], stop.time)
    return found


def moves(before: Plan, after: Plan) -> list[Move]:
    """New and cancelled requests have not moved."""
    shared = {id(route) for route in before.routes} & {id(route) for route in after.routes}
    old, new = (rides_on(r for r in plan.routes if id(r) not in shared) for plan in (before, after))
    known = old.keys() | {entry.request for entry in before.unserved if entry.reason != "pending"}
    requests = [*new, *(entry.request for entry in after.unserved)]
    found = (_move(request, old.get(request), new.get(request)) for request in requests if request in known)
    return [move for move in found if move is not None]


def _move(request: str, old: Ride | None, new: Ride | None) -> Move | None:
    pickup = dropoff = None
    if old and new:
        pickup = round((new.pickup - old.pickup).total_seconds() / 60, 2)
        dropoff = round((new.dropoff - old.dropoff).total_seconds() / 60, 2)
        if old.vehicle == new.vehicle and max(abs(pickup), abs(dropoff)) < 2 * SAME_TIME_MIN:
            return None
    elif not old and not new:
        return None
    return Move(
        request=request,
        from_vehicle=old.vehicle if old else None,
        to_vehicle=new.vehicle if new else None,
        pickup_shift_min=pickup,
        dropoff_shift_min=dropoff,
    )
