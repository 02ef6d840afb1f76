"""Matches a file's headers to our columns."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from solver.errors import CellFault, Fault, InputError
from solver.formats.tables.profile import Profile

STATUS = "status"
"""Every kind of table may have this column."""


@dataclass(frozen=True)
class TableKind:
    """A kind of table: our name for each column, with its other names."""

    columns: Mapping[str, Sequence[str]]
    required: Sequence[str]
    times: Collection[str] = ()
    """The columns that hold a time of day."""
    dates: Collection[str] = ()
    look_alikes: Mapping[str, str] = field(default_factory=dict)
    """For columns that it would do harm to miss: a pattern for the headers that may mean them."""
    stand_ins: Mapping[str, str] = field(default_factory=dict)
    """A required column → another that may take its place, as an address does for a latitude."""
    decides_rides: bool = True
    """An unknown status, an unread column that could matter and a hidden row then wait for a choice."""
    cancels: bool = False
    """Its reader acts on cancelled rows, so a file may hold nothing else."""
    harmless: str = "(?!)"
    """A pattern for further headers that change no ride in this kind of table."""
    ranked: Collection[str] = ()
    """Columns that change no ride. Where several headers mean one, the first of its names is read."""


def plain(name: str) -> str:
    """A header without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name[:400]).casefold()) or name.strip()


def words_of(name: str) -> str:
    """A header as lower-case words, for patterns to search."""
    return " ".join(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name[:400]).casefold().split())


def column_letter(index: int) -> str:
    rest, letter = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + letter)


class Columns:
    """A layout as a profile renames it."""

    def __init__(self, layout: TableKind, profile: Profile) -> None:
        self.required, self._look_alikes = layout.required, layout.look_alikes
        self._stand_ins, self.decides_rides = layout.stand_ins, layout.decides_rides
        self._ours = {
            plain(name): ours for ours, others in layout.columns.items() for name in (ours, *others)
        }
        self._ranked = layout.ranked
        self._ignored = set(map(plain, profile.ignore))
        self._mapped = {self._our_name(name): theirs for name, theirs in profile.columns.items()}
        self._mapped_headers = set(map(plain, self._mapped.values())) - {""}
        self.codes = {
            self._our_name(name): {code.casefold(): value for code, value in codes.items()}
            for name, codes in profile.codes.items()
        }

    def known(self, cells: Sequence[str]) -> int:
        """How many of these cells name a column."""
        return sum(name in self._ours or name in self._mapped_headers for name in map(plain, cells))

    def find(self, header: Sequence[str]) -> dict[str, list[int]]:
        """Everywhere that each of our columns stands in the header."""
        names = [plain(cell) for cell in header]
        found: dict[str, list[int]] = {
            ours: [i for i, name in enumerate(names) if name == plain(theirs)]
            for ours, theirs in self._mapped.items()
            if theirs
        }
        for i, name in enumerate(names):
            ours = self._ours.get(name)
            if ours and ours not in self._mapped and name not in self._mapped_headers | self._ignored:
                found.setdefault(ours, []).append(i)
        for ours in (ours for ours in self._ranked if ours in found and ours not in self._mapped):
            found[ours] = [min(found[ours], key=lambda i: list(self._ours).index(names[i]))]
        return found

    def locate(self, header: Sequence[str], row: int) -> dict[str, int]:
        """The one place where each stands. Raises InputError for a column that is missing or twice there."""
        found, faults = self.find(header), []
        for ours, indexes in found.items():
            if not indexes:
                faults.append(
                    CellFault.at(row, self._mapped[ours], f"is not in the header; {listing(header)}")
                )
            elif len(indexes) > 1:
                twins = " and ".join(f"{header[i]!r} ({column_letter(i)})" for i in indexes[:5])
                cause = f"{twins} both mean {ours}; rename one, or choose with --column {ours}=HEADER"
                faults.append(CellFault.at(row, header[indexes[1]], cause))
        faults += [
            CellFault.at(row, ours, f"is missing; name its header with --column {ours}=HEADER")
            for ours in self.required
            if ours not in found and self._stand_ins.get(ours) not in found
        ]
        if faults:
            raise InputError(*faults)
        return {ours: indexes[0] for ours, indexes in found.items()}

    def is_ours(self, header: str) -> bool:
        return plain(header) in self._ours

    def meant_by(self, header: str) -> str | None:
        """Our column that a header names, or else looks like."""
        words = words_of(header)
        alike = (ours for ours, pattern in self._look_alikes.items() if re.search(pattern, words))
        return self._ours.get(plain(header)) or next(alike, None)

    def is_ignored(self, header: str, meant: str | None) -> bool:
        """The profile says so of the header, or leaves unread the column that it means."""
        return plain(header) in self._ignored or self._mapped.get(meant or "") == ""

    def look_alikes(self, unread: Sequence[str], found: Collection[str]) -> Iterator[tuple[str, str]]:
        """Each unread header that looks like one of our columns which the file seems to lack, with that."""
        for name in unread:
            ours = self.meant_by(name)
            if ours and ours not in found and ours not in self._mapped and not self.is_ignored(name, ours):
                yield name, ours

    def _our_name(self, name: str) -> str:
        if plain(name) == STATUS:
            return STATUS
        if plain(name) in self._ours:
            return self._ours[plain(name)]
        names = list(dict.fromkeys(self._ours.values()))
        choices = get_close_matches(name.lower(), names) or names
        raise InputError(Fault(name, f"is not one of our columns; try {', '.join(choices)}"))


def listing(header: Sequence[str]) -> str:
    return "the file has " + ", ".join(repr(cell[:60]) for cell in header[:40] if cell)
