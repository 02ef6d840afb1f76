"""Puts blocks together into a round's tables, and works out which blocks are still to be asked for."""

import numpy as np

from solver.travel.cache import Block, Point

_UNKNOWN = -1.0
# OSRM's default limit is 100 × 100 cells, and 200 points keep a URL under 8 KB.
_SIDE = 100
_MAX_POINTS = 200


class RoadTable:
    def __init__(self, points: list[Point]) -> None:
        self.points = points
        self.rows = {point: row for row, point in enumerate(points)}
        self.seconds = np.full((len(points), len(points)), _UNKNOWN)
        self.metres = np.zeros_like(self.seconds)

    def fill(self, block: Block) -> None:
        """Takes what the block says about this table's points."""
        origins, destinations = (
            np.array([self.rows.get(point, -1) for point in side])
            for side in (block.origins, block.destinations)
        )
        ours = np.ix_(origins[origins >= 0], destinations[destinations >= 0])
        theirs = np.ix_(origins >= 0, destinations >= 0)
        self.seconds[ours], self.metres[ours] = block.seconds[theirs], block.metres[theirs]

    def gaps(self) -> list[tuple[list[Point], list[Point]]]:
        """Origins and destinations that cover exactly the unknown cells.

        Origins that lack the same destinations go together, so a new booking costs a few thin blocks.
        """
        groups: dict[bytes, list[int]] = {}
        for row, seconds in enumerate(self.seconds):
            if (unknown := seconds == _UNKNOWN).any():
                groups.setdefault(np.packbits(unknown).tobytes(), []).append(row)
        gaps = []
        for rows in groups.values():
            origins = [self.points[row] for row in rows]
            destinations = [self.points[i] for i in np.flatnonzero(self.seconds[rows[0]] == _UNKNOWN)]
            height = min(len(origins), _MAX_POINTS - min(len(destinations), _SIDE))
            width = _MAX_POINTS - height
            gaps += [
                (origins[top : top + height], destinations[left : left + width])
                for top in range(0, len(origins), height)
                for left in range(0, len(destinations), width)
            ]
        return gaps
