"""Builds a round from tables of numbers, as benchmarks and experiments state one."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver import limits
from solver.documents.round import Round
from solver.errors import Fault, InputError, LimitError

EPOCH = datetime(2000, 1, 1, tzinfo=UTC)
MAX_REQUESTS = 2_000
"""The round holds its distances as a full matrix."""
MAX_PLACES = 2 * MAX_REQUESTS + 2
_LONGEST_MIN = 60 * limits.MAX_HORIZON_HOURS


def build_round(
    trips: ArrayLike,
    *,
    vehicles: int,
    seats: int,
    minutes: ArrayLike | None = None,
    coordinates: ArrayLike | None = None,
    windows: ArrayLike | None = None,
    service: ArrayLike = 0,
    loads: ArrayLike = 1,
    max_ride: ArrayLike | None = None,
    max_duration: float | None = None,
    fixed_cost: float = 0,
    unserved_cost: float | None = None,
    depot: int = 0,
    end_depot: int | None = None,
    ids: Sequence[str] | None = None,
) -> Round:
    """A round with certain loads, whose times are minutes from 2000-01-01T00:00Z.

    Each row of `trips` is the number of a pickup's place and of its drop-off's. Give the `minutes` between
    places, where infinity means no road, or their (x, y) `coordinates`. `windows` has each place's earliest
    and latest time, and the depots' bound the round. `service` is one number, or one for each place; `loads`
    and `max_ride` likewise for each trip. By default a trip is left unserved only where it cannot be served.
    """
    table = _travel_table(minutes, coordinates)
    pairs = _shaped("trips", trips, (None, 2))
    ends = (depot, depot if end_depot is None else end_depot)
    for name, numbers in (("trips", pairs), ("depot", ends[0]), ("end_depot", ends[1])):
        if not np.isin(numbers, np.arange(len(table))).all():
            raise InputError(Fault(name, f"must hold the numbers of places, from 0 to {len(table) - 1}"))
    times = _shaped("windows", (0, np.inf) if windows is None else windows, (len(table), 2)).clip(0)
    horizon = _LONGEST_MIN if np.isinf(times[ends[1], 1]) else times[ends[1], 1]
    stays, sizes = _shaped("service", service, (len(table),)), _shaped("loads", loads, (len(pairs),))
    rides = _shaped("max_ride", horizon if max_ride is None else max_ride, (len(pairs),))
    if ids is not None and len(ids) != len(pairs):
        raise InputError(Fault("ids", f"must have {len(pairs)} entries, one for each trip"))

    def stop(place: int) -> dict[str, Any]:
        earliest, latest = (None if np.isinf(time) else moment(time) for time in times[place].tolist())
        return {"index": place, "service_min": stays[place].item(), "earliest": earliest, "latest": latest}

    requests = [
        {
            "id": ids[k] if ids is not None else str(k + 1),
            "pickup": stop(pickup),
            "dropoff": stop(dropoff),
            "load": sizes[k].item(),
            "max_ride_min": min(rides[k].item(), limits.MAX_MINUTES),
        }
        for k, (pickup, dropoff) in enumerate(pairs.astype(int).tolist())
    ]
    fleet = {"id": "vehicle", "count": vehicles, "seats": seats, "max_duration_min": max_duration}
    fleet |= {"start": {"index": depot}, "available_from": moment(times[depot, 0]), "fixed_cost": fixed_cost}
    fleet |= {"end": None if end_depot is None else {"index": end_depot}}
    penalty = dearer_than_any_route(fixed_cost + horizon) if unserved_cost is None else unserved_cost
    return Round.from_document(
        {
            "start": EPOCH,
            "end": moment(horizon),
            "vehicles": [fleet],
            "requests": requests,
            "policy": {"unserved_cost": penalty},
            "risk": {"model": "deterministic"},
            "travel": {"source": "matrix", "minutes": table},
        }
    )


def moment(minute: float) -> datetime:
    return EPOCH + timedelta(minutes=min(minute, limits.MAX_MINUTES))


def dearer_than_any_route(route_cost: float) -> float:
    return min(10 * float(route_cost), limits.MAX_COST)


def _travel_table(minutes: ArrayLike | None, coordinates: ArrayLike | None) -> NDArray[np.float64]:
    if (minutes is None) == (coordinates is None):
        raise InputError(Fault("minutes", "give either this or coordinates"))
    if minutes is not None:
        return _shaped("minutes", minutes, (None, None))
    x, y = _shaped("coordinates", np.asarray(coordinates), (None, 2)).T
    if len(x) > MAX_PLACES:
        raise LimitError(Fault("coordinates", f"holds at most {MAX_PLACES:,} places"))
    return np.asarray(np.hypot(x[:, None] - x, y[:, None] - y))


def _shaped(name: str, values: ArrayLike, shape: tuple[int | None, ...]) -> NDArray[np.float64]:
    """Where the whole shape is known, one row or one number stands for all. None is any length."""
    try:
        array = np.asarray(values, dtype=float)
        own = array.shape if array.ndim == len(shape) else (-1,) * len(shape)
        array = np.broadcast_to(
            array, [given if n is None else n for n, given in zip(shape, own, strict=True)]
        )
    except (TypeError, ValueError) as error:
        wanted = " × ".join("n" if length is None else str(length) for length in shape)
        raise InputError(Fault(name, f"must be a table of {wanted} numbers")) from error
    if np.isnan(array).any():
        raise InputError(Fault(f"{name}{np.argwhere(np.isnan(array))[0].tolist()}", "is not a number"))
    return array
