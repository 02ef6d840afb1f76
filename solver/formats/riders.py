"""Reads riders from a spreadsheet, one a row."""

from collections.abc import Sequence
from typing import Any

from solver import limits
from solver.documents.rider import Location, Rider
from solver.errors import Fault, LimitError
from solver.formats.addresses import AddressBook, address_stand_ins, place_columns
from solver.formats.bookings.layout import BOOKINGS
from solver.formats.bookings.places import Centres, read_spots
from solver.formats.bookings.rows import read_party
from solver.formats.tables import values
from solver.formats.tables.columns import Layout
from solver.formats.tables.table import Row, Table

_PARTY = ("passengers", "guest_count", "attendant_count", "wheelchairs", "load_mean", "load_min", "load_max")
RIDER_ID_HEADERS = ("customer id", "client id", "passenger id", "member id")
RIDER_NAME_HEADERS = (
    "name",
    "full name",
    "rider",
    "rider name",
    "client name",
    "customer name",
    "passenger name",
)

RIDERS = Layout(
    columns={
        "rider_id": ("id", *RIDER_ID_HEADERS),
        "name": RIDER_NAME_HEADERS,
        "first_name": ("given name", "forename"),
        "last_name": ("surname", "family name"),
        "phone": ("phone number", "telephone", "tel"),
        "notes": ("note", "comments"),
        **place_columns("home", ""),
        **{name: BOOKINGS.columns[name] for name in (*_PARTY, "needs")},
    },
    required=("name",),
    stand_ins={"name": "last_name"} | address_stand_ins("home"),
    look_alikes={"phone": r"phone|\b(mobile|cell)\b", "home_label": r"address|street"}
    | {name: words for name, words in BOOKINGS.look_alikes.items() if name in _PARTY},
)


def read_riders(table: Table, depots: Centres, addresses: AddressBook | None) -> list[Rider]:
    """A rider's `model_fields_set` holds what their row states. Raises InputError with every problem."""
    rows = rows_within(table, limits.MAX_RIDERS_IN_A_FILE)
    [homes] = read_locations(table, rows, ["home"], depots, addresses)
    riders, ids = [], unique_ids(rows, "rider_id")
    for row, rider_id, home in zip(rows, ids, homes, strict=True):
        fields: dict[str, Any] = {
            "id": rider_id,
            "name": _name(row),
            "phone": row.read("phone", values.text),
            "notes": row.cells.get("notes"),
            "home": home,
            "needs": row.read("needs", values.names),
        }
        if any(column in row.cells for column in _PARTY):
            party = read_party(row)
            fields |= party | {"wheelchairs": party["wheelchairs"] or 0}
        if rider := row.understand(Rider, fields):
            riders.append(rider)
    table.raise_faults(good_rows=len(riders))
    return riders


def rows_within(table: Table, most: int) -> list[Row]:
    rows = []
    for row in table.rows():
        rows.append(row)
        if len(rows) > most:
            raise LimitError(Fault(f"row {row.number}", f"such a file has at most {most:,} rows; split it"))
    return rows


def unique_ids(rows: Sequence[Row], column: str) -> list[str | None]:
    ids = [row.read(column, values.text) for row in rows]
    first_rows: dict[str | None, int] = {}
    for row, name in zip(rows, ids, strict=True):
        if name and (first := first_rows.setdefault(name, row.number)) != row.number:
            row.refuse(column, f"the id {name!r} is a duplicate of row {first}")
    return ids


def read_locations(
    table: Table, rows: Sequence[Row], places: Sequence[str], depots: Centres, addresses: AddressBook | None
) -> list[list[Location | None]]:
    """For each of the places, that of each row, where it gives one."""
    spots = read_spots(table, rows, places, depots, addresses)
    locations: list[list[Location | None]] = [[] for _ in places]
    for place, column, found in zip(places, spots, locations, strict=True):
        for row, spot in zip(rows, column, strict=True):
            label = row.read(f"{place}_label", values.text)
            if (
                not (spot or row.faulty)
                and {f"{place}_lat", f"{place}_lon", f"{place}_label"} & row.cells.keys()
            ):
                row.refuse(f"{place}_lat", f"the {place} needs both a latitude and a longitude")
            fields = {"lat": spot.lat, "lon": spot.lon, "label": label} if spot else None
            found.append(row.validated(Location, fields, place) if fields else None)
    return locations


def _name(row: Row) -> str | None:
    if "name" not in row.cells and "last_name" in row.cells:
        row.cells["name"] = f"{row.cells.get('first_name', '')} {row.cells['last_name']}".strip()
    return row.read("name", values.text)
