"""Which rows of a table count: those that the profile asks for, and whose status is live."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

from solver.errors import Fault, InputError
from solver.formats.tables.batch import RowBatch
from solver.formats.tables.profile import Profile
from solver.formats.tables.questions import Question
from solver.formats.tables.statuses import StatusColumn

_CANCELLED = re.compile(r"^(late |same.day )?(cancel|cxl?\b|void)", re.IGNORECASE | re.MULTILINE)
_ROWS_NAMED, _MOST_QUESTIONS = 20, 100


class _Condition(NamedTuple):
    column: int
    values: Sequence[str]
    wanted: bool


class RowFilter:
    def __init__(
        self,
        header: Sequence[str],
        read: Collection[int],
        statuses: Mapping[int, StatusColumn],
        profile: Profile,
        index_of: Callable[[str], int],
    ) -> None:
        self._header = header
        self._conditions = [
            _Condition(index_of(name), texts, wanted)
            for wanted, conditions in ((True, profile.where), (False, profile.where_not))
            for name, texts in conditions.items()
        ]
        self.used = {condition.column for condition in self._conditions} | statuses.keys()
        """The columns that had a say."""
        self._asked_for = {condition.column for condition in self._conditions if condition.wanted}
        self._statuses = statuses
        self._others = {*range(len(header))} - {*read, *self._asked_for, *statuses}
        self._cancelled: defaultdict[int, list[int]] = defaultdict(list)
        self._unknown: defaultdict[tuple[int, str], list[int]] = defaultdict(list)
        self.new: set[int] = set()
        self.modified: set[int] = set()
        """The numbers of the rows that are marked so."""
        self._total = self._matching = self.kept = 0

    def apply(self, batch: RowBatch) -> tuple[RowBatch, RowBatch]:
        """The rows that are kept, and those that are cancelled."""
        self._total += len(batch.numbers)
        for index, texts, wanted in self._conditions:
            folded = {text.casefold() for text in texts}
            batch = batch.only((cell.casefold() in folded) == wanted for cell in batch.column(index))
        self._matching += len(batch.numbers)
        off: set[int] = set()
        for index in self._statuses:
            off.update(self._read_statuses(batch, index, off))
        cancelled = batch.only(number in off for number in batch.numbers) if off else RowBatch((), (), ())
        batch = batch.only(number not in off for number in batch.numbers) if off else batch
        for index, cells in enumerate(batch.columns):
            if index in self._others and _CANCELLED.search("\n".join(cells)):
                self._cancelled[index] += compress(batch.numbers, map(_CANCELLED.match, cells))
        self.kept += len(batch.numbers)
        return batch, cancelled

    def questions(self) -> Iterator[Question]:
        for (index, cell), numbers in list(self._unknown.items())[:_MOST_QUESTIONS]:
            cause = (
                f"{cell[:60]!r} is not a known status ({row_list(numbers)}); "
                f"say whether it means booked, modified or cancelled with --code status:CODE=MEANING"
            )
            yield Question.about("status", numbers[0], self._header[index], cause)

    def notices(self) -> Iterator[str]:
        if self._conditions:
            yield f"Kept {self._matching:,} of {self._total:,} rows, where {self._choice}."
        for index, numbers in self._cancelled.items():
            name, rows = self._header[index][:60], row_list(numbers)
            if index in self._statuses:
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

    def _read_statuses(self, batch: RowBatch, index: int, off: Collection[int]) -> Iterator[int]:
        """Gives the rows that this column cancels. To ask for a status by name is to say that it is live."""
        cells = batch.column(index)
        meanings = {cell: self._statuses[index].meaning(cell) for cell in set(cells)}
        for number, cell in zip(batch.numbers, cells, strict=True):
            if (meaning := meanings[cell]) == "modified":
                self.modified.add(number)
            elif meaning == "booked" and cell.casefold() in ("new", "add", "added"):
                self.new.add(number)
            elif meaning == "booked" or index in self._asked_for or number in off:
                continue
            elif meaning == "cancelled":
                self._cancelled[index].append(number)
                yield number
            else:
                self._unknown[index, cell].append(number)


def row_list(numbers: Sequence[int]) -> str:
    more = f" and {len(numbers) - _ROWS_NAMED:,} more" if len(numbers) > _ROWS_NAMED else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:_ROWS_NAMED]))}{more}"
