"""Fits a new request into the plan while the caller waits."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from typing import Self

from pydantic import AwareDatetime

from solver.dispatch.bookings import confirm, with_new_requests
from solver.dispatch.clock import at_time
from solver.dispatch.openings import Openings
from solver.dispatch.publish import publish
from solver.dispatch.reasons import Reasons
from solver.documents.plan import Result
from solver.documents.request import Request, StopKind
from solver.errors import Fault, InputError
from solver.model.day import Day
from solver.model.problem import is_large
from solver.model.unserved import cost_without_ride
from solver.report.double_bookings import overlaps_another
from solver.rules.legs import delivered_at
from solver.rules.promises import exact_promise_width, in_time_for_appointment
from solver.travel.sources import Roads
from solver.wording import Values, clock_time, coding

_NEAR_MIN, _FAR_STEP_MIN = 90, 5
"""Other pickup times are tried minute by minute when near the wanted one, and in steps further off."""
_AT_ONCE = 24
"""Pickup times on a large day, few enough for each to be tried on every vehicle."""


class Refusal(Result):
    """Why a request cannot be taken. Nothing was changed. It says nothing about any other rider."""

    reason: str
    detail: str
    nearest_pickup_time: AwareDatetime | None = None
    earlier_pickup_time: AwareDatetime | None = None
    later_pickup_time: AwareDatetime | None = None
    at_any_time: bool = False
    """No vehicle could take the party, whatever its times."""
    misplaced: StopKind | None = None
    """The stop whose position looks mistyped."""
    code: str | None = None
    values: Values = {}  # noqa: RUF012
    """Those of the `detail`, where it is a `Sentence`."""
    overridable: bool = False
    """It rests on a rule that a dispatcher may set aside."""

    @classmethod
    def of(cls, reason: str, detail: str) -> Self:
        return cls.model_validate({"reason": reason, "detail": detail, **coding(detail)})


def on_demand(
    day: Day, request: Request, *, now: datetime, roads: Roads | None = None, one_at_a_time: bool = False
) -> Day | Refusal:
    """Takes the cheapest place that breaks no rule for anyone, and promises it. Nobody changes vehicle.

    A ride that gives no time to be picked up or to arrive by is wanted as soon as possible.
    With `one_at_a_time`, a ride is refused where its rider would be on another.
    """
    if request.will_call:
        raise InputError(
            Fault("will_call", "cannot be set on a ride that is wanted now; add it as a booking")
        )
    before = at_time(day, now)
    day = with_new_requests(before, [request], roads)
    return fit_in(before, day, request.id, one_at_a_time=one_at_a_time)


def fit_in(
    before: Day, day: Day, name: str, *, soonest: bool = False, one_at_a_time: bool = False
) -> Day | Refusal:
    """`day` is `before` with that request waiting for a vehicle."""
    request = wanted = day.requests[name]
    if day.settings.policy.taxis and request.unserved_cost is None:
        # A refusal sends no taxi, so a cheaper fare must not deny a caller a vehicle that is free.
        wanted = request.model_copy(update={"unserved_cost": cost_without_ride(day.settings.policy)})
        day = day.with_requests([wanted])
    if not (openings := Openings(day, [name])).worthwhile(name):
        return _refusal(day, wanted.unpromised(), openings)
    day = _as_soon_as_possible(day, wanted) if soonest or _is_open_ended(wanted) else openings.fill()
    day = day if wanted is request else day.with_requests([request])
    if one_at_a_time and overlaps_another(day, request.id):
        return rider_busy()
    return publish(before, _promising(day, request))


def rider_busy() -> Refusal:
    detail = "You have another trip at that time. Choose another time, or cancel that trip first."
    return Refusal(reason="rider_busy", detail=detail)


def _is_open_ended(request: Request) -> bool:
    dropoff = request.dropoff
    return not (request.pickup.latest or request.promised_until or dropoff.earliest or dropoff.latest)


def _as_soon_as_possible(day: Day, request: Request) -> Day:
    """The Day with the request in the cheapest of the places that pick it up soonest."""

    def due_by(minute: int) -> Openings:
        pickup = request.pickup.model_copy(
            update={"latest": day.clock.moment(minute), "window": "hard", "max_late_min": None}
        )
        return Openings(day.with_requests([request.model_copy(update={"pickup": pickup})]), [request.id])

    pickup = day.trips[request.id].pickup
    minutes = range(math.ceil(max(pickup.earliest, day.minute)), math.ceil(pickup.deadline))

    def works(minute: int) -> bool:
        return due_by(minute).worthwhile(request.id)

    # From the soonest on, since a wide window has far more places to try.
    early, late = 0, 1
    while late < len(minutes) and not works(minutes[late]):
        early, late = late + 1, 2 * late
    first = bisect_left(minutes, True, early, min(late, len(minutes)), key=works)
    return due_by(minutes.start + first).fill().with_requests([request])


def _promising(day: Day, request: Request) -> Day:
    """A promise that the caller has stated is kept, as far as it leaves time for the appointment."""
    if request.promised_until:
        stops = day.timetables[day.carriers[request.id]].activities
        planned = day.clock.moment(next(stop.time for stop in stops if stop.request == request.id))
        closes = in_time_for_appointment(day, request, planned, request.promised_until)
        day = day.with_requests([request.model_copy(update={"promised_until": closes})])
    return confirm(day, [request.id])


def _refusal(day: Day, request: Request, openings: Openings) -> Refusal:
    reasons = Reasons(day, [request.id], openings)
    why = reasons.explain(request.id)
    at_any_time = reasons.at_any_time(request.id) is not None
    refusal = Refusal(reason=why.reason, detail=why.detail, at_any_time=at_any_time, misplaced=why.misplaced)
    if at_any_time or why.misplaced:
        return refusal  # No other time can help, and trying them all takes seconds on a large day.
    as_asked = _OtherTimes(day, request)
    either_side = as_asked.with_dropoff(earliest=None).on_either_side()
    refusal.earlier_pickup_time, refusal.later_pickup_time = either_side
    time, condition = as_asked.nearest(), ""
    if time is None:
        time = as_asked.with_dropoff(earliest=None, latest=None).nearest()
        condition = ", with a later or earlier drop-off"
    if time:
        refusal.detail += f" The nearest pickup that would work is at {clock_time(time)}{condition}."
        refusal.nearest_pickup_time = time
    return refusal


class _OtherTimes:
    """Adds a copy of the request for each other pickup time, and tries them in turn."""

    def __init__(self, day: Day, request: Request) -> None:
        self._day, self._request, self._opened = day, request, dict[int, Openings]()
        trip = day.trips[request.id]
        pickup, dropoff = trip.pickup, trip.dropoff
        direct = pickup.service + day.drives.direct(request)
        self._first = max(
            pickup.earliest, min(pickup.latest, dropoff.earliest - pickup.service - trip.max_ride)
        )
        self._last = max(self._first, min(pickup.latest, dropoff.latest - direct))

    def with_dropoff(self, **window: None) -> "_OtherTimes":
        dropoff = self._request.dropoff.model_copy(update=window)
        if dropoff == self._request.dropoff:
            return self
        return _OtherTimes(self._day, self._request.model_copy(update={"dropoff": dropoff}))

    def nearest(self) -> datetime | None:
        return self._first_that_works(self._minutes)

    def on_either_side(self) -> tuple[datetime | None, datetime | None]:
        """The limit counts from the time asked for, which is where the pickup's window opens."""
        limit = self._day.settings.policy.offer_within_min
        asked = self._first if self._request.pickup.earliest else self._last
        earlier = (minute for minute in self._minutes if self._first - limit <= minute < self._first)
        later = (minute for minute in self._minutes if self._first <= minute <= asked + limit)
        return self._first_that_works(earlier), self._first_that_works(later)

    def _first_that_works(self, minutes: Iterable[int]) -> datetime | None:
        working = (minute for minute in minutes if self._openings(minute).worthwhile(_copy_id(minute)))
        return next(map(self._day.clock.moment, working), None)

    @cached_property
    def _minutes(self) -> list[int]:
        """Nearest to the wanted pickup first."""
        day, first, last = self._day, self._first, self._last
        begins = max(0.0, day.minute, _outward_arrival(day, self._request))
        left = range(math.ceil(begins), math.floor(day.clock.minute(day.settings.end)) + 1)
        ranked = sorted((max(first - m, m - last, 0), abs(m - first), m) for m in left)
        return [
            minute for distance, _, minute in ranked if distance <= _NEAR_MIN or minute % _FAR_STEP_MIN == 0
        ]

    def _openings(self, minute: int) -> Openings:
        """For it and the minutes that are tried next."""
        if minute not in self._opened:
            minutes, first = self._minutes, self._minutes.index(minute)
            minutes = minutes[first : first + _AT_ONCE] if is_large(len(self._day.trips)) else minutes
            self._opened |= dict.fromkeys(minutes, self._openings_at(minutes))
        return self._opened[minute]

    def _openings_at(self, minutes: list[int]) -> Openings:
        """Each copy is planned for its very minute. Its safe clock has until its promise would end."""
        day = self._day.with_requests(map(self._copy, minutes))
        exact = {}
        for name in map(_copy_id, minutes):
            pickup = day.trips[name].pickup
            at_once = replace(pickup, latest=pickup.earliest, deadline=pickup.earliest)
            exact[name] = day.trips[name].with_stop("pickup", at_once)
        return Openings(replace(day, trips={**day.trips, **exact}), list(exact))

    def _copy(self, minute: int) -> Request:
        pickup, time = self._request.pickup, self._day.clock.moment(minute)
        width = exact_promise_width(self._day.settings)
        if pickup.earliest and pickup.latest:
            width = min(width, pickup.latest - pickup.earliest)
        pickup = pickup.model_copy(update={"earliest": time, "latest": time + width, "window": "hard"})
        return self._request.model_copy(update={"id": _copy_id(minute), "pickup": pickup, "return_of": None})


def _copy_id(minute: int) -> str:
    """No real id holds a NUL."""
    return f"\0{minute}"


def _outward_arrival(day: Day, request: Request) -> float:
    """For a return: when its trip out is over, and until the rider has set out, when that is due."""
    if (out := day.leg_before(request.id)) is None:
        return 0.0
    due = None if day.boarded(out) else day.requests[out].dropoff.latest
    return max(delivered_at(day, out), day.clock.minute(due))
