"""Reads standing orders from a spreadsheet, one a row."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import timedelta
from typing import Any

from app.directory.files import (
    PARTY_COLUMNS,
    RIDER_ID_HEADERS,
    RIDER_NAME_HEADERS,
    read_locations,
    rows_within,
    unique_ids,
)
from app.directory.rider import Rider
from app.orders.file_days import DATE_COLUMNS, OrderDays
from app.orders.order import WILL_CALL, StandingOrder
from app.platform.fields import WEEKDAYS
from solver import limits
from solver.errors import Fault, InputError
from solver.formats.addresses import AddressBook, address_stand_ins, place_columns
from solver.formats.bookings.billing import BILLING_COLUMNS, read_billing
from solver.formats.bookings.layout import BOOKINGS
from solver.formats.bookings.party import counts_riders_only, read_booked_party
from solver.formats.bookings.places import Centres
from solver.formats.tables.columns import TableKind, plain
from solver.formats.tables.table import Table, TableRow
from solver.formats.tables.times import time_range, time_readings

RiderBook = Callable[
    [Collection[str], Collection[str]], tuple[Mapping[str, Rider], Mapping[str, list[Rider]]]
]
"""Gives the riders with these ids, and those with these names."""

_TIMES = ("pickup_time", "appointment_time", "return_time")

ORDERS = TableKind(
    columns={
        "id": ("order id", "standing order id", "subscription id"),
        "rider_id": RIDER_ID_HEADERS,
        "rider_name": RIDER_NAME_HEADERS,
        "weekdays": ("days", "days of week", "days of the week"),
        "mon": ("monday", "m", "mo"),
        "tue": ("tuesday", "t", "tu", "tues"),
        "wed": ("wednesday", "w", "we", "weds"),
        "thu": ("thursday", "r", "th", "thur", "thurs"),
        "fri": ("friday", "f", "fr"),
        "sat": ("saturday", "sa"),
        "sun": ("sunday", "su"),
        "frequency": ("repeats", "repeat", "recurrence"),
        "every_weeks": ("repetition interval", "week interval"),
        "from": ("start date", "first day"),
        "until": ("end date", "last day"),
        "except": ("skip dates", "exceptions", "holds", "hold dates"),
        "hold_from": ("hold start", "hold start date", "suspended from", "suspend from"),
        "hold_until": ("hold to", "hold end", "hold end date", "suspended until", "suspend until"),
        **place_columns("pickup", "origin", "pu"),
        **place_columns("dropoff", "destination", "do"),
        **{name: BOOKINGS.columns[name] for name in ("pickup_time", "appointment_time", *PARTY_COLUMNS)},
        "return_time": ("return", "return pickup time"),
        **BILLING_COLUMNS,
    },
    ranked=tuple(BILLING_COLUMNS),
    required=("rider_id", "dropoff_lat", "dropoff_lon"),
    stand_ins={"rider_id": "rider_name"} | address_stand_ins("pickup", "dropoff"),
    times=_TIMES,
    dates=DATE_COLUMNS,
    cancels=True,
    look_alikes={
        "return_time": "return",
        "except": "skip|except",
        "until": r"^(?!.*\b(hold|time)\b).*\b(end|until|expir\w+)\b",
        "frequency": r"frequen|recur|pattern",
    }
    | {
        name: words
        for name, words in BOOKINGS.look_alikes.items()
        if name in ("appointment_time", "pickup_time", *PARTY_COLUMNS)
    },
)

# A workbook gives 01:30:00 for a typed 1:30, so there a leading zero tells nothing.
_NIGHT_OR_AFTERNOON = re.compile(r"[1-4][:.h]?[0-5][0-9](:00)?|0[1-3]:[0-5][0-9]:00")


def read_orders(
    table: Table, depots: Centres, addresses: AddressBook | None, riders: RiderBook
) -> list[StandingOrder]:
    """`id` is among an order's `model_fields_set` only if its row has one. Raises InputError."""
    if table.indexes.keys().isdisjoint(("weekdays", *WEEKDAYS)):
        raise InputError(Fault("weekdays", "is missing; name its header with --column weekdays=HEADER"))
    rows = rows_within(table, limits.MAX_RIDERS_IN_A_FILE)
    owners, days, plus_companions = _owners(rows, riders), OrderDays(rows), counts_riders_only(rows)
    pickups, dropoffs = read_locations(table, rows, ["pickup", "dropoff"], depots, addresses)
    billing, orders = read_billing(table, rows), []
    for row, order_id, rider, pickup, dropoff in zip(
        rows, unique_ids(rows, "id"), owners, pickups, dropoffs, strict=True
    ):
        if rider and not (pickup or rider.home or row.faulty):
            row.refuse("pickup_label", "is needed, since no home is stored for this rider")
        fields = {
            "id": order_id,
            "rider_id": rider and rider.id,
            "pickup": pickup or (rider and rider.home),
            "dropoff": dropoff,
            **days.read(row),
            **_times(row),
            **billing.get(row.number, {}),
            **(_own_party(row, rider, plus_companions=plus_companions) if rider else {}),
        }
        if order := row.understand(StandingOrder, fields):
            orders.append(order)
    table.raise_faults(good_rows=len(orders))
    return orders


