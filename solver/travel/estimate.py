"""Travel times from great-circle distances."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from solver.documents.policy import TravelSource
from solver.documents.request import Place
from solver.travel.matrices import Matrices, PlaceKey, Table

EARTH_RADIUS_KM = 6371.0088
_BLOCK_CELLS = 2**15  # small enough for the temporaries to stay in the processor's cache


@dataclass(frozen=True)
class Estimate:
    """Answers like `Matrices`, but for any place, and without a table of them all."""

    detour: float
    km_per_min: float
    source: ClassVar[TravelSource] = "estimate"
    road_seconds: ClassVar[float] = 0.0
    staying_is_free: ClassVar[bool] = True

    def km(self, origin: Place, destination: Place) -> float:
        lat, to_lat = math.radians(origin.lat or 0.0), math.radians(destination.lat or 0.0)
        east = math.radians((destination.lon or 0.0) - (origin.lon or 0.0))
        chord = math.sin((to_lat - lat) / 2) ** 2 + math.cos(lat) * math.cos(to_lat) * math.sin(east / 2) ** 2
        return self.detour * 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(chord)))

    def minutes(self, origin: Place, destination: Place) -> float:
        return self.km(origin, destination) / self.km_per_min

    def between(self, origins: Table, destinations: Table) -> tuple[Table, Table]:
        km = self.detour * great_circle_km(origins, destinations)
        return km / self.km_per_min, km

    def covers(self, places: Iterable[Place]) -> bool:
        return True

    def among(self, places: Iterable[PlaceKey]) -> Matrices:
        rows = {key: row for row, key in enumerate(dict.fromkeys(places))}
        minutes = _great_circle_table(
            np.array(list(rows), dtype=float).reshape(-1, 2), self.detour / self.km_per_min
        )
        return Matrices(self.source, rows, minutes, km_per_min=self.km_per_min)


def great_circle_km(origins: ArrayLike, destinations: ArrayLike) -> Table:
    """Kilometres from each (lat, lon) origin to its destination."""
    (lat, lon), (to_lat, to_lon) = np.radians(origins).T, np.radians(destinations).T
    chord = np.sin((to_lat - lat) / 2) ** 2 + np.cos(lat) * np.cos(to_lat) * np.sin((to_lon - lon) / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(chord, 0, 1))))


def _great_circle_table(coordinates: Table, scale: float) -> Table:
    """Kilometres between all (lat, lon) pairs, times `scale`."""
    lat, lon = np.radians(coordinates).T
    # On a sphere of diameter 1, the chord between two points is the sine of half their angle.
    axes = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]) / 2
    size = len(lat)
    table = np.zeros((size, size))
    height = max(1, _BLOCK_CELLS // max(1, size))
    for top in range(0, size, height):
        block = table[top : top + height]
        for axis in axes:
            difference = axis[top : top + height, None] - axis
            block += np.square(difference, out=difference)
        np.sqrt(block, out=block)
        np.arcsin(np.minimum(block, 1, out=block), out=block)
        block *= 2 * EARTH_RADIUS_KM * scale
    return table
