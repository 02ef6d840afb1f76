"""Cells as numbers and words. Each ValueError finishes a sentence that starts with the cell's text."""

import re
from collections.abc import Callable, Sequence

from solver import limits

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?", re.ASCII | re.IGNORECASE)
_PLAIN_DEGREES = re.compile(r"(?:-?(?:1[0-7][0-9]|[0-9][0-9]?)(?:[.,][0-9]{1,20})?(?:\n|\Z))++")
_CONTROLS = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")
_GUARDED_DIGITS = re.compile(r'="(\d+)"')
_YES = {"yes", "y", "true", "t", "x", "✓", "✔"}
_NO = {"no", "n", "false", "f"}


def text(cell: str) -> str:
    """An id or a label."""
    if len(cell) > limits.MAX_NAME_LENGTH:
        raise ValueError(f"is longer than {limits.MAX_NAME_LENGTH} characters")
    return unguarded(cell)


def one_line(cell: str) -> str:
    """Free text, without its line breaks and control characters."""
    return " ".join(_CONTROLS.sub(" ", unguarded(cell)).split())


def unguarded(cell: str) -> str:
    """`="007"` is how a CSV file keeps its zeros from Excel."""
    guarded = _GUARDED_DIGITS.fullmatch(cell)
    return guarded[1] if guarded else cell


def number(cell: str) -> float:
    """No column reaches the thousands, so a comma is always a decimal comma."""
    cell = cell.removeprefix("'").replace("−", "-").replace("–", "-")
    if len(cell) > 40 or not _NUMBER.fullmatch(cell):
        raise ValueError("is not a number")
    return float(cell.replace(",", "."))


def people(cell: str) -> int:
    try:
        value = number(cell)
    except ValueError:
        raise ValueError(
            "is not a number; if it is a code, give its value with --code or a profile"
        ) from None
    if not value.is_integer() or not 0 <= value <= limits.MAX_PEOPLE or cell.endswith(",000"):
        raise ValueError(f"is not a whole number from 0 to {limits.MAX_PEOPLE}")
    return int(value)


def yes_or_count(cell: str) -> int:
    word = cell.casefold()
    return 1 if word in _YES else 0 if word in _NO else people(cell)


def says_yes(cell: str) -> bool:
    return cell.casefold() in _YES or cell == "1"


def says_no(cell: str) -> bool:
    return cell.casefold() in _NO or cell == "0"


def all_degrees(cells: Sequence[str], parse: Callable[[str], float]) -> list[float]:
    """The same as `parse` gives for each, and ten times as fast where all are written plainly."""
    lines = "\n".join(cells)
    if _PLAIN_DEGREES.fullmatch(lines) and lines.count("\n") == len(cells) - 1:
        return list(map(float, lines.replace(",", ".").split()))
    return list(map(parse, cells))


def yes_or_no(cell: str) -> bool:
    if not (says_yes(cell) or says_no(cell)):
        raise ValueError("is neither yes nor no; if it is a code, give its value with --code or a profile")
    return says_yes(cell)


def names(cell: str) -> list[str]:
    return [name for part in re.split(r"[,;|]", text(cell)) if (name := part.strip())]


def latitude(cell: str) -> float:
    return _degrees(cell, "N", "S")


def longitude(cell: str) -> float:
    return _degrees(cell, "E", "W")


def _degrees(cell: str, positive: str, negative: str) -> float:
    """Up to 180 for a latitude too, so that a swapped pair can be told from a wrong one."""
    if _PLAIN_DEGREES.fullmatch(cell) and "\n" not in cell:
        return float(cell.replace(",", "."))
    side = cell[-1].upper() if cell[-1].upper() in (positive, negative) and cell[0].isdigit() else ""
    value = number(cell[: len(cell) - len(side)].rstrip("° "))
    if abs(value) > 180:
        raise ValueError("is not a coordinate in decimal degrees")
    return -value if side == negative else value
