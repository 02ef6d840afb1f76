"""Bytes to text, whichever way the file was saved."""

import math
from pathlib import Path

from solver import limits
from solver.errors import Fault, InputError, LimitError

# The first that fits wins. A few accents do not tell code pages apart, so any other must be named.
_ENCODINGS = ["utf_8", "utf_32", "utf_16", "cp1252"]


def read_file(path: Path) -> bytes:
    """The file's bytes, if it is within the limit for JSON, which is the largest."""
    try:
        with path.open("rb") as file:
            return within_limit(file.read(limits.MAX_JSON_BYTES + 1), limits.MAX_JSON_BYTES, str(path))
    except OSError as error:
        raise unreadable(path, error) from error


def unreadable(path: Path, error: OSError) -> InputError:
    return InputError(Fault(str(path), f"cannot be read: {error.strerror or error}"))


def within_limit(data: bytes, most: int = limits.MAX_FILE_BYTES, place: str = "") -> bytes:
    if len(data) > most:
        raise LimitError(Fault(place, f"a file holds at most {most // 2**20} MB"))
    return data


def decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except LookupError as error:
        raise InputError(Fault("encoding", f"{encoding!r} is not a known encoding")) from error
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].count(b"\n") + 1
        raise InputError(Fault(f"line {line}", f"is not {encoding} text; save the file as UTF-8")) from error


def encoding_of(table: bytes) -> str:
    from charset_normalizer import from_bytes  # slow to load

    matches = from_bytes(table, cp_isolation=_ENCODINGS, threshold=math.inf, preemptive_behaviour=False)
    if not matches:
        raise InputError(Fault("", "the file's encoding is not known; save it as UTF-8, or give --encoding"))
    return min((match.encoding for match in matches), key=_ENCODINGS.index)
