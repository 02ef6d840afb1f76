"""Drives and boardings that have been timed, the file that lists them, and what a source gives for them."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, tzinfo
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.documents.request import Place, Request, Stop
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.formats.bookings.layout import BOOKINGS, ENDS
from solver.formats.tables import values
from solver.formats.tables.columns import TableKind
from solver.formats.tables.profile import Profile
from solver.formats.tables.table import Table, TableRow
from solver.formats.tables.times import day_first, settled_dates, time_readings
from solver.travel import matrices
from solver.travel.sources import Roads, travel_times

WEEKEND = "weekend"
_DEGREES = [f"{end}_{axis}" for end in ENDS for axis in ("lat", "lon")]
DRIVES = TableKind(
    {
        "start": ("start time", "trip start timestamp", "pickup datetime", "pickup time", "departure"),
        "date": BOOKINGS.columns["date"],
        "seconds": ("trip seconds", "duration seconds", "duration s"),
        "minutes": ("trip minutes", "duration minutes", "duration min"),
        **{name: BOOKINGS.columns[name] for name in _DEGREES},
        **{f"{end}_index": () for end in ENDS},
        "boarding_seconds": (),
        "wheelchairs": BOOKINGS.columns["wheelchairs"],
    },
    required=("start", "seconds", *_DEGREES),
    stand_ins={"seconds": "minutes"} | {name: f"{name[:-4]}_index" for name in _DEGREES},
    times=["start"],
    dates=["date"],
    decides_rides=False,
)
_DRIVES_A_TABLE = 50
"""A road server answers for 100 places at a time."""


class PastDrive(NamedTuple):
    start: datetime
    """By the local clock, without an offset."""
    minutes: float
    origin: Place
    destination: Place
    kinds: frozenset[str]
    """Of its day. Each kind has hourly factors of its own."""


class Boarding(NamedTuple):
    minutes: float
    wheelchair: bool


class History(NamedTuple):
    drives: list[PastDrive]
    boardings: list[Boarding]


def kinds_of(day: date, *others: str) -> frozenset[str]:
    return frozenset([*others, *[WEEKEND] * (day.weekday() >= 5)])


def read_drives(data: bytes, zone: tzinfo, profile: Profile | None = None) -> tuple[History, list[str]]:
    """What a CSV, TSV or xlsx file lists, and notices. Raises InputError with every problem."""
    table, history = Table(data, DRIVES, profile or Profile()), History([], [])
    rows = list(table.rows())
    order = day_first(row.cells.get("date") or row.cells.get("start", "") for row in rows)
    for row in rows:
        start = row.read("start", partial(_start, day=row.cells.get("date"), order=order, zone=zone))
        unit, per_minute = ("seconds", 60) if "seconds" in table.indexes else ("minutes", 1)
        length = row.read(unit, partial(_duration, per_minute=per_minute))
        if unit == "minutes" and unit not in row.cells:
            row.refuse(unit, "is empty")
        origin, destination = (_place(row, end) for end in ENDS)
        boarding = row.read("boarding_seconds", partial(_duration, per_minute=60))
        wheelchair = bool(row.read("wheelchairs", values.yes_or_count))
        if start and length is not None and origin and destination and not row.faulty:
            history.drives.append(PastDrive(start, length, origin, destination, kinds_of(start)))
            if boarding is not None:
                history.boardings.append(Boarding(boarding, wheelchair))
    table.raise_faults(good_rows=len(history.drives))
    return history, table.notices


def _start(cell: str, *, day: str | None, order: bool | None, zone: tzinfo) -> datetime:
    starts = set()
    for own_day, since_midnight, offset in time_readings(cell):
        if not (own_day or day):
            raise ValueError("has no date; write it as 2027-03-02 07:30, or add a column named date")
        for each in [own_day] if own_day else settled_dates(day or "", order):
            start = datetime.combine(each, time(), offset) + since_midnight
            starts.add((each, start.astimezone(zone).replace(tzinfo=None) if offset else start))
    if len(starts) > 1 and order is not None and (first := re.match("[0-9]+", cell)):
        starts = {
            (each, start) for each, start in starts if (each.day if order else each.month) == int(first[0])
        }
    if len(starts) != 1:
        raise ValueError("can be read in two ways; write it as 2027-03-02 07:30")
    return starts.pop()[1]


def _duration(cell: str, *, per_minute: int) -> float:
    """In minutes. A spreadsheet may show it as 0:12:30, or with a separator after its thousands."""
    if clock := re.fullmatch(r"([0-9]{1,2}):([0-5][0-9]):([0-5][0-9])", cell):
        return 60 * int(clock[1]) + int(clock[2]) + int(clock[3]) / 60
    if per_minute == 60 and re.fullmatch(r"[1-9][0-9]?[,.\s'][0-9]{3}", cell):
        cell = re.sub("[^0-9]", "", cell)
    return values.number(cell) / per_minute


def _place(row: TableRow, end: str) -> Place | None:
    index = row.read(f"{end}_index", values.number)
    if f"{end}_lat" not in row.table.indexes and f"{end}_index" not in row.cells:
        row.refuse(f"{end}_index", "is empty")
    lat, lon = (
        row.read(name, parse) if name in row.table.indexes else None
        for name, parse in ((f"{end}_lat", values.latitude), (f"{end}_lon", values.longitude))
    )
    return row.validated(Place, {"lat": lat, "lon": lon, "index": index}, end)


def given_minutes(round_: Round, drives: Sequence[PastDrive], roads: Roads | None) -> matrices.Table:
    """What the round's source says of each drive, or NaN where it knows no such place or road."""
    bare = round_.model_copy(update={"requests": [], "vehicles": [], "under_way": []})
    if round_.travel.source == "matrix":
        return _from_matrix(round_, drives)
    if any(place.lat is None or place.lon is None for d in drives for place in (d.origin, d.destination)):
        raise InputError(
            Fault("pickup_lat", "is needed, with the other coordinates, unless the round has a matrix")
        )
    if roads is None or round_.travel.source == "estimate":
        estimate = travel_times(bare, roads)
        return np.array([estimate.minutes(drive.origin, drive.destination) for drive in drives])
    minutes = np.full(len(drives), np.nan)
    for first in range(0, len(drives), _DRIVES_A_TABLE):
        asked = dict(enumerate(drives[first : first + _DRIVES_A_TABLE], first))
        for k, found in _on_roads(bare, asked, roads).items():
            minutes[k] = found
    return minutes


