"""What an agency keeps from day to day: its riders, their places and their standing orders."""

import re
import uuid
from datetime import date
from itertools import pairwise
from typing import Annotated, Any, Literal, Self, TypeVar, get_args

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from solver import limits
from solver.documents.fields import Document, Features, Label, Name, Note, Numeric, People, invalid
from solver.documents.load import Load
from solver.errors import InputError

Precision = Literal["address", "street", "area"]
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
WILL_CALL = "will_call"
Record = TypeVar("Record", bound=Document)


def new_id() -> str:
    return uuid.uuid4().hex[:10]


def _time_of_day(text: str) -> str:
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


TimeOfDay = Annotated[str, AfterValidator(_time_of_day)]
"""Always HH:MM, so that the order of the texts is that of the times."""
Date = Annotated[date, BeforeValidator(_date)]
Text = Annotated[Name, AfterValidator(_written)]


class Point(Document):
    lat: Annotated[float, Field(ge=-90, le=90), Numeric]
    lon: Annotated[float, Field(ge=-180, le=180), Numeric]


class Location(Point):
    """A place that outlasts a round. Any item of a search for places is one."""

    label: Label | None = None
    precision: Precision | None = Field(default=None, exclude_if=lambda precision: precision is None)
    """How closely it was found, where a search found it."""

    @model_validator(mode="before")
    @classmethod
    def _without_source(cls, data: Any) -> Any:
        """A search also says where it found each place, which is not kept."""
        if isinstance(data, dict) and "source" not in cls.model_fields:
            return {name: value for name, value in data.items() if name != "source"}
        return data


class Rider(Document):
    id: Name = Field(default_factory=new_id)
    """The `rider_id` of their bookings. Left out, it is made up."""
    name: Text
    phone: Label | None = None
    notes: Note | None = None
    """For the dispatcher and the driver."""
    home: Location | None = None
    load: Annotated[Load, BeforeValidator(lambda load: load, json_schema_input_type=People | Load)] = Field(
        default_factory=lambda: Load(booked=1)
    )
    """Seats. Left out, it is 1, or 0 for a rider with a wheelchair."""
    wheelchairs: People = 0
    needs: Features = Field(default=[])

    @model_validator(mode="after")
    def _seated_once(self) -> Self:
        if self.wheelchairs and "load" not in self.model_fields_set:
            self.load = Load(booked=0)
        if not self.wheelchairs and not self.load.booked:
            raise invalid("a rider needs a seat or a wheelchair place; load and wheelchairs are both 0")
        return self


class Outing(Document):
    """A rider's trip out, and perhaps the return, by the local clock."""

    rider_id: Name
    pickup: Location | None = None
    """By default, the rider's home."""
    dropoff: Location
    pickup_time: TimeOfDay | None = None
    appointment_time: TimeOfDay | None = None
    return_time: Annotated[str, AfterValidator(lambda t: t if t == WILL_CALL else _time_of_day(t))] | None = (
        None
    )
    """The pickup for the way back, or `will_call`."""

    @model_validator(mode="after")
    def _times_in_order(self) -> Self:
        if not self.pickup_time and not self.appointment_time:
            raise invalid("needs a pickup_time or an appointment_time")
        times = [(name, getattr(self, name)) for name in ("pickup_time", "appointment_time", "return_time")]
        given = [(name, time) for name, time in times if time not in (None, WILL_CALL)]
        for (first, early), (second, late) in pairwise(given):
            if late <= early:
                raise invalid(f"{second} {late} must be after {first} {early}")
        return self


class StandingOrder(Outing):
    """An outing that is made every week."""

    model_config = ConfigDict(serialize_by_alias=True)

    id: Annotated[Name, Field(max_length=limits.MAX_NAME_LENGTH // 2)] = Field(default_factory=new_id)
    weekdays: Annotated[
        list[Weekday],
        Field(min_length=1, max_length=len(WEEKDAYS)),
        AfterValidator(lambda days: [day for day in WEEKDAYS if day in days]),
    ]
    first_day: Date | None = Field(default=None, alias="from")
    last_day: Date | None = Field(default=None, alias="until")
    """The last day on which it holds."""
    skipped: Annotated[
        list[Date], Field(max_length=limits.MAX_SKIPPED_DATES), BeforeValidator(lambda days: days or [])
    ] = Field(default=[], alias="except")

    def holds_on(self, day: date) -> bool:
        in_force = (self.first_day or day) <= day <= (self.last_day or day)
        return in_force and WEEKDAYS[day.weekday()] in self.weekdays and day not in self.skipped

    @model_validator(mode="after")
    def _days_in_order(self) -> Self:
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise invalid(f"until {self.last_day} is before from {self.first_day}")
        return self


def with_changes(record: Record, changes: dict[str, Any]) -> Record:
    """Each field given replaces the old one whole, and a null restores its default."""
    try:
        return type(record).model_validate(record.model_dump(exclude_none=True) | changes)
    except ValidationError as error:
        raise InputError.from_validation(error) from error
