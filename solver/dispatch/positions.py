"""Moves a vehicle's times by where it is.

A position only says when the vehicle will reach its next stop. The timetable gets a waypoint at that stop,
so it holds no place that it did not have, and a solve may still give the rider another vehicle.
"""

import math
from datetime import datetime
from typing import NamedTuple

from solver.dispatch import apply_reports
from solver.dispatch.clock import at_time, publish_delays
from solver.documents.request import Place
from solver.errors import InputError, TravelError
from solver.model.day import Day
from solver.model.drives import Drives
from solver.model.timetable import SAME_TIME_MIN, Activity, Timetable, same_place
from solver.travel.estimate import great_circle_km
from solver.travel.sources import Roads, estimate

LEAST_SHIFT_MIN = 3
"""Less is within the error of an estimate, and would only fill the log and disturb riders."""
_OLDEST_MIN = 5
_AT_THE_DOOR_KM = 0.5
"""An address may be this far from where the vehicle stops for it."""
_FURTHEST_KM = 150
_FASTEST_KM_A_MIN, _SLOWEST_KM_A_MIN = 130 / 60, 8 / 60
"""In a straight line."""
_EARLY_BOARDING_MIN = 10


class Fix(NamedTuple):
    place: Place
    time: datetime


class Sighting(NamedTuple):
    """A vehicle's position, with what is known from those before it."""

    vehicle: str
    fix: Fix
    previous: Fix | None = None
    passed: datetime | None = None
    """It has been seen at the stops that are planned by then, or may have made them unseen."""


class Followed(NamedTuple):
    day: Day
    passed: datetime | None
    """For the next sighting."""


def follow(day: Day, seen: Sighting, *, now: datetime | None = None, roads: Roads | None = None) -> Followed:
    """The Day is the same one unless the next stop's time moves. A stale or wild position moves nothing."""
    present = at_time(at_time(day, now), seen.fix.time)
    if present.plan is None or seen.vehicle not in present.timetables or not _is_believable(present, seen):
        return Followed(day, seen.passed)
    position, passed = _next_stop(present, seen)
    if position is None:
        return Followed(day, passed)
    stop = present.timetable(seen.vehicle).activities[position]
    if retimed := _retimed(present, seen, position, roads):
        day, stop = publish_delays(present, [retimed]), retimed.stops.get(stop.key, stop)
    return Followed(day, present.clock.exact_moment(stop.time) if _is_at(present, seen.fix, stop) else passed)


def _is_believable(day: Day, seen: Sighting) -> bool:
    (place, time), timetable = seen.fix, day.timetable(seen.vehicle)
    minute = day.clock.minute(time)
    reports = (day.clock.minute(event.time) for event in day.events.values() if event.vehicle == seen.vehicle)
    if not day.now or minute < max(day.minute - _OLDEST_MIN, timetable.vehicle.type.earliest, *reports):
        return False
    if any(activity.place.lat is None for activity in timetable.activities if activity.request):
        return False
    # After a leap, the second position that agrees is believed. One with the same time is a correction.
    before = seen.previous
    elapsed = minute - day.clock.minute(before.time) if before else 0
    if before and elapsed and _km(before.place, place) > _AT_THE_DOOR_KM + _FASTEST_KM_A_MIN * elapsed:
        return False
    return any(_km(place, activity.place) <= _FURTHEST_KM for activity in timetable.activities)


def _next_stop(day: Day, seen: Sighting) -> tuple[int | None, datetime | None]:
    """The position of the first stop that the vehicle cannot have left yet, and what it has `passed`."""
    activities, passed = day.timetable(seen.vehicle).activities, seen.passed
    heard = max((k for k, activity in enumerate(activities, 1) if activity.reported), default=0)
    known = [seen.previous] if seen.previous and seen.previous.time < seen.fix.time else []
    known += [Fix(a.place, day.clock.exact_moment(a.time)) for a in activities[:heard][-1:]]
    last = max(known, key=lambda fix: fix.time, default=None)
    for k, stop in enumerate(activities[heard:], heard):
        if not stop.request or stop.time <= day.clock.minute(seen.passed, -math.inf) + SAME_TIME_MIN:
            continue
        if _is_at(day, seen.fix, stop) or not _may_have_made(day, stop, last, seen.fix):
            return k, passed
        passed = day.clock.exact_moment(stop.time)
    return None, passed


