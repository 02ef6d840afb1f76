"""Adding, reading, changing and cancelling bookings."""

from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Body, Response
from pydantic import ConfigDict

from app.api.day import examples
from app.api.day.editing import Changed, Now, ThisEdit
from app.api.http.access import DISPATCHER, VIEWER
from app.api.http.dependencies import FoundRound, Transaction
from app.api.http.routing import v1_router
from app.api.http.table_options import TABLE_CONTENT, ProfileOptions, SentFile
from app.store import rounds
from solver.dispatch import bookings
from solver.dispatch.patch import patched
from solver.dispatch.revision import find_request
from solver.documents.request import Request
from solver.errors import Fault, InputError
from solver.formats.bookings.reader import read_bookings
from solver.formats.requests import is_json, parse_requests

router = v1_router("bookings")
_ONE = {"$ref": "#/components/schemas/Request"}
_JSON = {"schema": {"anyOf": [_ONE, {"type": "array", "items": _ONE}]}, "example": examples.REQUEST}


class Added(Changed):
    model_config = ConfigDict(
        json_schema_extra={"examples": [examples.CHANGED | {"added": ["r2"], "notices": []}]}
    )

    added: list[str]
    """The ids of the new requests."""
    notices: list[str]
    """What a file held that was ignored or assumed."""


class Edited(Changed):
    model_config = ConfigDict(
        json_schema_extra={"examples": [examples.CHANGED | {"request": examples.REQUEST}]}
    )

    request: Request


@router.post(
    "/rounds/{round_id}/requests",
    status_code=201,
    dependencies=[DISPATCHER],
    openapi_extra={"requestBody": {"required": True, "content": {"application/json": _JSON} | TABLE_CONTENT}},
)
def add_requests(
    edit: ThisEdit, body: SentFile, profile: ProfileOptions, response: Response, now: Now = None
) -> Added:
    """Adds a request, a list of them, or a booking file: all or nothing. They are pending until a solve."""
    notices: list[str] = []
    if is_json(body):
        requests = parse_requests(body)
    else:
        file = read_bookings(body, edit.round, profile)
        requests, notices = file.requests, file.notices
    larger = bookings.add_requests(edit.round, edit.plan, requests, now=edit.time(now), roads=edit.roads)
    edit.save(*larger, needs_solve=True)
    if len(requests) == 1:
        response.headers["Location"] = f"/v1/rounds/{edit.row.id}/requests/{quote(requests[0].id, safe='')}"
    return Added(**dict(edit.changed()), added=[request.id for request in requests], notices=notices)


@router.get("/rounds/{round_id}/requests/{request_id}", dependencies=[VIEWER])
def read_request(row: FoundRound, request_id: str, session: Transaction) -> Request:
    """One booking, with its promise."""
    return rounds.load_request(session, row=row, request_id=request_id)


@router.patch("/rounds/{round_id}/requests/{request_id}", dependencies=[DISPATCHER])
def edit_request(
    edit: ThisEdit,
    request_id: str,
    changes: Annotated[dict[str, Any], Body(examples=[examples.PATCH])],
    now: Now = None,
) -> Edited:
    """Changes the fields given, those of `pickup` and `dropoff` one by one. A null restores the default."""
    old = find_request(edit.round, request_id)
    new = patched(old, changes)
    if new.id != old.id:
        raise InputError(Fault("id", "cannot be changed; cancel the booking and add another"))
    edited = bookings.edit_request(edit.round, edit.plan, new, now=edit.time(now), roads=edit.roads)
    if edited[0].requests != edit.round.requests:
        edit.save(*edited, needs_solve=True)
    return Edited(**dict(edit.changed()), request=find_request(edit.round, request_id))


@router.delete("/rounds/{round_id}/requests/{request_id}", dependencies=[DISPATCHER])
def cancel_request(edit: ThisEdit, request_id: str, now: Now = None) -> Changed:
    """Erases the booking, which leaves the schedule at once. 409 once the rider is reported picked up."""
    smaller = bookings.cancel_request(edit.round, edit.plan, request_id, now=edit.time(now), roads=edit.roads)
    edit.save(*smaller, needs_solve=True)
    return edit.changed()
