"""Reads a round from a round document or a Cordeau file."""

import re
from pathlib import Path

from pydantic import ValidationError

from solver.errors import Fault, InputError
from solver.formats.cordeau import cordeau_document
from solver.formats.jsontext import parse_json
from solver.formats.text import decode, read_file, within_limit
from solver.round import Round


def read_round(path: str | Path) -> Round:
    """The round in a JSON round document or a Cordeau benchmark file. Raises InputError for a bad one."""
    return parse_round(read_file(Path(path)))


def parse_round(data: bytes) -> Round:
    text = decode(within_limit(data)).lstrip()
    if re.match(r"\d+[ \t]", text):
        return validate_round(cordeau_document(decode(data)))
    if not text.startswith(("{", "[")):
        found = "is neither a JSON round document nor a Cordeau file" if text else "is empty"
        raise InputError(Fault("", f"the file {found}; `microtransit import` reads booking files"))
    return validate_round(parse_json(data))


def validate_round(document: object) -> Round:
    if not isinstance(document, dict):
        raise InputError(Fault("", "a round is a JSON object with start, end, vehicles and requests"))
    try:
        return Round.model_validate(document)
    except ValidationError as error:
        raise InputError.from_validation(error) from error
