"""Changes some fields of a request, in the manner of a JSON merge patch."""

from collections.abc import Mapping

from pydantic import ValidationError

from solver.documents.request import Request
from solver.errors import InputError


def patched(request: Request, changes: Mapping[str, object]) -> Request:
    """A null restores a field's default.

    A load that states `booked` replaces the old one whole, whose range was about another party.
    """
    fields = request.model_dump(exclude_none=True)
    for name, value in changes.items():
        old = fields.get(name)
        if isinstance(old, dict) and isinstance(value, dict) and "booked" not in value:
            fields[name] = old | value
        else:
            fields[name] = value
    try:
        return Request.model_validate(fields)
    except ValidationError as error:
        raise InputError.from_validation(error) from error
