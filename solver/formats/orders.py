"""Reads standing orders from a spreadsheet, one a row."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta

from solver import limits
from solver.documents.rider import WEEKDAYS, WILL_CALL, Rider, StandingOrder, Weekday
from solver.formats.addresses import AddressBook, address_stand_ins, place_columns
from solver.formats.bookings.layout import BOOKINGS
from solver.formats.bookings.places import Centres
from solver.formats.riders import (
    RIDER_ID_HEADERS,
    RIDER_NAME_HEADERS,
    read_locations,
    rows_within,
    unique_ids,
)
from solver.formats.tables.columns import Layout, plain
from solver.formats.tables.table import Row, Table
from solver.formats.tables.times import date_readings, time_readings

RiderBook = Callable[
    [Collection[str], Collection[str]], tuple[Mapping[str, Rider], Mapping[str, list[Rider]]]
]
"""Gives the riders with these ids, and those with these names."""

ORDERS = Layout(
    columns={
        "id": ("order id", "standing order id", "subscription id"),
        "rider_id": RIDER_ID_HEADERS,
        "rider_name": RIDER_NAME_HEADERS,
        "weekdays": ("days", "days of week", "days of the week"),
        "from": ("start date", "first day"),
        "until": ("end date", "last day"),
        "except": ("skip dates", "exceptions"),
        **place_columns("pickup", "origin"),
        **place_columns("dropoff", "destination"),
        **{name: BOOKINGS.columns[name] for name in ("pickup_time", "appointment_time")},
        "return_time": ("return", "return pickup time"),
    },
    required=("rider_id", "weekdays", "dropoff_lat", "dropoff_lon"),
    stand_ins={"rider_id": "rider_name"} | address_stand_ins("pickup", "dropoff"),
    times=("pickup_time", "appointment_time", "return_time"),
    look_alikes={"return_time": "return", "except": "skip|except", "until": r"\b(end|until|expir\w+)\b"}
    | {name: BOOKINGS.look_alikes[name] for name in ("appointment_time", "pickup_time")},
)

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# A lone T or S could be either of two days, so it is understood only in its place in a run such as MTWRF.
_DAY_NUMBERS = {name[:size]: i for i, name in enumerate(_DAY_NAMES) for size in range(2, 10)}
_DAY_NUMBERS |= {f"{name}s": i for i, name in enumerate(_DAY_NAMES)} | {
    "m": 0,
    "w": 2,
    "weds": 2,
    "r": 3,
    "f": 4,
}
_SPANS = {"weekdays": "mon-fri", "weekends": "sat-sun", "daily": "mon-sun", "every day": "mon-sun"}
_RUN = re.compile(r"(m)?(tu|t(?=[wtr]))?(w)?(th|r|(?<=[wtu])t)?(f)?(sa|s(?=s)|(?<=[thrf])s)?(su|(?<=[as])s)?")


def read_orders(
    table: Table, depots: Centres, addresses: AddressBook | None, riders: RiderBook
) -> list[StandingOrder]:
    """`id` is among an order's `model_fields_set` only if its row has one. Raises InputError."""
    rows = rows_within(table, limits.MAX_RIDERS_IN_A_FILE)
    owners, day = _owners(rows, riders), _date_reader(rows)
    pickups, dropoffs = read_locations(table, rows, ["pickup", "dropoff"], depots, addresses)
    orders = []
    for row, order_id, rider, pickup, dropoff in zip(
        rows, unique_ids(rows, "id"), owners, pickups, dropoffs, strict=True
    ):
        if rider and not (pickup or rider.home or row.faulty):
            row.refuse("pickup_label", "is needed, since no home is stored for this rider")
        fields = {
            "id": order_id,
            "rider_id": rider and rider.id,
            "weekdays": row.read("weekdays", _weekdays),
            "from": row.read("from", day),
            "until": row.read("until", day),
            "except": row.read("except", lambda cell: list(map(day, _dates(cell)))),
            "pickup": pickup or (rider and rider.home),
            "dropoff": dropoff,
            "pickup_time": row.read("pickup_time", _time),
            "appointment_time": row.read("appointment_time", _time),
            "return_time": row.read("return_time", _return_time),
        }
        if order := row.understand(StandingOrder, fields):
            orders.append(order)
    table.raise_faults(good_rows=len(orders))
    return orders