def fields_without_a_column(columns: Collection[str]) -> list[str]:
    """What a file with these columns cannot say of an order, and so must not take from a stored one."""
    sources = {
        **dict.fromkeys(("onward", "notes"), ()),
        **{name: (name,) for name in BILLING_COLUMNS},
        "every_weeks": ("every_weeks", "frequency"),
        "holds": ("except", "hold_from"),
        **dict.fromkeys(("load", "wheelchairs", "needs"), PARTY_COLUMNS),
    }
    return [field for field, names in sources.items() if not any(name in columns for name in names)]


def _owners(rows: Sequence[TableRow], riders: RiderBook) -> list[Rider | None]:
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


def _own_party(row: TableRow, rider: Rider, *, plus_companions: bool) -> dict[str, Any]:
    """Only what differs from the rider's record, so that the rest follows when that changes."""
    if row.cells.keys().isdisjoint(PARTY_COLUMNS):
        return {}
    party = read_booked_party(row, rider, plus_companions=plus_companions)
    if row.faulty:
        return {}
    said: dict[str, Any] = party | {"wheelchairs": party["wheelchairs"] or 0, "needs": party["needs"] or []}
    usual = rider.party_with(wheelchairs=said["wheelchairs"]) | {"wheelchairs": rider.wheelchairs}
    return {name: value for name, value in said.items() if value != usual[name]}


def _times(row: TableRow) -> dict[str, str | None]:
    times = {name: row.read(name, _return_time if name == "return_time" else _time) for name in _TIMES}
    # The later times follow from the first.
    first = next((name for name in _TIMES[:2] if times[name]), None)
    if first and _NIGHT_OR_AFTERNOON.fullmatch(text := row.cells[first]):
        row.refuse(first, f"{text!r} may be at night or in the afternoon; add AM or PM")
    return times


def _time(cell: str) -> str:
    if time_range(cell):
        raise ValueError(
            "is a range, but an order has one time; give the earliest pickup, or the appointment"
        )
    readings = time_readings(cell)
    minutes = {reading.since_midnight // timedelta(minutes=1) for reading in readings}
    if len(minutes) > 1 or max(minutes) >= 24 * 60 or any(reading.offset for reading in readings):
        raise ValueError("is not a local time of day, such as 7:30 or 3:00 PM")
    return "{:02}:{:02}".format(*divmod(minutes.pop(), 60))


def _return_time(cell: str) -> str | None:
    word = plain(cell)
    return WILL_CALL if word == "willcall" else None if word in ("no", "none", "oneway") else _time(cell)
