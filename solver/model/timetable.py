"""One vehicle's day: its activities in order, cut into a past and a future by the time now."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, cast

from solver.documents.events import PastStopKind
from solver.documents.request import Place, StopKind
from solver.model.problem import VehicleType

SAME_TIME_MIN = 0.75 / 60
"""Published times are whole seconds, so a time this near to a published one is the same time."""
NOISE_MIN = 1e-6
"""What arithmetic on exact times may be out by."""

ActivityKind = Literal[PastStopKind, "return"]
Order = Sequence[tuple[str, StopKind]]
"""The stops that a vehicle has yet to make, each as its request and its kind."""


class Activity(NamedTuple):
    """A drive to a place, and what is done there. At a waypoint, nothing is.

    A break has no drive: it is at the place of the activity before it, and its `service` is its length.
    """

    kind: ActivityKind
    request: str | None
    place: Place
    sets_off: float
    arrival: float
    time: float
    """When service starts."""
    service: float = 0.0
    reported: bool = False
    """Its driver has reported it, or at least the arrival for it. So it is past, whatever its time."""
    may_board: bool = True
    """For a pickup: the vehicle is in service, may carry the rider, and has room."""

    @property
    def key(self) -> tuple[str | None, str]:
        return self.request, self.kind

    @property
    def departure(self) -> float:
        return self.time + self.service

    def as_waypoint(self) -> "Activity":
        return Activity("waypoint", None, self.place, self.sets_off, self.arrival, self.time)


@dataclass(frozen=True, slots=True)
class Vehicle:
    name: str
    type_id: str
    type: VehicleType
    depot: Place
    home: Place
    features: frozenset[str]
    since: float = -math.inf
    """Who boarded before this did so on another van, whose cabin may have been larger."""

    def came_after(self, pickup: Activity) -> bool:
        """Did this van take the run over only after the pickup?"""
        return pickup.time < self.since + (SAME_TIME_MIN if pickup.reported else -NOISE_MIN)


@dataclass(frozen=True, eq=False)
class Timetable:
    """The `past` reaches to the end of the leg being driven. What is `ahead` ends with the return.

    A vehicle that has not been planned yet has nothing ahead.
    """

    vehicle: Vehicle
    past: tuple[Activity, ...] = ()
    ahead: tuple[Activity, ...] = ()
    now: float = -math.inf

    @property
    def activities(self) -> tuple[Activity, ...]:
        return self.past + self.ahead

    @property
    def start(self) -> float:
        return (self.past or self.ahead)[0].sets_off

    @property
    def end(self) -> float:
        return (self.ahead or self.past)[-1].time

    @property
    def place(self) -> Place:
        """Where the future begins."""
        return self.past[-1].place if self.past else self.vehicle.depot

    @property
    def ready(self) -> float:
        """When the vehicle can set off from `place`."""
        return max(self.past[-1].departure if self.past else self.vehicle.type.earliest, self.now)

    @cached_property
    def aboard(self) -> dict[str, float]:
        """Those on board where the future begins, and when each one's ride began."""
        aboard = {}
        for activity in self.past:
            if activity.request and activity.kind == "pickup":
                aboard[activity.request] = activity.departure
            elif activity.request and activity.kind == "dropoff":
                del aboard[activity.request]
        return aboard

    @cached_property
    def stops(self) -> dict[tuple[str | None, str], Activity]:
        """By request and kind."""
        return {activity.key: activity for activity in self.activities if activity.request}

    @property
    def order(self) -> Order:
        return stops_of(self.ahead)

    @property
    def riders(self) -> list[str]:
        """The requests that it calls for, in the past or ahead."""
        return [a.request for a in self.activities if a.request and a.kind != "dropoff"]

    def at(self, now: float) -> "Timetable":
        """The one rule for what is past: all that was reported, and all that the vehicle has set off for.

        A vehicle still driving to a stop is bound to make it, unless the rider may not board. One that
        waits at a stop, or for a break, is free to leave.
        """
        if now == self.now:
            return self
        if not self.ahead:
            return replace(self, now=now)
        activities = self.activities
        reported = max((k for k, activity in enumerate(activities, 1) if activity.reported), default=0)
        past: list[Activity] = []
        for k, activity in enumerate(activities):
            if k >= reported and activity.sets_off > now - NOISE_MIN:
                if activity.kind == "break":
                    _stand_until(past, now)
                return Timetable(self.vehicle, tuple(past), activities[k:], now)
            if activity.kind == "break":
                past.append(activity)
                continue
            if past and past[-1].kind == "waypoint" and same_place(past[-1].place, activity.place):
                waited = past.pop()
                activity = activity._replace(sets_off=waited.sets_off, arrival=waited.arrival)
            past.append(activity)
            under_way = k >= reported and activity.time > now
            if not under_way and activity.kind != "return":
                continue
            ahead = activities[k + 1 :]
            if activity.arrival <= now or activity.request is None or not activity.may_board:
                until = max(activity.arrival, min(now, activity.time))
                past[-1] = activity.as_waypoint()._replace(time=until)
                if activity.kind != "waypoint":
                    ahead = (activity._replace(sets_off=activity.arrival), *ahead)
            return Timetable(self.vehicle, tuple(past), ahead, now)
        return Timetable(self.vehicle, tuple(past), (), now)


def _stand_until(past: list[Activity], now: float) -> None:
    last = past[-1]
    if last.departure < now - NOISE_MIN:
        stood = Activity("waypoint", None, last.place, last.departure, last.departure, now)
        past.append(past.pop()._replace(time=now) if last.kind == "waypoint" else stood)


def break_at(place: Place, start: float, end: float, *, reported: bool = False) -> Activity:
    return Activity("break", None, place, start, start, start, end - start, reported)


def stops_of(activities: Iterable[Activity]) -> Order:
    return cast(Order, [(a.request, a.kind) for a in activities if a.kind in ("pickup", "dropoff")])


def same_place(one: Place, other: Place) -> bool:
    return one.lat == other.lat and one.lon == other.lon and one.index == other.index
