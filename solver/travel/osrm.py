"""Travel times and geometry from an OSRM road server."""

import hashlib
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, field
from itertools import islice

from solver.documents.request import Place
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.travel.cache import Block, MemoryCache, Point, RoadCache
from solver.travel.matrices import Matrices
from solver.travel.osrm_client import OffMapError, OsrmClient, TooBigError, private_client
from solver.travel.road_table import RoadTable
from solver.travel.stranded import place_faults, stranded_points

_MAX_NAMED = 100
_MAX_WAYPOINTS = 200


@dataclass(frozen=True)
class Osrm:
    """Raises TravelError on an outage, and InputError for a place that is off the map or cut off."""

    url: str
    _: KW_ONLY
    time_factor: float = 1.0
    """Scales OSRM's times, which assume empty streets."""
    cache: RoadCache = field(default_factory=MemoryCache)
    snap_m: float = 1000
    """How far a place may lie from a road."""
    timeout_s: float = 10
    retry_pauses_s: Sequence[float] = (0.2, 1)
    proxy: str | None = None
    """It would see riders' places, so `HTTP_PROXY` and its kin are not followed."""

    def matrices(self, round_: Round) -> Matrices:
        table = RoadTable(list(dict.fromkeys(_point(place) for _, place in round_.places())))
        server = hashlib.sha256(f"{self.url} {self.snap_m:.0f}".encode()).hexdigest()[:16]
        for block in self.cache.blocks(server):
            table.fill(block)
        began = time.perf_counter()
        if gaps := table.gaps():
            with self._client() as client:
                try:
                    for block in (block for gap in gaps for block in _fetch(client, *gap)):
                        table.fill(block)
                        self.cache.add(server, block)
                except OffMapError:
                    self._name_off_map(client, round_, table.points)
                    raise
        waited = time.perf_counter() - began
        if stranded := stranded_points(table):
            cause = "is unreachable: no road leads both to it and back from it"
            raise InputError(*place_faults(round_, stranded, cause))
        table.seconds *= self.time_factor / 60
        table.metres /= 1000
        return Matrices("osrm", dict(table.rows.items()), table.seconds, table.metres, road_seconds=waited)

    def geometry(self, places: Sequence[Place]) -> list[Point]:
        """The streets that lead through these places in order."""
        points = [_point(place) for place in places]
        line: list[Point] = []
        with self._client() as client:
            for first in range(0, len(points) - 1, _MAX_WAYPOINTS - 1):
                line += client.route(points[first : first + _MAX_WAYPOINTS])
        return line

    @contextmanager
    def _client(self) -> Iterator[OsrmClient]:
        with private_client(timeout_s=self.timeout_s, proxy=self.proxy) as http:
            yield OsrmClient(http, self.url, self.snap_m, self.retry_pauses_s)

    def _name_off_map(self, client: OsrmClient, round_: Round, points: list[Point]) -> None:
        """OSRM names only the first bad point of a request, so each is asked about in turn."""
        off_map = set(islice((point for point in points if not client.on_map(point)), _MAX_NAMED))
        faults = place_faults(round_, off_map, f"is off the map: no road lies within {self.snap_m:,.0f} m")
        if len(off_map) == _MAX_NAMED:
            faults.append(Fault("", "there may be more; check that the road server has this area's map"))
        if faults:
            raise InputError(*faults) from None


def _point(place: Place) -> Point:
    return place.lat or 0.0, place.lon or 0.0


def _fetch(client: OsrmClient, origins: list[Point], destinations: list[Point]) -> Iterator[Block]:
    """One block, or several from a server that takes less than the usual 100 × 100."""
    try:
        yield client.table(origins, destinations)
    except TooBigError:
        if len(origins) > len(destinations):
            for half in (origins[::2], origins[1::2]):
                yield from _fetch(client, half, destinations)
        elif len(destinations) > 1:
            for half in (destinations[::2], destinations[1::2]):
                yield from _fetch(client, origins, half)
        else:
            raise
