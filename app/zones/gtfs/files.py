"""The files in a feed's zip, and their cells."""

import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import PurePosixPath
from typing import TypeVar
from zipfile import BadZipFile, ZipFile

from solver import limits
from solver.errors import Fault, InputError, LimitError
from solver.formats.tables.delimited import delimited_rows
from solver.formats.text import decode, encoding_of

T = TypeVar("T")
_MOST_ROWS, _TRIM = 300_000, "leave the fixed routes out of the feed"
_BROKEN = (BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)


@dataclass(frozen=True)
class FeedRow:
    file: str
    row: int
    cells: Mapping[str, str]
    """Those that are not empty."""

    def __getitem__(self, column: str) -> str:
        if column not in self.cells:
            raise self.fault(column, "is needed")
        return self.cells[column]

    def get(self, column: str) -> str | None:
        return self.cells.get(column)

    def read(self, column: str, parse: Callable[[str], T]) -> T:
        cell = self[column]
        try:
            return parse(cell)
        except ValueError as error:
            raise self.fault(column, f"{cell!a:.40} {error}") from None

    def optional(self, column: str, parse: Callable[[str], T]) -> T | None:
        return self.read(column, parse) if column in self.cells else None

    def find(self, column: str, among: Mapping[str, T], file: str) -> T:
        if (name := self[column]) not in among:
            raise self.fault(column, f"{name!a:.80} is not in {file}")
        return among[name]

    def fault(self, column: str | None, cause: str) -> InputError:
        return InputError(
            Fault(f"{self.file}, row {self.row}" + (f", column {column}" if column else ""), cause)
        )


class FeedFiles:
    """A feed is often zipped with its folder, so a file is known by its last name alone."""

    def __init__(self, data: bytes) -> None:
        try:
            self._zip = ZipFile(io.BytesIO(data))
        except _BROKEN:
            raise InputError(
                Fault("", "the file is not a whole zip; download or zip the feed again")
            ) from None
        deepest_first = sorted(self._zip.infolist(), key=lambda item: -item.filename.count("/"))
        self._items = {PurePosixPath(i.filename.replace("\\", "/")).name.lower(): i for i in deepest_first}

    def __contains__(self, name: str) -> bool:
        return name in self._items

    def data(self, name: str) -> bytes:
        if name not in self._items:
            raise InputError(Fault(name, "is missing from the zip, so this is no GTFS-Flex feed"))
        try:
            with self._zip.open(self._items[name]) as file:
                data = file.read(limits.MAX_FILE_BYTES + 1)
        except _BROKEN:
            raise InputError(Fault(name, "is damaged or has a password; zip the feed again")) from None
        if len(data) > limits.MAX_FILE_BYTES:
            cause = f"holds more than {limits.MAX_FILE_BYTES >> 20} MB; {_TRIM}"
            raise LimitError(Fault(name, cause))
        return data

    def records(self, name: str, key: str, *, needed: bool = False) -> Iterator[FeedRow]:
        """`key` is a column that the header must have."""
        if not (needed or name in self) or not (data := self.data(name)).strip():
            return
        if max(data.count(b"\n"), data.count(b"\r")) > _MOST_ROWS:
            raise LimitError(Fault(name, f"has more than {_MOST_ROWS:,} rows; {_TRIM}"))
        try:
            rows = delimited_rows(decode(data, encoding_of(data)), ",")
            filled = ((row, cells) for row, cells in rows if any(map(str.strip, cells)))
            header = [cell.strip().lower() for cell in next(filled, (0, []))[1]]
            if key not in header:
                raise InputError(Fault("", f"must start with a header that has {key}, with commas between"))
            for row, cells in filled:
                if any(map(str.strip, cells[len(header) :])):
                    raise InputError(Fault(f"row {row}", "has more cells than the header; quote any comma"))
                pairs = zip(header, map(str.strip, cells), strict=False)
                yield FeedRow(name, row, {column: cell for column, cell in pairs if cell})
        except InputError as error:
            raise within(name, error) from None

    def by_key(self, name: str, key: str, *, needed: bool = False) -> dict[str, FeedRow]:
        found: dict[str, FeedRow] = {}
        for record in self.records(name, key, needed=needed):
            if (first := found.setdefault(record[key], record)).cells != record.cells:
                raise record.fault(key, f"is that of row {first.row} too")
        return found


def within(place: str, error: InputError) -> InputError:
    return type(error)(*(Fault(", ".join(filter(None, (place, f.place))), f.cause) for f in error.faults))


def whole(cell: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}(\.0*)?", cell):
        raise ValueError("is not a whole number")
    return int(float(cell))


def one_of(*codes: int) -> Callable[[str], int]:
    def parse(cell: str) -> int:
        if (code := whole(cell)) not in codes:
            raise ValueError(f"must be one of {', '.join(map(str, codes))}")
        return code

    return parse


def day(cell: str) -> date:
    """A feed without an end may name the year 9999."""
    try:
        found = date.fromisoformat(cell)
    except ValueError:
        raise ValueError("is not a date such as 20270302") from None
    return min(max(found, NO_START), NO_END)


NO_START, NO_END = date(2000, 1, 1), date(2099, 12, 31)
"""GTFS needs both dates of a calendar, so these stand for none."""
