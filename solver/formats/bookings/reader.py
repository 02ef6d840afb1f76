"""Reads a booking file into a round's requests."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import get_args

from solver import limits
from solver.documents.request import Request, StopKind
from solver.documents.round import Round
from solver.errors import Fault, InputError, LimitError
from solver.formats.addresses import AddressBook
from solver.formats.bookings.calendar import Calendar
from solver.formats.bookings.layout import BOOKINGS, ENDS
from solver.formats.bookings.links import link_bookings
from solver.formats.bookings.places import depots_of, read_spots
from solver.formats.bookings.rows import read_request
from solver.formats.tables import values
from solver.formats.tables.profile import Profile
from solver.formats.tables.table import Row, Table
from solver.wording import counted


@dataclass(frozen=True)
class Bookings:
    round: Round
    """With the new requests after its own."""
    requests: list[Request]
    notices: list[str]


def read_bookings(data: bytes, round_: Round, profile: Profile | None = None) -> Bookings:
    """The bookings in a CSV, TSV or xlsx file. Raises InputError with every problem, by row and column."""
    return bookings_in(Table(data, BOOKINGS, profile or Profile()), round_, None)


def bookings_in(table: Table, round_: Round, addresses: AddressBook | None) -> Bookings:
    if round_.travel.source == "matrix":
        raise InputError(Fault("travel.source", "a round with its own matrix has no times for new places"))
    profile, calendar = table.profile, Calendar(round_)
    rows = _within_limit(
        _of_the_day(table, calendar) if profile.skip_other_days else table.rows(), len(round_.requests)
    )
    pickups, dropoffs = read_spots(table, rows, ENDS, depots_of(round_), addresses)
    read = []
    for row, request_id, pickup, dropoff in zip(rows, _ids(rows, round_), pickups, dropoffs, strict=True):
        if request := read_request(row, request_id, pickup, dropoff, calendar):
            if round_.risk.model == "histogram" and request.load.party.histogram is None:
                row.refuse("load_mean", "the histogram risk model needs a histogram, not a range")
            else:
                read.append((row, request))
    table.raise_faults(good_rows=len(read))
    requests = link_bookings(table, read, round_)
    table.understood = list(zip((row.number for row, _ in read if not row.faulty), requests, strict=True))
    table.raise_faults(good_rows=len(requests))
    table.notices += _double_bookings(round_.requests, requests)
    if untimed := sum(not (request.will_call or _has_time(request)) for request in requests):
        table.notices.append(
            f"{untimed:,} of the bookings have no time, and may ride at any time in the round."
        )
    return Bookings(round_.replace(requests=[*round_.requests, *requests]), requests, table.notices)


def _of_the_day(table: Table, calendar: Calendar) -> Iterator[Row]:
    kept = skipped = 0
    for row in table.rows():
        if calendar.is_other_day(row.cells):
            skipped += 1
        else:
            kept += 1
            yield row
    if skipped and not kept:
        raise InputError(Fault("", "the file has no row for the day of this round"))
    if skipped:
        table.notices.append(f"Left out {counted(skipped, 'row')} for other days.")


def _within_limit(candidates: Iterator[Row], taken: int) -> list[Row]:
    rows = []
    for row in candidates:
        rows.append(row)
        if taken + len(rows) > limits.MAX_REQUESTS:
            cause = f"a round holds at most {limits.MAX_REQUESTS:,} requests"
            cause += "; pick rows with --where or --skip-other-days"
            raise LimitError(Fault(f"row {row.number}", cause))
    return rows


def _ids(rows: list[Row], round_: Round) -> list[str | None]:
    holders = {request.id: "a request already in the round" for request in round_.requests}
    ids = []
    for row in rows:
        request_id = row.read("id", values.text) if "id" in row.cells else str(row.position)
        if request_id in holders:
            origin = "" if "id" in row.cells else ", taken from the row number for want of one,"
            row.refuse("id", f"the id {request_id!r}{origin} is a duplicate of {holders[request_id]}")
        elif request_id is not None:
            holders[request_id] = f"row {row.number}"
        ids.append(request_id)
    return ids


def _double_bookings(old: list[Request], new: list[Request]) -> Iterator[str]:
    """Where one rider's pickup windows, or else drop-off windows, overlap."""
    new_ids, named = {request.id for request in new}, set()
    for kind in get_args(StopKind):
        windows = sorted(
            (request.rider_id, stop.earliest, stop.latest, request.id)
            for request in [*old, *new]
            if request.rider_id and (stop := request.stop(kind)).earliest and stop.latest
        )
        for (rider, _, closes, first), (other, opens, _, second) in pairwise(windows):
            pair = frozenset([first, second])
            if rider == other and opens < closes and pair & new_ids and pair not in named:
                named.add(pair)
                yield f"The bookings {first} and {second} are for one rider at the same time."


def _has_time(request: Request) -> bool:
    return any(stop.earliest or stop.latest for stop in (request.pickup, request.dropoff))
