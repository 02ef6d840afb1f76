"""Reads riders from a spreadsheet, one a row."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from app.directory.rider import Rider, email_address
from app.platform.words import searchable
from solver import limits
from solver.documents.location import Location
from solver.errors import Fault, LimitError
from solver.formats.addresses import AddressBook, address_stand_ins, place_columns
from solver.formats.bookings.billing import BILLING_COLUMNS, read_billing
from solver.formats.bookings.layout import BOOKINGS
from solver.formats.bookings.party import CHAIRS, COUNTS, counts_riders_only, read_booked_party
from solver.formats.bookings.places import Centres, read_spots
from solver.formats.tables import values
from solver.formats.tables.columns import TableKind
from solver.formats.tables.selection import row_list
from solver.formats.tables.table import Table, TableRow
from solver.formats.tables.times import day_first, one_date

PARTY_COLUMNS = (*COUNTS, *CHAIRS, "mobility", "needs")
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

_DATES = {
    "eligible_until": ("eligibility end", "eligibility end date", "eligibility expires", "eligible through"),
    "suspended_until": ("suspension end", "suspension end date", "suspended through"),
}
_LANGUAGES = {
    **dict.fromkeys(("en", "eng", "english", "ingles"), "en"),
    **dict.fromkeys(("es", "sp", "spa", "esp", "spanish", "espanol", "castellano"), "es"),
}

RIDERS = TableKind(
    columns={
        "rider_id": ("id", *RIDER_ID_HEADERS),
        "name": RIDER_NAME_HEADERS,
        "first_name": ("given name", "forename"),
        "last_name": ("surname", "family name"),
        "phone": ("phone number", "telephone", "tel"),
        "email": ("email address", "e-mail", "e-mail address"),
        "language": ("preferred language", "primary language"),
        "notes": ("note", "comments"),
        **_DATES,
        **place_columns("home", ""),
        "apartment": ("apt", "unit", "address 2", "address line 2"),
        **{name: BOOKINGS.columns[name] for name in PARTY_COLUMNS},
        **BILLING_COLUMNS,
    },
    ranked=tuple(BILLING_COLUMNS),
    required=("name",),
    dates=tuple(_DATES),
    stand_ins={"name": "last_name"} | address_stand_ins("home"),
    look_alikes={"phone": r"phone|\b(mobile|cell)\b", "home_label": r"address|street"}
    | {name: words for name, words in BOOKINGS.look_alikes.items() if name in PARTY_COLUMNS},
)


def read_riders(table: Table, depots: Centres, addresses: AddressBook | None) -> list[Rider]:
    """A rider's `model_fields_set` holds what their row states. Raises InputError with every problem."""
    rows = rows_within(table, limits.MAX_RIDERS_IN_A_FILE)
    plus_companions = counts_riders_only(rows)
    for row in rows:
        _add_apartment(row)
    [homes] = read_locations(table, rows, ["home"], depots, addresses)
    riders, ids = [], unique_ids(rows, "rider_id")
    order = day_first(row.cells[name] for row in rows for name in _DATES if name in row.cells)
    emails = _read_or_note(table, rows, "email", _email, "it must be one address, such as mary@example.org")
    languages = _read_or_note(table, rows, "language", _language, "messages come in English or Spanish")
    billing = read_billing(table, rows)
    for row, rider_id, home in zip(rows, ids, homes, strict=True):
        fields: dict[str, Any] = {
            "id": rider_id,
            "name": _name(row),
            "phone": row.read("phone", values.text),
            "email": emails.get(row.number),
            "language": languages.get(row.number),
            "notes": row.cells.get("notes"),
            "home": home,
            **billing.get(row.number, {}),
            **{name: row.read(name, lambda cell: one_date(cell, order)) for name in _DATES},
        }
        if not row.cells.keys().isdisjoint(PARTY_COLUMNS):
            fields |= _stated_party(row, plus_companions=plus_companions)
        if rider := row.understand(Rider, fields):
            if "load" not in fields:  # The record has filled it in.
                rider.model_fields_set.discard("load")
            riders.append(rider)
    table.raise_faults(good_rows=len(riders))
    return riders


def rows_within(table: Table, most: int) -> list[TableRow]:
    rows = []
    for row in table.rows():
        rows.append(row)
        if len(rows) > most:
            raise LimitError(Fault(f"row {row.number}", f"such a file has at most {most:,} rows; split it"))
    return rows


def unique_ids(rows: Sequence[TableRow], column: str) -> list[str | None]:
    ids = [row.read(column, values.text) for row in rows]
    first_rows: dict[str | None, int] = {}
    for row, name in zip(rows, ids, strict=True):
        if name and (first := first_rows.setdefault(name, row.number)) != row.number:
            row.refuse(column, f"the id {name!r} is a duplicate of row {first}")
    return ids


def read_locations(
    table: Table,
    rows: Sequence[TableRow],
    places: Sequence[str],
    depots: Centres,
    addresses: AddressBook | None,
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


def _read_or_note(
    table: Table, rows: Sequence[TableRow], column: str, parse: Callable[[str], str | None], why: str
) -> dict[int, str | None]:
    """By row number. Lists hold such things as "none" and "Polish", which must not keep a rider out."""
    read = {row.number: parse(row.cells[column]) for row in rows if column in row.cells}
    if unread := [number for number, value in read.items() if not value]:
        table.notices.append(f"Left out the {column} in {row_list(unread)}: {why}.")
    return read


def _email(cell: str) -> str | None:
    """Also as a mail program or a spreadsheet's link gives it."""
    named = re.fullmatch(r"[^<>@]*<([^<>]*)>", cell)
    return email_address((named[1] if named else cell).removeprefix("mailto:").rstrip(";,"))


def _language(cell: str) -> str | None:
    """Without a region, as in `es-MX` or `Spanish (Mexico)`."""
    return _LANGUAGES.get(searchable(re.sub(r"[-_][a-zA-Z]{2}$|\([^()]*\)$", "", cell)).strip())


def _stated_party(row: TableRow, *, plus_companions: bool) -> dict[str, Any]:
    """A count of guests says nothing of a wheelchair, nor a wheelchair of who comes along."""
    party = read_booked_party(row, None, plus_companions=plus_companions)
    stated = {"needs": party["needs"] or ([] if "needs" in row.cells else None)}
    if party["wheelchairs"] or not row.cells.keys().isdisjoint(("wheelchairs", "mobility", "ambulatory")):
        stated["wheelchairs"] = party["wheelchairs"] or 0
    if not row.cells.keys().isdisjoint(COUNTS):
        stated["load"] = party["load"]
    return stated


def _add_apartment(row: TableRow) -> None:
    """It goes after the street, before any town."""
    if (flat := row.cells.get("apartment")) and "home_label" in row.cells:
        street, comma, town = row.cells["home_label"].partition(",")
        bare = re.fullmatch(r"[a-z]?-?[0-9][\w-]*|[a-z]", flat, re.IGNORECASE)
        row.cells["home_label"] = f"{street} {'Apt ' if bare else ''}{flat}{comma}{town}"


def _name(row: TableRow) -> str | None:
    if "name" not in row.cells and "last_name" in row.cells:
        row.cells["name"] = f"{row.cells.get('first_name', '')} {row.cells['last_name']}".strip()
    return row.read("name", values.text)
