"""Finds the table in a file: its delimiter or sheet, its header, and the lines under that."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from solver.errors import CellFault, Fault, InputError
from solver.formats.jsontext import is_json
from solver.formats.tables.columns import Columns
from solver.formats.tables.delimited import DELIMITERS, delimited_rows
from solver.formats.tables.profile import Profile
from solver.formats.text import decode, detect_encoding, within_limit

Line = tuple[int, list[str]]
"""A row's number as a spreadsheet shows it, and its cells."""
Lines = Iterator[Line]

BLANKS = " \t\r\n\xa0\u202f\u200b\u200e\u200f\ufeff\u3000"
_HEADER_SEARCH_ROWS = 50
_MAX_COLUMNS = 2**14


class Found(NamedTuple):
    header: Line
    body: Lines
    """Not yet trimmed, and with its empty rows."""
    notices: list[str]
    hidden: list[int]
    """The numbers of the rows that a workbook hides, once the body is read."""


def find_table(data: bytes, columns: Columns, profile: Profile) -> Found:
    notices: list[str] = []
    if _is_workbook(data):
        lines = _sheet(data, columns, profile.sheet)
    else:
        lines = _delimited(data, columns, profile.encoding, notices)
    head = _head(lines)
    if not head:
        raise InputError(Fault("", "the file is empty"))
    top = max(range(len(head)), key=lambda i: _header_score(head[i][1], columns))
    if top:
        notices.append(f"The header is row {head[top][0]}; the text above it is ignored.")
    return Found(head[top], chain(head[top + 1 :], lines), notices, [])


def sheet_names(data: bytes) -> list[str]:
    return list(_sheets(data)) if _is_workbook(data) else []


def refuse_endless(number: int, cells: list[str]) -> None:
    if len(cells) > _MAX_COLUMNS:
        raise InputError(CellFault.at(number, None, f"has more than {_MAX_COLUMNS:,} cells"))


def _is_workbook(data: bytes) -> bool:
    return within_limit(data).startswith(b"PK\x03\x04")


def _head(lines: Lines) -> list[Line]:
    return list(islice(_filled(lines), _HEADER_SEARCH_ROWS))


def _filled(lines: Lines) -> Lines:
    for number, row in lines:
        refuse_endless(number, row)
        if any(row) and any(cells := [cell.strip(BLANKS) for cell in row]):
            yield number, cells


def _header_score(cells: list[str], columns: Columns) -> tuple[int, int]:
    return columns.known(cells), sum(map(bool, cells))


def _best_score(lines: Lines, columns: Columns) -> tuple[int, int]:
    best = (0, 0)
    with suppress(InputError):  # the wrong delimiter makes quotes look misplaced
        for _, cells in islice(_filled(lines), _HEADER_SEARCH_ROWS):
            best = max(best, _header_score(cells, columns))
    return best


def _delimited(data: bytes, columns: Columns, encoding: str | None, notices: list[str]) -> Lines:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(Fault("", "the file is an old xls or has a password; save it as xlsx or CSV"))
    if is_json(data):
        raise InputError(Fault("", "the file is JSON, where a table is expected: CSV, TSV or xlsx"))
    if encoding is None and not (encoding := detect_encoding(data)).startswith("utf"):
        notices.append(f"Read as {encoding}; if accents look wrong, give another --encoding.")
    text = decode(data, encoding)
    start = text[: 2**17]
    delimiter = max(DELIMITERS, key=lambda mark: _best_score(delimited_rows(start, mark), columns))
    return delimited_rows(text, delimiter)


def _sheets(data: bytes) -> dict[str, Lines]:
    from solver.formats.tables.workbook import workbook_sheets  # openpyxl is slow to load

    return {name: enumerate(rows, 1) for name, rows in workbook_sheets(data).items()}


def _sheet(data: bytes, columns: Columns, wanted: str | None) -> Lines:
    sheets = _sheets(data)
    heads = {name: _head(lines) for name, lines in sheets.items()}
    if wanted is None:
        known = {name: _best_score(iter(head), columns)[0] for name, head in heads.items()}
        chosen = [name for name in sheets if known[name] >= len(columns.required)]
        chosen = chosen or sorted(sheets, key=lambda name: -known[name])[:1]
    else:
        chosen = [name for name in sheets if name.casefold() == wanted.casefold()]
    if len(chosen) != 1:
        raise InputError(Fault("sheet", f"choose one with --sheet: {', '.join(map(repr, chosen or sheets))}"))
    return chain(heads[chosen[0]], sheets[chosen[0]])
