"""Finds the table in a file, and hands out its rows under our column names."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import TypeVar

from solver.errors import CellFault, Fault, InputError
from solver.formats.tables.columns import Columns, Layout, column_letter, listing, plain
from solver.formats.tables.delimited import DELIMITERS, delimited_rows
from solver.formats.tables.profile import Profile
from solver.formats.text import decode, detect_encoding, within_limit

Value = TypeVar("Value")
Lines = Iterator[tuple[int, list[str]]]

MAX_FAULTS = 50_000
_HEADER_SEARCH_ROWS = 50
_MAX_COLUMNS = 2**14
_BLANKS = " \t\r\n\xa0\u202f\u200b\u200e\u200f\ufeff\u3000"


@dataclass
class Row:
    table: "Table"
    number: int
    """As a spreadsheet shows it."""
    position: int
    """Its number in a clean file, where the header is row 1 and no row is empty."""
    cells: dict[str, str]
    """The cells that are not empty, by our column names."""
    faulty: bool = False

    def read(self, column: str, parse: Callable[[str], Value]) -> Value | None:
        """The cell's value. Where `parse` raises ValueError, that becomes a fault of the table."""
        if column not in self.cells:
            if column in self.table.columns.required:
                self.refuse(column, "is empty")
            return None
        text = self.cells[column]
        try:
            return parse(text)
        except ValueError as error:
            self.refuse(column, f"{text[:60]!r} {error}")
            return None

    def refuse(self, column: str | None, cause: str) -> None:
        self.faulty = True
        index = self.table.indexes.get(column or "")
        self.table.refuse(self.number, column if index is None else self.table.header[index], cause)


class Table:
    """Gathers the faults of all rows, so that one reading lists every problem."""

    def __init__(self, data: bytes, layout: Layout, profile: Profile) -> None:
        self.columns = Columns(layout, profile)
        self.notices: list[str] = []
        self._faults: list[CellFault] = []
        if within_limit(data).startswith(b"PK\x03\x04"):
            lines = _sheet(data, self.columns, profile.sheet)
        else:
            lines = self._delimited(data, profile.encoding)
        head = list(islice(lines, _HEADER_SEARCH_ROWS))
        if not head:
            raise InputError(Fault("", "the file is empty"))
        top = max(range(len(head)), key=lambda i: _header_score(head[i][1], self.columns))
        self._header_row, self.header = head[top]
        self._lines = chain(head[top + 1 :], lines)
        self.indexes = self.columns.locate(self.header, self._header_row)
        self._filters = [(self._index(name), values) for name, values in profile.where.items()]
        if top:
            self.notices.append(f"The header is row {self._header_row}; the text above it is ignored.")

    def rows(self) -> Iterator[Row]:
        """The rows that the profile keeps."""
        filters = [(index, {value.casefold() for value in values}) for index, values in self._filters]
        unnamed = {index for index, name in enumerate(self.header) if not name}
        width, filled, total, kept = len(self.header), set[int](), 0, 0
        for number, cells in self._lines:
            if cells == self.header:
                continue
            total += 1
            if any(cells[width:]):
                cause = f"has {len(cells)} cells under {width} headers; quote text that holds the separator"
                self.refuse(number, None, cause)
                continue
            cells += [""] * (width - len(cells))
            if all(cells[index].casefold() in values for index, values in filters):
                kept += 1
                filled |= {index for index in unnamed if cells[index]}
                yield Row(self, number, total + 1, self._decoded(cells))
        self._conclude(total, kept, filled)

    def refuse(self, row: int, column: str | None, cause: str) -> None:
        self._faults.append(CellFault.at(row, column, cause))
        if len(self._faults) >= MAX_FAULTS:
            raise InputError(*self._faults, Fault("", f"reading stopped after {MAX_FAULTS:,} problems"))

    def raise_faults(self) -> None:
        if self._faults:
            raise InputError(*sorted(self._faults, key=lambda fault: fault.row))

    def _decoded(self, cells: list[str]) -> dict[str, str]:
        ours = {column: cells[index] for column, index in self.indexes.items()}
        for column, codes in self.columns.codes.items():
            if column in ours:
                ours[column] = codes.get(ours[column].casefold(), ours[column])
        return {column: text for column, text in ours.items() if text}

    def _conclude(self, total: int, kept: int, filled: set[int]) -> None:
        choice = " and ".join(f"{self.header[i]} is {' or '.join(values)}" for i, values in self._filters)
        if not kept and not self._faults:
            cause = f"has no row where {choice}" if total else "has no rows under its header"
            raise InputError(Fault("", f"the file {cause}"))
        if choice:
            self.notices.append(f"Kept {kept:,} of {total:,} rows, where {choice}.")
        used = {*self.indexes.values(), *(index for index, _ in self._filters)}
        ignored = [name[:60] for index, name in enumerate(self.header) if name and index not in used]
        ignored += [f"column {column_letter(index)} (no header)" for index in sorted(filled)]
        if ignored:
            self.notices.append(f"Ignored columns: {', '.join(ignored)}.")

    def _index(self, name: str) -> int:
        for candidate, index in [*((cell, i) for i, cell in enumerate(self.header)), *self.indexes.items()]:
            if plain(candidate) == plain(name):
                return index
        raise InputError(
            CellFault.at(self._header_row, name, f"is not in the header; {listing(self.header)}")
        )

    def _delimited(self, data: bytes, encoding: str | None) -> Lines:
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(Fault("", "the file is an old xls or has a password; save it as xlsx or CSV"))
        if encoding is None and not (encoding := detect_encoding(data)).startswith("utf"):
            self.notices.append(f"Read as {encoding}; if accents look wrong, give another --encoding.")
        text = decode(data, encoding)
        start = text[: 2**17]
        delimiter = max(
            DELIMITERS, key=lambda mark: _best_score(_lines(delimited_rows(start, mark)), self.columns)
        )
        return _lines(delimited_rows(text, delimiter))


