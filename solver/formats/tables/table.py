"""Hands out a file's rows under our column names, and gathers their faults."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from pydantic import BaseModel, ValidationError

from solver.errors import CellFault, Fault, InputError
from solver.formats.tables.batch import RowBatch, batches
from solver.formats.tables.columns import STATUS, Columns, TableKind, listing, plain
from solver.formats.tables.lines import find_table
from solver.formats.tables.profile import Profile
from solver.formats.tables.questions import Question
from solver.formats.tables.selection import RowFilter, row_list
from solver.formats.tables.statuses import status_columns
from solver.formats.tables.times import from_1904, minutes_as_clock
from solver.formats.tables.unread import Unread
from solver.formats.tables.values import unguarded
from solver.wording import Sentence

Value = TypeVar("Value")
Item = TypeVar("Item", bound=BaseModel)

MAX_FAULTS = 50_000
_IF_MINUTES = "if the file counts minutes since midnight, say so with --minutes-since-midnight"
_TOTALS = {
    case(words) + colon
    for words in ("total", "totals", "subtotal", "grand total")
    for case in (str.lower, str.capitalize, str.title, str.upper)
    for colon in ("", ":")
}
_CLOCK_OR_MINUTES = re.compile(r"([1-9][0-9]?)([0-5][0-9])")


@dataclass
class TableRow:
    table: "Table"
    number: int
    """As a spreadsheet shows it."""
    position: int
    """Its number in a clean file, where the header is row 1 and no row is empty."""
    cells: dict[str, str]
    """The cells that are not empty, by our column names."""
    faulty: bool = False
    unplaced: tuple[str, ...] = ()
    """The places, such as `pickup`, whose address has been refused."""

    @property
    def modified(self) -> bool:
        """Its status says that it replaces what was sent before."""
        return self.number in self.table.selection.modified

    @property
    def new(self) -> bool:
        """Its status says that it has not been sent before."""
        return self.number in self.table.selection.new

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
            advice = f"; {_IF_MINUTES}" if column in self.table.layout.times and text.isdigit() else ""
            cause = f"{text[:60]!r} {error}{advice}"
            if error.args and isinstance(said := error.args[0], Sentence):
                cause = Sentence(cause, said.code, cell=text[:60], **said.values)
            self.refuse(column, cause)
            return None

    def refuse(self, column: str | None, cause: str) -> None:
        self.reject(self.fault(column, cause))

    def reject(self, fault: CellFault) -> None:
        self.faulty = True
        self.table.refuse(fault)

    def fault(self, column: str | None, cause: str) -> CellFault:
        indexes, name = self.table.indexes, column or ""
        index = indexes.get(name, indexes.get(self.table.layout.stand_ins.get(name, "")))
        return CellFault.at(self.number, column if index is None else self.table.header[index], cause)

    def validated(self, kind: type[Item], fields: object, *path: str) -> Item | None:
        """None for a row with faults. A field's fault goes to the column that is named as its path."""
        if self.faulty:
            return None
        try:
            return kind.model_validate(fields)
        except ValidationError as error:
            for item in error.errors():
                self.refuse(
                    "_".join(p for p in (*path, *item["loc"]) if isinstance(p, str)) or None, item["msg"]
                )
            return None

    def understand(self, kind: type[Item], fields: object) -> Item | None:
        """The whole row as one item, which a preview shows."""
        if item := self.validated(kind, fields):
            self.table.understood.append((self.number, item))
        return item


class NamedBatch(NamedTuple):
    """Some rows of a table, as the cells of each of our columns."""

    table: "Table"
    batch: RowBatch
    cells: dict[str, Sequence[str]]

    def rows(self) -> Iterator[TableRow]:
        for i, (number, position) in enumerate(zip(self.batch.numbers, self.batch.positions, strict=True)):
            cells = {column: texts[i] for column, texts in self.cells.items() if texts[i]}
            yield TableRow(self.table, number, position, cells)


