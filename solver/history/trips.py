"""Past trips, and the file that lists them."""

from datetime import datetime, time, tzinfo
from typing import NamedTuple

from solver.formats.bookings.layout import BOOKINGS
from solver.formats.tables import values
from solver.formats.tables.columns import Layout
from solver.formats.tables.profile import Profile
from solver.formats.tables.table import Table
from solver.formats.tables.times import time_readings

_COLUMNS = {
    "booked": ("booked party size", "booked passengers", "booked size", "passengers", "number of passengers"),
    "actual": ("actual party size", "actual passengers", "actual size"),
    "pickup_lat": (*BOOKINGS.columns["pickup_lat"], "lat", "latitude"),
    "pickup_lon": (*BOOKINGS.columns["pickup_lon"], "lon", "lng", "longitude"),
    "pickup_time": (*BOOKINGS.columns["pickup_time"], "time"),
}
HISTORY = Layout(_COLUMNS, required=tuple(_COLUMNS))


class PastTrip(NamedTuple):
    """Sizes count people, those in wheelchairs too."""

    booked: int
    actual: int
    lat: float | None
    lon: float | None
    hour: int | None
    """Of the pickup, by the local clock."""


def read_history(
    data: bytes, zone: tzinfo, profile: Profile | None = None
) -> tuple[list[PastTrip], list[str]]:
    """The trips in a CSV, TSV or xlsx file, and notices. Raises InputError with every problem."""
    table = Table(data, HISTORY, profile or Profile())
    trips = []
    for row in table.rows():
        booked, actual = row.read("booked", values.people), row.read("actual", values.people)
        lat, lon = row.read("pickup_lat", values.latitude), row.read("pickup_lon", values.longitude)
        hour = row.read("pickup_time", lambda cell: _local_hour(cell, zone))
        if lat is not None and (abs(lat) > 90 or lat == lon == 0):
            row.refuse("pickup_lat", "is no real place")
        if booked is not None and actual is not None:
            trips.append(PastTrip(booked, actual, lat, lon, hour))
    table.raise_faults()
    return trips, table.notices


def _local_hour(cell: str, zone: tzinfo) -> int:
    hours = set()
    for day, since_midnight, offset in time_readings(cell):
        if offset and not day:
            raise ValueError("has an offset, so it needs a date")
        wall = datetime.combine(day, time(), offset) + since_midnight if day else None
        hours.add(wall.astimezone(zone).hour if wall and offset else since_midnight.seconds // 3600)
    if len(hours) > 1:
        raise ValueError("can be read in two ways; write it as 2027-03-02 07:30")
    return hours.pop()
