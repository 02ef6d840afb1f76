"""Adding, reading, changing and cancelling bookings."""

from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Body, Response
from pydantic import ConfigDict

from app.api.day import examples
from app.api.day.editing import DRY_RUN, Changed, Now, ThisEdit
from app.api.http.access import DISPATCHER, VIEWER
from app.api.http.dependencies import FoundRound, Transaction
from app.api.http.routing import v1_router
from app.api.http.table_options import TABLE_CONTENT, Uploaded
from app.services import bookings
from app.services.booking_files import apply_file
from app.store.bookings import load_request
from solver.documents.request import Request
from solver.formats.jsontext import is_json

router = v1_router("bookings")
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


class Edited(Changed):
    model_config = ConfigDict(
        json_schema_extra={"examples": [examples.CHANGED | {"request": examples.REQUEST}]}
    )

    request: Request


@router.post(
    "/rounds/{round_id}/requests",
    status_code=201,
    dependencies=[DISPATCHER, DRY_RUN],
    openapi_extra={"requestBody": {"required": True, "content": {"application/json": _JSON} | TABLE_CONTENT}},
)
def add_requests(edit: ThisEdit, upload: Uploaded, response: Response, now: Now = None) -> Added:
    """Adds a request, a list of them, or a booking file: all or nothing. They are pending until a solve.

    A file with statuses also changes and cancels requests by their ids.
    """
    changed, cancelled = list[str](), list[str]()
    if is_json(upload.data):
        requests = bookings.read_requests(edit, upload.data)
        bookings.add_requests(edit, requests, now=now)
    else:
        file = apply_file(edit, upload, now=now)
        requests, changed, cancelled = file.requests, list(file.changed), file.cancelled
    if len(requests) == 1:
        response.headers["Location"] = f"/v1/rounds/{edit.row.id}/requests/{quote(requests[0].id, safe='')}"
    return Added.after(edit, added=[request.id for request in requests], changed=changed, cancelled=cancelled)


@router.get("/rounds/{round_id}/requests/{request_id}", dependencies=[VIEWER])
def read_request(row: FoundRound, request_id: str, session: Transaction) -> Request:
    """One booking, with its promise."""
    return load_request(session, row=row, request_id=request_id)


@router.patch("/rounds/{round_id}/requests/{request_id}", dependencies=[DISPATCHER, DRY_RUN])
def edit_request(
    edit: ThisEdit,
    request_id: str,
    changes: Annotated[dict[str, Any], Body(examples=[examples.PATCH])],
    now: Now = None,
) -> Edited:
    """Changes the fields given, those of `pickup` and `dropoff` one by one. A null restores the default."""
    request = bookings.edit_request(edit, request_id, changes, now=now)
    return Edited.after(edit, request=request)


@router.delete("/rounds/{round_id}/requests/{request_id}", dependencies=[DISPATCHER])
def cancel_request(edit: ThisEdit, request_id: str, now: Now = None) -> Changed:
    """Erases the booking, which leaves the schedule at once. 409 once the rider is reported picked up."""
    bookings.cancel_request(edit, request_id, now=now)
    return Changed.after(edit)
