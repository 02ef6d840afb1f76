"""OSRM's HTTP interface. Its URLs hold riders' places, so no message here repeats one."""

import logging
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from ssl import SSLContext
from typing import Any

import httpx
import numpy as np

from solver.errors import TravelError
from solver.travel.cache import Block, Point

_PASSING_STATUSES = {408, 429, 500, 502, 503, 504}

logging.getLogger("httpx").addFilter(lambda record: "/v1/driving/" not in record.getMessage())


class OffMapError(TravelError):
    """A point lies too far from any road."""


class TooBigError(TravelError):
    """The server takes smaller tables than was asked."""


@dataclass(frozen=True)
class OsrmClient:
    http: httpx.Client
    url: str
    snap_m: float
    pauses_s: Sequence[float]
    """Before each retry."""

    def table(self, origins: list[Point], destinations: list[Point]) -> Block:
        """NaN stands where no road leads."""
        reply = self._get("table", [*origins, *destinations], **self._table_options(origins, destinations))
        with _well_formed():
            tables = np.array([reply["durations"], reply["distances"]], dtype=np.float32)
            if tables.shape != (2, len(origins), len(destinations)) or np.isinf(tables).any():
                raise ValueError
        # Two points on one segment can come back a hair below zero.
        return Block(origins, destinations, *np.maximum(tables, 0))

    def route(self, points: Sequence[Point]) -> list[Point]:
        reply = self._get("route", points, overview="full", geometries="geojson", continue_straight="false")
        with _well_formed():
            return [(float(lat), float(lon)) for lon, lat in reply["routes"][0]["geometry"]["coordinates"]]

    def on_map(self, point: Point) -> bool:
        try:
            self._get("nearest", [point])
        except OffMapError:
            return False
        return True

    def _table_options(self, origins: list[Point], destinations: list[Point]) -> dict[str, str]:
        return {
            "sources": _joined(range(len(origins))),
            "destinations": _joined(range(len(origins), len(origins) + len(destinations))),
            "annotations": "duration,distance",
        }

    def _url(self, service: str, points: Sequence[Point], options: dict[str, str], suffix: str = "") -> str:
        # Without radiuses, OSRM moves a point any distance to a road and answers as if all were well.
        always = {"radiuses": _joined([f"{self.snap_m:.0f}"] * len(points)), "skip_waypoints": "true"}
        path = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
        query = "&".join(f"{name}={value}" for name, value in (options | always).items())
        return f"{self.url.rstrip('/')}/{service}/v1/driving/{path}{suffix}?{query}"

    def _get(self, service: str, points: Sequence[Point], **options: str) -> Any:
        response = self._send(self._url(service, points, options))
        with _well_formed(response.status_code):
            reply = response.json()
            code = str(reply["code"])
        if code != "Ok":
            error = {"NoSegment": OffMapError, "TooBig": TooBigError}.get(code, TravelError)
            raise error(f"The OSRM road server refused the request: {code[:40]}.")
        return reply

    def _send(self, url: str) -> httpx.Response:
        for pause in (0, *self.pauses_s):
            time.sleep(pause)
            try:
                response = self.http.get(url)
            except (httpx.InvalidURL, httpx.UnsupportedProtocol):
                raise TravelError("The OSRM road server's address is not an http or https URL.") from None
            except httpx.HTTPError as error:
                trouble = type(error).__name__
            else:
                if response.status_code not in _PASSING_STATUSES:
                    return response
                trouble = f"HTTP {response.status_code}"
        raise TravelError(
            f"The OSRM road server is not answering ({trouble}, {len(self.pauses_s) + 1} tries). "
            'Try again later, or plan with straight lines by setting travel.source to "estimate".'
        )


def private_client(*, timeout_s: float, proxy: str | None) -> httpx.Client:
    """For any server that is told riders' places. It goes through no proxy but the one given."""
    try:
        return httpx.Client(timeout=timeout_s, verify=_certificates(), proxy=proxy, trust_env=False)
    except (ValueError, ImportError, httpx.InvalidURL):
        raise TravelError("The road server's proxy is not an http or https URL.") from None


@cache
def _certificates() -> SSLContext:
    """Loading them takes longer than most requests."""
    return httpx.create_ssl_context()


def _joined(values: Sequence[object]) -> str:
    return ";".join(map(str, values))


@contextmanager
def _well_formed(status: int = 200) -> Iterator[None]:
    try:
        yield
    except (ValueError, LookupError, TypeError):
        raise TravelError(
            f"The road server's reply (HTTP {status}) is not OSRM's; check its address."
        ) from None
