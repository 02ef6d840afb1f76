"""The roads of a round that has too many places for one table. The server is asked as legs are needed."""

import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar, Self, cast

import numpy as np

from solver.documents.policy import NO_ROAD, TravelSource
from solver.documents.request import Place
from solver.travel.cache import Point
from solver.travel.matrices import Matrices, PlaceKey, Table, point_of
from solver.travel.road_table import RoadTable

Leg = tuple[Point, Point]

_LEGS_A_REQUEST = 25
"""The server answers with a table, of which only the diagonal is wanted."""
_MOST_RECENT_CELLS = 2**23


@dataclass(frozen=True)
class RoadLegs:
    """Answers like `Matrices`, from any thread. It keeps the legs asked about, and the last tables."""

    fetch: Callable[[list[Point], list[Point]], RoadTable]
    time_factor: float
    points: frozenset[Point] = frozenset()
    """Those that are known to be on the roads."""
    road_seconds: float = 0.0
    source: ClassVar[TravelSource] = "osrm"
    staying_is_free: ClassVar[bool] = True
    _legs: dict[Leg, tuple[float, float]] = field(default_factory=dict)
    _lasting: list[RoadTable] = field(default_factory=list)
    _recent: list[RoadTable] = field(default_factory=list)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def minutes(self, origin: Place, destination: Place) -> float:
        return self._leg((_point(origin), _point(destination)))[0]

    def km(self, origin: Place, destination: Place) -> float:
        return self._leg((_point(origin), _point(destination)))[1]

    def between(self, origins: Table, destinations: Table) -> tuple[Table, Table]:
        starts, ends = ([(lat, lon) for lat, lon in side.tolist()] for side in (origins, destinations))
        if len(starts) == len(ends):
            self._learn(legs := list(zip(starts, ends, strict=True)))
            minutes, km = np.array([self._legs[leg] for leg in legs]).reshape(-1, 2).T
            return minutes, km
        # To or from one place, which takes a single row and is not worth keeping.
        (starts, rows), (ends, columns) = (_distinct(side) for side in (starts, ends))
        minutes, km = (
            np.nan_to_num(cells[rows, columns], nan=NO_ROAD)
            for cells in self._in_units(self.fetch(starts, ends))
        )
        return minutes, km

    def covers(self, places: Iterable[Place]) -> bool:
        return all(_point(place) in self.points for place in places)

    def with_points(self, points: Iterable[Point], tables: Sequence[RoadTable]) -> Self:
        """It keeps the tables for good."""
        return replace(self, points=self.points.union(points), _lasting=[*self._lasting, *tables])

    def among(self, places: Iterable[PlaceKey]) -> Matrices:
        rows = {key: row for row, key in enumerate(dict.fromkeys(places))}
        points = cast(list[Point], list(rows))
        table = self.fetch(points, points)
        with self._lock:
            self._recent.insert(0, table)
            while sum(each.seconds.size for each in self._recent[1:]) > _MOST_RECENT_CELLS:
                self._recent.pop()
        minutes, km = (np.nan_to_num(cells, copy=False, nan=NO_ROAD) for cells in self._in_units(table))
        return Matrices(self.source, rows, minutes, km)

    def along(self, places: Iterable[PlaceKey], legs: Iterable[tuple[PlaceKey, PlaceKey]]) -> Matrices:
        """Tables in which no road leads anywhere but along these legs."""
        rows = {key: row for row, key in enumerate(dict.fromkeys(places))}
        self._learn(wanted := cast(list[Leg], list(legs)))
        minutes, km = np.full((2, len(rows), len(rows)), float(NO_ROAD))
        for leg in wanted:
            cell = rows[leg[0]], rows[leg[1]]
            minutes[cell], km[cell] = self._legs[leg]
        return Matrices(self.source, rows, minutes, km)

    def prepare(self, legs: Iterable[tuple[Place, Place]]) -> None:
        """Asks about many at once, which is far quicker than one by one."""
        self._learn((_point(origin), _point(destination)) for origin, destination in legs)

    def _leg(self, leg: Leg) -> tuple[float, float]:
        if leg not in self._legs:
            self._learn([leg])
        return self._legs[leg]

    def _learn(self, legs: Iterable[Leg]) -> None:
        lacking = [leg for leg in dict.fromkeys(legs) if leg not in self._legs]
        for table in [*self._recent, *self._lasting] if lacking else ():
            lacking = [leg for leg in lacking if not self._read(table, leg)]
        for first in range(0, len(lacking), _LEGS_A_REQUEST):
            some = lacking[first : first + _LEGS_A_REQUEST]
            table = self.fetch(*(list(dict.fromkeys(ends)) for ends in zip(*some, strict=True)))
            for leg in some:
                self._read(table, leg)

    def _read(self, table: RoadTable, leg: Leg) -> bool:
        if (cell := table.cell(*leg)) is None:
            return False
        minutes, km = table.seconds.item(cell) * (self.time_factor / 60), table.metres.item(cell) / 1000
        self._legs[leg] = (NO_ROAD, NO_ROAD) if np.isnan(minutes + km) else (minutes, km)
        return True

    def _in_units(self, table: RoadTable) -> tuple[np.ndarray, np.ndarray]:
        return table.seconds * (self.time_factor / 60), table.metres / 1000


def _distinct(points: list[Point]) -> tuple[list[Point], list[int]]:
    """With the position of each point among them."""
    positions = {point: k for k, point in enumerate(dict.fromkeys(points))}
    return list(positions), [positions[point] for point in points]


def _point(place: Place) -> Point:
    return point_of((place.lat, place.lon))
