"""Travel times and distances between a round's places."""

from collections.abc import Iterable, Mapping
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

    def between(self, origins: Table, destinations: Table) -> tuple[Table, Table]:
        """The minutes and the kilometres from each (lat, lon) to its counterpart, or to a single one."""
        cells = tuple([self.rows[lat, lon] for lat, lon in ends.tolist()] for ends in (origins, destinations))
        minutes = self.minutes_table[cells]
        return minutes, self.km_per_min * minutes if self.km_table is None else self.km_table[cells]

    @property
    def staying_is_free(self) -> bool:
        """Does a drive from each place to itself take no time and no distance?"""
        tables = (self.minutes_table, self.km_table)
        return not any(table.diagonal().any() for table in tables if table is not None)

    def covers(self, places: Iterable[Place]) -> bool:
        return all(place_key(place, self.source) in self.rows for place in places)

    def among(self, places: Iterable[PlaceKey]) -> "Matrices":
        """Smaller tables, where these are few of the places."""
        wanted = dict.fromkeys(places)
        return self if 2 * len(wanted) >= len(self.rows) else self.only(wanted)

    def only(self, places: Iterable[PlaceKey]) -> "Matrices":
        """A copy with just these, in this order."""
        rows = {key: row for row, key in enumerate(dict.fromkeys(places))}
        ours = np.array([self.rows[key] for key in rows], dtype=int)
        cells = ours[:, None], ours
        km = None if self.km_table is None else self.km_table[cells]
        return Matrices(self.source, rows, self.minutes_table[cells], km, self.km_per_min, self.road_seconds)


def point_of(key: PlaceKey) -> tuple[float, float]:
    """A matrix's places have none, and its correction needs none."""
    return (key[0] or 0.0, key[1] or 0.0) if isinstance(key, tuple) else (0.0, 0.0)


def place_key(place: Place, source: TravelSource | None) -> PlaceKey:
    return place.index if source == "matrix" else (place.lat, place.lon)
