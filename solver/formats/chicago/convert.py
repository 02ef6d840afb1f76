"""Turns chosen trips into a round, and says what had to be assumed."""

import random
from collections import Counter
from dataclasses import dataclass
from datetime import timedelta
from math import ceil
from pathlib import Path
from statistics import median
from typing import Any

from solver import limits
from solver.documents.policy import Travel
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.formats.chicago.trips import ZONE, HailedTrip, Selection, near_chicago, select_trips
from solver.formats.rounds import validate_round
from solver.travel.estimate import great_circle_km

AUSTIN = 25
_AUSTIN_DEPOT = (41.8871, -87.7744)
_WINDOW = timedelta(minutes=15)
_DEPOT_LEG = timedelta(minutes=120)
_BOOKED_SHARES = {1: 70, 2: 20, 3: 7, 4: 3}
_EXTRA_SHARES = {0: 80, 1: 15, 2: 5}


@dataclass(frozen=True)
class Conversion:
    round: Round
    left_out: Counter[str]
    """Rows, by the reason why they are no request."""
    assumptions: list[str]


def chicago_round(
    path: Path,
    selection: Selection,
    *,
    vehicles: int | None = None,
    seats: int = 10,
    depot: tuple[float, float] | None = None,
) -> Conversion:
    if depot and not near_chicago(*depot):
        raise InputError(
            Fault("depot", "is far from Chicago; give the latitude first, as in 41.8871,-87.7744")
        )
    trips, left_out = select_trips(path, selection)
    if not trips:
        counts = "; ".join(f"{count:,} {reason}" for reason, count in left_out.most_common())
        raise InputError(Fault(str(path), f"no trip is left. Of its rows, {counts or 'there are none'}"))
    depot, depot_origin = (depot, "as given") if depot else _default_depot(trips, selection)
    count = min(len(trips), limits.MAX_VEHICLES) if vehicles is None else vehicles
    requests = [_request(trip, selection.seed) for trip in trips]
    document = {
        "name": f"Chicago trips, {trips[0].start:%Y-%m-%d %H:%M} to {trips[-1].start + _WINDOW:%H:%M}",
        "timezone": ZONE.key,
        "start": trips[0].start - _DEPOT_LEG,
        "end": max(request["dropoff"]["latest"] for request in requests) + _DEPOT_LEG,
        "vehicles": [{"id": "van", "count": count, "seats": seats, "start": _place(depot)}],
        "requests": requests,
    }
    assumptions = [
        "Each place is the centre of its census tract or community area, which is all that the city gives.",
        f"A pickup window opens at the trip's rounded start and lasts {_WINDOW.seconds // 60} minutes.",
        "A drop-off is due 1.5 times the estimated direct drive after the pickup window closes.",
        f"The export has no party sizes, so they are drawn: {_shares(_BOOKED_SHARES)}.",
        f"People who come beyond the booking: {_shares(_EXTRA_SHARES)}.",
        f"{count:,} vans of {seats} seats start at {depot[0]:g}, {depot[1]:g}, {depot_origin}.",
        f"The round leaves {_DEPOT_LEG.seconds // 60} minutes at each end for the depot legs.",
    ]
    return Conversion(validate_round(document), left_out, assumptions)


def _default_depot(trips: list[HailedTrip], selection: Selection) -> tuple[tuple[float, float], str]:
    if selection.areas == {AUSTIN}:
        return _AUSTIN_DEPOT, "the paper's depot in Austin"
    lat, lon = (round(median(trip.pickup[axis] for trip in trips), 4) for axis in (0, 1))
    return (lat, lon), "the middle of the pickups"


def _request(trip: HailedTrip, seed: int) -> dict[str, Any]:
    travel = Travel()
    direct_min = 60 * float(great_circle_km(trip.pickup, trip.dropoff)) * travel.detour / travel.speed_kmh
    [booked] = random.Random(f"{seed} {trip.id}").choices([*_BOOKED_SHARES], [*_BOOKED_SHARES.values()])
    closes = trip.start + _WINDOW
    return {
        "id": trip.id,
        "pickup": _place(trip.pickup) | {"earliest": trip.start, "latest": closes},
        "dropoff": _place(trip.dropoff) | {"latest": closes + timedelta(minutes=ceil(1.5 * direct_min))},
        "load": {"booked": booked, "histogram": {booked + n: share for n, share in _EXTRA_SHARES.items()}},
    }


def _place(point: tuple[float, float]) -> dict[str, Any]:
    return {"lat": round(point[0], 6), "lon": round(point[1], 6)}


def _shares(shares: dict[int, int]) -> str:
    return ", ".join(f"{size} in {share}%" for size, share in shares.items())
