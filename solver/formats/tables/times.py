"""Every reading of a date or a time as people write it. The caller settles which one is meant."""

import re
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
_DAY = timedelta(days=1)


class Reading(NamedTuple):
    day: date | None
    since_midnight: timedelta
    """By the wall clock. A day or more where a timetable writes 25:10."""
    offset: tzinfo | None = None


def time_readings(cell: str) -> list[Reading]:
    """Raises ValueError where there is none."""
    cell = " ".join(cell[:80].lower().split()).replace("noon", "12 pm").replace("midnight", "12 am")
    readings = _excel_readings(cell)
    if match := _TIME.fullmatch(cell):
        with suppress(ValueError):
            days = date_readings(match["date"]) if match["date"] else [None]
            readings += [Reading(day, _since_midnight(match), _offset(match["offset"])) for day in days]
    if not readings:
        raise ValueError("is not a time, such as 7:30, 7:30 AM or 2027-03-02 07:30")
    return readings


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


def minutes_as_clock(cell: str) -> str:
    """510 is 8:30. What is not a number of minutes stays as it is."""
    if not (match := re.fullmatch(r"([0-9]{1,4})([.,]0*)?", cell)):
        return cell
    hours, minutes = divmod(int(match[1]), 60)
    return f"{hours}:{minutes:02}"


def _excel_readings(cell: str) -> list[Reading]:
    """Excel's own number for a time: days since 1900, or a fraction of a day."""
    if not (match := _EXCEL_NUMBER.fullmatch(cell)):
        return []
    day = _EXCEL_EPOCH + timedelta(days=int(match[1])) if match[1] != "0" else None
    return [Reading(day, timedelta(seconds=round(float(f"0.{match[2]}") * _DAY.total_seconds())))]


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