class Table:
    """Gathers the faults of all rows, so that one reading lists every problem."""

    def __init__(self, data: bytes, layout: TableKind, profile: Profile) -> None:
        self.layout, self.profile, self.columns = layout, profile, Columns(layout, profile)
        found = find_table(data, self.columns, profile)
        (self._header_row, self.header), self._lines, self.notices, self._hidden, self._from_1904 = found
        self.indexes = self.columns.locate(self.header, self._header_row)
        statuses = status_columns(self.header, self.columns)
        self.has_status = bool(statuses)
        self.selection = RowFilter(self.header, self.indexes.values(), statuses, profile, self._index)
        self.indexes.pop(STATUS, None)
        self._unread = Unread(
            self.header, layout, self.columns, {*self.indexes.values(), *self.selection.used}
        )
        self.questions: list[Question] = []
        """Known once all the rows are read."""
        self._cancelled: list[RowBatch] = []
        self.understood: list[tuple[int, BaseModel]] = []
        self._faults: list[CellFault] = []
        self._bare_time: re.Match[str] | None = None

    @property
    def kept_rows(self) -> int:
        return self.selection.kept

    def rows(self) -> Iterator[TableRow]:
        """The rows that the profile keeps."""
        return (row for batch in self.batches() for row in batch.rows())

    def cancelled_rows(self) -> Iterator[TableRow]:
        """Those that their status left out, once all the rows are read."""
        return (row for batch in self._cancelled for row in self._named(batch).rows())

    def batches(self) -> Iterator[NamedBatch]:
        for whole in batches(self._lines, self.header):
            batch, cancelled = self.selection.apply(self._without_totals(self._within_header(whole)))
            self._unread.look_at(batch)
            if cancelled.numbers:
                self._cancelled.append(cancelled)
            if batch.numbers:
                yield self._named(batch)
        if not (self.selection.kept or self._faults or (self.layout.cancels and self._cancelled)):
            raise self.selection.nothing_kept()
        self.questions = list(self._questions()) if self.layout.decides_rides else []
        self.notices += self._remarks()

    def refuse(self, fault: CellFault) -> None:
        self._faults.append(fault)
        if len(self._faults) >= MAX_FAULTS:
            raise InputError(*self._faults, Fault("", f"reading stopped after {MAX_FAULTS:,} problems"))

    def raise_faults(self, *, good_rows: int) -> None:
        """Where the profile skips bad rows and some are good, it lists them among the notices instead."""
        faults, self._faults = sorted(self._faults, key=lambda fault: fault.row), []
        if self.profile.skip_bad_rows and good_rows:
            self.notices += [f"Skipped {fault}" for fault in faults]
            faults = []
        if self.questions or faults:
            raise InputError(*self.questions, *faults)

    def _named(self, batch: RowBatch) -> NamedBatch:
        return NamedBatch(self, batch, {column: self._decoded(batch, column) for column in self.indexes})

    def _within_header(self, batch: RowBatch) -> RowBatch:
        width = len(self.header)
        beyond = list(zip(*batch.columns[width:], strict=True))
        for number, cells in zip(batch.numbers, beyond, strict=False):
            if any(cells):
                length = width + max(count for count, cell in enumerate(cells, 1) if cell)
                cause = f"has {length} cells under {width} headers; quote text that holds the separator"
                self.refuse(CellFault.at(number, None, cause))
        return batch.only(not any(cells) for cells in beyond)

    def _without_totals(self, batch: RowBatch) -> RowBatch:
        if _TOTALS.isdisjoint(first := batch.column(0)):
            return batch
        for number, cell in zip(batch.numbers, first, strict=True):
            if cell in _TOTALS:
                self.refuse(CellFault.at(number, None, "is a row of totals; delete it"))
        return batch.only(cell not in _TOTALS for cell in first)

    def _decoded(self, batch: RowBatch, column: str) -> Sequence[str]:
        cells = batch.column(self.indexes[column])
        if codes := self.columns.codes.get(column):
            cells = [codes.get(cell.casefold(), cell) for cell in cells]
        if (source := self.profile.source) and self.layout.cancels and column in ("id", "return_of"):
            cells = [cell and f"{source.strip().casefold()}:{unguarded(cell)}" for cell in cells]
        if self._from_1904 and column in (*self.layout.times, *self.layout.dates):
            cells = list(map(from_1904, cells))
        if column in self.layout.times and self.profile.minutes_since_midnight:
            return list(map(minutes_as_clock, cells))
        if column in self.layout.times and not self._bare_time:
            self._bare_time = next(
                filter(None, map(_CLOCK_OR_MINUTES.fullmatch, filter(str.isdigit, cells))), None
            )
        return cells

    def _questions(self) -> Iterator[Question]:
        if self._hidden and not self.profile.hidden_rows:
            cause = f"the workbook hides {row_list(self._hidden)}; choose with --hidden-rows read or skip"
            yield Question.about("hidden_rows", self._hidden[0], None, cause)
        yield from self.selection.questions()
        yield from self._unread.questions(self.indexes)

    def _remarks(self) -> Iterator[str]:
        if self._hidden and (self.profile.hidden_rows or not self.layout.decides_rides):
            done = "Left out" if self.profile.hidden_rows == "skip" else "Read"
            yield f"{done} what the workbook hides: {row_list(self._hidden)}."
        yield from self.selection.notices()
        if bare := self._bare_time:
            yield f"The time {bare[0]} is read as {bare[1]}:{bare[2]}; {_IF_MINUTES}."
        yield from self._unread.notices(self.indexes)

    def _index(self, name: str) -> int:
        for candidate, index in [*((cell, i) for i, cell in enumerate(self.header)), *self.indexes.items()]:
            if plain(candidate) == plain(name):
                return index
        raise InputError(
            CellFault.at(self._header_row, name, f"is not in the header; {listing(self.header)}")
        )
