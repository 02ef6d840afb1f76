"""Gives coordinates to the rows of a table that have only an address. None is ever guessed."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from solver import limits
from solver.documents.location import Location
from solver.errors import CellFault, Fault, InputError, LimitError
from solver.formats.tables.table import Table, TableRow
from solver.travel.estimate import great_circle_km
from solver.wording import counted

_SAME_PLACE_KM = 0.15
"""A building and the practices in it are several matches for one address."""
_MOST_CANDIDATES = 5


class Address(NamedTuple):
    text: str
    rider_id: str | None

    @property
    def is_home(self) -> bool:
        return self.text.casefold() == "home"


class Likeness(Location):
    """A place whose address is like the one that was asked for. Only a person may choose it."""


class AddressBook(Protocol):
    not_found: str
    """What to say of an address that it lacks."""
    credit: str | None
    """Whose data the last look-up has used, if anybody's but the agency's."""

    def look_up(self, addresses: Collection[Address]) -> Mapping[Address, Sequence[Location]]:
        """Everywhere that each may be, the likeliest first."""


@dataclass(frozen=True)
class AddressFault(CellFault):
    address: str
    rider_id: str | None
    candidates: list[dict[str, Any]]


def place_columns(place: str, *other_names: str) -> dict[str, list[str]]:
    """For a layout. A name of "" stands for headers such as a bare "Latitude"."""
    words = {
        "lat": ("lat", "latitude"),
        "lon": ("lon", "lng", "long", "longitude"),
        "label": ("label", "address"),
        "city": ("city",),
    }
    names = (place, *other_names)
    return {f"{place}_{part}": [f"{name} {word}" for name in names for word in words[part]] for part in words}


def address_stand_ins(*places: str) -> dict[str, str]:
    return {f"{place}_{part}": f"{place}_label" for place in places for part in ("lat", "lon")}


def find_addresses(
    table: Table, rows: Sequence[TableRow], places: Sequence[str], book: AddressBook | None
) -> None:
    """Fills in the cells for the coordinates, or refuses the row with the candidates."""
    wanted = [(row, place, address) for row in rows for place in places if (address := _address(row, place))]
    if not wanted:
        return
    if book is None:
        if any(f"{place}_lat" not in table.indexes for _, place, _ in wanted):
            advice = "the file has addresses without coordinates; add a map, or set MICROTRANSIT_GEOCODER_URL"
            raise InputError(Fault("", advice))
        return
    for row, place, address in wanted:
        row.cells[f"{place}_label"] = address.text
        if not _is_storable(address):
            row.refuse(f"{place}_label", f"{address.text[:60]!r} is too long for an address, or is not text")
            row.unplaced += (place,)
    wanted = [(row, place, address) for row, place, address in wanted if place not in row.unplaced]
    addresses = {address for _, _, address in wanted}
    if len({address.text for address in addresses}) > limits.MAX_ADDRESSES:
        raise LimitError(
            Fault("", f"a file has at most {limits.MAX_ADDRESSES:,} addresses to find; split it")
        )
    settled = {
        address: _settled(found) if found else (book.not_found, [])
        for address, found in book.look_up(addresses).items()
    }
    for row, place, address in wanted:
        cause, candidates = settled[address]
        if cause:
            _refuse(row, place, address, cause, candidates)
        else:
            row.cells |= {
                f"{place}_lat": f"{candidates[0].lat:.15g}",
                f"{place}_lon": f"{candidates[0].lon:.15g}",
            }
            if address.is_home and (label := candidates[0].label):
                row.cells[f"{place}_label"] = label
    if found := len({address.text for address in addresses if not settled[address][0]}):
        table.notices.append(f"Found {counted(found, 'place')} by address.")
        table.notices += [book.credit] if book.credit else []


def distinct(places: Sequence[Location]) -> list[Location]:
    kept = list(places[:1])
    for place in places[1:]:
        others = np.array([(other.lat, other.lon) for other in kept])
        if great_circle_km(others, np.array([place.lat, place.lon])).min() >= _SAME_PLACE_KM:
            kept.append(place)
    return kept


def _address(row: TableRow, place: str) -> Address | None:
    street = row.cells.get(f"{place}_label")
    if not street or f"{place}_lat" in row.cells or f"{place}_lon" in row.cells:
        return None
    city = row.cells.get(f"{place}_city")
    address = Address(street, row.cells.get("rider_id"))
    if city and not address.is_home and not street.casefold().endswith(f", {city}".casefold()):
        return address._replace(text=f"{street}, {city}")
    return address


def _is_storable(address: Address) -> bool:
    return len(address.text) <= limits.MAX_NAME_LENGTH and "\0" not in f"{address.text}{address.rider_id}"


def _settled(found: Sequence[Location]) -> tuple[str | None, list[Location]]:
    """Why it is not one exact place, with the candidates; or no cause, and that place."""
    if isinstance(found[0], Likeness):
        return "was not found as it is written; correct it, or choose one", distinct(found)
    found = [place for place in found if not isinstance(place, Likeness)]
    exact = distinct([place for place in found if place.precision in (None, "address")])
    if len(exact) > 1:
        return f"may be any of {len(exact)} places; add the town, or choose one", exact
    if found[0].precision not in (None, "address"):
        # "Main St, Springfield" also finds a bus stop of that name, but ranks the street first.
        how = "to the street" if found[0].precision == "street" else "as an area"
        return f"was found only {how}; check the house number, or put it on the map", distinct(found)
    return None, exact


def _refuse(row: TableRow, place: str, address: Address, cause: str, found: list[Location]) -> None:
    candidates = found[:_MOST_CANDIDATES]
    listed = " or ".join(f"{item.label} at {item.lat:.5f}, {item.lon:.5f}" for item in candidates)
    fault = row.fault(f"{place}_label", f"{address.text[:80]!r} {cause}{f': {listed}' if listed else ''}")
    details = [item.model_dump() for item in candidates]
    row.reject(
        AddressFault(**asdict(fault), address=address.text, rider_id=address.rider_id, candidates=details)
    )
    row.unplaced += (place,)
