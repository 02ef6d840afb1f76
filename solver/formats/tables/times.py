"""Every reading of a date or a time as people write it. The caller settles which one is meant."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta, tzinfo
from typing import NamedTuple

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name[:size]: i for i, name in enumerate(_MONTHS.split(), 1) for size in (3, 4, 9)}
_WEEKDAY = re.compile(r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_TIME = re.compile(
    r"""(?: (?P<date>.+?) (?:[\s,]+(?:at\s)? | (?<=\d)t) )??
        (?P<hour>\d\d?) (?: [:.h]?(?P<minute>[0-5]\d) (?: [:.]?(?P<second>[0-5]\d) (?:[.,]\d+)? )? )?
        \s? (?: (?P<half>[ap])\.?\s?(?:m\.?)? | h | hrs )?
        \s? (?P<offset> z | utc | gmt | [+-]\d\d(?::?[0-5]\d)? )?""",
    re.VERBOSE | re.ASCII,
)
_OTHER_NUMBER = re.compile(r"\d{5,}|\d+\.\d{3,}|\d{3,}[.,].*")
_EXCEL_NUMBER = re.compile(r"(0|[0-9]{5})[.,]([0-9]+)")
_EXCEL_EPOCH = date(1899, 12, 30)
_DAY, _HALF_DAY = timedelta(days=1), timedelta(hours=12)
_CLOCK = r"\d\d?(?:[:.h]?[0-5]\d(?::[0-5]\d)?)?"
_RANGE = re.compile(
    rf"""(?P<date>.+[\s,])?? (?P<first>{_CLOCK}) \s? (?P<first_half>[ap]\.?m?\.?)?
        \s? (?:[-\u2013\u2014]|to) \s? (?P<last>{_CLOCK}) \s? (?P<last_half>[ap]\.?m?\.?)?""",
    re.VERBOSE | re.ASCII,
)
_LONGEST_PAST_TWELVE = timedelta(hours=3)
_NUMERIC_DATE = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.][0-9]")
_DAYS_1900_TO_1904 = 1462


class ParsedTime(NamedTuple):
    day: date | None
    since_midnight: timedelta
    """By the wall clock. A day or more where a timetable writes 25:10."""
    offset: tzinfo | None = None


def time_readings(cell: str) -> list[ParsedTime]:
    """Raises ValueError where there is none."""
    cell = " ".join(cell[:80].lower().split()).replace("noon", "12 pm").replace("midnight", "12 am")
    readings = _excel_readings(cell)
    if match := _TIME.fullmatch(cell):
        with suppress(ValueError):
            days = date_readings(match["date"]) if match["date"] else [None]
            readings += [ParsedTime(day, _since_midnight(match), _offset(match["offset"])) for day in days]
    if not readings:
        raise ValueError("is not a time, such as 7:30, 7:30 AM or 2027-03-02 07:30")
    return readings


def time_range(cell: str) -> tuple[str, timedelta] | None:
    """Of 8:00-8:30, the start as it would be written alone, and the length. None for anything else."""
    match = _RANGE.fullmatch(" ".join(cell[:80].lower().split()))
    if not match or (match["date"] and match["first"].count(":") == 2 and not match["last_half"]):
        return None  # a timestamp, which ends in its offset
    day, half = match["date"] or "", match["first_half"] or match["last_half"] or ""
    with suppress(ValueError):
        opens = time_readings(match["first"] + half)[-1].since_midnight
        closes = time_readings(match["last"] + (match["last_half"] or half))[-1].since_midnight
        if closes < opens and match["last_half"] and not match["first_half"]:  # 11:30-12:15 PM
            opens = (opens + _HALF_DAY) % _DAY
        length = closes - opens if closes >= opens else (closes - opens) % _HALF_DAY
        if closes >= opens or timedelta() < length <= _LONGEST_PAST_TWELVE:
            hours, seconds = divmod(int(opens.total_seconds()), 3600)
            return f"{day}{hours}:{seconds // 60:02}:{seconds % 60:02}", length
    return None


def date_readings(cell: str) -> list[date]:
    """3/2/2027 is both 2 March and 3 February. Any time after it is dropped. Raises ValueError."""
    cell = re.sub(r"[ t]\d\d?:\d\d.*", "", cell[:80].lower())
    if re.fullmatch(r"[0-9]{5}", cell):
        return [_EXCEL_EPOCH + timedelta(days=int(cell))]
    if re.fullmatch(r"[0-9]{8}", cell):
        cell = f"{cell[:4]}-{cell[4:6]}-{cell[6:]}"
    parts = re.findall(r"[0-9]+|[^\W0-9]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", _WEEKDAY.sub("", cell)))
    days = set()
    if len(parts) == 3:
        a, b, c = parts
        for year, month, day in [(a, b, c)] if len(a) == 4 and a.isdigit() else [(c, a, b), (c, b, a)]:
            with suppress(ValueError, OverflowError):
                century = 2000 if len(year) == 2 else 0
                days.add(date(century + int(year), _MONTH_NUMBERS.get(month) or int(month), int(day)))
    if not (readings := sorted(day for day in days if 1900 < day.year < 9000)):
        raise ValueError("is not a date, such as 2027-03-02 or 3/2/2027")
    return readings


def day_first(cells: Iterable[str]) -> bool | None:
    """Whether these dates put the day before the month, where one such as 3/25/2027 shows it."""
    matches = filter(None, map(_NUMERIC_DATE.match, cells))
    orders = {first for match in matches for first in (True, False) if int(match[1 if first else 2]) > 12}
    return orders.pop() if len(orders) == 1 else None


def settled_dates(cell: str, day_is_first: bool | None) -> list[date]:
    """The readings of a date that agree with its file's order."""
    readings = date_readings(cell)
    if len(readings) == 1 or day_is_first is None or not (number := re.search("[0-9]+", cell)):
        return readings
    return [day for day in readings if (day.day if day_is_first else day.month) == int(number[0])]


