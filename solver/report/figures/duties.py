"""Each vehicle's revenue service, which lies between reported stops, and its deadhead."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from solver.documents.plan import Result
from solver.documents.request import Place
from solver.model.day import Day
from solver.model.timetable import SAME_TIME_MIN, Activity, Timetable, same_place
from solver.report.figures.trips import people, was_reported

Span = tuple[int, int]
"""From one Unix time until another."""


class Duty(Result):
    """Its distances are the plan's, between the stops in the order in which they were made."""

    vehicle: str
    spans: list[Span]
    """In revenue service."""
    last_report: int
    revenue_km: float
    deadhead_km: float
    deadhead_min: float
    passenger_km: float


def vehicle_duties(day: Day, now: float) -> Iterator[Duty]:
    """A vehicle of which nothing was reported has none."""
    collected = [name for name, request in day.requests.items() if request.first_leg]
    for timetable in day.timetables.values():
        rides = _rides(timetable)
        known = {k for k, activity in enumerate(timetable.activities) if was_reported(day, activity)}
        for name, ride in _first_legs(day, timetable, collected):
            rides.append((name, ride))
            if (leg := day.requests[name].first_leg) and leg.reported:
                known |= {ride.start, ride.stop}
        if known:
            yield _duty(day, timetable, rides, sorted(known), now)


def _duty(
    day: Day, timetable: Timetable, rides: list[tuple[str, range]], known: list[int], now: float
) -> Duty:
    activities, vehicle = timetable.activities, timetable.vehicle
    legs = (0 if b.kind == "break" else day.travel.km(a.place, b.place) for a, b in pairwise(activities))
    km = list(accumulate(legs, initial=0.0))
    spans, revenue_km, deadhead = list[Span](), 0.0, list[tuple[Place, Place]]()
    for outing in _outings(timetable, rides):
        if reported := [k for k in known if k in outing]:
            first, last = reported[0], reported[-1]
            spans += _between_breaks(day, activities[first : last + 1])
            revenue_km += km[last] - km[first]
            deadhead.append((vehicle.home if outing.start else vehicle.depot, activities[first].place))
            if not any(a.request and a.time >= now for a in activities[last + 1 : outing.stop]):
                deadhead.append((activities[last].place, vehicle.home))
    completed = (ride for ride in rides if (ride[0], "dropped_off") in day.events)
    return Duty(
        vehicle=vehicle.name,
        spans=spans,
        last_report=_unix(day, activities[known[-1]].time),
        revenue_km=revenue_km,
        deadhead_km=sum(day.travel.km(*leg) for leg in deadhead),
        deadhead_min=sum(day.minutes(*leg) for leg in deadhead),
        passenger_km=sum(people(day.requests[r]) * (km[ride.stop] - km[ride.start]) for r, ride in completed),
    )


def _rides(timetable: Timetable) -> list[tuple[str, range]]:
    """Each request, with the activities after which it is on board."""
    at = {activity.key: k for k, activity in enumerate(timetable.activities)}
    ends = ((name, k) for (name, kind), k in at.items() if name and kind == "dropoff")
    return [(name, range(at[name, "pickup"], k)) for name, k in ends]


def _first_legs(day: Day, timetable: Timetable, collected: Sequence[str]) -> Iterator[tuple[str, range]]:
    """The rides that ended where the vehicle broke down. Both of their ends have become waypoints."""
    for request in (day.requests[name] for name in collected):
        if (leg := request.first_leg) and leg.vehicle == timetable.vehicle.name:
            since = day.clock.minute(leg.time) - SAME_TIME_MIN
            later = [(k, a) for k, a in enumerate(timetable.activities) if a.time >= since]
            ends = [
                next((k for k, a in later if a.kind == "waypoint" and same_place(a.place, place)), None)
                for place in (leg.pickup, request.pickup)
            ]
            if ends[0] is not None and ends[1] is not None and ends[0] <= ends[1]:
                yield request.id, range(ends[0], ends[1])


def _outings(timetable: Timetable, rides: Sequence[tuple[str, range]]) -> Iterator[range]:
    """The activities, cut wherever the vehicle went home and was sent out again."""
    activities, home = timetable.activities, timetable.vehicle.home
    at_home = (k for k, a in enumerate(activities) if a.kind == "waypoint" and same_place(a.place, home))
    cuts = [k for k in at_home if not any(ride.start <= k <= ride.stop for _, ride in rides)]
    return (range(*ends) for ends in pairwise([0, *cuts, len(activities)]))


def _between_breaks(day: Day, activities: Sequence[Activity]) -> list[Span]:
    pauses = (time for a in activities if a.kind == "break" for time in (a.time, a.departure))
    first, last = activities[0].time, activities[-1].time
    times = [_unix(day, min(time, last)) for time in (first, *pauses, last)]
    return [(start, end) for start, end in zip(times[::2], times[1::2], strict=True) if start < end]


def _unix(day: Day, minute: float) -> int:
    return int(day.clock.moment(minute).timestamp())