def _lines(rows: Iterator[list[str]]) -> Lines:
    """The rows that hold something, numbered and trimmed."""
    for number, row in enumerate(rows, 1):
        if len(row) > _MAX_COLUMNS:
            raise InputError(CellFault.at(number, None, f"has more than {_MAX_COLUMNS:,} cells"))
        if any(row) and any(cells := [cell.strip(_BLANKS) for cell in row]):
            yield number, cells


def _header_score(cells: list[str], columns: Columns) -> tuple[int, int]:
    return columns.known(cells), sum(map(bool, cells))


def _best_score(lines: Lines, columns: Columns) -> tuple[int, int]:
    best = (0, 0)
    with suppress(InputError):  # the wrong delimiter makes quotes look misplaced
        for _, cells in islice(lines, _HEADER_SEARCH_ROWS):
            best = max(best, _header_score(cells, columns))
    return best


def _sheet(data: bytes, columns: Columns, wanted: str | None) -> Lines:
    from solver.formats.tables.workbook import workbook_sheets  # openpyxl is slow to load

    sheets = {name: _lines(rows) for name, rows in workbook_sheets(data).items()}
    heads = {name: list(islice(lines, _HEADER_SEARCH_ROWS)) for name, lines in sheets.items()}
    if wanted is None:
        known = {name: _best_score(iter(head), columns)[0] for name, head in heads.items()}
        chosen = [name for name in sheets if known[name] >= len(columns.required)]
        chosen = chosen or sorted(sheets, key=lambda name: -known[name])[:1]
    else:
        chosen = [name for name in sheets if name.casefold() == wanted.casefold()]
    if len(chosen) != 1:
        raise InputError(Fault("sheet", f"choose one with --sheet: {', '.join(map(repr, chosen or sheets))}"))
    return chain(heads[chosen[0]], sheets[chosen[0]])
