"""Each stop's chance of being late, from driving its route on simulated days, and who is over the limit."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from statistics import NormalDist, fmean

import numpy as np

from solver.documents.plan import Notice, Route
from solver.documents.policy import Spread
from solver.documents.request import Place
from solver.model.day import Day
from solver.model.timetable import NOISE_MIN, SAME_TIME_MIN, Activity, Timetable, same_place
from solver.rules.breaks import due_breaks, taken_at
from solver.rules.legs import delivered_at
from solver.rules.safe_clock import safe_arrivals
from solver.travel.matrices import Table

_DAYS = 4000
_DRAWS = 64
"""A longer route uses its draws again, by when the delay that they caused has long been waited out."""


def late_risks(day: Day, timetable: Timetable, spread: Spread) -> dict[tuple[str | None, str], float]:
    """By request and kind. Only a report makes a time certain, so the clock alone changes no figure."""
    return {
        activity.key: int(np.count_nonzero(arrivals > _due(day, activity) + SAME_TIME_MIN)) / _DAYS
        for activity, arrivals in _driven(day, timetable, spread)
    }


def expected_on_time(routes: Iterable[Route]) -> float | None:
    pickups = (stop for route in routes for stop in route.stops if stop.kind == "pickup")
    risks = [stop.late_risk for stop in pickups if stop.late_risk is not None]
    return round(1 - fmean(risks), 4) if risks else None


def over_the_limit(day: Day, requests: Collection[str]) -> Iterator[Notice]:
    """The riders, on these requests' vehicles, whose stops do not keep `late_probability`."""
    if (limit := day.settings.risk.late_limit) is None:
        return
    carriers = {day.carriers.get(request) for request in requests}
    for vehicle in (name for name in day.vehicles if name in carriers):
        arrivals = safe_arrivals(day, day.timetable(vehicle)).items()
        over = (
            r for (r, kind), time in arrivals if time > day.trips[r].stop(kind).safe.limit + SAME_TIME_MIN
        )
        for request in dict.fromkeys(over):
            detail = f"{request} has little time in hand, and may be late on over {100 * limit:g}% of days."
            yield Notice(kind="late_risk", requests=[request], detail=detail)


def _driven(day: Day, timetable: Timetable, spread: Spread) -> Iterator[tuple[Activity, Table]]:
    """Each stop, with when the vehicle reaches it on each day. It drives on as soon as it may."""
    drives, services = _factors(spread.drive, spread.day, spread.stop)
    activities, kind = timetable.activities, timetable.vehicle.type
    settled = {taken_at(due, activities): due for due in due_breaks(timetable)}
    clock, place, free = np.full(_DAYS, timetable.start), timetable.vehicle.depot, timetable.start
    row = 0  # By the stops made, so that a waypoint shifts no draws.
    for k, activity in enumerate(activities):
        if activity.reported:
            clock = np.full(_DAYS, activity.time)
        elif activity.kind != "break":
            if activity.sets_off > free + NOISE_MIN:  # It was sent on only then.
                clock = np.maximum(clock, activity.sets_off)
            clock = clock + day.drives.at_each(place, activity.place, clock) * drives[row]
            if _is_put_off(day, place, activities[k : k + 2]):
                clock = activity.sets_off + (activity.arrival - activity.sets_off) * drives[row]
        if activity.request:
            yield activity, clock
            if not activity.reported:
                clock = np.maximum(clock, _opens(day, activity))
            clock, row = clock + activity.service * services[row], (row + 1) % _DRAWS
        elif activity.kind != "break" or activity.reported or activities[k - 1].kind == "waypoint":
            clock = np.maximum(clock, activity.departure)
        elif due := settled.get(k):
            clock = np.maximum(clock, due.earliest) + due.duration
        else:
            clock = clock + kind.break_min
        place, free = activity.place, activity.departure


def _is_put_off(day: Day, origin: Place, pair: Sequence[Activity]) -> bool:
    """Is the first a waypoint by which a position has lengthened the drive to the second?"""
    bound, stop = pair[0], pair[-1]
    if bound.kind != "waypoint" or not stop.request or not same_place(bound.place, stop.place):
        return False
    return bound.arrival > bound.sets_off + day.drives.at(origin, bound.place, bound.sets_off) + SAME_TIME_MIN


def _opens(day: Day, stop: Activity) -> float:
    assert stop.request
    leg_before = day.leg_before(stop.request) if stop.kind == "pickup" else None
    return max(day.trips[stop.request].stop(stop.kind).earliest, delivered_at(day, leg_before))


def _due(day: Day, stop: Activity) -> float:
    """A trip leaves out a promise that has been waived, but its rider still goes by it."""
    assert stop.request
    promised = day.requests[stop.request].promised_until if stop.kind == "pickup" else None
    return min(day.trips[stop.request].stop(stop.kind).deadline, day.clock.minute(promised, math.inf))


@lru_cache(4)
def _factors(drive: float, day: float, stop: float) -> tuple[Table, Table]:
    """On drives and on services: a row for each stop, a column for each day.

    Each row holds evenly spaced quantiles in a fixed random order, which strays less than free draws.
    """
    rng, normal = np.random.default_rng(0), NormalDist()
    quantiles = np.array([normal.inv_cdf((k + 0.5) / _DAYS) for k in range(_DAYS)])

    def lognormal(spread: float, rows: int) -> Table:
        return rng.permuted(np.tile(np.exp(spread * quantiles - spread**2 / 2), (rows, 1)), axis=1)

    return lognormal(day, 1) * lognormal(drive, _DRAWS), lognormal(stop, _DRAWS)
