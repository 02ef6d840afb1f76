"""The Day: a round in numbers, with what has happened and what is planned.

A Day never changes. Each change makes another that shares all that it left alone, so it costs what it
touches. A timetable is replaced whenever it or one of its requests changes, and at no other time.
"""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from itertools import compress, filterfalse, islice
from operator import is_not
from typing import NamedTuple, Self, TypeVar, get_args

from solver.documents.clock import Clock
from solver.documents.events import Event, EventKey, EventKind
from solver.documents.plan import Breach, Costs, Plan, Route
from solver.documents.request import Request, StopKind
from solver.documents.round import Round
from solver.errors import Fault, InputError, NotFoundError
from solver.model.drives import Drives, Site
from solver.model.numbers import make_problem, make_trip
from solver.model.problem import Problem, Trip, VehicleType, is_large
from solver.model.tables import TimedKey
from solver.model.timetable import Activity, Timetable, Vehicle
from solver.travel.sources import TravelTimes

K = TypeVar("K")
V = TypeVar("V")


class Published(NamedTuple):
    """A timetable as the plan shows it."""

    timetable: Timetable
    route: Route
    costs: Costs
    breaches: Sequence[Breach]


@dataclass(frozen=True, eq=False)
class Day:
    settings: Round
    """The round without its requests and its past."""
    clock: Clock
    travel: TravelTimes
    """The source's own times. Plans go by `drives`."""
    vehicles: Mapping[str, Vehicle]
    requests: Mapping[str, Request] = field(default_factory=dict)
    trips: Mapping[str, Trip] = field(default_factory=dict)
    returns: Mapping[str, str] = field(default_factory=dict)
    """The return of each request that has one."""
    bookings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The requests of each rider."""
    waived: frozenset[str] = frozenset()
    """The requests whose trips leave their promise out."""
    now: datetime | None = None
    stated_now: datetime | None = None
    """The latest time that a caller has given. `now` is the later of this and the latest report."""
    events: Mapping[EventKey, Event] = field(default_factory=dict)
    out_of_service: tuple[str, ...] = ()
    timetables: Mapping[str, Timetable] = field(default_factory=dict)
    """Of the vehicles in use, each as it was last timed. `timetable` brings one up to now."""
    carriers: Mapping[str, str] = field(default_factory=dict)
    """The vehicle that calls for each request."""
    uncarried: tuple[str, ...] = ()
    """The other requests, in order."""
    former_vehicles: Mapping[str, str] = field(default_factory=dict)
    """During a solve, the vehicle that each promised request had before it, where moving costs."""
    kept: frozenset[str] = frozenset()
    """During a solve, the requests that are owed a vehicle as if they had a promise."""
    eased: Mapping[tuple[str, StopKind], float] = field(default_factory=dict)
    """During a solve, when the safe clock may reach a stop although it is due sooner."""
    plan: Plan | None = None
    published: Mapping[str, Published] = field(default_factory=dict)

    @cached_property
    def minute(self) -> float:
        """The time now, which is −∞ until the round is in progress."""
        return self.clock.minute(self.now, -math.inf)

    @cached_property
    def touched(self) -> Sequence[str]:
        """The vehicles whose timetables the plan does not show yet."""
        shown = {name: entry.timetable for name, entry in self.published.items()}
        return [name for name in self.vehicles if self.timetables.get(name) is not shown.get(name)]

    @cached_property
    def no_shows(self) -> frozenset[str]:
        return frozenset([request for request, kind in self.events if kind == "no_show"])

    @property
    def unserved(self) -> list[str]:
        return [name for name in self._without_vehicle if not self.requests[name].will_call]

    @property
    def will_calls(self) -> list[str]:
        return [name for name in self._without_vehicle if self.requests[name].will_call]

    @property
    def _without_vehicle(self) -> list[str]:
        return [name for name in self.uncarried if (name, "no_show") not in self.events]

    @property
    def waiting(self) -> list[str]:
        """The requests whose pickup is still to be planned or made."""
        over = self.no_shows | {a.request for name in self.timetables for a in self.timetable(name).past}
        return [name for name, request in self.requests.items() if name not in over and not request.will_call]

    def request(self, name: str) -> Request:
        if name not in self.requests:
            raise NotFoundError(Fault("", "the round has no such request"))
        return self.requests[name]

    def vehicle(self, name: str, field: str = "") -> Vehicle:
        """An unknown name is bad input where a `field` gave it, and otherwise not found."""
        if name not in self.vehicles:
            raise (InputError if field else NotFoundError)(Fault(field, f"the round has no vehicle {name!r}"))
        return self.vehicles[name]

    def promised(self, request: str) -> bool:
        owed = self.requests[request].promised or request in self.kept or self.owed_a_return(request)
        return owed and request not in self.waived

    def leg_before(self, request: str) -> str | None:
        return self._next_leg(request, lambda leg: self.requests[leg].return_of)

    def leg_after(self, request: str) -> str | None:
        return self._next_leg(request, self.returns.get)

    def legs(self, request: str) -> list[str]:
        """Its chain in order, which is served whole or not at all. Most requests are alone in theirs."""
        legs = [request]
        while before := self.leg_before(legs[0]):
            legs.insert(0, before)
        while after := self.leg_after(legs[-1]):
            legs.append(after)
        return legs

    def other_legs(self, request: str) -> list[str]:
        return [leg for leg in self.legs(request) if leg != request]

    def served_leg(self, request: str) -> str | None:
        """Another leg of its chain that has a vehicle."""
        return next((leg for leg in self.other_legs(request) if leg in self.carriers), None)

    def owed_a_return(self, request: str) -> bool:
        """Has its rider been picked up for another leg of its chain?"""
        return any(map(self.boarded, self.other_legs(request)))

    def _next_leg(self, request: str, step: Callable[[str], str | None]) -> str | None:
        """A will-call or a no-show holds nobody back, so the chain passes over it."""

        def is_passed_over(leg: str) -> bool:
            return self.requests[leg].will_call or (leg, "no_show") in self.events

        leg = step(request)
        while leg and is_passed_over(leg):
            leg = step(leg)
        return None if leg is None or is_passed_over(request) else leg

    def boarded(self, request: str) -> bool:
        past = self.timetable(self.carriers[request]).past if request in self.carriers else ()
        return any(activity.key == (request, "pickup") for activity in past)

    def arrival(self, request: str) -> Event | None:
        """The report of its vehicle at the door. One that a change of vehicle has overtaken is none."""
        event = self.events.get((request, "arrived"))
        if event is None or event.vehicle is None or event.vehicle != self.carriers.get(request):
            return None
        call = next(a for a in self.timetables[event.vehicle].activities if a.request == request)
        return event if call.reported else None

    def reports(self, request: str) -> list[Event]:
        """Those that say what became of the rider, as an arrival does not."""
        kinds: tuple[EventKind, ...] = ("picked_up", "dropped_off", "no_show")
        return [self.events[request, kind] for kind in kinds if (request, kind) in self.events]

    def reports_and_arrival(self, request: str) -> list[Event]:
        return [*self.reports(request), *filter(None, [self.arrival(request)])]

    def timetable(self, vehicle: str) -> Timetable:
        """As it stands now. That of a vehicle not in use is empty."""
        if vehicle not in self._up_to_now:
            timetable = self.timetables.get(vehicle) or Timetable(self.vehicles[vehicle])
            self._up_to_now[vehicle] = timetable.at(self.minute)
        return self._up_to_now[vehicle]

    def problem(
        self, trips: Sequence[Trip], vehicle_types: Sequence[VehicleType], along: Sequence[int] | None = None
    ) -> Problem:
        """It has tables unless it is large. `along` is as for `Problem.with_tables`."""
        problem = make_problem(self.settings, self.drives, trips, vehicle_types)
        return problem if is_large(len(trips)) else problem.with_tables(along)

    @cached_property
    def drives(self) -> Drives:
        return Drives(self.settings, self.travel)

    def site(self, activity: Activity) -> Site:
        """Of any activity but a break, which is at the site before it."""
        trip = self.trips.get(activity.request or "")
        if not (trip and activity.request and isinstance(key := trip.stop(activity.kind).place, TimedKey)):
            return Site(activity.place)
        site = Site(activity.place, key.span)
        return self.drives.as_reported(site, activity.request, activity.kind, self.events)

    def site_after(self, vehicle: Vehicle, activities: Sequence[Activity]) -> Site:
        """Where they leave the vehicle."""
        last = next((activity for activity in reversed(activities) if activity.kind != "break"), None)
        return self.site(last) if last else Site(vehicle.depot)

    def with_requests(self, requests: Iterable[Request], without: Collection[str] = ()) -> Self:
        """Adds or replaces some, and removes others with their events. Timetables stay as they are."""
        booked, trips, returns = dict(self.requests), dict(self.trips), dict(self.returns)
        uncarried, names = list(self.uncarried), [*without]

        def unlink(name: str) -> None:
            if (old := booked.get(name)) and old.return_of and returns.get(old.return_of) == name:
                del returns[old.return_of]

        for request in requests:
            in_force = request.unpromised() if request.id in self.waived else request
            unlink(request.id)
            if request.return_of:
                returns[request.return_of] = request.id
            names.append(request.id)
            if request.id not in booked and request.id not in self.carriers:
                uncarried.append(request.id)
            booked[request.id] = request
            trips[request.id] = make_trip(self.settings, self.clock, self.drives, in_force)
        for name in without:
            unlink(name)
            del booked[name], trips[name]
        reported = ((name, kind) for name in without for kind in get_args(EventKind))
        return replace(
            self,
            requests=booked,
            trips=trips,
            returns=returns,
            bookings=self._bookings_among(booked, names),
            uncarried=tuple(filter(booked.__contains__, uncarried)),
            events=with_parts(self.events, dict.fromkeys(filter(self.events.__contains__, reported))),
            waived=self.waived - {*without},
        )

    def _bookings_among(
        self, requests: Mapping[str, Request], changed: Iterable[str]
    ) -> Mapping[str, tuple[str, ...]]:
        theirs: dict[str, dict[str, None]] = {}
        for name in dict.fromkeys(changed):
            was, now = (each[name].rider_id if name in each else None for each in (self.requests, requests))
            for rider in filter(None, (was, now)) if was != now else ():
                if rider not in theirs:
                    theirs[rider] = dict.fromkeys(self.bookings.get(rider, ()))
                if rider == now:
                    theirs[rider][name] = None
                else:
                    del theirs[rider][name]
        return with_parts(self.bookings, {rider: tuple(names) or None for rider, names in theirs.items()})

    def without_arrival(self, request: str) -> Self:
        if (arrival := self.events.get((request, "arrived"))) is None:
            return self
        events = {key: event for key, event in self.events.items() if event is not arrival}
        return replace(self, events=events, stated_now=self.now)

    def waiving(self, waived: Iterable[str]) -> Self:
        if (waived := frozenset(waived)) == self.waived:
            return self
        return replace(self, waived=waived).with_requests(self.requests[r] for r in waived ^ self.waived)

    def with_former_vehicles(self, vehicles: Mapping[str, str]) -> Self:
        if not self.settings.policy.move_cost:
            return self
        promised = (name for name in vehicles if name in self.requests and self.requests[name].promised)
        return replace(self, former_vehicles={name: vehicles[name] for name in promised})

    def keeping(self, served: Iterable[str]) -> Self:
        """Nobody looks over the solves that a round orders itself, so once it has begun they drop nobody."""
        asked = self.settings.replanning
        unwatched = self.now and (asked.when_stale or asked.overdue_min)
        return replace(self, kept=frozenset(served)) if unwatched else self

    def with_timetables(self, changed: Sequence[Timetable]) -> Self:
        if not changed:
            return self
        timetables, carriers, taken_off = dict(self.timetables), dict(self.carriers), []
        for new in changed:
            if old := timetables.pop(new.vehicle.name, None):
                taken_off += (riders := old.riders)
                for rider in riders:
                    del carriers[rider]
        for new in changed:
            if new.activities:
                timetables[new.vehicle.name] = new
                carriers |= dict.fromkeys(new.riders, new.vehicle.name)
        among = self.uncarried if all(map(carriers.__contains__, taken_off)) else self.requests
        uncarried = tuple(filterfalse(carriers.__contains__, among))
        return replace(self, timetables=timetables, carriers=carriers, uncarried=uncarried)

    @cached_property
    def _up_to_now(self) -> dict[str, Timetable]:
        return {}


def with_parts(whole: Mapping[K, V], parts: Mapping[K, V | None]) -> Mapping[K, V]:
    """None removes a part."""
    if not parts:
        return whole
    changed = dict(whole)
    for key, part in parts.items():
        if part is None:
            changed.pop(key, None)
        else:
            changed[key] = part
    return changed


def replaced(old: Mapping[K, V], new: Mapping[K, V]) -> dict[K, tuple[V | None, V | None]]:
    """Each part that differs between two Days, before and after. They share the others, so identity tells."""
    if old is new:
        return {}
    # Most parts keep their order, and comparing them in turn is ten times as quick as looking them up.
    gone = dict.fromkeys(filterfalse(new.__contains__, old) if len(old) > len(new) else ())
    staying = with_parts(old, gone)
    keys = [*compress(new, map(is_not, staying.values(), new.values())), *islice(new, len(staying), None)]
    changed: dict[K, tuple[V | None, V | None]] = {
        key: (old.get(key), new[key]) for key in keys if old.get(key) is not new[key]
    }
    if len(staying) + sum(before is None for before, _ in changed.values()) > len(new):
        gone = dict.fromkeys(filterfalse(new.__contains__, old))
    return changed | {key: (old[key], None) for key in gone}
