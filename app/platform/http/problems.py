"""Every error as an RFC 9457 problem document."""

import json
import logging
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import AwareDatetime, BaseModel, ConfigDict
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from app.platform.database import OUTAGES, describe_outage
from solver.errors import (
    ConflictError,
    Fault,
    GeocoderError,
    InputError,
    NotFoundError,
    TravelError,
    cause_of,
    field_path,
)
from solver.wording import Values

MEDIA_TYPE = "application/problem+json"
log = logging.getLogger(__name__)
_FAULTS_IN_DETAIL = 3
TRY_AGAIN = {"Retry-After": "2"}


class ProblemFault(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)

    place: str
    """A field's path, such as `requests[3].load`; or a row and a column; or empty."""
    cause: str
    code: str | None = None
    values: Values = {}
    """With `code`, for a screen that words the cause in its own way."""
    row: int | None = None
    column: str | None = None
    address: str | None = None
    """An address that is not one exact place. It comes with its `rider_id` and its `candidates`."""
    rider_id: str | None = None
    candidates: list[dict[str, float | str | None]] = []


class ChangedField(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)

    field: str
    """A dotted path, such as `pickup.earliest` or `vehicles.van.seats`. A dot in an id reads `%2E`."""
    before: Any
    after: Any


class LaterChange(BaseModel):
    """What somebody did to a trip or a record after the caller had read it."""

    change: int
    at: AwareDatetime
    by: str
    kind: str
    subject: str
    subject_id: str
    fields: list[ChangedField]


class ChangedSinceError(Exception):
    def __init__(self, detail: str, changes: Sequence[LaterChange]) -> None:
        super().__init__(detail)
        self.changes = changes


class Problem(BaseModel):
    type: str
    title: str
    status: int
    detail: str
    errors: list[ProblemFault] = []
    changes: list[LaterChange] = []


def problem(
    status: int,
    detail: str,
    *,
    faults: Sequence[Fault] = (),
    headers: Mapping[str, str] | None = None,
    **more: object,
) -> Response:
    document = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": detail}
    errors = {"errors": [fault.document() for fault in faults]} if faults else {}
    # json.dumps escapes a broken character that a fault quotes; pydantic would fail on it.
    return Response(json.dumps(document | errors | more), status, headers, MEDIA_TYPE)


def describe(faults: Sequence[Fault]) -> str:
    more = [f"and {len(faults) - _FAULTS_IN_DETAIL:,} more"] if len(faults) > _FAULTS_IN_DETAIL else []
    return "; ".join([*map(str, faults[:_FAULTS_IN_DETAIL]), *more])


def add_problem_handlers(app: FastAPI) -> None:
    @app.exception_handler(HTTPException)
    async def refused(_: Request, error: HTTPException) -> Response:
        return problem(error.status_code, error.detail, headers=error.headers)

    @app.exception_handler(ChangedSinceError)
    async def changed_since(_: Request, error: ChangedSinceError) -> Response:
        return problem(412, str(error), changes=[change.model_dump(mode="json") for change in error.changes])

    @app.exception_handler(InputError)
    async def bad_input(_: Request, error: InputError) -> Response:
        status = {NotFoundError: 404, ConflictError: 409}.get(type(error), 422)
        return problem(status, describe(error.faults), faults=error.faults if status != 404 else ())

    @app.exception_handler(RequestValidationError)
    async def bad_parameter(_: Request, error: RequestValidationError) -> Response:
        faults = [
            Fault(field_path(item["loc"][1:] or item["loc"]), cause_of(item)) for item in error.errors()
        ]
        return problem(422, describe(faults), faults=faults)

    @app.exception_handler(ClientDisconnect)
    async def cut_short(_: Request, __: ClientDisconnect) -> Response:
        return problem(400, "The body was cut short.")

    @app.exception_handler(TravelError)
    async def roads_down(_: Request, error: TravelError) -> Response:
        log.warning("the road server failed", exc_info=error)
        return problem(503, "The road server gave no answer, so nothing was changed.", headers=TRY_AGAIN)

    @app.exception_handler(GeocoderError)
    async def geocoder_down(_: Request, error: GeocoderError) -> Response:
        log.warning("the geocoder failed", extra={"cause": str(error)})
        return problem(
            503, f"{error} Nothing was changed. Try again, or give coordinates.", headers=TRY_AGAIN
        )

    async def database_down(request: Request, error: Exception) -> Response:
        log.warning("the database failed", exc_info=error, extra={"request_id": request.state.request_id})
        return problem(503, f"{describe_outage(error)} Try again.", headers=TRY_AGAIN)

    for outage in OUTAGES:
        app.add_exception_handler(outage, database_down)
