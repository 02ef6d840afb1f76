"""Reads a round from a round document, VROOM's input or a benchmark file, and writes one."""

import json
import re
from pathlib import Path

from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.formats.instances import instance_round
from solver.formats.jsontext import json_text, parse_json
from solver.formats.text import read_file
from solver.formats.vroom import is_vroom, vroom_round


def read_round(path: str | Path) -> Round:
    """The round in a round document, or in a VROOM, Cordeau, Li-Lim or Sartori-Buriol file.

    Raises InputError for a bad one.
    """
    return parse_round(read_file(Path(path)))


def parse_round(data: bytes) -> Round:
    text = (whole := json_text(data)).lstrip()
    if re.match(r"\d+[ \t]|NAME:", text):
        return instance_round(whole)
    if not text.startswith(("{", "[")):
        found = "is neither a JSON round document nor a benchmark file" if text else "is empty"
        raise InputError(Fault("", f"the file {found}; `microtransit import` reads booking files"))
    document = parse_json(data)
    return vroom_round(document) if is_vroom(document) else validate_round(document)


def validate_round(document: object) -> Round:
    if not isinstance(document, dict):
        raise InputError(Fault("", "a round is a JSON object with start, end, vehicles and requests"))
    return Round.from_document(document)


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