def _is_at(day: Day, fix: Fix, stop: Activity) -> bool:
    """To drive past a door long before its rider is due is not to call there."""
    return _km(fix.place, stop.place) <= _AT_THE_DOOR_KM and day.clock.minute(fix.time) >= _opens(day, stop)


def _may_have_made(day: Day, stop: Activity, last: Fix | None, fix: Fix) -> bool:
    """Without a report. Where it was seen at neither end, the stop's time must have come."""

    def least_minutes(place: Place) -> float:
        return max(0.0, _km(place, stop.place) - _AT_THE_DOOR_KM) / _FASTEST_KM_A_MIN

    if last and _is_at(day, last, stop):
        return True
    reached = day.clock.minute(last.time) + least_minutes(last.place) if last else -math.inf
    soonest = max(reached, _opens(day, stop)) + least_minutes(fix.place)
    return max(soonest, stop.time) <= day.clock.minute(fix.time)


def _opens(day: Day, stop: Activity) -> float:
    assert stop.request
    return day.trips[stop.request].pickup.earliest - _EARLY_BOARDING_MIN


def _retimed(day: Day, seen: Sighting, position: int, roads: Roads | None) -> Timetable | None:
    """None where the stop would keep its time, or nearly. It comes sooner only where it had been put off."""
    timetable, minute = day.timetable(seen.vehicle), day.clock.minute(seen.fix.time)
    *past, stop = timetable.activities[: position + 1]
    sets_off, was_put_off = stop.sets_off, False
    while past and past[-1].kind == "waypoint" and (past[-1].time > minute or _is_for(past[-1], stop)):
        was_put_off |= _is_for(past[-1], stop) and past[-1].arrival > minute
        sets_off = past.pop().sets_off
    # It must have set off before now, or the waypoint would not be part of its past.
    free, by_now = past[-1].departure if past else timetable.vehicle.type.earliest, day.minute - SAME_TIME_MIN
    if free > by_now:
        return None
    leaves = max(minute, free)
    at_a_crawl = leaves + _km(seen.fix.place, stop.place) / _SLOWEST_KM_A_MIN
    if not was_put_off and at_a_crawl < stop.time + LEAST_SHIFT_MIN:
        return None
    origin = past[-1].place if past else timetable.vehicle.depot
    if (drive := _drive(day, seen.fix.place, origin, stop.place, leaves, roads)) is None:
        return None
    arrival = max(leaves + drive, day.minute)
    if arrival < stop.time + LEAST_SHIFT_MIN and not (was_put_off and arrival <= stop.time - LEAST_SHIFT_MIN):
        return None
    bound = Activity("waypoint", None, stop.place, min(sets_off, by_now), arrival, arrival)
    retimed = apply_reports.resumed(day, timetable, [*past, bound], day.minute)
    return retimed if abs(retimed.stops.get(stop.key, bound).time - stop.time) >= LEAST_SHIFT_MIN else None


def _is_for(waypoint: Activity, stop: Activity) -> bool:
    return same_place(waypoint.place, stop.place)


def _drive(
    day: Day, place: Place, origin: Place, stop: Place, leaves: float, roads: Roads | None
) -> float | None:
    """Minutes from the place to the stop, on the leg from `origin`. None where the roads cannot say."""
    round_ = day.settings
    if day.travel.source == "estimate":
        return day.drives.at(place, stop, leaves)
    if day.travel.source == "osrm":
        ends = round_.vehicles[0].model_copy(update={"start": place, "end": stop})
        try:
            travel = roads and roads.matrices(round_.model_copy(update={"vehicles": [ends]}))
        except (InputError, TravelError):
            return None
        return Drives(round_, travel).at(place, stop, leaves) if travel else None
    # A matrix has no row for the place. It gives the leg's pace, and the estimate adds what lies beyond.
    left, leg = _km(place, stop), _km(origin, stop) if origin.lat is not None else 0.0
    on_the_leg = day.drives.at(origin, stop, leaves) * min(1.0, left / leg) if leg else 0.0
    guess = estimate(round_)
    return on_the_leg + max(0.0, left - leg) * guess.detour / guess.km_per_min


def _km(one: Place, other: Place) -> float:
    return float(great_circle_km((one.lat or 0.0, one.lon or 0.0), (other.lat or 0.0, other.lon or 0.0)))
