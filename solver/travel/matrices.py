"""Travel times and distances between a round's places."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.documents.policy import TravelSource
from solver.documents.request import Place

Table = NDArray[np.float64]
PlaceKey = int | tuple[float | None, float | None] | None


@dataclass(frozen=True)
class Matrices:
    """Square, C-ordered tables with a row for each distinct place."""

    source: TravelSource
    rows: Mapping[PlaceKey, int]
    minutes_table: Table
    km_table: Table | None = None
    km_per_min: float = 0.0
    """Stands in for `km_table` where distance is proportional to time, which halves the memory."""
    road_seconds: float = 0.0
    """How long the road server took."""

    def row(self, place: Place) -> int:
        return self.rows[place_key(place, self.source)]

    def minutes(self, origin: Place, destination: Place) -> float:
        return float(self.minutes_table[self.row(origin), self.row(destination)])

    def km(self, origin: Place, destination: Place) -> float:
        if self.km_table is None:
            return self.km_per_min * self.minutes(origin, destination)
        return float(self.km_table[self.row(origin), self.row(destination)])


def place_key(place: Place, source: TravelSource) -> PlaceKey:
    return place.index if source == "matrix" else (place.lat, place.lon)
