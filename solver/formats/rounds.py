"""Reads a round from a round document or a Cordeau file, and writes one."""

import json
import re
from pathlib import Path

from pydantic import ValidationError

from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.formats.cordeau import cordeau_document
from solver.formats.jsontext import json_text, parse_json
from solver.formats.text import read_file


def read_round(path: str | Path) -> Round:
    """The round in a JSON round document or a Cordeau benchmark file. Raises InputError for a bad one."""
    return parse_round(read_file(Path(path)))


def parse_round(data: bytes) -> Round:
    text = (whole := json_text(data)).lstrip()
    if re.match(r"\d+[ \t]", text):
        return validate_round(cordeau_document(whole))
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


def round_text(round_: Round) -> str:
    """The round document with the fields that were set, one vehicle type or request a line."""
    document = round_.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    for request in document.get("requests", ()):
        if isinstance(load := request.get("load"), dict) and load.keys() == {"booked"}:
            request["load"] = load["booked"]
    fields = []
    for name, value in document.items():
        if isinstance(value, list) and value:
            text = "[\n" + ",\n".join(f"    {json.dumps(item)}" for item in value) + "\n  ]"
        else:
            text = json.dumps(value)
        fields.append(f'  "{name}": {text}')
    return "{\n" + ",\n".join(fields) + "\n}"
