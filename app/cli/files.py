"""Reads and writes the files that a command was given, and finds their roads."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from solver.errors import Fault, InputError
from solver.wording import inert

if TYPE_CHECKING:
    from solver.documents.plan import Plan
    from solver.documents.round import Round
    from solver.travel.cache import RoadCache
    from solver.travel.sources import Roads

Content = TypeVar("Content")


def tell(*lines: str) -> None:
    """Prints remarks on standard error. They may quote a file."""
    print(*map(inert, lines), sep="\n", file=sys.stderr)


def round_in(path: Path) -> "Round":
    from solver.formats.rounds import parse_round

    return _read(path, parse_round)


def plan_in(path: Path) -> "Plan":
    from solver.documents.plan import Plan

    return json_in(path, Plan.from_document)


def json_in(path: Path, validate: Callable[[object], Content]) -> Content:
    from solver.formats.jsontext import parse_json

    return _read(path, lambda data: validate(parse_json(data)))


def roads_for(round_: "Round", cache: "RoadCache | None" = None) -> "Roads | None":
    """The road server or the map, unless the round asks for other times. Then no settings are read."""
    if round_.travel.source not in (None, "osrm"):
        return None
    from app.platform.settings import roads

    return roads(cache=cache)


def write_file(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError(Fault(str(path), f"cannot be written: {error.strerror}")) from error


def make_folder(folder: Path) -> None:
    """Before the solves, so that minutes of work are not lost to a wrong path."""
    from tempfile import TemporaryFile

    try:
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(Fault("--out", f"cannot write into {folder}: {error.strerror}")) from error


def _read(path: Path, parse: Callable[[bytes], Content]) -> Content:
    """Each fault names the file, since most commands take two."""
    from solver.formats.text import read_file

    data = read_file(path)
    try:
        return parse(data)
    except InputError as error:
        raise InputError(*(Fault(str(path), str(fault)) for fault in error.faults)) from error
