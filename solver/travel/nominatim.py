"""Finds addresses on a Nominatim server. Its URLs hold riders' homes, so no message here repeats one."""

import logging
import math
import re
from collections.abc import Collection, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import httpx
from pydantic import ValidationError

from solver import limits
from solver.documents.rider import Location, Precision
from solver.errors import GeocoderError, TravelError
from solver.travel.osrm_client import private_client

Box = tuple[float, float, float, float]
"""West, south, east and north."""

_MOST_RESULTS, _AT_ONCE = 20, 4
_AROUND_DEGREES = 0.4
_STREET_RANK, _HOUSE_RANK = 26, 28
_NUMBER_FIRST = {"us", "ca", "gb", "ie", "au", "nz", "fr", "za"}
_TOWNS = ("town", "city", "village", "municipality", "hamlet")
_FLAT = re.compile(
    r"[ ,]+((apt|apartment|unit|suite|ste|room|rm|lot)\b[. #]*|# ?)([a-z]?-?[0-9][\w-]*|[a-z])\b", re.I
)
"""No map knows one, and Nominatim finds nothing for a word that it does not know."""

logging.getLogger("httpx").addFilter(lambda record: "format=jsonv2" not in record.getMessage())


def box_around(points: Collection[tuple[float, float]]) -> Box | None:
    """About 45 km to each side, in tenths of a degree: moving a depot a little keeps the cached answers."""
    if not points:
        return None
    lats, lons = zip(*points, strict=True)
    across = _AROUND_DEGREES / max(math.cos(math.radians(max(map(abs, lats)))), 0.1)
    west, east = max(min(lons) - across, -180), min(max(lons) + across, 180)
    south, north = max(min(lats) - _AROUND_DEGREES, -90), min(max(lats) + _AROUND_DEGREES, 90)
    return round(west, 1), round(south, 1), round(east, 1), round(north, 1)


class Nominatim:
    NOT_FOUND = "was not found; check its spelling, or put it on the map"

    def __init__(self, url: str, *, proxy: str | None = None, timeout_s: float = 10) -> None:
        self.url, self._proxy, self._timeout_s = url.rstrip("/"), proxy, timeout_s

    def search_all(self, texts: Iterable[str], near: Box | None) -> Iterator[list[Location]]:
        """In their order. The first failure ends it."""
        with ThreadPoolExecutor(_AT_ONCE) as pool:
            yield from pool.map(lambda text: self._search(text, near), texts)

    def _search(self, text: str, near: Box | None) -> list[Location]:
        """What lies in the box, the best match first; or, if nothing does, what lies anywhere."""
        query = {
            "q": _FLAT.sub("", text),
            "format": "jsonv2",
            "addressdetails": "1",
            "limit": str(_MOST_RESULTS),
        }
        found = self._get(query | ({"viewbox": ",".join(map(str, near))} if near else {}))
        inside = [p for p in found if near and near[0] <= p.lon <= near[2] and near[1] <= p.lat <= near[3]]
        return inside or found

    def _get(self, query: dict[str, str]) -> list[Location]:
        try:
            with private_client(timeout_s=self._timeout_s, proxy=self._proxy) as http:
                reply = http.get(f"{self.url}/search", params=query, headers={"User-Agent": "microtransit"})
        except (httpx.InvalidURL, httpx.UnsupportedProtocol, TravelError):
            raise GeocoderError("The geocoder's address or proxy is not an http or https URL.") from None
        except httpx.HTTPError as error:
            raise GeocoderError(f"The geocoder is not answering ({type(error).__name__}).") from None
        if reply.status_code != 200:
            raise GeocoderError(f"The geocoder is not answering (HTTP {reply.status_code}).")
        try:
            if not isinstance(results := reply.json(), list):
                raise TypeError
            return [_location(result, query["q"]) for result in results[:_MOST_RESULTS]]
        except (ValueError, LookupError, TypeError, AttributeError, ValidationError):
            raise GeocoderError("The geocoder's reply is not Nominatim's; check its address.") from None


def _location(result: dict[str, Any], text: str) -> Location:
    label = _label(result, text)[: limits.MAX_NAME_LENGTH]
    return Location(lat=result["lat"], lon=result["lon"], label=label, precision=_precision(result, text))


def _precision(result: dict[str, Any], text: str) -> Precision:
    """For a house number that it lacks, Nominatim gives the street, or a bus stop that is named after it."""
    rank, address = int(result["place_rank"]), result.get("address")
    if rank < _HOUSE_RANK:
        return "street" if rank >= _STREET_RANK else "area"
    if not address or _numbers(text) & _numbers(address.get("house_number", "")):
        return "address"
    unmatched = _numbers(text) - _numbers(f"{result['display_name']} {result.get('name')}")
    return "street" if unmatched else "address"


def _label(result: dict[str, Any], text: str) -> str:
    """As on an envelope. Someone who lives above a shop is not to be fetched under its name."""
    address = result.get("address") or {}
    town = next((address[kind] for kind in _TOWNS if kind in address), None)
    if not town or "road" not in address:
        return str(result["display_name"])
    name, number = result.get("name"), address.get("house_number")
    street = (
        [number, address["road"]]
        if address.get("country_code") in _NUMBER_FIRST
        else [address["road"], number]
    )
    by_number = _numbers(text) & _numbers(number or "")
    parts = [None if by_number else name, " ".join(filter(None, street)), town]
    return ", ".join(dict.fromkeys(filter(None, parts)))


def _numbers(text: str) -> set[str]:
    return set(re.findall("[0-9]+", text))
