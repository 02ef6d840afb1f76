"""Corrects a vehicle's timetable by what has really happened.

A stop that nobody has reported is assumed to be made as planned, or as much later as the reports before it
force. A later report can still move it, and even bring it back into the future.
"""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from solver.dispatch.reading import still_to_come
from solver.documents.events import STOP_OF_EVENT, Event
from solver.model.day import Day
from solver.model.timetable import SAME_TIME_MIN, Activity, Order, Timetable, Vehicle, break_at, stops_of
from solver.rules.limits import broken_ahead
from solver.rules.timing import timed, with_boarding

Key = tuple[str | None, str]
_SHORTEST_BREAK_MIN = 1 - SAME_TIME_MIN


def revised(day: Day, vehicle: str, activities: Sequence[Activity], stops: Order | None = None) -> Timetable:
    """Keeps what is past of the activities, and times the rest of their `stops` afresh."""
    marked = with_boarding(day, day.vehicles[vehicle], with_possible_breaks(activities))
    cut = Timetable(day.vehicles[vehicle], ahead=marked, now=math.nan).at(day.minute)
    return timed(day, cut, still_to_come(day, cut, stops_of(activities) if stops is None else stops))


def without(
    activities: Iterable[Activity], request: str, kinds: Collection[str] = ("pickup", "dropoff", "no_show")
) -> list[Activity]:
    """The request's stops become waypoints, since the vehicle may have set off for them."""
    return [a.as_waypoint() if a.request == request and a.kind in kinds else a for a in activities]


def with_arrival(activities: Iterable[Activity], request: str, *, reported: bool) -> list[Activity]:
    return [a._replace(reported=reported) if a.key == (request, "pickup") else a for a in activities]


def made_by(activities: Sequence[Activity], time: float) -> list[Activity]:
    """What was reported, or was planned by `time`; and a waypoint where the vehicle was bound for then."""
    count = max((k for k, a in enumerate(activities, 1) if a.reported or a.time <= time), default=0)
    made = [a.as_waypoint() if a.kind == "return" else a for a in activities[:count]]
    if count < len(activities) and (bound := activities[count]).sets_off < time and bound.kind != "break":
        made.append(bound.as_waypoint()._replace(time=max(bound.arrival, time)))
    return made


def resumed(day: Day, timetable: Timetable, past: Sequence[Activity], since: float) -> Timetable:
    """The vehicle has done only `past` by `since`, and goes on from there with the rest of its stops."""
    vehicle = timetable.vehicle
    cut = Timetable(vehicle, tuple(past), now=since)
    then = timed(day, cut, still_to_come(day, cut, stops_of(timetable.activities)))
    return revised(day, vehicle.name, then.activities) if since < day.minute and then.activities else then


def following(day: Day, timetable: Timetable, event: Event) -> Timetable:
    """The timetable after one of the Day's events, which may have given its rider to another vehicle."""
    activities, request, name = list(timetable.activities), event.request, timetable.vehicle.name
    if event.vehicle != name:
        activities = without(activities, request)
    elif request not in timetable.riders:
        activities = _with_rider(day, timetable, request, day.clock.minute(event.time))
    if event.kind == "arrived":
        activities = with_arrival(activities, request, reported=True)
    if event.kind == "no_show":
        activities = [
            a._replace(kind="no_show", service=0.0) if a.request == request else a
            for a in activities
            if a.key != (request, "dropoff")
        ]
    return as_reported(day, name, activities) if activities else timetable


def _with_rider(day: Day, timetable: Timetable, request: str, time: float) -> list[Activity]:
    """For a rider whom a driver reports without their being on this vehicle's route."""
    booked, trip = day.requests[request], day.trips[request]
    ride = [
        Activity(kind, request, booked.stop(kind), time, time, time, trip.stop(kind).service)
        for kind in ("pickup", "dropoff")
    ]
    *before, back = timetable.activities or [
        Activity("return", None, timetable.vehicle.home, time, time, time)
    ]
    at = sum(activity.time <= time for activity in before)
    return [*before[:at], *ride, *before[at:], back]


def as_reported(
    day: Day, vehicle: str, activities: Sequence[Activity], assumed: Mapping[Key, float] | None = None
) -> Timetable:
    """Puts the activities in the order and at the times of the Day's events, and of those `assumed`."""
    reports: dict[Key, float] = {
        (event.request, STOP_OF_EVENT[event.kind]): day.clock.minute(event.time)
        for request in {activity.request for activity in activities if activity.request}
        for event in day.reports(request)
        if event.vehicle
    }
    arrivals: dict[Key, float] = {
        a.key: day.clock.minute(event.time)
        for a in activities
        if a.request and a.reported and a.kind != "dropoff"
        if (event := day.events.get((a.request, "arrived"))) and event.vehicle == vehicle
    }
    times = reports | dict(assumed or {})
    *stops, back = activities
    ordered = _without_needless_waits(
        day, stops, _reordered(stops, arrivals | times), arrivals.keys() - times
    )
    moved = _retimed(day, day.vehicles[vehicle], [*ordered, back], times, arrivals, activities[0].sets_off)
    heard = reports.keys() | arrivals.keys()
    marked = [a._replace(reported=a.key in heard) if a.request else a for a in moved]
    return without_misfits(day, revised(day, vehicle, marked))


