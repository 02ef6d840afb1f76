"""Requests in JSON, without their round."""

from typing import Annotated

from pydantic import Field

from solver import limits
from solver.documents.fields import Document
from solver.documents.request import Request
from solver.errors import validated
from solver.formats.jsontext import parse_json


class _Batch(Document):
    requests: Annotated[list[Request], Field(min_length=1, max_length=limits.MAX_REQUESTS)]


def parse_requests(data: bytes) -> list[Request]:
    """One request, a list of them, or an object with that list as `requests`."""
    document = parse_json(data)
    if isinstance(document, dict) and "requests" not in document:
        return [validated(Request.model_validate, document)]
    return validated(
        _Batch.model_validate, document if isinstance(document, dict) else {"requests": document}
    ).requests
