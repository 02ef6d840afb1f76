"""Tells apart the days of a file that covers several."""

from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import date
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from solver import limits
from solver.errors import Fault, InputError, LimitError
from solver.formats.bookings.calendar import OtherDayError, RoundDates
from solver.formats.bookings.layout import BOOKINGS
from solver.formats.tables.table import Table, TableRow
from solver.formats.tables.times import day_first, settled_dates, time_range, time_readings
from solver.wording import counted

_MOST_ROWS = 50_000


class DayRows(NamedTuple):
    live: list[TableRow]
    cancelling: list[TableRow]


def rows_of_the_day(table: Table, calendar: RoundDates, booked: Collection[str]) -> DayRows:
    """Another day's row never cancels a ride of this round."""
    skipping, written = table.profile.skip_other_days, set[str]()
    rows: list[TableRow] = []
    updating: list[TableRow] = []
    taken = len(booked)
    for row in table.rows():
        written.update(_dated_cells(row))
        known = row.cells.get("id") in booked
        if known and row.modified:
            updating.append(row)
        if not skipping or _may_be_today(row, calendar):
            rows.append(row)
            taken += not known
        if max(taken, len(rows)) > limits.MAX_REQUESTS:
            cause = f"a round holds at most {limits.MAX_REQUESTS:,} requests"
            raise LimitError(
                Fault(f"row {row.number}", f"{cause}; pick rows with --where or --skip-other-days")
            )
    cancelling = []
    for row in table.cancelled_rows():
        written.update(_dated_cells(row))
        if _may_be_today(row, calendar):
            cancelling.append(row)
    others = _in_another_month([*rows, *cancelling], day_first(written), calendar)
    cancelling = [row for row in cancelling if row.number not in others and not row.faulty]
    if not skipping:
        for row in (row for row in rows if row.number in others):
            row.refuse(None, "is for another day, by the order of day and month in the file's other dates")
        return DayRows(rows, cancelling)
    rows = [row for row in rows if row.number not in others]
    named = {row.cells.get("id") for row in [*rows, *cancelling]}
    for row in (row for row in updating if row.cells["id"] not in named):
        row.refuse("id", f"moves {row.cells['id']!r} to another day; move or cancel it in this round first")
    if skipped := table.kept_rows - len(rows):
        if not (rows or cancelling or updating):
            raise InputError(Fault("", "the file has no row for the day of this round"))
        table.notices.append(f"Left out {counted(skipped, 'row')} for other days.")
    return DayRows(rows, cancelling)


def rows_by_date(table: Table, among: Collection[date] = ()) -> dict[date, DayRows]:
    """In order of date. `among` settles a file that may have either the day or the month first."""
    live = list(islice(table.rows(), _MOST_ROWS + 1))
    if len(live) > _MOST_ROWS:
        raise LimitError(Fault("", f"a file has at most {_MOST_ROWS:,} rows; pick some with --where"))
    parts = live, list(table.cancelled_rows())
    cells = {_written_date(row) for part in parts for row in part}
    order, found = day_first(cells), dict[date, DayRows]()
    if order is None:
        fitting = [o for o in (True, False) if any(_is_settled_by(among, cell, o) for cell in cells)]
        order = fitting[0] if len(fitting) == 1 else None
    for kind, part in enumerate(parts):
        for row in part:
            days = _dates(cell := _written_date(row), order)
            if len(days) != 1:
                row.refuse(None, _ambiguous(cell, days) if days else "has no date that can be read")
            elif "id" not in row.cells:
                row.refuse(None, "has no id, by which a later file could change or cancel it")
            else:
                found.setdefault(days[0], DayRows([], []))[kind].append(row)
    return dict(sorted(found.items()))


def _is_settled_by(among: Collection[date], cell: str, order: bool) -> bool:
    return len(_dates(cell, None)) > 1 and any(day in among for day in _dates(cell, order))


def _may_be_today(row: TableRow, calendar: RoundDates) -> bool:
    """By its date, or else by all of its times. One time in the round keeps it."""
    read: Callable[[str], object] = calendar.day if "date" in row.cells else calendar.span
    cells = _dated_cells(row)
    return not cells or not all(_names_other_day(read, cell) for cell in cells)


def _in_another_month(rows: list[TableRow], order: bool | None, calendar: RoundDates) -> set[int]:
    """The rows that are today's only if 3/2 is read against the file's order of day and month."""
    dated = [(row, _written_date(row)) for row in rows]
    doubtful = [
        (row, cell)
        for row, cell in dated
        if len(days := _dates(cell, None)) > 1 and any(map(calendar.has, days))
    ]
    if order is None and len({tuple(map(calendar.has, _dates(cell, True))) for _, cell in doubtful}) > 1:
        for row, cell in doubtful:  # The file has both 3/2 and 2/3.
            row.refuse(None, _ambiguous(cell, _dates(cell, None)))
    return {row.number for row, cell in doubtful if not any(map(calendar.has, _dates(cell, order)))}


def _ambiguous(cell: str, days: list[date]) -> str:
    return f"{cell[:60]!r} may be {' or '.join(map(str, days))}; write it in that form"


def _dated_cells(row: TableRow) -> list[str]:
    columns = ("date",) if "date" in row.cells else BOOKINGS.times
    return [row.cells[column] for column in columns if column in row.cells]


def _written_date(row: TableRow) -> str:
    return next((cell for cell in _dated_cells(row) if _dates(cell, None)), "")


@lru_cache(2**12)
def _dates(cell: str, order: bool | None) -> list[date]:
    with suppress(ValueError):
        return settled_dates(cell, order)
    with suppress(ValueError):
        start, _ = time_range(cell) or (cell, None)
        return [reading.day for reading in time_readings(start) if reading.day]
    return []


def _names_other_day(read: Callable[[str], object], cell: str) -> bool:
    try:
        read(cell)
    except ValueError as error:
        return isinstance(error, OtherDayError)
    return False
