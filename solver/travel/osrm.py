"""Travel times and geometry from an OSRM road server."""

import hashlib
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, field, replace
from itertools import chain, islice
from pathlib import Path

import numpy as np

from solver.documents.request import Place
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.travel.cache import Block, MemoryCache, Point, RoadCache
from solver.travel.matrices import Matrices, PlaceKey
from solver.travel.osrm_client import OffMapError, OsrmClient, TooBigError, private_client
from solver.travel.own_osrm import TABLE_SIDE, OwnClient, server_for
from solver.travel.road_legs import RoadLegs
from solver.travel.road_table import Gap, RoadMatrices, RoadTable
from solver.travel.stranded import place_faults, stranded_points

MOST_PLACES_IN_A_TABLE = 11_000
"""Their times and distances take 2 GB."""
_MOST_DEPOTS_KEPT = 20
_UNREACHABLE = "is unreachable: no road leads both to it and back from it"
_MAX_NAMED = 100
_MAX_WAYPOINTS = 200
# OSRM's default limit is 100 × 100 cells, and 200 points keep a URL under 8 KB.
_SIDE = 100
_OWN_TIMEOUT_S = 120


@dataclass(frozen=True)
class Osrm:
    """Raises TravelError on an outage, and InputError for a place that is off the map or cut off."""

    url: str | Path
    """A server's address; or the path of a prepared `.osrm` map, for which it starts a server itself."""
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

    def matrices(self, round_: Round, known: Matrices | RoadLegs | None = None) -> Matrices | RoadLegs:
        """With `known`, its own answer for an earlier version of the round, only new places cost time."""
        points = list(dict.fromkeys(_point(place) for _, place in round_.places()))
        if len(points) > MOST_PLACES_IN_A_TABLE:
            return self._legs(round_, points, known)
        if isinstance(known, RoadMatrices) and (extended := self._extended(known, points, round_)):
            return extended
        table = RoadTable(points, points)
        read, waited = self._complete([table], round_)
        if stranded := stranded_points(table):
            raise InputError(*place_faults(round_, stranded, _UNREACHABLE))
        table.seconds *= self.time_factor / 60
        table.metres /= 1000
        rows: dict[PlaceKey, int] = {point: row for row, point in enumerate(points)}
        return RoadMatrices("osrm", rows, table.seconds, table.metres, road_seconds=waited, blocks_read=read)

    def geometry(self, places: Sequence[Place]) -> list[Point]:
        """The streets that lead through these places in order."""
        points = [_point(place) for place in places]
        line: list[Point] = []
        with self._client() as client:
            for first in range(0, len(points) - 1, _MAX_WAYPOINTS - 1):
                line += client.route(points[first : first + _MAX_WAYPOINTS])
        return line

    def off_map(self, points: Iterable[Point]) -> Iterator[Point]:
        """OSRM names only the first bad point of a request, so each is asked about in turn."""
        with self._client() as client:
            yield from (point for point in points if not client.on_map(point))

    def _legs(self, round_: Round, points: list[Point], known: Matrices | RoadLegs | None) -> RoadLegs:
        """With the legs that reading a round takes: each request's own, and those from and to the depots."""
        began = time.perf_counter()
        legs = known if isinstance(known, RoadLegs) else RoadLegs(self._table, self.time_factor)
        new = [point for point in points if point not in legs.points]
        depots = [_point(place) for kind in round_.vehicles for place in (kind.start, kind.end) if place]
        depots = list(dict.fromkeys(depots or points[:1]))[:_MOST_DEPOTS_KEPT]
        out, home = RoadTable(depots, new), RoadTable(new, depots)
        for block in self._answers(lambda: [*out.gaps(self._side), *home.gaps(self._side)], round_):
            out.fill(block)
            home.fill(block)
        reached = ~np.isnan(out.seconds + out.metres + (home.seconds + home.metres).T)
        if stranded := {new[k] for k in np.flatnonzero(~reached[reached.sum(axis=1).argmax()])}:
            raise InputError(*place_faults(round_, stranded, _UNREACHABLE))
        legs = legs.with_points(new, [out, home])
        legs.prepare((request.pickup, request.dropoff) for request in round_.requests)
        return replace(legs, road_seconds=time.perf_counter() - began)

    def _table(self, origins: list[Point], destinations: list[Point]) -> RoadTable:
        """Past the cache, which the tables of a large round's parts would flood."""
        table = RoadTable(origins, destinations)
        with self._client() as client:
            for gap in table.gaps(self._side):
                for block in _fetch(client, *gap):
                    table.fill(block)
        return table

    @property
    def _side(self) -> int:
        return TABLE_SIDE if isinstance(self.url, Path) else _SIDE

    def _extended(self, known: RoadMatrices, points: list[Point], round_: Round) -> Matrices | None:
        """None where a road is missing: it takes the whole table to say which place is cut off."""
        old, new = [p for p in points if p in known.rows], [p for p in points if p not in known.rows]
        strips = [RoadTable(new, points), RoadTable(old, new)]
        read, waited = self._complete(strips, round_, skip=known.blocks_read)
        if any(strip.has_no_road for strip in strips):
            return None
        larger = known.with_room(old, new)
        for strip in strips:
            larger.fill(strip, self.time_factor)
        return replace(larger, road_seconds=waited, blocks_read=read)

    def _complete(self, tables: list[RoadTable], round_: Round, *, skip: int = 0) -> tuple[int, float]:
        """Fills them from the cache, then from the server. Gives the cache's length and the wait."""
        # Like a server's, a map's drives stay in the cache when it is replaced, so no planned time moves.
        name, side = "map" if isinstance(self.url, Path) else self.url, self._side
        server = hashlib.sha256(f"{name} {self.snap_m:.0f}".encode()).hexdigest()[:16]
        read = skip
        for block in self.cache.blocks(server, skip) if skip else self.cache.blocks(server):
            read += 1
            for table in tables:
                table.fill(block)
        began = time.perf_counter()
        for block in self._answers(lambda: [gap for table in tables for gap in table.gaps(side)], round_):
            if not np.isnan(block.seconds).any():  # A later map may have the missing road.
                self.cache.add(server, block)
            for table in tables:
                table.fill(block)
        return read, time.perf_counter() - began

    def _answers(self, gaps: Callable[[], list[Gap]], round_: Round) -> Iterator[Block]:
        """`gaps` tells what is lacking after the blocks that were handed out so far."""
        if lacking := gaps():
            with self._client() as client:
                try:
                    for gap in lacking:
                        yield from _fetch(client, *gap)
                except OffMapError:
                    self._name_off_map(round_, dict.fromkeys(p for gap in lacking for p in chain(*gap)))
                    raise

    @contextmanager
    def _client(self) -> Iterator[OsrmClient]:
        if isinstance(self.url, Path):
            server = server_for(self.url)
            with private_client(timeout_s=_OWN_TIMEOUT_S, proxy=None) as http:
                http.headers["Accept-Encoding"] = "identity"  # Packing a table takes longer than making it.
                yield OwnClient(http, server.url, self.snap_m, self.retry_pauses_s, server)
        else:
            with private_client(timeout_s=self.timeout_s, proxy=self.proxy) as http:
                yield OsrmClient(http, self.url, self.snap_m, self.retry_pauses_s)

    def _name_off_map(self, round_: Round, points: Iterable[Point]) -> None:
        off_map = set(islice(self.off_map(points), _MAX_NAMED))
        faults = place_faults(round_, off_map, f"is off the map: no road lies within {self.snap_m:,.0f} m")
        if len(off_map) == _MAX_NAMED:
            faults.append(Fault("", "there may be more; check that the map is of this area"))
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
