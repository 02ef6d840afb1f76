"""Each vehicle's revenue service, and its driving outside it, as the US National Transit Database has them.

Revenue service runs from the arrival at a first pickup to a last drop-off or no-show. A break or a return to
the depot ends it, and the next pickup begins it again.
"""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import Literal, NamedTuple

from pydantic import Field

from solver.documents.plan import Result
from solver.model.day import Day
from solver.model.drives import Site
from solver.model.timetable import SAME_TIME_MIN, Activity, Timetable, Vehicle, same_place
from solver.report.figures.trips import people, was_reported

Span = tuple[int, int]
"""From one Unix time until another."""
Purpose = Literal["revenue", "deadhead", "break"]

_STILL_AT_A_STOP_MIN = 2


class Stretch(NamedTuple):
    """Driving for one purpose. An odometer read by the Unix time `since` comes before all of it, and one
    read from `until` on comes after."""

    purpose: Purpose
    km: float
    since: int
    until: int


class Duty(Result):
    """A vehicle's day. Its distances are the plan's, between the stops in the order they were made in."""

    vehicle: str
    spans: list[Span]
    """In revenue service."""
    stretches: list[Stretch]
    deadhead_min: float
    passenger_km: float
    cost: float | None = None
    """At the round's rates, where those are money."""
    rides_km: dict[str, float] = Field(default_factory=dict, exclude=True)
    """By request, of the completed trips."""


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
    served = {end for _, ride in rides for end in (ride.start, ride.stop)}
    served |= {k for k, activity in enumerate(activities) if activity.kind == "no_show"}
    spans, stretches, deadhead_min = list[Span](), list[Stretch](), 0.0
    driving_min, on_duty = 0.0, list[float]()

    def drive(purpose: Purpose, distance: float, start: float, end: float) -> None:
        on_duty.extend((start, end))
        # A reading outside revenue service was taken at the nearer end of its drive.
        margin = min((end - start) / 2, _STILL_AT_A_STOP_MIN if purpose == "revenue" else math.inf)
        stretches.append(Stretch(purpose, distance, _unix(day, start + margin), _unix(day, end - margin)))

    for outing in _outings(timetable, rides):
        if not (reported := [k for k in known if k in outing]):
            continue
        first = next(k for k in outing if k == reported[0] or _arrival(day, activities[k]) is not None)
        last, depot = reported[-1], vehicle.home if outing.start else vehicle.depot
        if minutes := day.drives.minutes(Site(depot), day.site(activities[first])):
            came = _came(day, activities[first])
            drive("deadhead", day.travel.km(depot, activities[first].place), came - minutes, came)
            deadhead_min += minutes
        on_duty += (_came(day, activities[first]), activities[last].time)
        legs_driven = ((a, b) for a, b in pairwise(activities[first : last + 1]) if b.kind != "break")
        driving_min += sum(day.drives.minutes(day.site(a), day.site(b)) for a, b in legs_driven)
        before = None
        for start, end in _between_breaks(activities, range(first, last + 1), served):
            came, left = _came(day, activities[start]), activities[end].time
            if before is not None and not same_place(activities[before].place, activities[start].place):
                drive("break", km[start] - km[before], activities[before].time, came)
            if start < end:
                drive("revenue", km[end] - km[start], activities[start].time, left)
            if came < left:
                spans.append((_unix(day, came), _unix(day, left)))
            before = end
        going_on = any(a.request and a.time >= now for a in activities[last + 1 : outing.stop])
        if not going_on and (minutes := day.drives.minutes(day.site(activities[last]), Site(vehicle.home))):
            left = activities[last].time
            drive("deadhead", day.travel.km(activities[last].place, vehicle.home), left, left + minutes)
            deadhead_min += minutes
    rides_km = defaultdict[str, float](float)
    for name, ride in rides:
        if (name, "dropped_off") in day.events:
            rides_km[name] += km[ride.stop] - km[ride.start]
    driven_km = sum(stretch.km for stretch in stretches)
    return Duty(
        vehicle=vehicle.name,
        spans=spans,
        stretches=stretches,
        deadhead_min=deadhead_min,
        passenger_km=sum(people(day.requests[name]) * ridden for name, ridden in rides_km.items()),
        cost=_cost(day, vehicle, driving_min + deadhead_min, driven_km, max(on_duty) - min(on_duty)),
        rides_km=rides_km,
    )


def _cost(day: Day, vehicle: Vehicle, minutes: float, km: float, paid_min: float) -> float | None:
    """Without pay or a price for distance, a round's costs only count minutes of driving."""
    policy, kind = day.settings.policy, vehicle.type
    fleet = day.settings.vehicles
    if not (policy.cost_per_km or any(each.cost_per_duty_min or each.cost_per_shift_min for each in fleet)):
        return None
    stated = next(each for each in fleet if each.id == vehicle.type_id)
    shift_min = kind.latest - day.clock.minute(stated.available_from)
    pay = kind.duty_cost * paid_min + stated.cost_per_shift_min * shift_min
    return kind.fixed_cost + pay + policy.cost_per_min * minutes + policy.cost_per_km * km


def _arrival(day: Day, stop: Activity) -> float | None:
    """The minute at which the driver reported coming to a rider's door."""
    event = day.arrival(stop.request) if stop.request and stop.kind != "dropoff" else None
    return day.clock.minute(event.time) if event else None


def _came(day: Day, stop: Activity) -> float:
    arrival = _arrival(day, stop)
    return stop.time if arrival is None else min(arrival, stop.time)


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


def _between_breaks(
    activities: Sequence[Activity], part: range, served: Container[int]
) -> Iterator[tuple[int, int]]:
    """The positions of the first and the last stop that is `served` from one break to the next."""
    for _, together in groupby(part, key=lambda k: activities[k].kind == "break"):
        if stops := [k for k in together if k in served]:
            yield stops[0], stops[-1]


def _unix(day: Day, minute: float) -> int:
    return int(day.clock.moment(minute).timestamp())
