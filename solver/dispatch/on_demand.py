"""Fits a new request into the plan while the caller waits."""

import math
from collections.abc import Iterator
from datetime import datetime

from solver.dispatch.bookings import with_requests
from solver.dispatch.confirm import promise
from solver.dispatch.outcome import Day, Refusal
from solver.dispatch.revision import Revision
from solver.documents.plan import Plan
from solver.documents.request import Request
from solver.documents.round import Round
from solver.planning.moves import rides
from solver.planning.openings import Openings
from solver.planning.reasons import Reasons
from solver.schedule.situation import Orders, Situation
from solver.travel.sources import Roads
from solver.wording import clock_time

_NEAR_MIN, _FAR_STEP_MIN = 90, 5
"""Other pickup times are tried minute by minute when near the wanted one, and in steps further off."""


def on_demand(
    round_: Round, plan: Plan, request: Request, *, now: datetime, roads: Roads | None = None
) -> Day | Refusal:
    """Takes the cheapest place that breaks no rule for anyone, and promises it. Nobody changes vehicle."""
    requests = with_requests(round_, [request]).requests
    revision = Revision(round_, plan, now=now, roads=roads, newcomers=[request])
    situation, orders = revision.apply(requests=requests)
    trip, openings = situation.n - 1, Openings(situation, orders)
    if not openings.worthwhile(trip):
        return _refusal(situation, orders, openings)
    openings.insert(trip)
    round_, plan = revision.publish(situation, openings.orders)
    promised = promise(round_, request, rides(plan)[request.id].pickup)
    return Day(round_.replace(requests=[*round_.requests[:-1], promised]), plan)


def _refusal(situation: Situation, orders: Orders, openings: Openings) -> Refusal:
    why = Reasons(situation, orders, openings).explain(situation.n - 1)
    request = situation.request(situation.n - 1).unpromised()
    any_dropoff = request.dropoff.model_copy(update={"earliest": None, "latest": None})
    versions = {"": request}
    if any_dropoff != request.dropoff:
        versions[", with a later or earlier drop-off"] = request.model_copy(update={"dropoff": any_dropoff})
    for condition, version in versions.items():
        if time := _nearest_pickup(situation, orders, version):
            detail = f"{why.detail} The nearest pickup that would work is at {clock_time(time)}{condition}."
            return Refusal(reason=why.reason, detail=detail, nearest_pickup_time=time)
    return Refusal(reason=why.reason, detail=why.detail)


def _nearest_pickup(situation: Situation, orders: Orders, request: Request) -> datetime | None:
    """Adds a copy of the request for each time, and tries them in turn."""
    times = [situation.clock.moment(minute) for minute in _other_minutes(situation)]
    stops = (request.pickup.model_copy(update={"earliest": t, "latest": t, "window": "hard"}) for t in times)
    copies = [request.model_copy(update={"pickup": stop}) for stop in stops]
    round_ = situation.round.model_copy(update={"requests": [*situation.round.requests, *copies]})
    supposed = Situation(round_, situation.matrices, situation.waived)
    openings = Openings(supposed, supposed.orders(situation.stops(orders)))
    workable = (time for trip, time in enumerate(times, situation.n) if openings.worthwhile(trip))
    return next(workable, None)


def _other_minutes(situation: Situation) -> Iterator[int]:
    """Nearest to the wanted pickup first."""
    trip = situation.trips[-1]
    pickup, dropoff = trip.pickup, trip.dropoff
    direct = pickup.service + situation.minutes(pickup.place, dropoff.place)
    first = max(pickup.earliest, min(pickup.latest, dropoff.earliest - pickup.service - trip.max_ride))
    last = max(first, min(pickup.latest, dropoff.latest - direct))
    day = range(
        math.ceil(max(0.0, situation.now)), math.floor(situation.clock.minute(situation.round.end)) + 1
    )
    for distance, _, minute in sorted((max(first - m, m - last, 0), abs(m - first), m) for m in day):
        if distance <= _NEAR_MIN or minute % _FAR_STEP_MIN == 0:
            yield minute
