"""Which rows of a table count: those that the profile asks for, and that are not cancelled."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import compress
from typing import NamedTuple

from solver.errors import Fault, InputError
from solver.formats.tables import values
from solver.formats.tables.batch import Batch
from solver.formats.tables.columns import plain
from solver.formats.tables.profile import Profile

_CANCELLED = re.compile(r"^(late |same.day )?(cancel|cxl?\b|void)", re.IGNORECASE | re.MULTILINE)
_TRIPS_STATUS = re.compile("(trip|booking|ride|request|reservation)?(status|(?P<asks>(is)?cancell?ed))")
_ROWS_NAMED = 20


class _Condition(NamedTuple):
    column: int
    values: Sequence[str]
    wanted: bool


class Selection:
    def __init__(
        self, header: Sequence[str], read: Collection[int], profile: Profile, index_of: Callable[[str], int]
    ) -> None:
        self._header = header
        self._conditions = [
            _Condition(index_of(name), texts, wanted)
            for wanted, conditions in ((True, profile.where), (False, profile.where_not))
            for name, texts in conditions.items()
        ]
        self.used = {condition.column for condition in self._conditions}
        """The columns that had a say."""
        asked_for = {condition.column for condition in self._conditions if condition.wanted}
        self._watched = {i: _TRIPS_STATUS.fullmatch(plain(name)) for i, name in enumerate(header)}
        for index in {*read, *asked_for}:
            del self._watched[index]
        self._cancelled: defaultdict[int, list[int]] = defaultdict(list)
        self._total = self._matching = self.kept = 0

    def apply(self, batch: Batch) -> Batch:
        self._total += len(batch.numbers)
        for index, texts, wanted in self._conditions:
            folded = {text.casefold() for text in texts}
            batch = batch.only((cell.casefold() in folded) == wanted for cell in batch.column(index))
        self._matching += len(batch.numbers)
        for index in range(len(batch.columns)):
            if index in self._watched:
                batch = self._without_cancelled(batch, index)
        self.kept += len(batch.numbers)
        return batch

    def notices(self) -> Iterator[str]:
        if self._conditions:
            yield f"Kept {self._matching:,} of {self._total:,} rows, where {self._choice}."
        for index, numbers in self._cancelled.items():
            name, rows = self._header[index][:60], row_list(numbers)
            if self._watched[index]:
                yield f"Left out as cancelled, by the column {name}: {rows}."
            else:
                yield f"The column {name} says cancelled, but these are kept: {rows}. See --where."

    def nothing_kept(self) -> InputError:
        cause = f"has no row where {self._choice}" if self._total else "has no rows under its header"
        return InputError(Fault("", f"the file {'has only cancelled rows' if self._matching else cause}"))

    @property
    def _choice(self) -> str:
        return " and ".join(
            f"{self._header[index]} is {'' if wanted else 'not '}{' or '.join(texts)}"
            for index, texts, wanted in self._conditions
        )

    def _without_cancelled(self, batch: Batch, index: int) -> Batch:
        """Only the trip's own status drops a row. A cancelled payment, say, must strand nobody."""
        cells, status = batch.columns[index], self._watched[index]
        if not status and not _CANCELLED.search("\n".join(cells)):
            return batch
        asks = bool(status and status["asks"])
        words = {cell for cell in set(cells) if _CANCELLED.match(cell) or (asks and values.says_yes(cell))}
        if words:
            self._cancelled[index] += compress(batch.numbers, (cell in words for cell in cells))
        if status and words:
            self.used.add(index)
            return batch.only(cell not in words for cell in cells)
        return batch


def row_list(numbers: Sequence[int]) -> str:
    more = f" and {len(numbers) - _ROWS_NAMED:,} more" if len(numbers) > _ROWS_NAMED else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:_ROWS_NAMED]))}{more}"
