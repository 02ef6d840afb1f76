"""Looks a file over, so that a person can say how to read it: its columns, their values and their codes."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

from solver.documents.plan import Result
from solver.formats.tables import mobility, values
from solver.formats.tables.batch import batches
from solver.formats.tables.columns import STATUS, Columns, TableKind
from solver.formats.tables.lines import find_table
from solver.formats.tables.profile import Profile
from solver.formats.tables.statuses import STATUSES, status_columns

_MOST_VALUES, _MOST_COLUMNS, _SAMPLES, _LONGEST = 100, 300, 3, 200
_PARSERS: Mapping[str, Callable[[str], object]] = {
    "passengers": values.people,
    "mobility": mobility.aids,
    **dict.fromkeys(["guest_count", "attendant_count", "escort_count", "child_count"], values.yes_or_count),
    **dict.fromkeys(["additional_passengers", "ambulatory"], values.yes_or_count),
    **dict.fromkeys(["wheelchairs", "large_wheelchairs", "stretchers"], values.yes_or_count),
}
"""For the columns in which agencies write codes of their own."""


class Value(Result):
    value: str
    rows: int


class Column(Result):
    header: str
    read_as: str | None
    """Our name for it."""
    guessed: bool
    """It is read so only because its header looks like that."""
    ignored: bool
    """The profile says that it changes no ride."""
    waiting: bool = False
    """The file waits until it is read or ignored."""
    samples: list[str]
    values: list[Value] | None
    """Null where it has too many to choose rows by."""


class Code(Result):
    """A value that must be explained: as a number, or as one of `choices`."""

    field: str
    header: str
    code: str
    rows: int
    meaning: str | None
    choices: list[str] | None = None


class Survey:
    def __init__(self, data: bytes, layout: TableKind, profile: Profile) -> None:
        self._layout = layout
        (_, self.header), lines, _, self.hidden, _ = find_table(data, Columns(layout, profile), profile)
        self._values = {i: Counter[str]() for i, name in enumerate(self.header[:_MOST_COLUMNS]) if name}
        self.rows = 0
        for batch in batches(lines, self.header):
            self.rows += len(batch.numbers)
            for index, seen in self._values.items():
                if len(seen) <= _MOST_VALUES:
                    seen.update(batch.column(index))

    def with_guesses(self, profile: Profile) -> Profile:
        """Only for a person to look over: an import never guesses."""
        columns = Columns(self._layout, profile)
        found = columns.find(self.header)
        read = {index for indexes in found.values() for index in indexes}
        read |= status_columns(self.header, columns).keys()
        unread = [self.header[i] for i, seen in self._values.items() if i not in read and any(seen)]
        guesses = {ours: name[:_LONGEST] for name, ours in reversed(list(columns.look_alikes(unread, found)))}
        profile = profile.model_copy(update={"columns": profile.columns | guesses})
        codes: dict[str, dict[str, str]] = {}
        for code in self.codes(profile):
            if (meaning := _guess(code.field, code.code)) is not None:
                codes.setdefault(code.field, {})[code.code] = str(meaning)
        return profile.model_copy(update={"codes": codes})

    def columns(self, profile: Profile, *, guessed: bool) -> list[Column]:
        columns = Columns(self._layout, profile)
        ours = {index: name for name, indexes in columns.find(self.header).items() for index in indexes}
        ours |= dict.fromkeys(status_columns(self.header, columns), STATUS)
        return [
            Column(
                header=self.header[index],
                read_as=ours.get(index),
                guessed=guessed and ours.get(index) in profile.columns,
                ignored=index not in ours and columns.is_ignored(self.header[index], None),
                samples=[cell[:_LONGEST] for cell in seen if cell][:_SAMPLES],
                values=_listed(seen),
            )
            for index, seen in self._values.items()
        ]

    def codes(self, profile: Profile) -> Iterator[Code]:
        """Of every row, kept or not, so that they are explained once for all the file's days."""
        columns = Columns(self._layout, profile)
        yield from self._statuses(columns)
        for name, indexes in columns.find(self.header).items():
            meanings = {} if name == STATUS else columns.codes.get(name, {})
            for index in indexes[:1] if name in _PARSERS or meanings else ():
                for cell, rows in self._values.get(index, Counter()).most_common(_MOST_VALUES):
                    meaning = meanings.get(cell.casefold())
                    if meaning is not None or (name in _PARSERS and _is_code(name, cell)):
                        yield Code(
                            field=name,
                            header=self.header[index],
                            code=cell,
                            rows=rows,
                            meaning=meaning,
                            choices=list(mobility.CHOICES) if name == "mobility" else None,
                        )

    def _statuses(self, columns: Columns) -> Iterator[Code]:
        for index, status in status_columns(self.header, columns).items():
            for cell, rows in self._values.get(index, Counter()).most_common(_MOST_VALUES):
                if (meaning := status.meaning(cell)) is None or cell.casefold() in columns.codes.get(
                    STATUS, ()
                ):
                    yield Code(
                        field=STATUS,
                        header=status.header,
                        code=cell[:_LONGEST],
                        rows=rows,
                        meaning=meaning,
                        choices=list(STATUSES),
                    )

    def several_days(self, profile: Profile) -> Iterator[str]:
        """Warns of each unread column that may tell the days of a month's file apart."""
        for column in self.columns(profile, guessed=False):
            chosen = column.read_as or column.ignored or column.header in profile.where
            if (
                not chosen
                and len(column.values or ()) > 1
                and re.search(r"(date|day)\b", column.header.lower())
            ):
                count = len(column.values or ())
                yield f"The column {column.header} has {count} values. If they are days, keep one day's rows."


def _listed(seen: Counter[str]) -> list[Value] | None:
    if len(seen) > _MOST_VALUES or any(len(cell) > _LONGEST for cell in seen):
        return None
    in_order = sorted(seen, key=lambda cell: (len(cell) if cell.isdigit() else _LONGEST, cell))
    return [Value(value=cell, rows=seen[cell]) for cell in in_order]


def _is_code(field: str, cell: str) -> bool:
    with suppress(ValueError):
        _PARSERS[field](cell)
        return False
    return 0 < len(cell) <= _LONGEST


def _guess(field: str, code: str) -> int | None:
    """Schedulers write a party as AM1,WH1: one who walks, and one in a wheelchair."""
    total = 0
    for part in re.split(r"\s*[,;+]\s*", code.casefold()):
        kind = part.rstrip("0123456789")
        count = int(part[len(kind) :] or 1)
        aid = mobility.aid_named(kind.strip())
        if field not in ("passengers", "wheelchairs") or aid not in ("", "wheelchairs"):
            return None
        total += count if aid or field == "passengers" else 0
    return total
