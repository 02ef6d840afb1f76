"""On which dates the standing order of a row runs: its weekdays, its weeks, its span and its holds."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from typing import Any

from app.platform.fields import WEEKDAYS, Weekday
from solver.formats.tables import values
from solver.formats.tables.table import TableRow
from solver.formats.tables.times import day_first, one_date

DATE_COLUMNS = ("from", "until", "except", "hold_from", "hold_until")
_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# A lone T or S could be either of two days, so it is understood only in its place in a run such as MTWRF.
_DAY_NUMBERS = {name[:size]: i for i, name in enumerate(_DAY_NAMES) for size in range(2, 10)}
_DAY_NUMBERS |= {f"{name}s": i for i, name in enumerate(_DAY_NAMES)} | {
    "m": 0,
    "w": 2,
    "weds": 2,
    "r": 3,
    "f": 4,
}
_SPANS = {"weekdays": "mon-fri", "weekends": "sat-sun", "daily": "mon-sun", "every day": "mon-sun"}
_RUN = re.compile(r"(m)?(tu|t(?=[wtr]))?(w)?(th|r|(?<=[wtu])t)?(f)?(sa|s(?=s)|(?<=[thrf])s)?(su|(?<=[as])s)?")
_WEEKS_APART = {
    1: r"weekly|(every|each) (week|day|weekday)|daily|weekdays",
    2: r"(every )?(other|second|2nd|two|alternat(e|ing)) weeks?|bi ?weekly|(every )?fortnight(ly)?|eow",
    3: r"every (third|3rd|three) weeks?",
    4: r"every (fourth|4th|four) weeks?",
}
_TIMES_A_WEEK = re.compile(r"([1-7]) ?(?:x|times|days) ?(?:a |per )?(?:week|wk|weekly)")
# The comma in "March 2, 2027" parts nothing, and nor does a space within a range.
_BETWEEN_DATES = re.compile(r"\s*(?:[;\n]|(?<=\d\d)[,\s](?=\s*\d+[-/.]))\s*")
_WITHIN_A_RANGE = re.compile(
    r"\s+(?:-|to|through|thru|until)\s+|\s*(?:\u2013|\u2014|\.\.)\s*"
    r"|(?<=\d)\s*-\s*(?=\d+[/.]\d)|(?<=\d)[-/](?=\d{4}-\d\d?-\d)",
    re.IGNORECASE,
)
_RANGE_WITHOUT_A_YEAR = re.compile(r"(\d+[/.]|[a-z]+\.? )\d\d?-\d\d?", re.IGNORECASE)


class OrderDays:
    """3/2/2027 is read as the file's other dates are, where one such as 3/25/2027 shows how that is."""

    def __init__(self, rows: Sequence[TableRow]) -> None:
        cells = (row.cells[name] for row in rows for name in DATE_COLUMNS if name in row.cells)
        self._day_first = day_first(end for cell in cells for span in _spans(cell) for end in span)

    def read(self, row: TableRow) -> dict[str, Any]:
        """These fields of a standing order."""
        weekdays = _read_weekdays(row)
        first, last = (row.read(name, self._date) for name in ("hold_from", "hold_until"))
        if "hold_until" in row.cells and "hold_from" not in row.cells:
            row.refuse("hold_from", "is needed, since the hold has an end")
        spans = row.read("except", self._date_spans) or []
        holds = [span for span in spans if len(span) == 2] + ([[first, last]] if first else [])
        return {
            "weekdays": weekdays,
            "every_weeks": _read_weeks_apart(row, len(weekdays)),
            "from": row.read("from", self._date),
            "until": row.read("until", self._date),
            "except": [span[0] for span in spans if len(span) == 1],
            "holds": [{"from": start, "until": end} for start, end in holds],
        }

    def _date_spans(self, cell: str) -> list[list[date | None]]:
        spans = _spans(cell)
        if any(len(span) > 2 for span in spans):
            raise ValueError("is not a list of dates and ranges, such as 2027-03-15 to 2027-03-26")
        return [[self._date(end) for end in span] for span in spans]

    def _date(self, cell: str) -> date:
        if _RANGE_WITHOUT_A_YEAR.fullmatch(cell):  # It would pass for a date in the year 2026.
            raise ValueError("is not a date; write a range as 2027-03-15 to 2027-03-26")
        return one_date(cell, self._day_first)


def _spans(cell: str) -> list[list[str]]:
    """Each date of a list alone, and each range as its two ends."""
    return [_WITHIN_A_RANGE.split(part) for part in _BETWEEN_DATES.split(cell) if part]


def _read_weekdays(row: TableRow) -> list[Weekday]:
    """They are listed in one cell, or ticked in a column each."""
    listed = row.read("weekdays", _weekdays)
    ticked = [day for day in WEEKDAYS if row.read(day, _ticked)]
    if listed and ticked and set(listed) != set(ticked):
        row.refuse("weekdays", f"differs from the days that are ticked, {' '.join(ticked)}")
    elif not (listed or ticked or row.faulty):
        row.refuse("weekdays", "is empty, and no day is ticked")
    return listed or ticked


def _ticked(cell: str) -> bool:
    return cell != "-" and values.yes_or_no(cell)


def _read_weeks_apart(row: TableRow, days_a_week: int) -> int | None:
    """Weekly with an interval of 2 is how calendars write every other week."""
    worded = row.read("frequency", lambda cell: _frequency(cell, days_a_week))
    counted = row.read("every_weeks", values.people)
    if counted is not None and worded not in (None, 1, counted):
        row.refuse("every_weeks", f"says {counted}, but the frequency says every {worded} weeks")
    elif (
        counted not in (None, 1) and "week" not in row.cells.get("frequency", "week").lower() and worded == 1
    ):
        row.refuse("every_weeks", "counts days here, but an order repeats by the week")
    return worded if counted is None else counted


def _frequency(cell: str, days_a_week: int) -> int:
    words = " ".join(re.findall(r"\w+", cell[:200].casefold()))
    if numbered := re.fullmatch(r"(?:every )?([0-9]{1,2}) weeks?", words):
        return int(numbered[1])
    if times := _TIMES_A_WEEK.fullmatch(words):
        if int(times[1]) != days_a_week:
            raise ValueError(f"does not fit the row's {days_a_week} weekdays")
        return 1
    for weeks, pattern in _WEEKS_APART.items():
        if re.fullmatch(pattern, words):
            return weeks
    raise ValueError(
        "is no pattern that can be kept; an order runs weekly, or every 2 weeks, 3 weeks and so on"
    )


def _weekdays(cell: str) -> list[Weekday]:
    text = " ".join(cell[:200].casefold().split())
    text = re.sub(r" ?(-|\u2013|\bto\b|\bthrough\b|\bthru\b) ?", "-", _SPANS.get(text, text))
    parts = re.findall(r"[\w-]+", re.sub(r"\band\b|\.", "", text))
    if run := parts and _RUN.fullmatch("".join(parts)):
        return [day for day, letters in zip(WEEKDAYS, run.groups(), strict=True) if letters]
    days: list[Weekday] = []
    with suppress(KeyError):
        for part in parts:
            ends = [_DAY_NUMBERS[name] for name in part.split("-")]
            # Mon-Fri is a span, and Mon-Wed-Fri a list.
            numbers = range(ends[0], ends[0] + (ends[1] - ends[0]) % 7 + 1) if len(ends) == 2 else ends
            days += [WEEKDAYS[number % 7] for number in numbers]
        if days:
            return list(dict.fromkeys(days))
    raise ValueError("is not a list of weekdays, such as Mon Wed Fri, MWF or Mon-Fri")
