"""Catches places that cannot be right."""

from collections.abc import Collection, Sequence
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.documents.round import Round
from solver.formats.addresses import AddressBook, find_addresses
from solver.formats.tables import values
from solver.formats.tables.table import Table, TableRow
from solver.travel.estimate import great_circle_km

# By default a place is too far at five times the usual distance from a depot, kept within these bounds.
_TIMES_USUAL, _LEAST_KM, _MOST_KM = 5, 75, 500

Centres = Collection[tuple[float, float]]


class Spot(NamedTuple):
    row: TableRow
    kind: str
    lat: float
    lon: float


def depots_of(round_: Round) -> Centres:
    ends = [place for vehicle in round_.vehicles for place in (vehicle.start, vehicle.end) if place]
    return {(place.lat, place.lon) for place in ends if place.lat is not None and place.lon is not None}


def read_spots(
    table: Table,
    rows: Sequence[TableRow],
    kinds: Sequence[str],
    depots: Centres,
    addresses: AddressBook | None,
) -> list[list[Spot | None]]:
    """For each kind of place, such as `pickup`, that of each row."""
    find_addresses(table, rows, kinds, addresses)
    spots = [[_read_spot(row, kind) for row in rows] for kind in kinds]
    _refuse_strays(
        [spot for column in spots for spot in column if spot], depots, table.profile.max_distance_km
    )
    return spots


def _read_spot(row: TableRow, kind: str) -> Spot | None:
    if kind in row.unplaced:
        return None
    lat, lon = row.read(f"{kind}_lat", values.latitude), row.read(f"{kind}_lon", values.longitude)
    return None if lat is None or lon is None else Spot(row, kind, lat, lon)


def _refuse_strays(spots: Sequence[Spot], depots: Centres, max_distance_km: float | None) -> None:
    """Measures from the depots, so that a file that is wrong throughout is caught too."""
    if not spots:
        return
    points = np.array([(spot.lat, spot.lon) for spot in spots])
    centres = np.array(list(depots)) if depots else np.median(points, axis=0, keepdims=True)
    distances, if_swapped = _nearest_km(points, centres), _nearest_km(points[:, ::-1], centres)
    if_negated = _nearest_km(points * [1, -1], centres)
    usual = median(np.minimum.reduce([distances, if_swapped, if_negated]).tolist())
    reach = max_distance_km or min(max(_TIMES_USUAL * usual, _LEAST_KM), _MOST_KM)
    for (row, kind, lat, lon), distance, swapped, negated in zip(
        spots, distances, if_swapped, if_negated, strict=True
    ):
        if lat == lon == 0:
            cause = "is no real place; the address was probably not found"
        elif (distance > reach or abs(lat) > 90) and swapped <= reach:
            cause = "has its latitude and longitude swapped"
        elif abs(lat) > 90:
            cause = "has a latitude beyond 90"
        elif distance > reach >= negated:
            cause = f"has the wrong sign on its longitude; {-lon:g} would be in the area"
        elif distance > reach:
            centre = "the nearest depot" if depots else "the other places"
            cause = f"is too far, {distance:,.0f} km from {centre}; if that is right, raise --max-distance-km"
        else:
            continue
        row.refuse(f"{kind}_lat", f"the {kind} at {lat:g}, {lon:g} {cause}")


def _nearest_km(points: NDArray[np.float64], centres: NDArray[np.float64]) -> NDArray[np.float64]:
    nearest = np.full(len(points), np.inf)
    for centre in centres:
        np.minimum(nearest, great_circle_km(points, centre), out=nearest)
    return nearest
