"""Finds the table in a file: its delimiter or sheet, its header, and the lines under that."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import TYPE_CHECKING, NamedTuple

from solver.errors import CellFault, Fault, InputError
from solver.formats.jsontext import is_json
from solver.formats.tables.columns import Columns
from solver.formats.tables.delimited import DELIMITERS, delimited_rows
from solver.formats.tables.profile import Profile
from solver.formats.text import decode, encoding_of, within_limit

if TYPE_CHECKING:
    from solver.formats.tables.workbook import Workbook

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
    from_1904: bool
    """It is a workbook that counts its days from then."""


def find_table(data: bytes, columns: Columns, profile: Profile) -> Found:
    notices: list[str] = []
    hidden: list[int] = []
    if book := _workbook(data):
        lines = _sheet_lines(book, _sheet(book, columns, profile.sheet), hidden)
    else:
        lines = _delimited(data, columns, profile.encoding, notices)
    head = _head(lines)
    if not head:
        raise InputError(Fault("", "the file is empty"))
    top = max(range(len(head)), key=lambda i: _header_score(head[i][1], columns))
    if top:
        notices.append(f"The header is row {head[top][0]}; the text above it is ignored.")
    hidden[:] = (number for number in hidden if number > head[top][0])
    body: Lines = chain(head[top + 1 :], lines)
    if profile.hidden_rows == "skip":
        body = (line for line in body if bisect_left(hidden, line[0]) == bisect_right(hidden, line[0]))
    return Found(head[top], body, notices, hidden, bool(book and book.from_1904))


def sheet_names(data: bytes) -> list[str]:
    return list(book.sheets) if (book := _workbook(data)) else []


def refuse_endless(number: int, cells: list[str]) -> None:
    if len(cells) > _MAX_COLUMNS:
        raise InputError(CellFault.at(number, None, f"has more than {_MAX_COLUMNS:,} cells"))


def _workbook(data: bytes) -> "Workbook | None":
    if not within_limit(data).startswith(b"PK\x03\x04"):
        return None
    from solver.formats.tables.workbook import Workbook  # openpyxl is slow to load

    return Workbook(data)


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
    guessed, encoding = not encoding, encoding or encoding_of(data)
    if guessed and encoding not in ("utf_8", "utf_16", "utf_32"):
        notices.append(f"Read as {encoding}; if accents look wrong, give another --encoding.")
    text = decode(data, encoding)
    start = text[: 2**17]
    scores = {mark: _best_score(delimited_rows(start, mark), columns) for mark in DELIMITERS}
    delimiter = max(scores, key=scores.__getitem__)
    if "\0" in start[:4] or (notices and scores[delimiter] <= (0, 1)):
        raise InputError(
            Fault("", f"read as {encoding}, the file is no table; save it as UTF-8, or give --encoding")
        )
    return delimited_rows(text, delimiter)


def _sheet_lines(book: "Workbook", sheet: str, hidden: list[int]) -> Lines:
    for row in book.rows(sheet):
        if row.hidden and any(row.cells):
            hidden.append(row.number)
        yield row.number, row.cells


def _sheet(book: "Workbook", columns: Columns, wanted: str | None) -> str:
    sheets = list(book.sheets)
    if wanted is not None:
        chosen = [name for name in sheets if name.casefold() == wanted.casefold()]
    else:
        heads = {name: _head(_sheet_lines(book, name, [])) for name in sheets}
        known = {name: _best_score(iter(head), columns)[0] for name, head in heads.items()}
        chosen = [name for name in sheets if known[name] >= len(columns.required)]
        chosen = chosen or sorted(sheets, key=lambda name: -known[name])[:1]
    if len(chosen) != 1:
        raise InputError(Fault("sheet", f"choose one with --sheet: {', '.join(map(repr, chosen or sheets))}"))
    return chosen[0]
