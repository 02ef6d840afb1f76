"""Writes a map's index of addresses and streets. It takes much memory, so it runs as a program of its own.

Its last line is the `MapContents`, or says what is wrong with the file.
"""

import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from typing import NoReturn

import shapely

from app.maps.address_index import write_entries
from app.maps.entries import entries_of
from app.maps.reading import Door, Shape, read_map
from app.maps.store import INDEX, REFUSED, MapContents
from app.maps.tiles import write_shapes
from solver.documents.location import Point

_ROADS = {"highway", "main", "through", "street", "lane"}


def write_index(file: Path) -> MapContents:
    """Beside the file."""
    try:
        contents = read_map(file)
    except (RuntimeError, ValueError) as error:
        _refuse(f"is damaged or cut short ({error}); download it again")
    roads = [shape.geometry for shape in contents.shapes if shape.kind in _ROADS]
    if not roads:
        _refuse("holds no roads; it must be a whole extract, with its nodes before its ways")
    entries = list(entries_of(contents))
    with closing(sqlite3.connect(file.with_name(INDEX))) as index, index:
        write_entries(index, entries)
        write_shapes(index, [*contents.shapes, *contents.settlements, *map(_door_label, contents.doors)])
    lon, lat = shapely.get_coordinates(sorted(roads, key=lambda road: road.bounds)[len(roads) // 2])[0]
    return MapContents(
        bounds=shapely.total_bounds(roads).tolist(),
        centre=Point(lat=float(lat), lon=float(lon)),
        streets=sum(entry.precision == "street" for entry in entries),
        addresses=len({(entry.line, entry.town) for entry in entries if entry.house_key}),
    )


def _door_label(door: Door) -> Shape:
    name = door.tags.get("name")
    return Shape("landmark" if name else "house", name or door.tags["addr:housenumber"], door.point)


def _refuse(cause: str) -> NoReturn:
    print(*cause.split())
    sys.exit(REFUSED)


if __name__ == "__main__":
    print(write_index(Path(sys.argv[1])).model_dump_json())
