"""Puts the road server's blocks together into tables, and works out which are still to be asked for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from solver.travel.cache import Block, Point
from solver.travel.matrices import Matrices, PlaceKey

Gap = tuple[list[Point], list[Point]]
"""Origins and destinations."""

_UNKNOWN = -1.0
_SPARE_ROWS = 128


class RoadTable:
    """The drives from each origin to each destination."""

    def __init__(self, origins: list[Point], destinations: list[Point]) -> None:
        self.origins, self.destinations = origins, destinations
        self._rows = {point: row for row, point in enumerate(origins)}
        self._columns = {point: column for column, point in enumerate(destinations)}
        self.seconds = np.full((len(origins), len(destinations)), _UNKNOWN)
        self.metres = np.zeros_like(self.seconds)

    def fill(self, block: Block) -> None:
        """Takes what the block says about this table's points."""
        rows = np.array([self._rows.get(point, -1) for point in block.origins])
        columns = np.array([self._columns.get(point, -1) for point in block.destinations])
        ours, theirs = np.ix_(rows[rows >= 0], columns[columns >= 0]), np.ix_(rows >= 0, columns >= 0)
        self.seconds[ours], self.metres[ours] = block.seconds[theirs], block.metres[theirs]

    def cell(self, origin: Point, destination: Point) -> tuple[int, int] | None:
        row, column = self._rows.get(origin), self._columns.get(destination)
        return None if row is None or column is None else (row, column)

    def gaps(self, side: int) -> list[Gap]:
        """They cover exactly the unknown cells. None has more points than a square with this side.

        Origins that lack the same destinations go together, so a new booking costs a few thin blocks.
        """
        unknown = self.seconds == _UNKNOWN
        patterns = np.packbits(unknown, axis=1)
        groups: dict[bytes, list[int]] = {}
        for row in np.flatnonzero(unknown.any(axis=1)).tolist():
            groups.setdefault(patterns[row].tobytes(), []).append(row)
        gaps = []
        for rows in groups.values():
            origins = [self.origins[row] for row in rows]
            destinations = [self.destinations[i] for i in np.flatnonzero(unknown[rows[0]])]
            height = min(len(origins), 2 * side - min(len(destinations), side))
            width = 2 * side - height
            gaps += [
                (origins[top : top + height], destinations[left : left + width])
                for top in range(0, len(origins), height)
                for left in range(0, len(destinations), width)
            ]
        return gaps

    @property
    def has_no_road(self) -> bool:
        return bool(np.isnan(self.seconds).any() or np.isnan(self.metres).any())


@dataclass(frozen=True)
class RoadMatrices(Matrices):
    """Can take on new places without a copy of its tables, which at 2,000 requests are 256 MB.

    A larger one shares the tables and fills spare rows and columns, which the smaller one never reads.
    """

    blocks_read: int = 0
    """How many of the cache's blocks have been looked at."""
    spare_rows: list[int] = field(default_factory=list)

    def among(self, places: Iterable[PlaceKey]) -> Matrices:
        return super().among(places) if len(self.rows) == len(self.minutes_table) else self.only(places)

    def with_room(self, old: Sequence[Point], new: Sequence[Point]) -> Self:
        """With rows for just these points. Those of the new ones are still to be filled."""
        try:
            added = [self.spare_rows.pop() for _ in new]  # Each is taken once, whatever other threads do.
        except IndexError:
            return self._roomier(old, len(new) + _SPARE_ROWS).with_room(old, new)
        rows: dict[PlaceKey, int] = {point: self.rows[point] for point in old}
        return replace(self, rows=rows | dict(zip(new, added, strict=True)))

    def fill(self, table: RoadTable, time_factor: float) -> None:
        assert self.km_table is not None
        cells = np.ix_(
            *([self.rows[point] for point in side] for side in (table.origins, table.destinations))
        )
        self.minutes_table[cells], self.km_table[cells] = (
            table.seconds * (time_factor / 60),
            table.metres / 1000,
        )

    def _roomier(self, points: Sequence[Point], spare: int) -> Self:
        exact = self.only(points)
        assert exact.km_table is not None
        minutes, km = (np.pad(table, (0, spare)) for table in (exact.minutes_table, exact.km_table))
        spare_rows = list(range(len(points), len(points) + spare))
        return replace(self, rows=exact.rows, minutes_table=minutes, km_table=km, spare_rows=spare_rows)
