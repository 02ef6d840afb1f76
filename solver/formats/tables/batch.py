"""Rows a few hundred at a time, column by column: Python is too slow for a million rows one by one."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, groupby, islice, repeat, zip_longest
from operator import itemgetter
from typing import NamedTuple, Self

from solver.formats.tables.lines import BLANKS, Line, Lines, refuse_endless

_ROWS = 256
_MOST_PADDING = 32


class RowBatch(NamedTuple):
    numbers: Sequence[int]
    """As a spreadsheet shows them."""
    positions: Sequence[int]
    """The numbers in a clean file, where the header is row 1 and no row is empty."""
    columns: Sequence[Sequence[str]]

    def column(self, index: int) -> Sequence[str]:
        """A row may end before the header does."""
        return self.columns[index] if index < len(self.columns) else [""] * len(self.numbers)

    def only(self, wanted: Iterable[object]) -> Self:
        if all(wanted := list(wanted)):
            return self
        columns = [list(compress(cells, wanted)) for cells in self.columns]
        return type(self)(
            list(compress(self.numbers, wanted)), list(compress(self.positions, wanted)), columns
        )


def batches(lines: Lines, header: Sequence[str]) -> Iterator[RowBatch]:
    """Trimmed, and without empty rows and repeats of the header."""
    position = 2
    for chunk in _chunks(lines):
        numbers, rows = zip(*chunk, strict=True)
        longest = max(rows, key=len)
        refuse_endless(numbers[rows.index(longest)], longest)
        columns = [list(map(str.strip, cells, repeat(BLANKS))) for cells in zip_longest(*rows, fillvalue="")]
        batch = RowBatch(numbers, numbers, columns or [[""] * len(rows)])
        first = batch.columns[0]
        if not all(first) or header[0] in first:
            repeated = (*header, *[""] * (len(longest) - len(header)))
            batch = batch.only(cells != repeated and any(cells) for cells in zip(*batch.columns, strict=True))
        yield batch._replace(positions=range(position, position + len(batch.numbers)))
        position += len(batch.numbers)


def _chunks(lines: Lines) -> Iterator[list[Line]]:
    """Rows are padded to the longest of their batch, so a very long one must not join many short ones."""
    while chunk := list(islice(lines, _ROWS)):
        if max(map(len, map(itemgetter(1), chunk))) < _MOST_PADDING:
            yield chunk
        else:
            yield from (
                list(alike) for _, alike in groupby(chunk, lambda line: len(line[1]) // _MOST_PADDING)
            )
