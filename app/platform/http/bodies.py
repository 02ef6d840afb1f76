"""Reads a request's body within the limits, and parses it away from the event loop."""

from contextlib import suppress
from typing import Any, TypeVar

from fastapi import Request
from pydantic import TypeAdapter
from starlette.datastructures import MutableHeaders, UploadFile
from starlette.exceptions import HTTPException

from app.platform.callers import Caller
from solver import limits
from solver.errors import Fault, InputError, validated
from solver.formats.jsontext import parse_json

T = TypeVar("T")
FORM = "multipart/form-data"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_MOST_FROM_A_PHONE = 64 * 2**10


async def read_body(request: Request, caller: Caller, *, is_round: bool) -> bytes:
    """Counts as it reads, since a chunked body states no length."""
    most = limits.MAX_FILE_BYTES if caller.is_staff or caller.role == "rider_app" else _MOST_FROM_A_PHONE
    most = limits.MAX_JSON_BYTES if is_round else most
    size = f"{most >> 20} MB" if most >> 20 else f"{most >> 10} KB"
    too_large = HTTPException(413, f"A body is at most {size}.")
    if int(request.headers.get("content-length", 0)) > most:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > most:
            raise too_large
    return bytes(body)


async def file_in(request: Request) -> bytes:
    """The body itself, or the one file of a form."""
    if not request.headers.get("content-type", "").lower().startswith(FORM):
        return await request.body()
    with suppress(HTTPException):
        async with request.form(max_files=1, max_fields=0) as form:
            for part in form.values():
                if isinstance(part, UploadFile):
                    return await part.read()
    raise InputError(Fault("", "a form must hold one file and nothing else; options go in the query"))


def parse_body(body: bytes, model: TypeAdapter[T]) -> T:
    return validated(model.validate_python, parse_json(body))


class ReadRequest(Request):
    """A request whose body has been read, and parsed too where the route declares a model for it."""

    def __init__(self, request: Request, body: bytes, parsed: object = None) -> None:
        if parsed is not None:
            # `curl -d` labels JSON as a form.
            MutableHeaders(scope=request.scope)["content-type"] = "application/json"
        super().__init__(request.scope, request.receive)
        self._body, self._parsed = body, parsed

    async def json(self) -> Any:
        return self._parsed
