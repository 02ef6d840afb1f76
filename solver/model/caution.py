"""The limit on the chance of being late, as numbers for the safe clock. See docs/researcher/risk.md."""

import math
from dataclasses import replace
from functools import lru_cache
from statistics import NormalDist
from typing import NamedTuple

from solver.documents.request import Request
from solver.documents.round import Round
from solver.model.drives import Drives, Site
from solver.model.problem import SafeWindow, Stop, Trip

_LONG_DRIVE_MIN, _LONG_SERVICE_MIN = 30, 2
"""The buffer gives a lone drive, or a lone service, of this length all that it needs."""


class Caution(NamedTuple):
    factor: float
    """On all driving and service."""
    drive: float
    """The share by which a leg may run over, beyond what the factor allows for."""
    service: float
    """The share by which a service may run over."""

    def buffer(self, drive: float, service: float) -> float:
        """How long before its deadline a stop is due."""
        return math.hypot(
            self.drive * max(drive, _LONG_DRIVE_MIN), self.service * max(service, _LONG_SERVICE_MIN)
        )


def caution_of(round_: Round) -> Caution | None:
    if (limit := round_.risk.late_limit) is None or (spread := round_.travel.spread) is None:
        return None
    return _caution(limit, spread.drive, spread.day, spread.stop)


@lru_cache(16)
def _caution(limit: float, drive: float, day: float, stop: float) -> Caution:
    def over(spread: float) -> float:
        return max(0.0, math.expm1(-NormalDist().inv_cdf(limit) * spread - spread**2 / 2))

    # Legs' own delays partly cancel along a route. That of the day never does.
    leg = over(math.hypot(drive, day))
    margin = max((leg + 2 * over(day)) / 3, over(stop) / 4)
    return Caution(1 + margin, max(0.0, leg - margin), over(stop))


def with_safe_windows(trip: Trip, request: Request, round_: Round, drives: Drives) -> Trip:
    """A stop that could not keep the limit even on a vehicle of its own is due when that would reach it."""
    if (caution := caution_of(round_)) is None:
        return trip
    pickup, dropoff, direct = trip.pickup, trip.dropoff, drives.direct(request)

    def due(stop: Stop, drive: float, soonest: float) -> Stop:
        limit = stop.deadline - caution.buffer(drive, stop.service)
        return replace(stop, safe=SafeWindow(stop.earliest, max(limit, soonest), limit))

    boards = _soonest_pickup(trip, request, drives, caution.factor)
    alights = max(boards, pickup.earliest) + caution.factor * (pickup.service + direct)
    return replace(trip, pickup=due(pickup, 0, boards), dropoff=due(dropoff, direct, alights))


def _soonest_pickup(trip: Trip, request: Request, drives: Drives, factor: float) -> float:
    """On the safe clock, by a type that may carry the trip and has the time. −∞ where there is none."""
    (pickup, dropoff), soonest = drives.sites(request), math.inf
    for leaves, until, kind in drives.shifts:
        if leaves >= soonest:
            break
        if until < trip.pickup.earliest:
            continue
        cabins = [(kind.seats, kind.wheelchairs), *((x.seats, x.wheelchairs) for x in kind.layouts)]
        if (
            any(seats >= trip.party.booked and places >= trip.wheelchairs for seats, places in cabins)
            and {*request.needs} <= {*kind.features}
            and (request.vehicle is None or request.vehicle in kind.names)
        ):
            out = drives.minutes(Site(kind.start), pickup)
            ends = trip.within(opens=leaves + out).first_arrival(drives.minutes(pickup, dropoff))
            home = ends + drives.minutes(dropoff, Site(kind.end or kind.start))
            if leaves + out <= trip.pickup.deadline and home <= until:
                soonest = min(soonest, leaves + factor * out)
    return soonest if soonest < math.inf else -math.inf