def without_misfits(day: Day, timetable: Timetable) -> Timetable:
    """A pickup that is back in the future may break a pin or overfill the vehicle, as only the past may."""
    if all(activity.may_board for activity in timetable.ahead):
        return timetable
    for margin in broken_ahead(day, timetable):
        if margin.slack == -math.inf and timetable.aboard.keys().isdisjoint(margin.aboard):
            order = [stop for stop in timetable.order if stop[0] != margin.request]
            return without_misfits(day, timed(day, timetable, order))
    return timetable


def _without_needless_waits(
    day: Day, planned: Sequence[Activity], ordered: Sequence[Activity], waiting: Collection[Key]
) -> Iterator[Activity]:
    """A vehicle that has come to a door out of turn waits for the rider's window, not for the plan's time."""
    turns = {key: k for k, key in enumerate(stops_of(planned))}
    turn = 0
    for activity in ordered:
        if activity.request and activity.key in waiting and turn < turns[activity.request, "pickup"]:
            activity = activity._replace(time=min(activity.time, day.trips[activity.request].pickup.earliest))
        turn += activity.kind in ("pickup", "dropoff")
        yield activity


def with_possible_breaks(activities: Sequence[Activity]) -> Iterator[Activity]:
    """A break is assumed for as long as the vehicle stood empty in it, and no longer."""
    aboard, before = 0, None
    for k, activity in enumerate(activities):
        aboard += {"pickup": 1, "dropoff": -1}.get(activity.kind, 0)
        if activity.kind == "break":
            if aboard or before is None:
                continue
            start = max(activity.time, before.departure)
            # A driver's word counts for more than an estimate of the next drive.
            later = (a.arrival if activity.reported else a.sets_off for a in activities[k + 1 :])
            end = min(activity.departure, *later, math.inf)
            if end - start < _SHORTEST_BREAK_MIN:
                continue
            activity = break_at(before.place, start, end, reported=activity.reported)
        yield (before := activity)


def _reordered(activities: Sequence[Activity], reports: Mapping[Key, float]) -> list[Activity]:
    """The reported activities in the order of their times, and the others near their planned place."""
    by_key = {activity.key: activity for activity in activities}
    reported = sorted((a for a in activities if a.key in reports), key=lambda a: reports[a.key])
    ordered: list[Activity] = []
    placed: set[Key] = set()

    def place(activity: Activity) -> None:
        if activity.kind == "dropoff" and (activity.request, "pickup") not in placed:
            place(by_key[activity.request, "pickup"])
        if activity.key not in placed or not activity.request:
            placed.add(activity.key)
            ordered.append(activity)

    for activity in activities:
        if activity.key in reports:
            while activity.key not in placed:
                place(reported.pop(0))
            continue
        overtaken = False
        while reported and reports[reported[0].key] < activity.time - SAME_TIME_MIN:
            place(reported.pop(0))
            overtaken = True
        if activity.request or activity.reported or not overtaken:
            place(activity)
    return ordered


def _retimed(
    day: Day,
    vehicle: Vehicle,
    activities: Sequence[Activity],
    reports: Mapping[Key, float],
    arrivals: Mapping[Key, float],
    start: float,
) -> list[Activity]:
    """Nothing unreported is moved earlier than planned, unless a report after it demands that."""
    heard = {**arrivals, **reports}
    upcoming = [heard[activity.key] for activity in reversed(activities) if activity.key in heard]
    done: list[Activity] = []
    for activity in activities:
        before = done[-1] if done else None
        if activity.kind == "break":
            if before:
                start = max(activity.time, before.departure)
                if not upcoming or start < upcoming[-1]:
                    end = start + activity.service
                    done.append(break_at(before.place, start, end, reported=activity.reported))
            continue
        drive = day.drives.minutes(day.site_after(vehicle, done), day.site(activity))
        if activity.key in reports:
            time = upcoming.pop()
            # A report of the published time confirms the exact one, which tight limits depend on.
            on_time = abs(time - activity.time) <= SAME_TIME_MIN
            arrival, time = (activity.arrival, activity.time) if on_time else (time, time)
            arrival = arrivals.get(activity.key, arrival)
        elif activity.key in arrivals:
            arrival = upcoming.pop()
            time = activity.time if arrival <= activity.time + SAME_TIME_MIN else arrival
            time = min([time, *upcoming[-1:]])
        else:
            reached = before.departure + drive if before else -math.inf
            waiting = before is not None and not before.request and reached <= before.time
            arrival = activity.arrival if waiting else max(activity.arrival, reached)
            time = min(max(activity.time, reached), upcoming[-1] if upcoming else math.inf)
        time = max(time, before.time) if before else time
        arrival = min(arrival, time)
        sets_off = arrival - drive
        if before and activity.kind == "waypoint" and activity.sets_off < day.minute < arrival:
            sets_off = min(sets_off, max(activity.sets_off, before.departure))  # It is slow, but on its way.
        if before is None:
            sets_off = min(start, max(sets_off, min(vehicle.type.earliest, arrival)))
        done.append(activity._replace(sets_off=sets_off, arrival=arrival, time=time))
    return done
