"""Reads from an OpenStreetMap file what is drawn, and what can be searched for."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import osmium
import shapely
from osmium import osm
from shapely.geometry.base import BaseGeometry

Tags = Mapping[str, str]

_LINES = {
    "highway": {
        **dict.fromkeys(["motorway", "trunk"], "highway"),
        **dict.fromkeys(["primary", "secondary"], "main"),
        "tertiary": "through",
        **dict.fromkeys(["residential", "unclassified", "living_street", "road"], "street"),
        **dict.fromkeys(["service", "pedestrian"], "lane"),
    },
    "railway": {"rail": "rail"},
    "waterway": {"river": "river", "canal": "river"},
    "natural": {"coastline": "river"},
}
_AREAS = {
    "natural": {"water": "water", "wood": "green"},
    "landuse": {"reservoir": "water", "forest": "green", "cemetery": "green"},
    "leisure": {"park": "green"},
}
_DESTINATIONS = (
    "amenity",
    "shop",
    "healthcare",
    "office",
    "leisure",
    "tourism",
    "craft",
    "building",
    "aeroway",
)
_STOPS = {"highway": {"bus_stop"}, "railway": {"station", "halt"}}
_SETTLEMENTS = {"city": "city", "town": "town", "village": "village", "suburb": "village", "hamlet": "hamlet"}
_KEYS = {*_LINES, *_AREAS, *_DESTINATIONS, "addr:housenumber", "place", "boundary"}
_KEPT_OF_A_DOOR = re.compile(r"addr:|(alt_|short_|official_)?name$|name:en$")


class Shape(NamedTuple):
    kind: str
    name: str
    geometry: BaseGeometry
    """In degrees."""


class Door(NamedTuple):
    """Something with a house number or a name."""

    tags: Tags
    point: shapely.Point
    bounds: tuple[float, float, float, float]


class District(NamedTuple):
    level: int
    """2 is a country, and 8 most often a municipality."""
    name: str
    area: BaseGeometry


@dataclass
class Contents:
    shapes: list[Shape] = field(default_factory=list)
    """Areas and lines."""
    streets: list[Shape] = field(default_factory=list)
    """Each named piece of a road or a path."""
    settlements: list[Shape] = field(default_factory=list)
    doors: list[Door] = field(default_factory=list)
    districts: list[District] = field(default_factory=list)


def read_map(file: Path) -> Contents:
    """Raises RuntimeError where the file is damaged. One that is not in the order of its ids is rewritten."""
    try:
        return _read_sorted(file)
    except RuntimeError as error:
        if "out of order" not in str(error):
            raise
    # Sorting holds the whole file in memory, so it is left to the small exports that need it.
    whole = osmium.MergeInputReader()
    whole.add_file(str(file))
    with osmium.SimpleWriter(file, overwrite=True) as writer:
        whole.apply(writer)
    return _read_sorted(file)


def _read_sorted(file: Path) -> Contents:
    contents, geometries = Contents(), osmium.geom.WKBFactory()
    wanted = osmium.filter.KeyFilter(*_KEYS)
    for item in osmium.FileProcessor(file).with_areas(wanted).with_filter(wanted):
        if isinstance(item, osm.Node) and item.location.valid():
            _read_node(contents, item)
        elif isinstance(item, osm.Way):
            _read_way(contents, item)
        elif isinstance(item, osm.Area) and _is_of_use(item.tags):
            with suppress(RuntimeError):  # Its outline is broken, or was cut at the map's edge.
                _read_area(contents, item.tags, shapely.from_wkb(geometries.create_multipolygon(item)))
    return contents


def _read_node(contents: Contents, node: osm.Node) -> None:
    kind, name = _SETTLEMENTS.get(node.tags.get("place") or ""), node.tags.get("name")
    if kind and name:
        contents.settlements.append(Shape(kind, name, shapely.Point(node.lon, node.lat)))
    elif _is_door(node.tags):
        contents.doors.append(_door(node.tags, shapely.Point(node.lon, node.lat)))


def _read_way(contents: Contents, way: osm.Way) -> None:
    kind, name = _kind(way.tags, _LINES), way.tags.get("name") if "highway" in way.tags else None
    if not kind and not name:
        return
    points = [(node.lon, node.lat) for node in way.nodes if node.location.valid()]
    if len(points) < 2:
        return
    shape = Shape(kind or "", name or "", shapely.LineString(points))
    if kind:
        contents.shapes.append(
            shape._replace(name=name or way.tags.get("ref") or "") if kind != "rail" else shape
        )
    if name:
        contents.streets.append(shape)


def _read_area(contents: Contents, tags: osm.TagList, area: BaseGeometry) -> None:
    if kind := _kind(tags, _AREAS):
        contents.shapes.append(Shape(kind, "", area))
    if level := _district_level(tags):
        contents.districts.append(District(level, tags["name"], area))
    elif _is_door(tags):
        contents.doors.append(_door(tags, area))


def _is_of_use(tags: osm.TagList) -> bool:
    return bool(_is_door(tags) or _kind(tags, _AREAS) or _district_level(tags))


def _kind(tags: osm.TagList, kinds: Mapping[str, Tags]) -> str | None:
    found = (names.get((tags.get(key) or "").removesuffix("_link")) for key, names in kinds.items())
    return next(filter(None, found), None)


def _district_level(tags: osm.TagList) -> int | None:
    level = tags.get("admin_level") or ""
    return (
        int(level)
        if level.isdecimal() and tags.get("boundary") == "administrative" and "name" in tags
        else None
    )


def _is_door(tags: osm.TagList) -> bool:
    if "addr:housenumber" in tags:
        return True
    return "name" in tags and (
        any(key in tags for key in _DESTINATIONS)
        or any(tags.get(key) in stops for key, stops in _STOPS.items())
    )


def _door(tags: osm.TagList, geometry: BaseGeometry) -> Door:
    kept = {tag.k: tag.v for tag in tags if _KEPT_OF_A_DOOR.match(tag.k)}
    return Door(kept, geometry.point_on_surface(), geometry.bounds)
