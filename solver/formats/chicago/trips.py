"""Streams an export, which can run to gigabytes, and keeps only the chosen trips."""

import csv
import gzip
import hashlib
import heapq
import io
import re
import zlib
from collections import Counter
from collections.abc import Iterator, Set
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from solver import limits
from solver.documents.clock import localize
from solver.documents.zones import Zone
from solver.errors import CellFault, Fault, InputError, LimitError
from solver.formats.tables import values
from solver.formats.tables.columns import plain
from solver.formats.tables.delimited import DELIMITERS
from solver.formats.tables.times import time_readings
from solver.formats.text import encoding_of, unreadable

ZONE = Zone("America/Chicago")
_MAX_LINE = 2**16
_TRIP_ID = re.compile(r"[\w.-]{1,100}", re.ASCII)


class _Record(NamedTuple):
    """The columns used, which both of the city's spellings match."""

    trip_id: str
    trip_start_timestamp: str
    pickup_community_area: str
    dropoff_community_area: str
    pickup_centroid_latitude: str
    pickup_centroid_longitude: str
    dropoff_centroid_latitude: str
    dropoff_centroid_longitude: str


class HailedTrip(NamedTuple):
    start: datetime
    id: str
    pickup: tuple[float, float]
    dropoff: tuple[float, float]


@dataclass(frozen=True)
class Selection:
    day: date
    hours: tuple[timedelta, timedelta] = (timedelta(), timedelta(hours=24))
    """Since that day's midnight; the end is left out."""
    areas: Set[int] = frozenset()
    both_ends: bool = False
    sample: int | None = None
    seed: int = 0


class _LeftOutError(Exception):
    """Carries the reason why a row is no request."""


def select_trips(path: Path, selection: Selection) -> tuple[list[HailedTrip], Counter[str]]:
    """The chosen trips in order of time, and the number of rows left out for each reason."""
    left_out: Counter[str] = Counter()
    kept: list[tuple[int, HailedTrip]] = []  # a heap of the luckiest draws
    ids: set[str] = set()
    for record in _records(path):
        try:
            trip = _trip(record, selection)
            if trip.id in ids:
                raise _LeftOutError("repeat the id of a chosen trip")
        except _LeftOutError as reason:
            left_out[str(reason)] += 1
            continue
        ids.add(trip.id)
        draw = int.from_bytes(hashlib.sha256(f"{selection.seed} {trip.id}".encode()).digest()[:8])
        heapq.heappush(kept, (draw, trip))
        if selection.sample and len(kept) > selection.sample:
            ids.remove(heapq.heappop(kept)[1].id)
            left_out["were not drawn in the sample"] += 1
        if len(kept) > limits.MAX_REQUESTS:
            cause = f"a round holds at most {limits.MAX_REQUESTS:,} requests; use --hours, --area or --sample"
            raise LimitError(Fault(str(path), cause))
    return sorted(trip for _, trip in kept), left_out


def near_chicago(lat: float, lon: float) -> bool:
    return 41 < lat < 43 and -89 < lon < -87


def _trip(record: _Record | None, selection: Selection) -> HailedTrip:
    if record is None:
        raise _LeftOutError("have more or fewer cells than the header")
    start = _timestamp(record.trip_start_timestamp)
    if start is None:
        raise _LeftOutError("have no readable start time")
    opens, closes = selection.hours
    if not opens <= start - datetime.combine(selection.day, time()) < closes:
        raise _LeftOutError(
            "start at other hours" if start.date() == selection.day else "start on other days"
        )
    if selection.areas:
        cells = (record.pickup_community_area, record.dropoff_community_area)
        inside = [
            cell.isdecimal() and int(cell) in selection.areas
            for cell in (c[:9].partition(".")[0] for c in cells)
        ]
        if not (all(inside) if selection.both_ends else any(inside)):
            raise _LeftOutError("lie in other areas")
    pickup = _centre(record.pickup_centroid_latitude, record.pickup_centroid_longitude)
    dropoff = _centre(record.dropoff_centroid_latitude, record.dropoff_centroid_longitude)
    if pickup == dropoff:
        raise _LeftOutError("start and end at the same centre, so their length is unknown")
    if not _TRIP_ID.fullmatch(record.trip_id):
        raise _LeftOutError("have no usable trip id")
    try:
        return HailedTrip(localize(start, ZONE), record.trip_id, pickup, dropoff)
    except ValueError:
        raise _LeftOutError("start in an hour that a clock change skips or repeats") from None


@lru_cache(maxsize=2**12)  # the city has about 900 centres
def _centre(lat: str, lon: str) -> tuple[float, float]:
    if not lat or not lon:
        raise _LeftOutError("have a blank place, as the city gives for trips beyond its limits")
    try:
        centre = values.latitude(lat), values.longitude(lon)
    except ValueError:
        raise _LeftOutError("have an unreadable place") from None
    if not near_chicago(*centre):
        raise _LeftOutError("have a place far from Chicago")
    return centre


@lru_cache(maxsize=2**16)  # a year has 35,040 quarter hours
def _timestamp(cell: str) -> datetime | None:
    if re.fullmatch(r"[0-9]{5}", cell):  # Excel's own number for a midnight has no fraction
        cell += ".0"
    try:
        readings = [(r.day, r.since_midnight) for r in time_readings(cell) if r.day]
    except ValueError:
        return None
    if len(readings) > 1:
        # The city writes the month first, and a spreadsheet that uses dots writes the day first.
        head = cell.lstrip("0")
        readings = [(day, at) for day, at in readings if head.startswith((f"{day.month}/", f"{day.day}."))]
    if len(readings) != 1:
        return None
    [(day, since_midnight)] = readings
    return datetime.combine(day, time()) + since_midnight


def _records(path: Path) -> Iterator[_Record | None]:
    """None for a row of the wrong length."""
    lines = _lines(path)
    for number, line in enumerate(islice(lines, 50), 1):
        delimiter = max(DELIMITERS, key=line.count)
        header = [plain(cell) for cell in line.split(delimiter)]
        if plain("trip_start_timestamp") in header:
            missing = [name for name in _Record._fields if plain(name) not in header]
            if missing:
                raise InputError(*(CellFault.at(number, name, "is missing") for name in missing))
            break
    else:
        raise InputError(Fault(str(path), "is no Chicago trip export: it has no Trip Start Timestamp column"))
    indexes = [header.index(plain(name)) for name in _Record._fields]
    for line in lines:
        # No cell of the export spans lines, so a stray quote spoils only its own row.
        cells = next(csv.reader([line], delimiter=delimiter)) if '"' in line else line.split(delimiter)
        if line.strip(f" \t\n\x1a{delimiter}"):
            yield _Record(*(cells[i].strip() for i in indexes)) if len(cells) == len(header) else None


def _lines(path: Path) -> Iterator[str]:
    try:
        with ExitStack() as stack:
            file = stack.enter_context(path.open("rb"))
            if file.peek(2).startswith(b"\x1f\x8b"):
                file = stack.enter_context(io.BufferedReader(gzip.GzipFile(fileobj=file)))
            text = io.TextIOWrapper(file, encoding_of(file.peek(1000)[:1000]), errors="replace")
            yield from iter(lambda: text.readline(_MAX_LINE), "")
    except OSError as error:
        raise unreadable(path, error) from error
    except (EOFError, zlib.error) as error:
        raise InputError(Fault(str(path), "is a gzip file that is damaged or cut short")) from error
