"""What an agency keeps from day to day: its riders, their places and their standing orders."""

import operator
import re
import uuid
from datetime import date, timedelta
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self, TypeVar, get_args

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from solver import limits
from solver.documents.fields import Document, Features, Label, Name, Note, Numeric, People, invalid
from solver.documents.load import Load
from solver.errors import InputError
from solver.wording import Sentence

Precision = Literal["address", "street", "area"]
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
LegName = Literal["out", "leg2", "leg3", "leg4", "leg5", "return"]
LEG_NAMES: tuple[LegName, ...] = get_args(LegName)
WILL_CALL = "will_call"
Record = TypeVar("Record", bound=Document)
_DAY = timedelta(days=1)
_NO_PLACE = "a rider needs a seat or a wheelchair place; load and wheelchairs are both 0"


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


def _is_none(value: object) -> bool:
    return value is None


TimeOfDay = Annotated[str, AfterValidator(_time_of_day)]
"""Always HH:MM, so that the order of the texts is that of the times."""
TimeOrWillCall = Annotated[
    str, AfterValidator(lambda text: text if text == WILL_CALL else _time_of_day(text))
]
Seats = Annotated[Load, BeforeValidator(lambda load: load, json_schema_input_type=People | Load)]
Date = Annotated[date, BeforeValidator(_date)]
Text = Annotated[Name, AfterValidator(_written)]


class StatedTime(NamedTuple):
    """One of an outing's times."""

    leg: LegName
    field: str
    text: str
    since_midnight: timedelta
    """By the clock on the wall, from the start of the outing's date."""

    def after(self, earlier: "StatedTime") -> timedelta:
        return self.since_midnight - earlier.since_midnight


class Point(Document):
    lat: Annotated[float, Field(ge=-90, le=90), Numeric]
    lon: Annotated[float, Field(ge=-180, le=180), Numeric]


class Location(Point):
    """A place that outlasts a round. Any item of a search for places is one."""

    label: Label | None = None
    precision: Precision | None = Field(default=None, exclude_if=_is_none)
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
    load: Seats = Field(default_factory=lambda: Load(booked=1))
    """Seats. Left out, it is 1, or 0 for a rider with a wheelchair."""
    wheelchairs: People = 0
    needs: Features = Field(default=[])
    active: bool = Field(default=True, exclude_if=bool)
    """While it is false, their standing orders make no trips."""

    @model_validator(mode="after")
    def _seated_once(self) -> Self:
        if self.wheelchairs and "load" not in self.model_fields_set:
            self.load = Load(booked=0)
        if not self.wheelchairs and not self.load.booked:
            raise invalid(_NO_PLACE)
        return self

    def party_with(
        self, load: Load | None = None, wheelchairs: int | None = None, needs: list[str] | None = None
    ) -> dict[str, Any]:
        """A trip's `load`, `wheelchairs` and `needs`: those given, and the rest from this record."""
        wheelchairs = self.wheelchairs if wheelchairs is None else wheelchairs
        if load is None:
            alone = self.load.party.max + self.wheelchairs == 1
            on_foot = max(self.wheelchairs - wheelchairs, 0)
            load = Load(booked=0) if alone and wheelchairs else self.load.with_more(on_foot)
        if not wheelchairs and not load.booked:  # The rider has given up their wheelchair since it was said.
            load = load.with_more(1)
        return {"load": load, "wheelchairs": wheelchairs, "needs": self.needs if needs is None else needs}


class Leg(Document):
    """One trip of an outing. It starts where the one before ends."""

    dropoff: Location
    pickup_time: TimeOrWillCall | None = None
    appointment_time: TimeOfDay | None = None

    @model_validator(mode="after")
    def _timed(self) -> Self:
        if not self.pickup_time and not self.appointment_time:
            raise invalid("needs a pickup_time or an appointment_time")
        return self


