"""Kinds of field that several features' records have."""

import re
import uuid
from datetime import date
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, BeforeValidator

from solver.documents.fields import Name, invalid

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)


def new_id() -> str:
    return uuid.uuid4().hex[:10]


def time_of_day(text: str) -> str:
    if not (match := re.fullmatch(r"([01]?[0-9]|2[0-3]):([0-5][0-9])(:00)?", text)):
        raise invalid("must be a time of day on the 24-hour clock, such as 07:30 or 15:00")
    return f"{match[1]:0>2}:{match[2]}"


def _date(value: object) -> object:
    if not isinstance(value, date) and not re.fullmatch(r"2[0-9]{3}-[0-9]{2}-[0-9]{2}", str(value)):
        raise invalid("must be a date, such as 2027-03-02")
    return value


def _written(text: str) -> str:
    if not text.strip():
        raise invalid("is empty")
    return text.strip()


TimeOfDay = Annotated[str, AfterValidator(time_of_day)]
"""Always HH:MM, so that the order of the texts is that of the times."""
Date = Annotated[date, BeforeValidator(_date)]
Text = Annotated[Name, AfterValidator(_written)]
