"""A standing order, and the outing that it repeats."""

import operator
from datetime import date, timedelta
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self, get_args

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from app.platform.fields import WEEKDAYS, Date, TimeOfDay, Weekday, new_id, time_of_day
from app.trips.schemas import Details
from solver import limits
from solver.documents.fields import Document, Features, Name, Numeric, People, invalid, is_none
from solver.documents.location import Location
from solver.documents.party import NO_PLACE, Seats
from solver.wording import Sentence

LegName = Literal["out", "leg2", "leg3", "leg4", "leg5", "return"]
LEG_NAMES: tuple[LegName, ...] = get_args(LegName)
WILL_CALL, NOW = "will_call", "now"
_DAY = timedelta(days=1)
TimeOrWillCall = Annotated[str, AfterValidator(lambda text: text if text == WILL_CALL else time_of_day(text))]


class StatedTime(NamedTuple):
    """One of an outing's times."""

    leg: LegName
    field: str
    text: str
    since_midnight: timedelta
    """By the clock on the wall, from the start of the outing's date."""

    def after(self, earlier: "StatedTime") -> timedelta:
        return self.since_midnight - earlier.since_midnight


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
    load: Seats | None = Field(default=None, exclude_if=is_none)
    wheelchairs: People | None = Field(default=None, exclude_if=is_none)
    needs: Features | None = Field(default=None, exclude_if=is_none)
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
        if self.pickup_time == NOW:  # Its times are checked once the clock has been read.
            return self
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
            raise invalid(NO_PLACE)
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


class StandingOrder(Details, Outing):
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
