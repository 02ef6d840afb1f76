"""A kind of day with its roster, and how each run of that becomes a vehicle of a round."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime, time, timedelta
from operator import not_
from typing import Annotated, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from app.fleet.records import Fleet, Id
from app.platform.columns import Json
from app.platform.fields import TimeOfDay
from app.rounds.rounds import settings_document
from solver import limits
from solver.documents.clock import localize
from solver.documents.crew import PARTS
from solver.documents.fields import Cost, Document, Minutes, Name, Rate, invalid
from solver.documents.round import Round
from solver.documents.vehicle import Length, VehicleType
from solver.errors import Fault, InputError

_TERMS = {
    *("max_duration_min", "max_work_min", "break_min"),
    *("fixed_cost", "cost_per_duty_min", "cost_per_shift_min"),
}
"""What a run and a vehicle type say in the same words."""
_AS_IN_A_RUN = {"available_from": "from", "available_until": "until", "crew.": ""}
_DAY = timedelta(days=1)


def _as_time_of_day(value: object) -> object:
    """24:00 is midnight, and a date before a local time matters as little as the template's own."""
    if not isinstance(value, str):
        return value
    return "00:00" if value == "24:00" else re.sub(r"^\d{4}-\d\d-\d\dT", "", value)


_Time = Annotated[TimeOfDay, BeforeValidator(_as_time_of_day)]


class RosterBreak(Document):
    earliest: _Time
    latest: _Time | None = None
    """For its start. By default, `earliest`."""
    duration_min: Length = 30


class Run(Document):
    """One driver in one van for one shift."""

    model_config = ConfigDict(serialize_by_alias=True)

    id: Id
    """Its name as a vehicle of the date's round."""
    vehicle: Name
    driver: Name | None = None
    """Left out, the run is planned, and still needs a driver."""
    start: _Time = Field(alias="from")
    until: _Time
    """A time before `from` is on the next day."""
    breaks: Annotated[list[RosterBreak], Field(max_length=limits.MAX_BREAKS)] = Field(default=[])
    max_duration_min: Minutes | None = None
    max_work_min: Length | None = None
    break_min: Length = 30
    fixed_cost: Cost = 0
    cost_per_duty_min: Rate = 0
    cost_per_shift_min: Rate = Field(default=0, exclude_if=not_)

    @model_validator(mode="after")
    def _lasts(self) -> Self:
        if self.start == self.until:
            raise invalid("ends when it starts; give it another until")
        return self

    @classmethod
    def of(cls, kind: VehicleType, round_: Round) -> "Run":
        """The run that a vehicle with a crew is."""
        assert kind.crew is not None
        breaks = [
            RosterBreak(
                earliest=f"{x.earliest:%H:%M}", latest=f"{x.latest:%H:%M}", duration_min=x.duration_min
            )
            for x in kind.breaks
        ]
        return cls.model_construct(
            id=kind.id,
            vehicle=kind.crew.vehicle,
            driver=kind.crew.driver,
            start=f"{kind.available_from or round_.start:%H:%M}",
            until=f"{kind.available_until or round_.end:%H:%M}",
            breaks=breaks,
            **kind.model_dump(include=_TERMS),
        )

    def shift_in(self, round_: Round) -> Json:
        """Its times and terms as a vehicle's fields, on the day that best fits the round's hours."""
        opens, closes = round_.start.replace(tzinfo=None), round_.end.replace(tzinfo=None)
        length = (_on(opens, self.until) - _on(opens, self.start)) % _DAY
        start = max(_around(opens, self.start), key=lambda t: min(t + length, closes) - max(t, opens))

        def instant(wall: datetime) -> datetime:
            return localize(wall.replace(tzinfo=round_.clock.zone).astimezone(UTC), round_.clock.zone)

        def in_shift(text: str) -> datetime:
            return instant(min(_around(start, text), key=lambda t: abs(t - start - length / 2)))

        breaks = [
            dict(due) | {"earliest": in_shift(due.earliest), "latest": in_shift(due.latest or due.earliest)}
            for due in self.breaks
        ]
        times = {"available_from": instant(start), "available_until": instant(start + length)}
        return {"id": self.id, "breaks": breaks, **times, **self.model_dump(include=_TERMS)}

    def as_vehicle(self, round_: Round, fleet: Fleet) -> Json:
        crew = fleet.crew(self.vehicle, self.driver)
        return self.shift_in(round_) | fleet.van_fields(self.vehicle) | {"crew": crew}


class Template(Round):
    """A round without requests. Its vehicles are its `runs`, its `vehicles`, or both."""

    vehicles: Annotated[list[VehicleType], Field(max_length=limits.MAX_VEHICLES)] = Field(default=[])
    runs: Annotated[list[Run], Field(max_length=limits.MAX_VEHICLES)] = Field(default=[], exclude_if=not_)

    @model_validator(mode="after")
    def _has_a_fleet(self) -> Self:
        if not self.model_fields_set & {"vehicles", "runs"}:
            raise invalid("needs runs or vehicles")
        if crewed := [
            kind for kind in self.vehicles if kind.crew
        ]:  # As in a date's round, saved as a template.
            self.runs = [*self.runs, *(Run.of(kind, self) for kind in crewed if kind.count)]
            self.vehicles = [kind for kind in self.vehicles if not kind.crew]
        return self

    def document(self) -> Json:
        return settings_document(self)

    def as_round(self, fleet: Fleet) -> Round:
        """Raises InputError where a run names no record in use, or puts a van or driver in two places."""
        round_ = Round.model_construct(**{name: value for name, value in self if name != "runs"})
        if not self.runs:
            return round_
        if faults := [
            Fault(f"runs[{i}].{part}", cause)
            for i, run in enumerate(self.runs)
            for part in PARTS
            if (cause := fleet.why_not(part, getattr(run, part)))
        ]:
            raise InputError(*faults)
        with faults_of_runs([f"runs[{i}]" for i in range(len(self.runs))]):
            runs = [run.as_vehicle(round_, fleet) for run in self.runs]
            return round_.replace(vehicles=[*runs, *self.vehicles])


class StoredTemplate(Template):
    vehicles: list[VehicleType]


@contextmanager
def faults_of_runs(places: Sequence[str | None]) -> Iterator[None]:
    """Names each fault of a round's vehicles as the caller wrote it. `places` has the path of each run."""

    def renamed(fault: Fault) -> Fault:
        if not (match := re.match(r"vehicles\[(\d+)\](.*)", fault.place)):
            return fault
        if (index := int(match[1])) >= len(places):
            return Fault(f"vehicles[{index - len(places)}]{match[2]}", fault.cause)
        field = match[2]
        for theirs, ours in _AS_IN_A_RUN.items():
            field = field.replace(theirs, ours)
        return Fault(f"{places[index]}{field}", fault.cause) if places[index] else fault

    try:
        yield
    except InputError as error:
        raise type(error)(*map(renamed, error.faults)) from error


def _on(day: datetime, text: str) -> datetime:
    return datetime.combine(day.date(), time.fromisoformat(text))


def _around(day: datetime, text: str) -> list[datetime]:
    return [_on(day, text) + days * _DAY for days in (0, 1, -1)]
