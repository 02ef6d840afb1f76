"""Finds addresses on a Nominatim server. Its URLs hold riders' homes, so no message here repeats one."""

import logging
import math
import re
from collections.abc import Collection, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import httpx
import stamina
from pydantic import ValidationError

from solver import limits
from solver.documents.location import Location, Precision
from solver.errors import GeocoderError, TravelError
from solver.travel.flats import split_flat
from solver.travel.osrm_client import private_client
from solver.travel.pacing import pause, turn_to_call

Box = tuple[float, float, float, float]
"""West, south, east and north."""

_MOST_RESULTS, _AT_ONCE = 40, 4
_ATTEMPTS, _PASSING_STATUSES = 4, (429, 500, 502, 503, 504)
_AROUND_DEGREES = 0.4
_STREET_RANK, _HOUSE_RANK = 26, 28
_NUMBER_FIRST = {"us", "ca", "gb", "ie", "au", "nz", "fr", "za"}
_TOWNS = ("town", "city", "village", "municipality", "hamlet")

logging.getLogger("httpx").addFilter(lambda record: "format=jsonv2" not in record.getMessage())
logging.getLogger("stamina").addHandler(logging.NullHandler())  # A retry is no news to a command's user.


class _PassingError(GeocoderError):
    """A failure after which the same call may succeed at once."""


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
    CREDIT, CREDIT_URL = "Addresses © OpenStreetMap contributors", "https://www.openstreetmap.org/copyright"
    CREDIT_NOTICE = f"{CREDIT}, {CREDIT_URL}"

    def __init__(self, url: str, folder: Path, *, proxy: str | None = None, timeout_s: float = 10) -> None:
        """Processes that share the folder take turns at the public server."""
        self.url, self._folder, self._proxy, self._timeout_s = url.rstrip("/"), folder, proxy, timeout_s

    def search_all(self, texts: Iterable[str], near: Box | None) -> Iterator[list[Location]]:
        """In their order. The first failure ends it."""
        with ThreadPoolExecutor(_AT_ONCE) as pool:
            yield from pool.map(lambda text: self._search(text, near), texts)

    def _search(self, text: str, near: Box | None) -> list[Location]:
        """What lies in the box, the best match first; or, if nothing does, what lies anywhere."""
        address, flat = split_flat(text)
        reply = self._get(search_query(address, near))
        try:
            if not isinstance(results := reply.json(), list):
                raise TypeError
            found = [_location(result, address, flat) for result in results[:_MOST_RESULTS]]
        except (ValueError, LookupError, TypeError, AttributeError, ValidationError):
            raise GeocoderError("The geocoder's reply is not Nominatim's; check its address.") from None
        inside = [p for p in found if near and near[0] <= p.lon <= near[2] and near[1] <= p.lat <= near[3]]
        return _each_street_once(inside or found)

    def _get(self, query: dict[str, str]) -> httpx.Response:
        # Not the decorator, which would log its arguments.
        for attempt in stamina.retry_context(_PassingError, attempts=_ATTEMPTS, wait_jitter=0.1):
            with attempt:
                reply = self._get_once(query)
        return reply

    def _get_once(self, query: dict[str, str]) -> httpx.Response:
        try:
            with (
                private_client(timeout_s=self._timeout_s, proxy=self._proxy) as http,
                turn_to_call(httpx.URL(self.url), self._folder),
            ):
                reply = http.get(f"{self.url}/search", params=query, headers={"User-Agent": "microtransit"})
                if reply.status_code in _PASSING_STATUSES:
                    pause(httpx.URL(self.url), reply.headers.get("Retry-After", ""))
        except (httpx.InvalidURL, httpx.UnsupportedProtocol, TravelError):
            raise GeocoderError("The geocoder's address or proxy is not an http or https URL.") from None
        except httpx.HTTPError as error:
            kind = GeocoderError if isinstance(error, httpx.TimeoutException) else _PassingError
            raise kind(f"The geocoder is not answering ({type(error).__name__}).") from None
        if reply.status_code != 200:
            kind = _PassingError if reply.status_code in _PASSING_STATUSES else GeocoderError
            raise kind(f"The geocoder is not answering (HTTP {reply.status_code}).")
        return reply


def search_query(text: str, near: Box | None) -> dict[str, str]:
    """Without dedupe=0, two clinics of one name on one road come back as one."""
    query = {"q": text, "format": "jsonv2", "addressdetails": "1", "dedupe": "0", "limit": str(_MOST_RESULTS)}
    return query | ({"viewbox": ",".join(map(str, near))} if near else {})


def _each_street_once(found: list[Location]) -> list[Location]:
    """The map holds a street as many pieces."""
    kept: dict[object, Location] = {}
    for i, place in enumerate(found):
        kept.setdefault(i if place.precision == "address" else place.label, place)
    return list(kept.values())


def _location(result: dict[str, Any], text: str, flat: str) -> Location:
    label = _label(result, text, flat)[: limits.MAX_NAME_LENGTH]
    precision = _precision(result, text, flat)
    return Location(lat=result["lat"], lon=result["lon"], label=label, precision=precision)


def _precision(result: dict[str, Any], text: str, flat: str) -> Precision:
    """For a house number that it lacks, Nominatim gives the street, or a bus stop that is named after it."""
    rank, address = int(result["place_rank"]), result.get("address")
    if rank < _HOUSE_RANK:
        return "street" if rank >= _STREET_RANK else "area"
    if not address:
        return "address"
    house = _numbers(address.get("house_number", ""))
    names = _numbers(f"{result.get('name')} {address.get('road')}")
    unmatched = _numbers(text) - house - names - _numbers(result["display_name"])
    if not _numbers(text) & house:
        return "street" if unmatched else "address"
    # It also gives 1200 Highway 40 for "1200 Highway", and Station 1 at 2 Elm St for "Station #2".
    road_number = set(re.findall(r" ([0-9]+)$", address.get("road", "")))
    signed = set(re.findall(r"# ?([0-9]+)", text))
    other_name = _numbers(result.get("name") or "") and signed - names
    return (
        "street"
        if road_number - _numbers(f"{text} {flat}") or signed & unmatched or other_name
        else "address"
    )


def _label(result: dict[str, Any], text: str, flat: str) -> str:
    """As on an envelope. Someone who lives above a shop is not to be fetched under its name."""
    address = result.get("address") or {}
    town = next((address[kind] for kind in _TOWNS if kind in address), None)
    if not town or "road" not in address:
        return ", ".join(filter(None, [flat, result["display_name"]]))
    name, number = result.get("name"), address.get("house_number")
    street = (
        [number, address["road"]]
        if address.get("country_code") in _NUMBER_FIRST
        else [address["road"], number]
    )
    by_number = _numbers(text) & _numbers(number or "") - _numbers(name or "")
    parts = [None if by_number else name, " ".join(filter(None, [*street, flat])), town]
    return ", ".join(dict.fromkeys(filter(None, parts)))


def _numbers(text: str) -> set[str]:
    return set(re.findall("[0-9]+", text))