def one_date(cell: str, day_is_first: bool | None) -> date:
    """Raises ValueError where its file leaves open which it means."""
    if len(readings := settled_dates(cell, day_is_first)) != 1:
        raise ValueError(f"may be {' or '.join(map(str, date_readings(cell)))}; write it in that form")
    return readings[0]


def from_1904(cell: str) -> str:
    """A workbook may count its days from 1904. This is the usual number for such a date."""
    return re.sub(r"^[0-9]{5}(?=(\.[0-9]+)?$)", lambda days: str(int(days[0]) + _DAYS_1900_TO_1904), cell)


def minutes_as_clock(cell: str) -> str:
    """510 is 8:30. What is not a number of minutes stays as it is."""
    if not (match := re.fullmatch(r"([0-9]{1,4})([.,]0*)?", cell)):
        return cell
    hours, minutes = divmod(int(match[1]), 60)
    return f"{hours}:{minutes:02}"


def _excel_readings(cell: str) -> list[ParsedTime]:
    """Excel's own number for a time: days since 1900, or a fraction of a day."""
    if not (match := _EXCEL_NUMBER.fullmatch(cell)):
        return []
    day = _EXCEL_EPOCH + timedelta(days=int(match[1])) if match[1] != "0" else None
    return [ParsedTime(day, timedelta(seconds=round(float(f"0.{match[2]}") * _DAY.total_seconds())))]


def _since_midnight(match: re.Match[str]) -> timedelta:
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if match["half"]:
        if (hour > 12 and match["half"] == "a") or hour > 23:
            raise ValueError
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    elif hour > 47 or not match["minute"] or _OTHER_NUMBER.fullmatch(match[0]):
        raise ValueError  # a bare number that is no time of day
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _offset(text: str | None) -> tzinfo | None:
    if text is None:
        return None
    return datetime.fromisoformat(f"2000-01-01T00:00{text if text[0] in '+-' else 'Z'}").tzinfo