class Outing(Document):
    """A rider's trip out, perhaps with further legs and the return, by the local clock.

    A time that is earlier than the one before it is on the next day, if that is less than 12 hours on.
    """

    rider_id: Name
    pickup: Location | None = None
    """By default, the rider's home."""
    dropoff: Location
    pickup_time: TimeOfDay | None = None
    appointment_time: TimeOfDay | None = None
    onward: list[Leg] = Field(default=[], max_length=len(LEG_NAMES) - 2, exclude_if=operator.not_)
    """Further legs from the drop-off, in their order."""
    return_time: TimeOrWillCall | None = None
    """The pickup at the last place for the way back, or `will_call`."""
    load: Seats | None = Field(default=None, exclude_if=_is_none)
    wheelchairs: People | None = Field(default=None, exclude_if=_is_none)
    needs: Features | None = Field(default=None, exclude_if=_is_none)
    """Like `load` and `wheelchairs`, by default what the rider's record says at the time."""

    @property
    def leg_names(self) -> tuple[LegName, ...]:
        return LEG_NAMES[: 1 + len(self.onward)] + (("return",) if self.return_time else ())

    @property
    def places(self) -> list[Location]:
        return [*filter(None, [self.pickup]), self.dropoff, *(leg.dropoff for leg in self.onward)]

    def with_places(self, old: list[Location], *, moved_to: Location) -> Self:
        def moved(place: Location) -> Location:
            return moved_to if place in old else place

        onward = [leg.model_copy(update={"dropoff": moved(leg.dropoff)}) for leg in self.onward]
        ends = {"pickup": self.pickup and moved(self.pickup), "dropoff": moved(self.dropoff)}
        return self.model_copy(update=ends | {"onward": onward})

    def stated_times(self) -> list[StatedTime]:
        """In their order, without the will-calls."""
        times: list[StatedTime] = []
        for leg, field, text in self._time_fields():
            if text != WILL_CALL:
                since_midnight = timedelta(hours=int(text[:2]), minutes=int(text[3:]))
                if times:
                    before = times[-1].since_midnight
                    since_midnight = before + (since_midnight - before) % _DAY
                times.append(StatedTime(leg, field, text, since_midnight))
        return times

    def _time_fields(self) -> list[tuple[LegName, str, str]]:
        """Each time that is given, after its leg's name and its field's."""
        kinds = ("pickup_time", "appointment_time")
        fields: list[tuple[LegName, str, Any]] = [("out", kind, getattr(self, kind)) for kind in kinds]
        for i, (name, leg) in enumerate(zip(self.leg_names[1:], self.onward, strict=False)):
            fields += [(name, f"onward[{i}].{kind}", getattr(leg, kind)) for kind in kinds]
        fields.append(("return", "return_time", self.return_time))
        return [field for field in fields if field[2]]

    @model_validator(mode="after")
    def _times_in_order(self) -> Self:
        if not self.pickup_time and not self.appointment_time:
            raise invalid("needs a pickup_time or an appointment_time")
        for (_, first, early), (_, second, late) in pairwise(self._time_fields()):
            if early == WILL_CALL != late:
                cause = f"{second} {late} cannot be kept, since {first} before it is a will-call"
                raise invalid(Sentence(cause, "after_will_call", field=second))
        times = self.stated_times()
        for one, other in pairwise(times):
            # From 12 hours on, it is more likely an afternoon that has lost its PM.
            if other.text <= one.text and not timedelta() < other.after(one) < _DAY / 2:
                cause = (
                    f"{other.field} {other.text} must be after {one.field} {one.text}, "
                    "or else past midnight and within 12 hours of it"
                )
                earlier = {"after_field": one.field, "after_time": one.text}
                raise invalid(
                    Sentence(cause, "times_out_of_order", field=other.field, time=other.text, **earlier)
                )
        if times[-1].after(times[0]) >= _DAY:
            cause = f"{times[-1].field} must be less than 24 hours after {times[0].field}"
            raise invalid(Sentence(cause, "longer_than_a_day"))
        return self

    @model_validator(mode="after")
    def _somebody_rides(self) -> Self:
        if self.wheelchairs == 0 and self.load and not self.load.booked:
            raise invalid(_NO_PLACE)
        return self


class Hold(Document):
    """Dates on which a standing order makes no trips, such as a stay in hospital."""

    model_config = ConfigDict(serialize_by_alias=True)

    first_day: Date = Field(alias="from")
    last_day: Date | None = Field(default=None, alias="until")
    """The last day without trips. Left out, the hold lasts until it is taken away."""

    @model_validator(mode="after")
    def _days_in_order(self) -> Self:
        _check_range(self.first_day, self.last_day)
        return self


class StandingOrder(Outing):
    """An outing that is made every week, or every few weeks. Its date is that of its first time."""

    model_config = ConfigDict(serialize_by_alias=True)

    id: Annotated[Name, Field(max_length=limits.MAX_NAME_LENGTH // 2)] = Field(default_factory=new_id)
    weekdays: Annotated[
        list[Weekday],
        Field(min_length=1, max_length=len(WEEKDAYS)),
        AfterValidator(lambda days: [day for day in WEEKDAYS if day in days]),
    ]
    every_weeks: Annotated[int, Field(ge=1, le=limits.MAX_WEEKS_APART), Numeric] = Field(
        default=1, exclude_if=lambda weeks: weeks == 1
    )
    """2 is every other week. The first is the week of `from`, and a week starts on Monday."""
    first_day: Date | None = Field(default=None, alias="from")
    last_day: Date | None = Field(default=None, alias="until")
    """The last day on which it holds."""
    skipped: Annotated[
        list[Date], Field(max_length=limits.MAX_SKIPPED_DATES), BeforeValidator(lambda days: days or [])
    ] = Field(default=[], alias="except")
    holds: list[Hold] = Field(default=[], max_length=limits.MAX_HOLDS, exclude_if=operator.not_)

    def runs_on(self, day: date) -> bool:
        return (
            WEEKDAYS[day.weekday()] in self.weekdays
            and _within(day, self.first_day, self.last_day)
            and self.runs_in_week_of(day)
            and day not in self.skipped
            and not any(_within(day, hold.first_day, hold.last_day) for hold in self.holds)
        )

    def runs_in_week_of(self, day: date) -> bool:
        return (_week(day) - _week(self.first_day or day)) % self.every_weeks == 0

    @model_validator(mode="after")
    def _days_in_order(self) -> Self:
        _check_range(self.first_day, self.last_day)
        return self

    @model_validator(mode="after")
    def _first_week_known(self) -> Self:
        if self.every_weeks == 1:
            return self
        advice = f"to repeat every {self.every_weeks} weeks, set from to the date of the first trip"
        if not self.first_day:
            raise invalid(advice)
        if WEEKDAYS.index(self.weekdays[-1]) < self.first_day.weekday():
            raise invalid(f"{advice}; the week of {self.first_day} has none from that day on")
        return self


def _week(day: date) -> int:
    return (day - date.min).days // 7  # The calendar's first day is a Monday.


def _within(day: date, first: date | None, last: date | None) -> bool:
    return (first or day) <= day <= (last or day)


def _check_range(first: date | None, last: date | None) -> None:
    if first and last and last < first:
        raise invalid(Sentence(f"until {last} is before from {first}", "dates_out_of_order"))


def with_changes(record: Record, changes: dict[str, Any]) -> Record:
    """Each field given replaces the old one whole, and a null restores its default."""
    try:
        return type(record).model_validate(record.model_dump(exclude_none=True) | changes)
    except ValidationError as error:
        raise InputError.from_validation(error) from error
