"""The second half of an undo: each vehicle gets back its timetable, as far as that can still be driven.

A vehicle that has done nothing which its old timetable would not have had it do takes that back whole, and
follows its later reports again. Any other keeps its present timetable, and only riders change places.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Literal, NamedTuple

from solver.dispatch import apply_reports
from solver.dispatch.effects import Effect
from solver.documents.request import StopKind
from solver.model.day import Day
from solver.model.timetable import SAME_TIME_MIN, Activity, Timetable, same_place

_REACTION_MIN = 2
"""No driver has acted on a change that is taken back this soon."""


class Later(NamedTuple):
    """A change that came after the one to be undone. A `consequence` of that one is undone with it.

    A `replanning`, such as a solve, has set the orders of its vehicles, which therefore stay.
    """

    effect: Effect
    role: Literal["consequence", "replanning", "other"] = "other"


@dataclass
class _Former:
    """A vehicle's timetable before the change, and the changes since then that stay."""

    timetable: Timetable
    kept: list[Later] = field(default_factory=list)


class Restoration:
    """Puts the timetables back for an undo.

    `day` has the facts restored, and `present` is the Day before the undo.
    """

    def __init__(self, present: Day, day: Day, change: Effect, later: Sequence[Later]) -> None:
        self._present, self._day, self._change = present, day, change
        self._misreported = {name for name, _ in change.events}
        back = (event for event, _ in change.events.values() if event and event.key in day.events)
        self._unseen = [event for event in back if event.vehicle not in (None, *change.timetables)]
        """Reports that come back, whose going had moved no time, so that no old timetable shows them."""
        self._former = self._former_timetables(later)
        self._kept = [each.effect for each in later if each.role != "consequence"]
        changed_at = min(day.clock.minute(change.standing[1].now, -math.inf), day.minute)
        self._since = changed_at if day.minute - changed_at > _REACTION_MIN else math.inf
        """Vehicles may have acted on the change from this minute."""
        oldest_last = reversed(self._former.items())
        self._had = {rider: name for name, old in oldest_last for rider in old.timetable.riders}
        self._decided = self._decided_since()
        riders = {*self._had, *(rider for name in self._former for rider in self._now(name).riders)}
        self._vehicle_of = {rider: self._rightful_vehicle(rider) for rider in riders}

        self.vehicles = set(self._former)
        self.as_they_were: set[str] = set()
        # Each is a new one, so that its route is written again for the bookings as they now are.
        self.day = day.with_timetables([replace(self._restored(name)) for name in self._former])
        others = {rider: name for rider, name in day.carriers.items() if rider not in riders}
        self.owed_a_place = others | {
            rider: name
            for rider in riders & day.requests.keys()
            if (name := self._vehicle_of[rider] or (rider not in self._decided and self._had.get(rider)))
        }

    def not_restored(self, undone: Day) -> list[str]:
        moved = (rider for rider, name in self._had.items() if undone.carriers.get(rider) != name)
        return [rider for rider in moved if rider in undone.requests and rider not in self._decided]

    def _former_timetables(self, later: Sequence[Later]) -> dict[str, _Former]:
        day, former = self._day, dict[str, _Former]()
        for each in (Later(self._change, "consequence"), *later):
            if each.role != "consequence":
                for old in former.values():
                    old.kept.append(each)
                continue
            later_by = day.clock.minute(each.effect.standing[0].start)
            for name, (image, _) in each.effect.timetables.items():
                if name in day.vehicles and name not in former:
                    former[name] = _Former(image.timetable(day.vehicles[name], later_by))
        # Where the round's time goes back, so does the past of every vehicle that was timed since.
        # Other rules concern all of them too.
        others = [name for name, t in day.timetables.items() if t.now > day.minute or self._change.settings]
        concerned = [*self._change.requests, *(r for old in former.values() for r in old.timetable.riders)]
        concerned += [event.request for event in self._unseen]
        others += [day.carriers[rider] for rider in concerned if rider in day.carriers]
        others += [e.vehicle for e in self._unseen if e.vehicle and e.vehicle in day.timetables]
        return former | {name: _Former(day.timetables[name]) for name in others if name not in former}

    def _now(self, vehicle: str) -> Timetable:
        return self._day.timetables.get(vehicle) or Timetable(self._day.vehicles[vehicle])

    def _decided_since(self) -> set[str]:
        """The riders whom a change that stays has booked, altered, or given another vehicle."""
        decided: set[str] = set()
        for effect in self._kept:
            for name, (old, new) in effect.requests.items():
                if not (old and new and old.unpromised() == new.unpromised()):
                    decided.add(name)
            for images in effect.timetables.values():
                before, after = ({row[1] for row in image.activities} for image in images)
                decided |= (before ^ after) - {None}
        return decided

    def _rightful_vehicle(self, rider: str) -> str | None:
        day, had, has = self._day, self._had.get(rider), self._day.carriers.get(rider)
        if rider not in day.requests:
            return None
        if reports := day.reports(rider):
            return reports[0].vehicle
        if day.requests[rider].will_call and not had:
            return None
        misreported = rider in self._misreported
        if waiting := self._at_the_door(rider):
            return waiting
        if self._came_by_a_false_report(rider, had):
            return None
        if rider in self._decided and not misreported:
            return has
        fetched = has and not misreported and self._pickup(self._now(has), rider).sets_off < day.minute
        if fetched and self._since < math.inf:
            return has
        if had and self._was_skipped(self._pickup(self._former[had].timetable, rider)):
            return None if misreported else has
        return had

    def _at_the_door(self, rider: str) -> str | None:
        """The vehicle that has reported its arrival, unless a change of vehicle has overtaken that."""
        if (arrival := self._day.events.get((rider, "arrived"))) is None:
            return None
        if any(arrival.key in effect.events for effect in self._kept):
            return arrival.vehicle if self._present.arrival(rider) else None
        had = self._had.get(rider)
        held = had and had == arrival.vehicle and self._pickup(self._former[had].timetable, rider).reported
        return had if held and rider not in self._decided else None

    def _came_by_a_false_report(self, rider: str, vehicle: str | None) -> bool:
        """Only a report had put the rider on the vehicle, and that has been taken back since."""
        reports = (pair for effect in self._kept for key, pair in effect.events.items() if key[0] == rider)
        return any(old and not new and old.off_plan and old.vehicle == vehicle for old, new in reports)

    def _pickup(self, timetable: Timetable, rider: str) -> Activity:
        return next(activity for activity in timetable.activities if activity.request == rider)

    def _was_skipped(self, stop: Activity) -> bool:
        """Its time came while it was not on the driver's run. So did that of a rider who was left behind."""
        left = self._change.events.get((stop.request or "", "no_show"), (None, None))[1]
        since = -math.inf if left and self._since < math.inf else self._since
        return not stop.reported and since < stop.time < self._day.minute

    def _restored(self, vehicle: str) -> Timetable:
        former, present = self._former[vehicle], self._now(vehicle)
        if self._has_been_replanned(vehicle) or self._has_acted(former.timetable, present):
            own = [a for a in present.activities if a.request not in self._misreported]
            return self._merged(vehicle, own, former.timetable.activities, present.activities)
        timetable = self._following_reports(former)
        moved = {a.request for a in timetable.activities if self._is_booked_elsewhere(a)}
        edited = {
            rider for rider in timetable.riders if rider in self._decided and not self._day.reports(rider)
        }
        edited |= {rider for rider in moved - self._misreported if rider}
        riders = {rider for rider, name in self._vehicle_of.items() if name == vehicle}
        if riders == {*timetable.riders} and not (edited or moved or self._new_breaks(vehicle, timetable)):
            self.as_they_were.add(vehicle)
            return (
                apply_reports.revised(self._day, vehicle, timetable.activities)
                if timetable.now > self._day.minute
                else timetable
            )
        own = [a for a in timetable.activities if a.request not in edited]
        return self._merged(vehicle, own, present.activities, former.timetable.activities)

    def _is_booked_elsewhere(self, stop: Activity) -> bool:
        """A later edit may move a stop even of a rider who has been reported on."""
        if stop.request is None:
            return False
        booked = self._day.requests[stop.request]
        return not same_place(stop.place, booked.dropoff if stop.kind == "dropoff" else booked.pickup)

    def _has_been_replanned(self, vehicle: str) -> bool:
        for effect, role in self._former[vehicle].kept:
            before, after = (vehicle in standing.out_of_service for standing in effect.standing)
            if before != after or (
                vehicle in effect.timetables and (role == "replanning" or effect.settings)
            ):
                return True
        places = (activity.place for activity in self._former[vehicle].timetable.activities)
        return not self._day.travel.covers(places)

    def _has_acted(self, former: Timetable, present: Timetable) -> bool:
        """Has the vehicle got to where the two part ways?"""
        if self._since == math.inf:
            return False
        if any(
            self._was_skipped(a) and self._vehicle_of[a.request] is None
            for a in former.activities
            if a.request
        ):
            return True

        def to_do(timetable: Timetable) -> Iterable[Activity]:
            stops = (a for a in timetable.activities if a.request and a.request not in self._decided)
            return (a for a in stops if a.time > self._since and not self._day.reports(a.request or ""))

        for old, new in zip_longest(to_do(former), to_do(present)):
            if (old and old.key) != (new and new.key):
                return any(stop.sets_off < self._day.minute for stop in (old, new) if stop)
            if (
                old
                and new
                and old.kind == "pickup"
                and old.time < self._day.minute - _REACTION_MIN <= new.time
            ):
                return True  # The change has held it up, and that time cannot be had back.
        return False

    def _following_reports(self, former: _Former) -> Timetable:
        """Each report that stays is followed at the time at which it came."""
        day, timetable = self._day, former.timetable
        if gone := [rider for rider in timetable.riders if rider not in day.requests]:
            activities = [a.as_waypoint() if a.request in gone else a for a in timetable.activities]
            timetable = Timetable(timetable.vehicle, ahead=tuple(activities), now=math.nan)
        steps = [
            (key, effect.standing[1].now)
            for effect, _ in former.kept
            for key, (_, event) in effect.events.items()
            if event and key in day.events
        ]
        steps += [(event.key, day.now) for event in self._unseen]
        time = day.clock.minute(self._change.standing[0].now, -math.inf)
        for k, (key, then) in enumerate(steps):
            event, minute = day.events[key], day.clock.minute(then)
            # The report that is taken back may have put the round's time forward.
            before, time = time, minute if minute <= day.minute else max(time, day.clock.minute(event.time))
            if event.vehicle == timetable.vehicle.name or event.request in timetable.riders:
                unmade = {key for key, _ in steps[k + 1 :]} - {key}
                events = {key: each for key, each in day.events.items() if key not in unmade}
                earlier = replace(day, events=events, now=day.clock.exact_moment(time))
                timetable = apply_reports.following(earlier, timetable.at(before), event)
        return apply_reports.revised(day, timetable.vehicle.name, timetable.activities) if gone else timetable

    def _new_breaks(self, vehicle: str, timetable: Timetable) -> bool:
        return _reported_breaks(timetable.activities) != self._breaks(vehicle)

    def _breaks(self, vehicle: str) -> list[tuple[float, float]]:
        """The reported breaks that stay: the present ones, less what the change did to them."""
        images = self._change.timetables.get(vehicle, ())
        before, after = [
            _reported_breaks(i.timetable(self._day.vehicles[vehicle]).activities) for i in images
        ] or ([], [])
        present = _reported_breaks(self._now(vehicle).activities)
        return sorted(
            {*present} - {*after} | {pause for pause in before if pause in present or pause not in after}
        )

    def _merged(self, vehicle: str, own: Sequence[Activity], *others: Sequence[Activity]) -> Timetable:
        """`own` with the vehicle's rightful riders and breaks, which are taken from the others if need be."""
        day, home = self._day, self._day.vehicles[vehicle].home
        riders = {rider for rider, name in self._vehicle_of.items() if name == vehicle}
        breaks = self._breaks(vehicle)
        stops = [
            a if a.request in riders else a.as_waypoint() if a.request else a
            for a in own
            if a.kind != "return"
        ]
        stops = [a for a in stops if not (a.kind == "break" and a.reported) or _span(a) in breaks]
        for other in others:
            lacking = riders - {a.request for a in stops}
            pauses = {*breaks} - {*_reported_breaks(stops)}
            for a in other:
                if a.request in lacking or (a.kind == "break" and a.reported and _span(a) in pauses):
                    stops = _inserted(stops, a)
        if not stops:
            return Timetable(day.vehicles[vehicle])
        end = max(activity.departure for activity in stops)
        activities = [
            *(a for stop in stops for a in self._as_booked(stop)),
            Activity("return", None, home, end, end, end),
        ]
        return apply_reports.as_reported(day, vehicle, activities)

    def _as_booked(self, stop: Activity) -> list[Activity]:
        """With the place that its booking has now, and as a no-show only if it is one."""
        day = self._day
        if stop.request is None:
            return [stop] if day.travel.covers([stop.place]) else []
        booked, trip = day.requests[stop.request], day.trips[stop.request]
        if (stop.request, "no_show") in day.events:
            return (
                []
                if stop.kind == "dropoff"
                else [stop._replace(kind="no_show", place=booked.pickup, service=0.0)]
            )
        both: tuple[StopKind, ...] = ("pickup", "dropoff")
        kinds = [kind for kind in both if stop.kind in (kind, "no_show")]
        held = self._at_the_door(stop.request) == self._vehicle_of[stop.request]
        return [
            stop._replace(
                kind=kind,
                place=booked.stop(kind),
                service=trip.stop(kind).service,
                reported=held and kind == "pickup",
            )
            for kind in kinds
        ]


def _inserted(activities: Sequence[Activity], new: Activity) -> list[Activity]:
    """By its time, after its own pickup, and in place of the waypoint that it had become."""
    others = [
        a
        for a in activities
        if a.kind != "waypoint"
        or abs(a.time - new.time) > SAME_TIME_MIN
        or not same_place(a.place, new.place)
    ]
    before = (
        k for k, a in enumerate(others, 1) if a.time <= new.time or (a.request and a.request == new.request)
    )
    at = max(before, default=0)
    return [*others[:at], new, *others[at:]]


def _reported_breaks(activities: Iterable[Activity]) -> list[tuple[float, float]]:
    return [_span(a) for a in activities if a.kind == "break" and a.reported]


def _span(activity: Activity) -> tuple[float, float]:
    return round(activity.time, 3), round(activity.departure, 3)