def _from_matrix(round_: Round, drives: Sequence[PastDrive]) -> matrices.Table:
    table = round_.travel.minutes or []
    known = {(place.lat, place.lon): place.index for _, place in round_.places()}

    def row(place: Place) -> int:
        index = known.get((place.lat, place.lon)) if place.index is None else place.index
        return len(table) if index is None else index

    cells = [(row(drive.origin), row(drive.destination)) for drive in drives]
    return np.array([table[i][j] if max(i, j) < len(table) else np.nan for i, j in cells])


def _on_roads(bare: Round, drives: dict[int, PastDrive], roads: Roads) -> dict[int, float]:
    """Leaves out those with a place that the roads do not serve."""
    requests = [
        Request(id=str(k), pickup=Stop(**dict(drive.origin)), dropoff=Stop(**dict(drive.destination)))
        for k, drive in drives.items()
    ]
    try:
        table = roads.matrices(bare.model_copy(update={"requests": requests})) if drives else None
    except InputError as error:
        named = {int(at[1]) for fault in error.faults if (at := re.match(r"requests\[(\d+)\]", fault.place))}
        if not named:
            raise
        return _on_roads(bare, dict(x for i, x in enumerate(drives.items()) if i not in named), roads)
    return {k: table.minutes(drive.origin, drive.destination) for k, drive in drives.items() if table}
