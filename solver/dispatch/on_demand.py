"""Fits a new request into the plan while the caller waits."""

import math
from collections.abc import Iterator
from datetime import datetime

from pydantic import AwareDatetime

from solver.dispatch.bookings import confirm, with_new_requests
from solver.dispatch.clock import at_time
from solver.dispatch.openings import Openings
from solver.dispatch.publish import publish
from solver.dispatch.reasons import Reasons
from solver.documents.plan import Result
from solver.documents.request import Request
from solver.errors import Fault, InputError
from solver.model.day import Day
from solver.travel.sources import Roads
from solver.wording import clock_time

_NEAR_MIN, _FAR_STEP_MIN = 90, 5
"""Other pickup times are tried minute by minute when near the wanted one, and in steps further off."""


class Refusal(Result):
    """Nothing was changed. It says nothing about any other rider."""

    reason: str
    detail: str
    nearest_pickup_time: AwareDatetime | None = None


def on_demand(day: Day, request: Request, *, now: datetime, roads: Roads | None = None) -> Day | Refusal:
    """Takes the cheapest place that breaks no rule for anyone, and promises it. Nobody changes vehicle."""
    if request.will_call:
        raise InputError(
            Fault("will_call", "cannot be set on a ride that is wanted now; add it as a booking")
        )
    before = at_time(day, now)
    day = with_new_requests(before, [request], roads)
    openings = Openings(day, [request.id])
    if not openings.worthwhile(request.id):
        return _refusal(day, day.requests[request.id].unpromised(), openings)
    return publish(before, confirm(openings.fill(), [request.id]))


def _refusal(day: Day, request: Request, openings: Openings) -> Refusal:
    why = Reasons(day, [request.id], openings).explain(request.id)
    any_dropoff = request.dropoff.model_copy(update={"earliest": None, "latest": None})
    versions = {"": request}
    if any_dropoff != request.dropoff:
        versions[", with a later or earlier drop-off"] = request.model_copy(update={"dropoff": any_dropoff})
    for condition, version in versions.items():
        if time := _nearest_pickup(day, version):
            detail = f"{why.detail} The nearest pickup that would work is at {clock_time(time)}{condition}."
            return Refusal(reason=why.reason, detail=detail, nearest_pickup_time=time)
    return Refusal(reason=why.reason, detail=why.detail)


def _nearest_pickup(day: Day, request: Request) -> datetime | None:
    """Adds a copy of the request for each time, and tries them in turn."""
    copies = []
    for minute in _other_minutes(day, request):
        time = day.clock.moment(minute)
        pickup = request.pickup.model_copy(update={"earliest": time, "latest": time, "window": "hard"})
        # No real id holds a NUL.
        copies.append(request.model_copy(update={"id": f"\0{minute}", "pickup": pickup, "return_of": None}))
    openings = Openings(day.with_requests(copies), [copy.id for copy in copies])
    return next((copy.pickup.earliest for copy in copies if openings.worthwhile(copy.id)), None)


def _other_minutes(day: Day, request: Request) -> Iterator[int]:
    """Nearest to the wanted pickup first."""
    trip = day.trips[request.id]
    pickup, dropoff = trip.pickup, trip.dropoff
    direct = pickup.service + day.minutes(request.pickup, request.dropoff)
    first = max(pickup.earliest, min(pickup.latest, dropoff.earliest - pickup.service - trip.max_ride))
    last = max(first, min(pickup.latest, dropoff.latest - direct))
    out_arrives = day.requests[request.return_of].dropoff.latest if request.return_of else None
    left = range(
        math.ceil(max(0.0, day.minute, day.clock.minute(out_arrives))),
        math.floor(day.clock.minute(day.settings.end)) + 1,
    )
    for distance, _, minute in sorted((max(first - m, m - last, 0), abs(m - first), m) for m in left):
        if distance <= _NEAR_MIN or minute % _FAR_STEP_MIN == 0:
            yield minute
