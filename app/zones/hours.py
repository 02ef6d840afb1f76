"""The days and hours on which a service runs, and the notice that it needs."""

import re
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import islice
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from app.platform.fields import WEEKDAYS, Date, Weekday
from solver import limits
from solver.documents.fields import Document, Numeric, invalid

MIDNIGHT, END_OF_DAY = "00:00", "24:00"
_MOST_DAYS = 366
_Dates = Annotated[
    list[Date], Field(max_length=limits.MAX_SKIPPED_DATES), AfterValidator(lambda days: sorted({*days}))
]
_DayCount = Annotated[int, Field(ge=0, le=_MOST_DAYS), Numeric]
_MinuteCount = Annotated[int, Field(ge=0, le=_MOST_DAYS * 24 * 60), Numeric]


def _hour_of_service(text: str) -> str:
    if not (match := re.fullmatch(r"([0-3]?[0-9]|4[0-7]):([0-5][0-9])(:[0-5][0-9])?", text)):
        raise invalid("must be a time such as 07:30 or 19:00, or 25:30 for half past one in the next night")
    return f"{match[1]:0>2}:{match[2]}"


Hour = Annotated[str, AfterValidator(_hour_of_service)]
"""Always HH:MM. As in GTFS, it counts on past midnight."""


def moment(day: date, hour: str, zone: tzinfo | None) -> datetime:
    """In UTC. The hour is read from the wall clock, also on the two nights when that changes."""
    since_midnight = timedelta(hours=int(hour[:2]), minutes=int(hour[3:]))
    return (datetime.combine(day, time(), zone) + since_midnight).astimezone(UTC)


class Hours(Document):
    opens: Hour = MIDNIGHT
    closes: Hour = END_OF_DAY

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.closes <= self.opens:
            raise invalid(
                f"must close after it opens at {self.opens}; write 01:00 in the next night as 25:00"
            )
        return self


class ServiceDays(Document):
    weekdays: Annotated[
        list[Weekday], AfterValidator(lambda days: [day for day in WEEKDAYS if day in days])
    ] = Field(default=list(WEEKDAYS))
    first_day: Date | None = None
    last_day: Date | None = None
    also_on: _Dates = Field(default=[])
    not_on: _Dates = Field(default=[])

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise invalid("has its last_day before its first_day")
        if both := {*self.also_on} & {*self.not_on}:
            raise invalid(f"has {min(both)} in both also_on and not_on")
        if not (self.weekdays or self.also_on):
            raise invalid("needs a weekday or a date")
        return self

    def has(self, day: date) -> bool:
        usual = WEEKDAYS[day.weekday()] in self.weekdays and day not in self.not_on
        return day in self.also_on or (usual and (self.first_day or day) <= day <= (self.last_day or day))

    @property
    def last(self) -> date:
        return max([*self.also_on, (self.last_day or date.max) if self.weekdays else date.min])

    def counted_back(self, day: date, count: int) -> date:
        """The one of these days that lies so many before that date."""
        earlier = (day - timedelta(days=back) for back in range(1, 2 * _MOST_DAYS))
        return [day, *islice(filter(self.has, earlier), count)][-1]


_EVERY_DAY = ServiceDays()


class BookingNotice(Document):
    """How long before a ride it must be booked, and may be: in minutes or in days."""

    min_minutes: _MinuteCount = 0
    max_minutes: _MinuteCount | None = None
    min_days: _DayCount | None = None
    by_time: Hour = END_OF_DAY
    """With `min_days` 1 and 17:00, a ride is booked by five on the day before."""
    max_days: _DayCount | None = None
    from_time: Hour = MIDNIGHT
    """When booking opens, `max_days` before the ride."""
    counted_days: ServiceDays | None = None
    """Only these count towards the days of notice, such as those on which the office is open."""

    @model_validator(mode="after")
    def _of_one_kind(self) -> Self:
        """As GTFS allows them, so that the feed can say each."""
        if self.min_days is not None and (self.min_minutes or self.max_minutes is not None):
            raise invalid("cannot have minutes beside min_days")
        if self.max_days is not None and self.max_minutes is not None:
            raise invalid("cannot have both max_days and max_minutes")
        if self.min_days is None and (self.by_time != END_OF_DAY or self.counted_days):
            raise invalid("needs min_days for by_time and counted_days")
        if self.max_days is None and self.from_time != MIDNIGHT:
            raise invalid("needs max_days for from_time")
        for least, most in ((self.min_minutes, self.max_minutes), (self.min_days, self.max_days)):
            if least and most is not None and most < least:
                raise invalid("asks for more notice than it allows")
        return self

    def deadline(self, day: date, ride: datetime, zone: tzinfo | None) -> datetime | None:
        """The last moment to book a ride of that day of service."""
        if self.min_days is not None:
            return moment(self._before(day, self.min_days), self.by_time, zone)
        return ride - timedelta(minutes=self.min_minutes) if self.min_minutes else None

    def opening(self, day: date, ride: datetime, zone: tzinfo | None) -> datetime | None:
        """The first moment to book it."""
        if self.max_days is not None:
            return moment(self._before(day, self.max_days), self.from_time, zone)
        return None if self.max_minutes is None else ride - timedelta(minutes=self.max_minutes)

    def _before(self, day: date, count: int) -> date:
        return (self.counted_days or _EVERY_DAY).counted_back(day, count)
