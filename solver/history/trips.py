"""Past trips, and the file that lists them."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime, time, tzinfo
from functools import cache, lru_cache, partial
from typing import NamedTuple

from solver.formats.bookings.layout import BOOKINGS
from solver.formats.tables import values
from solver.formats.tables.columns import TableKind
from solver.formats.tables.profile import Profile
from solver.formats.tables.table import Table, TableRow
from solver.formats.tables.times import time_readings

_COLUMNS = {
    "booked": ("booked party size", "booked passengers", "booked size", "passengers", "number of passengers"),
    "actual": ("actual party size", "actual passengers", "actual size"),
    "pickup_lat": (*BOOKINGS.columns["pickup_lat"], "lat", "latitude"),
    "pickup_lon": (*BOOKINGS.columns["pickup_lon"], "lon", "lng", "longitude"),
    "pickup_time": (*BOOKINGS.columns["pickup_time"], "time"),
}
HISTORY = TableKind(_COLUMNS, required=tuple(_COLUMNS), times=["pickup_time"], decides_rides=False)
# Not those of an offset, nor those before one: an offset may move a time by half an hour.
_MINUTES_AND_SECONDS = re.compile(
    r":(?<![+:-]\d\d:)[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?=(?: ?[AaPp][Mm])?$)", re.ASCII | re.MULTILINE
)
_ISO_WITH_OFFSET = re.compile(r"20\d\d-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:[0-5]\d)", re.ASCII)
_Parser = Callable[[str], int]


class PastTrip(NamedTuple):
    """Sizes count people, those in wheelchairs too."""

    booked: int
    actual: int
    lat: float | None
    lon: float | None
    hour: int | None
    """Of the pickup, by the local clock."""


_as_trip = partial(tuple.__new__, PastTrip)


def read_history(
    data: bytes, zone: tzinfo, profile: Profile | None = None
) -> tuple[list[PastTrip], list[str]]:
    """The trips in a CSV, TSV or xlsx file, and notices. Raises InputError with every problem."""
    table = Table(data, HISTORY, profile or Profile())
    people, hour = cache(values.people), lru_cache(2**16)(partial(_local_hour, zone=zone))
    trips: list[PastTrip] = []
    for batch in table.batches():
        try:
            trips += _all_trips(batch.cells, people, hour)
        except ValueError:
            trips += filter(None, (_trip(row, people, hour) for row in batch.rows()))
    table.raise_faults(good_rows=len(trips))
    return trips, table.notices


def _trip(row: TableRow, people: _Parser, hour: _Parser) -> PastTrip | None:
    booked, actual = row.read("booked", people), row.read("actual", people)
    lat, lon = row.read("pickup_lat", values.latitude), row.read("pickup_lon", values.longitude)
    when = row.read("pickup_time", hour)
    if lat is not None and (abs(lat) > 90 or lat == lon == 0):
        row.refuse("pickup_lat", "is no real place")
    return (
        None if booked is None or actual is None or row.faulty else PastTrip(booked, actual, lat, lon, when)
    )


def _all_trips(cells: Mapping[str, Sequence[str]], people: _Parser, hour: _Parser) -> list[PastTrip]:
    """As `_trip`, a column at a time. Raises ValueError where any row may have a fault."""
    if not all(map(all, cells.values())):
        raise ValueError
    lats = values.all_degrees(cells["pickup_lat"], values.latitude)
    lons = values.all_degrees(cells["pickup_lon"], values.longitude)
    if max(lats) > 90 or min(lats) < -90 or not all(lats):
        raise ValueError
    # Only the hour matters, so a year of times is a few thousand readings.
    times = _MINUTES_AND_SECONDS.sub(":00", "\n".join(cells["pickup_time"])).split("\n")
    sizes = map(people, cells["booked"]), map(people, cells["actual"])
    return list(map(_as_trip, zip(*sizes, lats, lons, map(hour, times), strict=True)))


def _local_hour(cell: str, zone: tzinfo) -> int:
    if _ISO_WITH_OFFSET.fullmatch(cell):
        with suppress(ValueError):
            return datetime.fromisoformat(cell).astimezone(zone).hour
    hours = set()
    for day, since_midnight, offset in time_readings(cell):
        if offset and not day:
            raise ValueError("has an offset, so it needs a date")
        wall = datetime.combine(day, time(), offset) + since_midnight if day else None
        hours.add(wall.astimezone(zone).hour if wall and offset else since_midnight.seconds // 3600)
    if len(hours) > 1:
        raise ValueError("can be read in two ways; write it as 2027-03-02 07:30")
    return hours.pop()
