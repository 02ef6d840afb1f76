"""The times of a booking's row, as the windows of its two stops."""

from datetime import date, datetime, time
from typing import NamedTuple

from solver.documents.request import APPOINTMENT_WINDOW, PICKUP_WINDOW
from solver.formats.bookings.calendar import OtherDayError, RoundDates
from solver.formats.tables import values
from solver.formats.tables.columns import plain
from solver.formats.tables.table import TableRow

# Each shorthand fixes one end of a window, and sets the other unless the row does.
_SHORTHANDS = {
    "pickup": ("pickup_time", "earliest", "latest", PICKUP_WINDOW),
    "dropoff": ("appointment_time", "latest", "earliest", -APPOINTMENT_WINDOW),
}
_TIMES = ("pickup_time", "pickup_earliest", "pickup_latest", "appointment_time", "estimated_dropoff_time")
_PLACEHOLDERS = (time(0, 0), time(23, 59))

Window = dict[str, datetime | None]
"""A stop's `earliest` and `latest`."""


class Windows(NamedTuple):
    pickup: Window
    dropoff: Window
    will_call: bool


def read_times(row: TableRow, calendar: RoundDates, day: date | None) -> Windows:
    will_call = _will_call(row)
    if will_call:
        for column in row.cells.keys() & _TIMES:
            if _is_placeholder(row.cells[column], calendar, day):
                del row.cells[column]
    pickup, dropoff = (_window(row, kind, calendar, day) for kind in _SHORTHANDS)
    estimate = row.read("estimated_dropoff_time", lambda cell: calendar.moment(cell, day))
    if estimate and not (will_call or any(pickup.values()) or any(dropoff.values())):
        dropoff = {"earliest": estimate - APPOINTMENT_WINDOW, "latest": estimate}
    # A shorthand makes up one end of its window. That must not force a ride longer than the rules allow.
    if pickup["latest"] and dropoff["earliest"] and pickup["latest"] < dropoff["earliest"]:
        if not _states(row, "dropoff", "earliest", calendar, day):
            dropoff["earliest"] = None
        elif not _states(row, "pickup", "latest", calendar, day):
            pickup["latest"] = None
    return Windows(pickup, dropoff, will_call)


def read_return_times(row: TableRow, calendar: RoundDates, day: date | None) -> Windows | None:
    """Of the ride back, where the row has one. Without a time it is a will-call."""
    word = plain(row.cells.get("return_time", ""))
    asked = row.read("round_trip", _round_trip)
    if word in ("", "no", "none", "oneway", "na"):
        return Windows({}, {}, will_call=True) if asked else None
    if asked is False:
        row.refuse("return_time", "is given, but the row says that it is no round trip")
    if word in ("willcall", "2359", "235900", "1159pm"):
        return Windows({}, {}, will_call=True)
    if not (span := row.read("return_time", lambda cell: calendar.span(cell, day))):
        return None
    opens, closes = span
    return Windows({"earliest": opens, "latest": closes or opens + PICKUP_WINDOW}, {}, will_call=False)


def _round_trip(cell: str) -> bool:
    word = plain(cell)
    return word in ("roundtrip", "rt") or (word not in ("oneway", "ow") and values.yes_or_no(cell))


def _will_call(row: TableRow) -> bool:
    """It has a column of its own, or is written in place of a time, which is then taken as empty."""
    worded = (column for column in _TIMES if column in row.cells and not row.cells[column][0].isdigit())
    untimed = [column for column in worded if plain(row.cells[column]) == "willcall"]
    for column in untimed:
        del row.cells[column]
    stated = row.read("will_call", values.yes_or_no)
    if untimed and stated is False:
        row.refuse("will_call", f"says no, but {untimed[0]} says that it is one")
    return bool(stated or untimed)


def _is_placeholder(cell: str, calendar: RoundDates, day: date | None) -> bool:
    """A program that must write a time for a will-call writes one at which nobody rides."""
    try:
        return calendar.span(cell, day)[0].time().replace(second=0) in _PLACEHOLDERS
    except ValueError as error:
        return not isinstance(error, OtherDayError)


def _window(row: TableRow, kind: str, calendar: RoundDates, day: date | None) -> Window:
    shorthand, fixed, other, length = _SHORTHANDS[kind]
    window = {
        end: row.read(f"{kind}_{end}", lambda cell: calendar.moment(cell, day))
        for end in ("earliest", "latest")
    }
    wanted, until = row.read(shorthand, lambda cell: calendar.span(cell, day)) or (None, None)
    opens, closes = window.values()
    if wanted and until:
        if opens not in (None, wanted) or closes not in (None, until):
            row.refuse(shorthand, f"differs from {kind}_earliest and {kind}_latest; give one of the two")
        window = {"earliest": wanted, "latest": until}
    elif wanted and not (kind == "pickup" and opens and closes and opens <= wanted <= closes):
        if window[fixed] not in (None, wanted):
            row.refuse(shorthand, f"differs from {kind}_{fixed}; give one of the two")
        window |= {fixed: wanted, other: window[other] or calendar.local(wanted + length)}
    opens, closes = window.values()
    if opens and closes and closes < opens:
        column = f"{kind}_latest" if f"{kind}_latest" in row.cells else shorthand
        row.refuse(column, f"the window closes at {closes:%H:%M}, before it opens at {opens:%H:%M}")
    return window


def _states(row: TableRow, kind: str, end: str, calendar: RoundDates, day: date | None) -> bool:
    """Does the row give this end of a window, which its shorthand would otherwise make up?"""
    shorthand = _SHORTHANDS[kind][0]
    if f"{kind}_{end}" in row.cells or row.faulty or shorthand not in row.cells:
        return f"{kind}_{end}" in row.cells
    return calendar.span(row.cells[shorthand], day)[1] is not None
