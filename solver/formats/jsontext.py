"""JSON as people save it, within the limits."""

import json
import re
from collections import Counter
from functools import lru_cache
from typing import Any, NoReturn

import numpy as np

from solver import limits
from solver.errors import Fault, InputError, LimitError
from solver.formats.text import decode, within_limit

_STRING = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?'
_RUN = rf'(?:[^"]++|{_STRING}){{1,10000}}+'
"""Taking all the strings out at once would keep a piece of text for each."""
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_BLANKS_AND_BYTE_ORDER_MARKS = b" \t\r\n\0\xef\xbb\xbf\xfe\xff"


def is_json(data: bytes) -> bool:
    """Tells JSON from a table by its content, since callers label both carelessly."""
    start = data.lstrip(_BLANKS_AND_BYTE_ORDER_MARKS)
    if start.startswith(b"["):  # A table's header may start with a bracket too.
        return start[1:].lstrip(_BLANKS_AND_BYTE_ORDER_MARKS).startswith((b"{", b"]"))
    return start.startswith(b"{")


def json_text(data: bytes) -> str:
    """JSON is Unicode, so nothing is guessed: it is decoded as `json.loads` would."""
    return decode(within_limit(data, limits.MAX_JSON_BYTES), json.detect_encoding(data))


def parse_json(data: bytes) -> object:
    """Refuses NaN, a key given twice, and input past the limits on size and nesting."""
    text = json_text(data).rstrip("\x1a\0")
    if not text.strip():
        raise InputError(Fault("", "there is nothing in it, where JSON is expected"))
    if max(text.count(","), text.count('"')) > limits.MAX_JSON_VALUES:
        raise LimitError(
            Fault("", f"JSON holds at most {limits.MAX_JSON_VALUES:,} commas, and as many quotes")
        )
    _refuse_excess(b"".join(re.sub(_STRING, "", run[0]).encode() for run in re.finditer(_RUN, text)))

    def refuse_constant(name: str) -> NoReturn:
        found = next(match for match in re.finditer(f"{_STRING}|({name})", text) if match[1])
        field = re.search(r'"(\w+)"\s*:\s*$', text[max(0, found.start() - 200) : found.start()])
        subject = f"{field[1]} is {name}, which" if field else name
        raise json.JSONDecodeError(f"{subject} is not a finite number", text, found.start())

    # A matrix repeats its numbers, and an object for each cell would take four times the memory.
    shared: dict[str, Any] = {"parse_float": lru_cache(2**16)(float), "parse_int": lru_cache(2**16)(int)}
    try:
        return json.loads(text, parse_constant=refuse_constant, object_pairs_hook=_unique_keys, **shared)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(Fault(place, f"not valid JSON: {_slip(error)}")) from error
    except InputError:
        raise
    except ValueError as error:
        raise InputError(Fault("", "not valid JSON: a number has too many digits")) from error


def _slip(error: json.JSONDecodeError) -> str:
    """Python says what it expected, where an editor of the file needs to know what is wrong."""
    before, found = error.doc[: error.pos].rstrip()[-1:], error.doc[error.pos :][:1]
    if before == "," and found in ("}", "]"):
        return f"remove the comma before this {found}"
    if found in ("/", "#"):
        return "remove this comment"
    if found in ("'", "\u201c", "\u201d"):
        return 'use straight double quotes (") here'
    return error.msg


def _refuse_excess(skeleton: bytes) -> None:
    """Judges the text without its strings, before any memory goes into objects."""
    brackets = skeleton.translate(None, _NOT_BRACKETS)
    if _depth(brackets[: 2 * limits.MAX_JSON_CONTAINERS]) > limits.MAX_NESTING:
        raise LimitError(Fault("", f"JSON nests at most {limits.MAX_NESTING} levels deep"))
    if len(brackets) > 2 * limits.MAX_JSON_CONTAINERS or skeleton.count(b":") > limits.MAX_JSON_FIELDS:
        cause = (
            f"JSON holds at most {limits.MAX_JSON_CONTAINERS:,} objects and lists and "
            f"{limits.MAX_JSON_FIELDS:,} fields; a round has at most {limits.MAX_REQUESTS:,} requests"
        )
        raise LimitError(Fault("", cause))


def _depth(brackets: bytes) -> int:
    codes = np.frombuffer(brackets, np.uint8)
    steps = np.where((codes == ord("[")) | (codes == ord("{")), np.int8(1), np.int8(-1))
    return int(steps.cumsum(dtype=np.int32).max(initial=0))


def _unique_keys(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(Fault(ascii(key[:50]).strip("'"), "is given twice in one object"))
    return fields
