"""Reads a booking file into a round's requests."""

from dataclasses import dataclass

from solver import limits
from solver.documents.request import Request
from solver.documents.round import Round
from solver.errors import Fault, InputError, LimitError
from solver.formats.bookings.calendar import Calendar
from solver.formats.bookings.layout import BOOKINGS
from solver.formats.bookings.places import read_spot, refuse_stray_spots
from solver.formats.bookings.rows import read_request
from solver.formats.tables import values
from solver.formats.tables.profile import Profile
from solver.formats.tables.table import Row, Table


@dataclass(frozen=True)
class Bookings:
    round: Round
    """With the new requests after its own."""
    requests: list[Request]
    notices: list[str]


def read_bookings(data: bytes, round_: Round, profile: Profile | None = None) -> Bookings:
    """The bookings in a CSV, TSV or xlsx file. Raises InputError with every problem, by row and column."""
    if round_.travel.source == "matrix":
        raise InputError(Fault("travel.source", "a round with its own matrix has no times for new places"))
    profile = profile or Profile()
    table = Table(data, BOOKINGS, profile)
    rows = _within_limit(table, len(round_.requests))
    pickups, dropoffs = ([read_spot(row, kind) for row in rows] for kind in ("pickup", "dropoff"))
    refuse_stray_spots([spot for spot in pickups + dropoffs if spot], round_, profile.max_distance_km)
    calendar = Calendar(round_)
    requests = []
    for row, request_id, pickup, dropoff in zip(rows, _ids(rows, round_), pickups, dropoffs, strict=True):
        if request := read_request(row, request_id, pickup, dropoff, calendar):
            requests.append(request)
            if round_.risk.model == "histogram" and request.load.party.histogram is None:
                row.refuse("load_mean", "the histogram risk model needs a histogram, not a range")
    table.raise_faults()
    if untimed := sum(not _has_time(request) for request in requests):
        table.notices.append(
            f"{untimed:,} of the bookings have no time, and may ride at any time in the round."
        )
    return Bookings(round_.replace(requests=[*round_.requests, *requests]), requests, table.notices)


def _within_limit(table: Table, taken: int) -> list[Row]:
    rows = []
    for row in table.rows():
        rows.append(row)
        if taken + len(rows) > limits.MAX_REQUESTS:
            cause = f"a round holds at most {limits.MAX_REQUESTS:,} requests; pick rows with --where"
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


def _has_time(request: Request) -> bool:
    return any(stop.earliest or stop.latest for stop in (request.pickup, request.dropoff))
