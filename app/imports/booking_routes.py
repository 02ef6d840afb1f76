"""Adds bookings to a round, from JSON or a file."""

from urllib.parse import quote

from fastapi import Response
from pydantic import ConfigDict

from app.booking import requests as bookings
from app.imports.booking_files import apply_file
from app.imports.options import TABLE_CONTENT, Uploaded
from app.platform.http.access import DISPATCHER
from app.platform.http.examples import day as examples
from app.platform.http.routing import v1_router
from app.rounds.dependencies import DRY_RUN, Now, ThisRound
from app.rounds.replies import Changed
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


@router.post(
    "/rounds/{round_id}/requests",
    status_code=201,
    dependencies=[DISPATCHER, DRY_RUN],
    openapi_extra={"requestBody": {"required": True, "content": {"application/json": _JSON} | TABLE_CONTENT}},
)
def add_requests(context: ThisRound, upload: Uploaded, response: Response, now: Now = None) -> Added:
    """Adds a request, a list of them, or a booking file: all or nothing. They are pending until a solve.

    A file with statuses also changes and cancels requests by their ids.
    """
    changed, cancelled = list[str](), list[str]()
    if is_json(upload.data):
        requests = bookings.read_requests(context, upload.data)
        bookings.add_requests(context, requests, now=now)
    else:
        file = apply_file(context, upload, now=now)
        requests, changed, cancelled = file.requests, list(file.changed), file.cancelled
    if len(requests) == 1:
        response.headers["Location"] = (
            f"/v1/rounds/{context.row.id}/requests/{quote(requests[0].id, safe='')}"
        )
    return Added.after(
        context, added=[request.id for request in requests], changed=changed, cancelled=cancelled
    )
