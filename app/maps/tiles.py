"""The streets under the pages' maps, cut into tiles when they are asked for."""

import itertools
import math
import sqlite3
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import lru_cache
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from app.maps.store import open_index
from solver.documents.plan import Result

SIZE = 512
"""A tile's side, in pixels."""
_MARGIN, _TOLERANCE, _STRAIGHT, _SMALLEST_AREA = 12, 0.6, 3, 4
_SHORTEST_LABEL, _MOST_LABELS = 40, 300
_MOST_LATITUDE = 85.05
# The zoom from which each kind is shown. Labels are given room in this order.
_FIRST_ZOOMS = {
    "city": 4,
    "town": 8,
    "village": 10,
    "hamlet": 12,
    "water": 4,
    "green": 9,
    "river": 7,
    "rail": 10,
    "highway": 4,
    "main": 8,
    "through": 10,
    "street": 12,
    "lane": 14,
    "landmark": 16,
    "house": 17,
}
_FIRST_NAMED_ROADS = 12


class MapLabel(Result):
    kind: str
    text: str
    x: int
    y: int
    angle: float
    """In radians, clockwise."""
    room: int | None
    """The length of the straight street that it names."""


class Tile(Result):
    paths: dict[str, str]
    """SVG path data, in pixels from the top left, for the areas `green` and `water`, and the lines `river`,
    `rail`, `lane`, `street`, `through`, `main` and `highway`."""
    labels: list[MapLabel]
    """The most important first."""


def write_shapes(index: sqlite3.Connection, shapes: Sequence[tuple[str, str, BaseGeometry]]) -> None:
    """Each is a kind, a name and a geometry in degrees."""
    kinds, names, geometries = zip(*shapes, strict=True)
    flat = shapely.transform(geometries, _on_the_square)
    west, north, east, south = shapely.bounds(flat).T
    zooms = np.array([_FIRST_ZOOMS[kind] for kind in kinds], dtype=float)
    areas = shapely.area(flat) > 0
    zooms[areas] = np.maximum(
        zooms[areas], np.log2(_SMALLEST_AREA / SIZE / np.sqrt(shapely.area(flat[areas])))
    )
    index.executescript("""
        CREATE TABLE shapes (kind, name, geometry);
        CREATE VIRTUAL TABLE boxes USING rtree (id, west, east, north, south, zoom, same_zoom);
    """)
    index.executemany(
        "INSERT INTO shapes VALUES (?, ?, ?)", zip(kinds, names, shapely.to_wkb(flat), strict=True)
    )
    boxes = np.column_stack([np.arange(len(flat)) + 1, west, east, north, south, *[np.ceil(zooms)] * 2])
    index.executemany("INSERT INTO boxes VALUES (?, ?, ?, ?, ?, ?, ?)", boxes.tolist())


def _on_the_square(degrees: NDArray[np.float64]) -> NDArray[np.float64]:
    """Web Mercator, with the world from 0 to 1."""
    lat = np.radians(degrees[:, 1].clip(-_MOST_LATITUDE, _MOST_LATITUDE))
    return np.column_stack([degrees[:, 0] / 360 + 0.5, 0.5 - np.arcsinh(np.tan(lat)) / (2 * np.pi)])


@lru_cache(maxsize=256)
def tile_json(folder: Path, zoom: int, x: int, y: int) -> str:
    pixel, corner = 1 / (SIZE << zoom), np.array([x, y]) * SIZE
    (west, north), (east, south) = (corner - _MARGIN) * pixel, (corner + SIZE + _MARGIN) * pixel
    with closing(open_index(folder)) as index:
        rows = index.execute(
            "SELECT kind, name, geometry FROM boxes JOIN shapes ON shapes.rowid = id"
            " WHERE east >= ? AND west <= ? AND south >= ? AND north <= ? AND zoom <= ?",
            [west, east, north, south, zoom],
        ).fetchall()
    whole = shapely.transform(shapely.from_wkb([row[2] for row in rows]), lambda at: at / pixel - corner)
    by_kind, by_name = defaultdict(list), defaultdict(list)
    for (kind, name, _), geometry in zip(rows, _clipped(list(whole), _MARGIN), strict=True):
        by_kind[kind].append(geometry)
        if name:
            by_name[kind, name].append(geometry)
    paths = {kind: path for kind, geometries in by_kind.items() if (path := _path(geometries))}
    labels = [label for (kind, name), parts in by_name.items() for label in _labels(kind, name, parts, zoom)]
    labels.sort(key=lambda label: (list(_FIRST_ZOOMS).index(label.kind), -(label.room or 0)))
    return Tile(paths=paths, labels=labels[:_MOST_LABELS]).model_dump_json()


def _clipped(geometries: Sequence[BaseGeometry], margin: int) -> NDArray[np.object_]:
    return shapely.clip_by_rect(geometries, -margin, -margin, SIZE + margin, SIZE + margin)


def _path(geometries: Sequence[BaseGeometry]) -> str:
    parts = shapely.get_parts(geometries)
    lines = [*shapely.get_rings(parts), *_joined(parts)]
    points, owners = shapely.get_coordinates(
        shapely.simplify(lines, _TOLERANCE, preserve_topology=False), return_index=True
    )
    starts = np.diff(owners, prepend=-1).tolist()
    return "".join(
        f"{'M' if start else ' '}{x:g} {y:g}"
        for start, (x, y) in zip(starts, points.round(1).tolist(), strict=True)
    )


def _joined(parts: NDArray[np.object_]) -> NDArray[np.object_]:
    """The lines among them. The map holds a street as many pieces."""
    lines = parts[shapely.get_dimensions(parts) == 1]
    return shapely.get_parts(shapely.line_merge(shapely.MultiLineString(list(lines))))


def _labels(kind: str, text: str, geometries: Sequence[BaseGeometry], zoom: int) -> Iterator[MapLabel]:
    """At each point, or along a line's longest straight stretch. A label lies in one tile only."""
    if not isinstance(geometries[0], shapely.Point) and zoom < _FIRST_NAMED_ROADS:
        return
    parts = shapely.get_parts(_clipped(geometries, 0))
    for x, y in shapely.get_coordinates(parts[shapely.get_dimensions(parts) == 0]).round().tolist():
        yield MapLabel(kind=kind, text=text, x=x, y=y, angle=0, room=None)
    lines = map(shapely.get_coordinates, shapely.simplify(_joined(parts), _STRAIGHT))
    stretches = [pair for line in lines for pair in itertools.pairwise(line.tolist())]
    if stretches:
        (x, y), (to_x, to_y) = ends = sorted(max(stretches, key=lambda pair: math.dist(*pair)))
        if (room := round(math.dist(*ends))) >= _SHORTEST_LABEL:
            middle = {"x": round((x + to_x) / 2), "y": round((y + to_y) / 2)}
            yield MapLabel(
                kind=kind, text=text, **middle, angle=round(math.atan2(to_y - y, to_x - x), 2), room=room
            )
