"""A route laid out for checking: its points from depot to depot, each with a time."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from solver.check.stated import StatedRoute, StatedStop
from solver.check.violation import CLOCK_SLACK_MIN
from solver.documents.events import Event, EventKey, Journey
from solver.documents.plan import PlannedStop, Route
from solver.documents.request import Place, Request
from solver.documents.round import Round
from solver.documents.vehicle import VehicleType
from solver.model.drives import Drives, Site


@dataclass(slots=True)
class CheckedStop:
    site: Site
    time: float
    """NaN where the plan gives none, until one is filled in."""
    earliest: float = -math.inf
    service: float = 0.0
    stop: PlannedStop | StatedStop | None = None

    @property
    def place(self) -> Place:
        return self.site.place


class CheckedBreak(NamedTuple):
    start: float
    end: float
    after: int
    """The point at whose place it is taken."""
    settled: bool


def given(value: float | None, default: float) -> float:
    return default if value is None else value


class Itinerary:
    """The route's stops must be those of known requests, and begin with those of its journey."""

    def __init__(
        self,
        round_: Round,
        drives: Drives,
        events: Mapping[EventKey, Event],
        requests: Mapping[str, Request],
        vehicle: VehicleType,
        route: Route | StatedRoute,
        journey: Journey | None,
    ) -> None:
        self.round, self.requests, self.vehicle, self.route = round_, requests, vehicle, route
        self.drives, self._events, self.clock = drives, events, round_.clock
        self.now = self.clock.minute(round_.now, -math.inf)
        self.horizon = self.clock.minute(round_.end)
        self.settled = sum(call.kind != "break" for call in journey.calls) if journey else 0
        """The legs before this point have been driven."""
        self.points = self._points(journey)
        legs = list(pairwise(point.site for point in self.points))
        self.minutes = [drives.minutes(*leg) for leg in legs]
        self.km = sum(drives.source.km(a.place, b.place) for a, b in legs)
        self.rides = self._rides()
        """Each ride's request, its two points and its limit."""
        self.breaks = sorted(self._breaks(journey))
        self._rested = {taken.after: taken.end for taken in self.breaks}
        self._untimed = {k for k, point in enumerate(self.points) if math.isnan(point.time)}
        if self._untimed:
            self._fill_in_times()

    def wait_for(self, arrivals: Mapping[str, float]) -> bool:
        """Puts off each pickup that the plan gives no time for until its rider is there. Was there any?"""
        waiting = [
            (point, arrivals[point.stop.request])
            for point in (self.points[k] for k in self._untimed)
            if point.stop and point.stop.kind == "pickup"
            if point.time + 1e-6 < arrivals.get(point.stop.request, -math.inf)
        ]
        for point, time in waiting:
            point.earliest = time
        if waiting:
            self._fill_in_times()
        return bool(waiting)

    def reached(self, k: int) -> float:
        """The soonest that point k can follow the one before it."""
        before = self.points[k - 1]
        sets_off = max(before.time + before.service, self._rested.get(k - 1, -math.inf))
        if k < len(self.points) - 1:
            sets_off = max(sets_off, self.now)
        return sets_off + self.minutes[k - 1]

    def busy(self, first: int, last: int) -> float:
        """The service and the driving from one point to a later one."""
        return sum(self.points[k].service + self.minutes[k] for k in range(first, last))

    def reached_with_riders(self) -> list[int]:
        return sorted({k for _, i, j, _ in self.rides for k in range(i + 1, j + 1)})

    def _points(self, journey: Journey | None) -> list[CheckedStop]:
        minute, vehicle, route = self.clock.minute, self.vehicle, self.route
        start = minute((journey and journey.start_time) or route.start_time, math.nan)
        points = [CheckedStop(Site(vehicle.start), start, max(minute(vehicle.available_from), self.now))]
        stops: Iterator[PlannedStop | StatedStop] = iter(route.stops)
        for call in journey.calls if journey else ():
            if call.kind in ("pickup", "dropoff"):
                points.append(self._stop(next(stops), minute(call.time)))
            elif call.kind != "break":
                site = Site(call.place) if call.place else self._site(call.request or "", call.kind)
                points.append(CheckedStop(site, minute(call.time)))
        points += [self._stop(stop, minute(stop.time, math.nan)) for stop in stops]
        return [*points, CheckedStop(Site(vehicle.end or vehicle.start), minute(route.end_time, math.nan))]

    def _stop(self, stop: PlannedStop | StatedStop, time: float) -> CheckedStop:
        request = self.requests[stop.request]
        booked = request.stop(stop.kind)
        earliest = self.clock.minute(booked.earliest)
        if stop.kind == "pickup":
            earliest = max(earliest, self.clock.minute(request.promised_from, -math.inf))
        service = self.round.policy.service_at(booked, request)
        return CheckedStop(self._site(request.id, stop.kind), time, earliest, service, stop)

    def _site(self, request: str, kind: str) -> Site:
        site = self.drives.sites(self.requests[request])[kind == "dropoff"]
        return self.drives.as_reported(site, request, kind, self._events)

    def _breaks(self, journey: Journey | None) -> Iterator[CheckedBreak]:
        minute = self.clock.minute
        past = [(minute(c.time), minute(c.until)) for c in (journey.calls if journey else ()) if c.until]
        planned = ((minute(taken.start_time), minute(taken.end_time)) for taken in self.route.breaks)
        new = [span for span in planned if not any(abs(span[0] - x) <= CLOCK_SLACK_MIN for x, _ in past)]
        for start, end in past + new:
            after = sum(point.time <= start + CLOCK_SLACK_MIN for point in self.points[1:-1])
            yield CheckedBreak(start, end, after, (start, end) in past)

    def _rides(self) -> list[tuple[str, int, int, float]]:
        policy, boarded, rides = self.round.policy, {}, []
        for k, point in enumerate(self.points):
            if point.stop and point.stop.kind == "pickup":
                boarded[point.stop.request] = k
            elif point.stop and point.stop.request in boarded:
                request = self.requests[point.stop.request]
                direct = self.drives.direct(request)
                limit = given(request.max_ride_min, policy.ride_factor * direct + policy.ride_extra_min)
                rides.append((request.id, boarded.pop(request.id), k, limit))
        return rides

    def _fill_in_times(self) -> None:
        """Gives each point without a time the earliest that the rules allow."""
        points, last, free = self.points, len(self.points) - 1, self._untimed
        for k in free:
            points[k].time = points[k].earliest
        spans = [(i, j, points[i].service + limit) for _, i, j, limit in self.rides]
        spans.append((0, last, given(self.vehicle.max_duration_min, math.inf)))
        if (max_wait := self.round.policy.max_wait_min) is not None:
            spans += [(k - 1, k, self.busy(k - 1, k) + max_wait) for k in self.reached_with_riders()]
        spans = [(i, j, limit) for i, j, limit in spans if i in free and self.busy(i, j) <= limit + 1e-6]
        for _ in range(len(spans) + 1):
            for k in sorted(free - {0}):
                points[k].time = max(points[k].time, self.reached(k))
            if not _delay_starts(points, spans):
                break
        if 0 in free:
            points[0].time = points[1].time - self.minutes[0]


def _delay_starts(points: Sequence[CheckedStop], spans: Sequence[tuple[int, int, float]]) -> bool:
    too_long = [(i, j, limit) for i, j, limit in spans if points[j].time - points[i].time > limit + 1e-6]
    for i, j, limit in too_long:
        points[i].time = max(points[i].time, points[j].time - limit)
    return bool(too_long)