def _owners(rows: Sequence[Row], riders: RiderBook) -> list[Rider | None]:
    """Fills in each row's `rider_id`, by which its addresses are found."""
    by_id, by_name = riders(*({r.cells[c] for r in rows if c in r.cells} for c in ("rider_id", "rider_name")))
    owners = []
    for row in rows:
        column = "rider_name" if "rider_id" not in row.cells and "rider_name" in row.cells else "rider_id"
        text = row.read(column, str) or ""
        found = by_name.get(text, []) if column == "rider_name" else [by_id[text]] if text in by_id else []
        if len(found) > 1:
            row.refuse(column, f"{len(found)} riders are called {text[:60]!r}; give the rider's id")
        elif found:
            row.cells["rider_id"] = found[0].id
        elif text:
            row.refuse(column, f"{text[:60]!r} is not among the riders; load the riders first")
        owners.append(found[0] if found else None)
    return owners


def _weekdays(cell: str) -> list[Weekday]:
    text = " ".join(cell[:200].casefold().split())
    text = re.sub(r" ?(-|\u2013|\bto\b|\bthrough\b|\bthru\b) ?", "-", _SPANS.get(text, text))
    parts = re.findall(r"[\w-]+", re.sub(r"\band\b|\.", "", text))
    if run := parts and _RUN.fullmatch("".join(parts)):
        return [day for day, letters in zip(WEEKDAYS, run.groups(), strict=True) if letters]
    days: list[Weekday] = []
    with suppress(KeyError):
        for part in parts:
            ends = [_DAY_NUMBERS[name] for name in part.split("-")]
            # Mon-Fri is a span, and Mon-Wed-Fri a list.
            numbers = range(ends[0], ends[0] + (ends[1] - ends[0]) % 7 + 1) if len(ends) == 2 else ends
            days += [WEEKDAYS[number % 7] for number in numbers]
        if days:
            return list(dict.fromkeys(days))
    raise ValueError("is not a list of weekdays, such as Mon Wed Fri, MWF or Mon-Fri")


def _time(cell: str) -> str:
    minutes = {reading.since_midnight // timedelta(minutes=1) for reading in time_readings(cell)}
    if len(minutes) > 1 or max(minutes) >= 24 * 60:
        raise ValueError("is not a time of day, such as 7:30 or 3:00 PM")
    return "{:02}:{:02}".format(*divmod(minutes.pop(), 60))


def _return_time(cell: str) -> str | None:
    word = plain(cell)
    return WILL_CALL if word == "willcall" else None if word in ("no", "none", "oneway") else _time(cell)


def _dates(cell: str) -> list[str]:
    """The comma in "March 2, 2027" parts nothing."""
    return [part for part in re.split(r"\s*(?:[;\n]|(?<=\d\d)[,\s](?=\s*\d+[-/.]))\s*", cell) if part]


def _date_reader(rows: Sequence[Row]) -> Callable[[str], date]:
    """3/2/2027 is read as the file's other dates are, where one such as 3/25/2027 shows how that is."""
    day_first = set()
    for row in rows:
        for cell in (
            cell for name in ("from", "until", "except") for cell in _dates(row.cells.get(name, ""))
        ):
            if match := re.match(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]", cell):
                day_first |= {
                    first for first, part in ((True, match[1]), (False, match[2])) if int(part) > 12
                }

    def read(cell: str) -> date:
        readings = date_readings(cell)
        if len(readings) > 1 and len(day_first) == 1 and (number := re.search("[0-9]+", cell)):
            readings = [r for r in readings if (r.day if True in day_first else r.month) == int(number[0])]
        if len(readings) != 1:
            raise ValueError(f"may be {' or '.join(map(str, date_readings(cell)))}; write it in that form")
        return readings[0]

    return read
