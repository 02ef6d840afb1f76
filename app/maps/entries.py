"""Makes the address index's entries: each settlement, street and door, with the towns that it lies in."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import shapely

from app.maps.address_index import IndexedAddress
from app.maps.phrases import phrase
from app.maps.reading import Contents, District, Door, Shape
from solver.travel.estimate import great_circle_km

_MUNICIPAL_LEVELS = (8, 7)
_NEAR_DEGREES = 0.05
_LARGEST_DOOR_KM = 0.5
"""The middle of a park or a campus is no place to fetch a rider."""
_NAMES = ("name", "alt_name", "short_name", "official_name", "name:en")
_NUMBER_FIRST = re.compile(
    r"\b(street|avenue|road|drive|lane|boulevard|way|court|rue|chemin)\b", re.IGNORECASE
)
_known_phrase = cache(phrase)


class _Whereabouts(NamedTuple):
    town: str
    areas: list[str]
    """The name of everything that it lies in."""


def entries_of(contents: Contents) -> Iterator[IndexedAddress]:
    """The wider things come first, and a search lists them in this order."""
    locate = _Locator(contents.districts, contents.settlements)
    for settlement, (town, areas) in zip(
        contents.settlements, locate([place.geometry for place in contents.settlements]), strict=True
    ):
        yield _entry(settlement.geometry, "area", town, areas, name=settlement.name)
    yield from _streets(contents.streets, locate)
    number_first = _where_numbers_come_first(contents.streets)
    doors = sorted(contents.doors, key=lambda door: "name" not in door.tags)
    for door, whereabouts in zip(doors, locate([door.point for door in doors]), strict=True):
        yield from _doors(door, whereabouts, _region(door.point) in number_first)


def _where_numbers_come_first(streets: Sequence[Shape]) -> set[tuple[int, int]]:
    """An extract seldom says which country it is of, so this goes by the language of the streets' names."""
    english_or_french = defaultdict(list)
    for street in streets:
        english_or_french[_region(street.geometry)].append(bool(_NUMBER_FIRST.search(street.name)))
    return {region for region, found in english_or_french.items() if 4 * sum(found) > len(found)}


def _region(geometry: shapely.Geometry) -> tuple[int, int]:
    west, south, _, _ = shapely.bounds(geometry)
    return int(west), int(south)


def _streets(pieces: Sequence[Shape], locate: "_Locator") -> Iterator[IndexedAddress]:
    """One entry for all the pieces of a street in one town."""
    points = [piece.geometry.point_on_surface() for piece in pieces]
    streets = defaultdict(list)
    for piece, point, (town, areas) in zip(pieces, points, locate(points), strict=True):
        streets[piece.name, town].append((point, areas))
    for (name, town), parts in streets.items():
        middle = shapely.MultiPoint([point for point, _ in parts]).point_on_surface()
        yield _entry(middle, "street", town, [area for _, areas in parts for area in areas], street=name)


def _doors(door: Door, whereabouts: _Whereabouts, number_first: bool) -> Iterator[IndexedAddress]:
    """One for each of its names and numbers."""
    tags, (west, south, east, north) = door.tags, door.bounds
    street = tags.get("addr:street") or tags.get("addr:place") or ""
    numbers = re.split(" *[;,] *", tags.get("addr:housenumber", "")) if street else [""]
    names = dict.fromkeys(tags[key] for key in _NAMES if key in tags) or [""]
    is_wide = north > south and great_circle_km((south, west), (north, east)) > _LARGEST_DOOR_KM
    town = tags.get("addr:city") or whereabouts.town
    areas = [*whereabouts.areas, *(tags.get(f"addr:{key}", "") for key in ("suburb", "state", "country"))]
    for name, number in ((name, number) for name in names for number in numbers if name or number):
        entry = _entry(door.point, "area" if is_wide else "address", town, areas, name=name, street=street)
        yield entry._replace(
            line=" ".join([number, street] if number_first else [street, number]).strip(),
            house_key=_known_phrase(number),
            postcode_key=_known_phrase(tags.get("addr:postcode", "")),
        )


def _entry(
    point: shapely.Geometry, precision: str, town: str, areas: list[str], *, name: str = "", street: str = ""
) -> IndexedAddress:
    area_keys = sorted(
        {_known_phrase(area) for area in (town, *areas)} - {""}, key=lambda key: (-len(key), key)
    )
    keys = _known_phrase(name), _known_phrase(street), "", "", ",".join(area_keys)
    lon, lat = shapely.get_coordinates(point)[0].tolist()
    return IndexedAddress(round(lat, 6), round(lon, 6), precision, name, street, town, *keys)


class _Locator:
    """Few addresses state their town, so it comes from the boundaries, or else the nearest settlement."""

    def __init__(self, districts: Sequence[District], settlements: Sequence[Shape]) -> None:
        self._districts, self._settlements = districts, settlements
        points = [place.geometry for place in settlements]
        self._points = shapely.STRtree(points)
        self._towns = [self._town(inside) for inside in self._districts_of(points)]

    def __call__(self, points: Sequence[shapely.Geometry]) -> Iterator[_Whereabouts]:
        pairs = self._points.query_nearest(points, max_distance=_NEAR_DEGREES) if points else ((), ())
        nearest = dict(zip(*pairs, strict=True))
        for k, inside in enumerate(self._districts_of(points)):
            town, areas = self._town(inside), [district.name for district in inside]
            # A settlement across the boundary is another town, however near.
            if k in nearest and self._towns[nearest[k]] == town:
                areas.append(self._settlements[nearest[k]].name)
                town = town or areas[-1]
            yield _Whereabouts(town, areas)

    def _districts_of(self, points: Sequence[shapely.Geometry]) -> list[list[District]]:
        found: list[list[District]] = [[] for _ in points]
        tree = shapely.STRtree(points)
        for district in self._districts:
            for k in tree.query(district.area, predicate="contains"):
                found[k].append(district)
        return found

    @staticmethod
    def _town(districts: Sequence[District]) -> str:
        return next((d.name for level in _MUNICIPAL_LEVELS for d in districts if d.level == level), "")
