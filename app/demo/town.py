"""Sampleton: a generated town in the middle of the Atlantic, written as an OpenStreetMap file."""

import math
from collections.abc import Iterable
from itertools import count, product
from pathlib import Path
from typing import NamedTuple

import osmium
from osmium.osm import mutable

from app.platform.columns import Json

NAME = "Sampleton"
_SOUTH, _WEST = 30.0, -40.0
_BLOCK_DEGREES = 0.003
_STREETS = (
    *("Alfa", "Bravo", "Charlie", "Delta", "Echo", "Foxtrot", "Golf", "Hotel"),
    *("India", "Juliett", "Kilo", "Lima", "Mike", "November", "Oscar"),
)
_AVENUES = 27
_BRIDGES = {2, 7, 12}
"""The streets that cross the river. They are the main ones."""
_RIVER = 15.5
_PARKS = ((8, 4), (3, 20), (10, 22), (3, 9))
_DOOR_SETBACK = 0.06


class Spot(NamedTuple):
    """In blocks from the town's south-west corner."""

    north: float
    east: float

    @property
    def point(self) -> Json:
        """The grid is bent, as a town's is by its river."""
        north = self.north + 0.45 * math.sin(self.east / 4)
        east = self.east + 0.7 * math.sin(self.north / 2.5)
        return {
            "lat": round(_SOUTH + _BLOCK_DEGREES * north, 6),
            "lon": round(_WEST + _BLOCK_DEGREES * east, 6),
        }


class House(NamedTuple):
    street: int
    block: int
    name: str | None = None

    @property
    def spot(self) -> Spot:
        return Spot(self.street + _DOOR_SETBACK, self.block + 0.5)

    @property
    def tags(self) -> dict[str, str]:
        address = {"addr:housenumber": f"{self.block + 1}10", "addr:street": _street_name(self.street)}
        return address | ({"name": self.name, "building": "yes"} if self.name else {})

    @property
    def place(self) -> Json:
        return self.spot.point | {"label": self.name or " ".join(self.tags.values())}


DEPOT = House(6, 12, "Sample Depot")
DIALYSIS = House(9, 9, "Sample Dialysis Center")
HOSPITAL = House(7, 19, "Sample Hospital")
WORKSHOP = House(2, 23, "Sample Workshop")
MARKET = House(4, 6, "Sample Market")
SENIOR_CENTER = House(12, 13, "Sample Senior Center")
LIBRARY = House(11, 18, "Sample Library")
_LANDMARKS = (DEPOT, DIALYSIS, HOSPITAL, WORKSHOP, MARKET, SENIOR_CENTER, LIBRARY)
HOMES = [
    House(street, block)
    for street, block in product(range(len(_STREETS)), range(_AVENUES - 1))
    if block != int(_RIVER) and all((street, block) != landmark[:2] for landmark in _LANDMARKS)
]
_CORNERS = [Spot(-1, -2), Spot(-1, _AVENUES + 1), Spot(len(_STREETS), _AVENUES + 1), Spot(len(_STREETS), -2)]
OUTLINE = [[spot.point["lon"], spot.point["lat"]] for spot in (*_CORNERS, _CORNERS[0])]


def write_map(file: Path) -> None:
    drawing, rows, columns = _Drawing(), range(len(_STREETS)), range(_AVENUES)
    for north in rows:
        banks = [[east for east in columns if east < _RIVER], [east for east in columns if east > _RIVER]]
        kind, pieces = ("tertiary", [columns]) if north in _BRIDGES else ("residential", banks)
        for piece in pieces:
            drawing.way((Spot(north, east) for east in piece), highway=kind, name=_street_name(north))
    for east in columns:
        kind = "tertiary" if east % 6 == 1 else "residential"
        drawing.way((Spot(north, east) for north in rows), highway=kind, name=f"Avenue {east + 1}")
    shore = [Spot(north / 2, _RIVER - 0.2) for north in range(-2, 2 * len(_STREETS) + 1)]
    drawing.ring([*shore, *(Spot(north, east + 0.4) for north, east in reversed(shore))], natural="water")
    for north, east in _PARKS:
        square = ((0.15, 0.1), (0.15, 0.9), (0.9, 0.9), (0.9, 0.1))
        drawing.ring([Spot(north + up, east + right) for up, right in square], leisure="park")
    drawing.ring(_CORNERS, boundary="administrative", admin_level="8", name=NAME)
    drawing.node(Spot(7.5, 12.5), {"place": "town", "name": NAME})
    for house in (*_LANDMARKS, *HOMES):
        drawing.node(house.spot, house.tags)
    with osmium.SimpleWriter(file) as writer:
        for item in (*drawing.nodes.values(), *drawing.ways):
            writer.add(item)


def _street_name(north: int) -> str:
    return f"{_STREETS[north]} Street"


class _Drawing:
    def __init__(self) -> None:
        self.nodes: dict[Spot, mutable.Node] = {}
        self.ways: list[mutable.Way] = []
        self._ids = count(1)

    def node(self, spot: Spot, tags: dict[str, str] | None = None) -> int:
        """Ways that pass the same spot share its node, and so are joined there."""
        if spot not in self.nodes:
            location = spot.point["lon"], spot.point["lat"]
            self.nodes[spot] = mutable.Node(id=next(self._ids), location=location, tags=tags or {})
        return self.nodes[spot].id or 0

    def way(self, spots: Iterable[Spot], **tags: str) -> None:
        self.ways.append(mutable.Way(id=len(self.ways) + 1, nodes=list(map(self.node, spots)), tags=tags))

    def ring(self, spots: list[Spot], **tags: str) -> None:
        self.way([*spots, spots[0]], **tags)
