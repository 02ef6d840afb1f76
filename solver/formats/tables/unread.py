"""The columns that are not read. Any that could change who rides, when or in what waits for a choice.

No list could hold every header that matters, so it is the harmless ones that are listed.
"""

import re
from collections.abc import Collection, Iterator, Sequence

from solver.formats.tables import values
from solver.formats.tables.batch import RowBatch
from solver.formats.tables.columns import Columns, TableKind, column_letter, words_of
from solver.formats.tables.questions import Question

_BROUGHT = (
    r"wheel ?chair|\bw/?c\b|scooter|stretcher|gurney|bariatric|oxygen|\blift\b|\bramp\b|walker|car ?seat"
    r"|booster|service (animal|dog)|escort|attendant|\bpcas?\b|companion|\bguests?\b|\bchild(ren)?\b"
)
_ABOUT_THE_RIDE = rf"{_BROUGHT}|will.?call|round.?trip|\breturn"
# Such a column says nothing where it says no.
_EXTRA = re.compile(rf"^(?!.*\b(no|not|without)\b).*({_ABOUT_THE_RIDE})")
_TELLING_NOTE = re.compile(
    rf"{_ABOUT_THE_RIDE}|cancel|do not (send|book|pick)|\d:\d\d|\d ?[ap]m\b", re.IGNORECASE
)
_NOTES = re.compile(r"\b(notes?|comments?|remarks?|instructions?|directions|memo|description)\b")
_ACCOUNTS = re.compile(
    r"\b(fares?|price|cost|amount|charges?|co ?pay|payment|paid|pay[eo]r|billing|invoice|fund\w*|insur\w+"
    r"|created|entered|exported|printed|(last )?(updated|modified) (at|on|by|date)|booked (at|on|by))\b"
)
_HARMLESS = re.compile(
    r"\b((first|last|sur|full|nick)?name|(tele)?phone|tel|mobile|cell|fax|e.?mail|contact|dob|birth\w*|age"
    r"|gender|sex|language|purpose|program(me)?|sponsor|agency|broker|medicaid|driver|miles|mileage|km"
    r"|distance|odometer|zip\w*|post ?code|postal|county|country|(booking|trip|client|customer|member)?id"
    r"|ref|reference)\b"
    r"|^((pick ?up|pu|drop.?off|do|origin|destination|home) )?(city|town|state|zone|facility)$"
    r"|^(rider|client|customer|member|passenger|patient|#|no\.?|row|line|trip|booking|run|route)$"
    r"|^(trip|booking|confirmation|authori[sz]ation|member|client|customer|account|run|route) ?(#|no|num)"
)
_WHEN_OR_HOW = re.compile(r"^(?!.*birth).*\b(time|date|status|type|mobility|needs?|only|requir\w+|linked)\b")
PLACEHOLDERS = {"", "-", "n/a", "na", "none", "null"}


class Unread:
    def __init__(
        self, header: Sequence[str], layout: TableKind, columns: Columns, used: Collection[int]
    ) -> None:
        self._header, self._layout, self._columns = header, layout, columns
        self._indexes = [index for index in range(len(header)) if index not in used]
        self._watched = {i for i in self._indexes if layout.decides_rides and self._could_matter(i)}
        self._filled: set[int] = set()
        self._telling: dict[int, tuple[int, str]] = {}
        """The first row and cell of each column that could matter."""

    def look_at(self, batch: RowBatch) -> None:
        for index in (index for index in self._indexes if index < len(batch.columns)):
            if not any(cells := batch.columns[index]):
                continue
            self._filled.add(index)
            if index in self._watched and (telling := self._telling_cells(index, set(cells))):
                self._watched.remove(index)
                self._telling[index] = next(
                    (number, cell)
                    for number, cell in zip(batch.numbers, cells, strict=True)
                    if cell in telling
                )

    def questions(self, found: Collection[str]) -> Iterator[Question]:
        for index, (row, cell) in sorted(self._telling.items()):
            name = self._name(index)
            ours = next((ours for _, ours in self._columns.look_alikes([name], found)), "OURS")
            reading = f"read it with --column {ours}=HEADER" if self._header[index] else "give it a header"
            cause = (
                f"is not read, but its {cell[:60]!r} could change who rides, when or in what; "
                f"{reading}, or leave it out with --ignore {name!r}"
            )
            yield Question.about("column", row, name, cause)

    def notices(self, found: Collection[str]) -> Iterator[str]:
        settled = [
            i for i in self._indexes if i not in self._telling and (self._header[i] or i in self._filled)
        ]
        filled = [self._header[i][:60] for i in settled if i in self._filled and self._header[i]]
        for name, ours in self._columns.look_alikes(filled, found):
            yield f"The column {name} is not read. If it holds {ours}, add --column {ours}=HEADER."
        names = [self._header[i][:60] or f"column {column_letter(i)} (no header)" for i in settled]
        if names:
            yield f"Ignored columns: {', '.join(names)}."

    def _name(self, index: int) -> str:
        return self._header[index][:200] or column_letter(index)

    def _could_matter(self, index: int) -> bool:
        name, columns = self._name(index), self._columns
        words, meant = words_of(name), columns.meant_by(name)
        if columns.is_ignored(name, meant) or re.search(self._layout.harmless, words):
            return False
        if re.search(_ABOUT_THE_RIDE, words) or _NOTES.search(words):
            return True
        if _ACCOUNTS.search(words):
            return False
        # Its place was given to another header, or it names a place that has coordinates.
        if columns.is_ours(name) or (meant or "").endswith("_label"):
            return False
        return bool(_WHEN_OR_HOW.search(words)) or not _HARMLESS.search(words)

    def _telling_cells(self, index: int, cells: set[str]) -> set[str]:
        words = words_of(self._header[index])
        cells = {cell for cell in cells if cell.casefold() not in PLACEHOLDERS}
        if _EXTRA.search(words):
            return {cell for cell in cells if not values.says_no(cell)}
        return set(filter(_TELLING_NOTE.search, cells)) if not words or _NOTES.search(words) else cells
