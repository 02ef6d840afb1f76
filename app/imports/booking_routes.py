"""Adds bookings to a round, from JSON or a file, and takes a file for the whole calendar."""

from collections.abc import Callable
from functools import partial
from urllib.parse import quote

from fastapi import Response
from pydantic import ConfigDict

from app.booking import requests as bookings
from app.imports.applying import apply_file, lock_as_seen, read_and_lock
from app.imports.booking_files import BookingFile, read_for_calendar, read_for_round
from app.imports.options import TABLE_CONTENT, Previewed, Uploaded
from app.imports.outcomes import DayOutcome, KeptTrip
from app.imports.previews import Preview
from app.imports.uploads import Upload
from app.log.clashes import ThisSeen
from app.platform.columns import Json
from app.platform.http.access import DISPATCHER
from app.platform.http.examples import day as examples
from app.platform.http.routing import v1_router
from app.rounds.dependencies import DRY_RUN, FoundRound, Now
from app.rounds.replies import Changed
from app.zones.gate import ThisGate
from solver.documents.plan import Message, Result
from solver.formats.bookings.layout import BOOKINGS
from solver.formats.jsontext import is_json
from solver.formats.requests import parse_requests
from solver.formats.tables.table import Table

router = v1_router("bookings")
_takes_file = partial(
    router.post, openapi_extra={"requestBody": {"required": True, "content": TABLE_CONTENT}}
)
_QUICK_JSON = 16 * 2**10


_ONE = {"$ref": "#/components/schemas/Request"}


_JSON = {"schema": {"anyOf": [_ONE, {"type": "array", "items": _ONE}]}, "example": examples.REQUEST}


class Added(Changed):
    model_config = ConfigDict(
        json_schema_extra={"examples": [examples.CHANGED | {"added": ["r2"], "changed": [], "cancelled": []}]}
    )

    added: list[str]
    """The ids of the new requests."""
    changed: list[str]
    """Those that a file changed."""
    cancelled: list[str]
    """Those that a file cancelled."""
    moved: list[str] = []  # noqa: RUF012
    """Those that a file brought from another date."""
    kept: list[KeptTrip] = []  # noqa: RUF012


class Imported(Result):
    model_config = ConfigDict(json_schema_extra={"examples": [{"days": [], "notices": [], "messages": []}]})

    days: list[DayOutcome]
    notices: list[str]
    messages: list[Message]
    """The notices, with their codes."""


@router.post(
    "/rounds/{round_id}/requests",
    status_code=201,
    dependencies=[DISPATCHER, DRY_RUN],
    openapi_extra={"requestBody": {"required": True, "content": {"application/json": _JSON} | TABLE_CONTENT}},
)
def add_requests(
    round_id: str, upload: Uploaded, seen: ThisSeen, gate: ThisGate, response: Response, now: Now = None
) -> Added:
    """Adds a request, a list of them, or a booking file: all or nothing. They are pending until a solve.

    A file also changes and cancels requests by their ids, but for what a dispatcher has decided.
    """
    call = upload.call
    if is_json(upload.data):
        parse = partial(parse_requests, upload.data)
        requests = parse() if len(upload.data) <= _QUICK_JSON else call.outside_transaction(parse)
        context = lock_as_seen(call, seen, round_id)
        bookings.add_requests(context, requests, gate, now=now)
        lists: Json = {"added": [request.id for request in requests], "changed": [], "cancelled": []}
    else:
        file, contexts, notices = read_and_lock(upload, partial(read_for_round, upload, round_id))
        context = contexts[round_id]
        seen.require_version(round_id, context.row.version)
        apply_file(file, contexts, gate, now=now)
        context.notices[:0] = notices
        lists = file.outcomes()[0].model_dump(exclude={"date", "round_id"})
    call.round = context.row
    if len(lists["added"]) == 1:
        response.headers["Location"] = f"/v1/rounds/{round_id}/requests/{quote(lists['added'][0], safe='')}"
    return Added.after(context, **lists)


@_takes_file("/rounds/{round_id}/requests/preview", dependencies=[DISPATCHER])
def preview_bookings(row: FoundRound, upload: Previewed, seen: ThisSeen) -> Preview:
    """How a booking file would be read into this round. Without options, by remembered choices or guesses."""
    seen.require_version(row.id, row.version)
    return _preview(upload, partial(read_for_round, upload, row.id))


@_takes_file("/trips/import", dependencies=[DISPATCHER, DRY_RUN])
def import_trips(upload: Uploaded, gate: ThisGate) -> Imported:
    """Books, changes, moves and cancels trips by their ids, on all of a file's dates: all or nothing.

    What a dispatcher has decided is kept. An open date is taken even beyond the horizon.
    """
    upload.call.keep_reply = False  # It tells of many rounds, and sending the file again changes nothing.
    file, contexts, notices = read_and_lock(upload, partial(read_for_calendar, upload))
    apply_file(file, contexts, gate, now=None)
    notices += (notice for context in contexts.values() for notice in context.notices)
    return Imported(days=file.outcomes(), notices=notices, messages=list(map(Message.of, notices)))


@_takes_file("/trips/import/preview", dependencies=[DISPATCHER])
def preview_trips(upload: Previewed) -> Preview:
    """How a booking file would be read, and what it would do to each date."""
    return _preview(upload, partial(read_for_calendar, upload))


def _preview(upload: Upload, reader: Callable[[Table], BookingFile]) -> Preview:
    days: list[DayOutcome] = []
    shown = upload.preview(BOOKINGS, lambda table: days.extend(reader(table).outcomes()))
    shown.days = days
    shown.changed = [name for day in days for name in day.changed]
    shown.cancelled = [name for day in days for name in day.cancelled]
    return shown
