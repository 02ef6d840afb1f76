"""What became of each trip, by its driver's reports alone."""

import math
from collections.abc import Iterator
from datetime import datetime

from solver.documents.events import STOP_OF_EVENT
from solver.documents.request import FirstLeg, Request
from solver.model.day import Day
from solver.model.timetable import SAME_TIME_MIN, Activity
from solver.report.plan import PENDING

Counts = dict[str, float]


def trip_counts(day: Day, now: float) -> Iterator[tuple[float, Counts]]:
    """For each request, the minute of its pickup and what it adds to the figures."""
    assumed, unserved = set(_assumed_stops(day, now)), set(day.unserved)
    for name, request in day.requests.items():
        if no_show := day.events.get((name, "no_show")):
            counts: Counts = {"no_shows": 1, "missed_trips": missed(day, request, no_show.time)}
            yield day.clock.minute(no_show.time), counts
            continue
        leg, boarded = request.first_leg, _boarded(day, request)
        stops = [not leg.reported if leg else (name, "pickup") in assumed, (name, "dropoff") in assumed]
        counts = {
            "boarded": boarded is not None,
            "unreported": any(stops),
            "unreported_stops": sum(stops),
            "pickups_unreported": stops[0],
            "unserved": name in unserved and day.trips[name].pickup.deadline < now,
            "boardings": people(request) * bool(boarded or (name, "dropped_off") in day.events),
        }
        counts |= _pickup(day, request, boarded) | _dropoff(day, request, boarded)
        yield day.clock.minute(boarded) if boarded else pickup_due(day, request), counts


def people(request: Request) -> int:
    return request.load.booked + request.wheelchairs


def was_reported(day: Day, stop: Activity) -> bool:
    """An arrival alone does not say what became of the rider."""
    reports = day.reports(stop.request) if stop.request else ()
    return any(STOP_OF_EVENT[event.kind] == stop.kind for event in reports)


def pickup_due(day: Day, request: Request) -> float:
    """When the plan has it, or else when it was wanted."""
    if vehicle := day.carriers.get(request.id):
        return next(a.time for a in day.timetables[vehicle].activities if a.request == request.id)
    return day.clock.minute(time_wanted(request) or day.now)


def time_wanted(request: Request) -> datetime | None:
    pickup, dropoff = request.pickup, request.dropoff
    return request.promised_from or pickup.earliest or pickup.latest or dropoff.latest or dropoff.earliest


def missed(day: Day, request: Request, left: datetime) -> bool:
    """Was a no-show the service's fault? Without a reported arrival, the vehicle has waited just enough."""
    (opens, closes), wait = _window(day, request), day.settings.policy.no_show_wait_min
    gave_up = day.clock.minute(left)
    if arrival := day.arrival(request.id):
        came = day.clock.minute(arrival.time)
        return came > closes or gave_up < max(came, opens) + wait - SAME_TIME_MIN
    return not opens <= gave_up - wait <= closes


def was_let_down(day: Day, request: Request, now: float) -> bool:
    """Had the rider no vehicle, or one that would not come in time, or had not?"""
    if day.plan is None:
        return False
    if request.id not in day.carriers:
        return any(entry.request == request.id and entry.reason != PENDING for entry in day.plan.unserved)
    arrival = day.arrival(request.id)
    comes = day.clock.minute(arrival.time) if arrival else max(pickup_due(day, request), now)
    return comes > _window(day, request)[1]


def _assumed_stops(day: Day, now: float) -> Iterator[tuple[str | None, str]]:
    for timetable in day.timetables.values():
        heard_since = False
        for activity in reversed(timetable.activities):
            if (heard_since or activity.time < now) and not was_reported(day, activity):
                yield activity.key
            heard_since |= activity.reported


def _boarded(day: Day, request: Request) -> datetime | None:
    """The reported time. A ride that a breakdown cut in two begins with its first leg."""
    if leg := request.first_leg:
        return leg.time if leg.reported else None
    event = day.events.get((request.id, "picked_up"))
    return event.time if event else None


def _window(day: Day, booked: Request | FirstLeg) -> tuple[float, float]:
    """What the rider was promised, or else asked for."""
    opens = day.clock.minute(booked.promised_from or booked.pickup.earliest, -math.inf)
    closes = day.clock.minute(booked.promised_until or booked.pickup.latest, math.inf)
    return opens - SAME_TIME_MIN, closes + SAME_TIME_MIN


def _pickup(day: Day, request: Request, boarded: datetime | None) -> Counts:
    opens, closes = _window(day, request.first_leg or request)
    if boarded is None or closes == math.inf:
        return {}
    arrival = None if request.first_leg else day.arrival(request.id)
    late = day.clock.minute(arrival.time if arrival else boarded) > closes
    early = day.clock.minute(boarded) < opens
    return {"pickups_on_time": not late, "pickups_late": late, "pickups_early": early}


def _dropoff(day: Day, request: Request, boarded: datetime | None) -> Counts:
    if (event := day.events.get((request.id, "dropped_off"))) is None:
        return {}
    minute, trip = day.clock.minute, day.trips[request.id]
    counts: Counts = {"completed": 1}
    if due := request.dropoff.latest:
        late = minute(event.time) > minute(due) + SAME_TIME_MIN
        counts |= {"appointments_on_time": not late, "appointments_late": late}
    if boarded:
        ride = minute(event.time) - minute(boarded)
        too_long = ride > trip.pickup.service + trip.max_ride + 2 * SAME_TIME_MIN
        counts |= {"timed_rides": 1, "ride_min": ride, "long_rides": too_long}
    return counts
