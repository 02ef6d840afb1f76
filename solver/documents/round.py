"""The round document: a fleet, its requests and the rules to plan them by."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Annotated, Self

from pydantic import AfterValidator, Field, ValidationError, model_validator
from pydantic_core import InitErrorDetails

from solver import limits
from solver.documents.clock import Clock, localize
from solver.documents.crew import Crew, Stint, overlaps
from solver.documents.events import Event, Journey
from solver.documents.fields import Document, Faults, Label, Moment, Name, Path, VehicleName, invalid
from solver.documents.past_faults import complete_past, past_faults
from solver.documents.policy import Policy, Replanning, Risk, RiskModel, Travel
from solver.documents.request import Place, Request
from solver.documents.rule_faults import break_faults, pin_faults, return_faults, with_returns_opened
from solver.documents.vehicle import VehicleType
from solver.documents.zones import Zone
from solver.errors import validated
from solver.wording import Sentence


def _known_zone(name: str) -> str:
    try:
        Zone(name)
    except (KeyError, ValueError, OSError) as error:
        raise invalid("is not an IANA time zone, such as America/Chicago") from error
    return name


TimeZone = Annotated[Name, AfterValidator(_known_zone)]


class Round(Document):
    """Once validated, every time in a round carries the offset of its `timezone`."""

    name: Label = ""
    timezone: TimeZone = "UTC"
    start: Moment
    end: Moment
    vehicles: Annotated[list[VehicleType], Field(max_length=limits.MAX_VEHICLES)]
    requests: Annotated[list[Request], Field(max_length=limits.MAX_REQUESTS)] = Field(default=[])
    policy: Policy = Field(default_factory=Policy)
    risk: Risk = Field(default_factory=Risk)
    travel: Travel = Field(default_factory=Travel)
    replanning: Replanning = Field(default_factory=Replanning)
    now: Moment | None = None
    """Set once the round is in progress. Nothing new is planned before it."""
    events: Annotated[list[Event], Field(max_length=3 * limits.MAX_REQUESTS)] = Field(default=[])
    under_way: Annotated[list[Journey], Field(max_length=limits.MAX_VEHICLES)] = Field(default=[])
    out_of_service: Annotated[list[VehicleName], Field(max_length=limits.MAX_VEHICLES)] = Field(default=[])
    """Vehicles, such as `van-2`, that pick up nobody else."""

    @property
    def no_shows(self) -> set[str]:
        return {event.request for event in self.events if event.kind == "no_show"}

    @property
    def clock(self) -> Clock:
        return Clock(self.start, Zone(self.timezone))

    def places(self) -> Iterator[tuple[Path, Place]]:
        """Every place in the round, with the path to its field."""
        for i, request in enumerate(self.requests):
            yield ("requests", i, "pickup"), request.pickup
            yield ("requests", i, "dropoff"), request.dropoff
        for i, vehicle in enumerate(self.vehicles):
            yield ("vehicles", i, "start"), vehicle.start
            if vehicle.end is not None:
                yield ("vehicles", i, "end"), vehicle.end
        for i, journey in enumerate(self.under_way):
            for j, call in enumerate(journey.calls):
                if call.place is not None:
                    yield ("under_way", i, "calls", j, "place"), call.place

    def crew_of(self, vehicle: str, at: datetime | None = None) -> Crew | None:
        """The real van and driver of a run, now or `at` a stop's time. None for any other vehicle."""
        return next((kind.crew_at(at) for kind in self.vehicles if kind.id == vehicle and kind.crew), None)

    def stints(self) -> Iterator[Stint]:
        """When each run's vans and drivers are taken, by its shift."""
        for kind in self.vehicles:
            if kind.crew and kind.count:
                start, end = kind.available_from or self.start, kind.available_until or self.end
                for crew in kind.earlier_crews:
                    yield Stint(kind.id, crew, start, crew.until)
                    start = crew.until
                yield Stint(kind.id, kind.crew, start, end)

    def replace(self, **changes: object) -> "Round":
        """A validated copy with these fields changed. Raises InputError where it is not a valid round."""
        given = {name: value for name, value in self if value or name in self.model_fields_set}
        return Round.from_document(given | changes)

    @classmethod
    def from_document(cls, document: object) -> Self:
        """Raises InputError where it is not a valid round."""
        return validated(cls.model_validate, document)

    def with_risk_model(self, model: RiskModel) -> "Round":
        return self.replace(risk=dict(self.risk) | {"model": model})

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        faults = list(_localize_times(self))
        if not faults:
            complete_past(self)
            self.requests[:] = with_returns_opened(self.requests, self.events)
            faults = [*_time_faults(self), *_place_faults(self), *_faults(self), *past_faults(self)]
        if faults:
            details = [InitErrorDetails(type=invalid(cause), loc=path, input=None) for path, cause in faults]
            raise ValidationError.from_exception_data("Round", details)
        return self


def _windows(round_: Round) -> Iterator[tuple[Path, Document, str, str]]:
    """Every pair of fields that opens and closes a span of time."""
    yield (), round_, "start", "end"
    for i, vehicle in enumerate(round_.vehicles):
        yield ("vehicles", i), vehicle, "available_from", "available_until"
        for j, due in enumerate(vehicle.breaks):
            yield ("vehicles", i, "breaks", j), due, "earliest", "latest"
    for i, request in enumerate(round_.requests):
        yield ("requests", i), request, "promised_from", "promised_until"
        yield ("requests", i, "pickup"), request.pickup, "earliest", "latest"
        yield ("requests", i, "dropoff"), request.dropoff, "earliest", "latest"


def _moments(round_: Round) -> Iterator[tuple[Path, Document, *tuple[str, ...]]]:
    """Every field that holds a time."""
    yield from _windows(round_)
    yield (), round_, "now"
    for i, vehicle in enumerate(round_.vehicles):
        yield ("vehicles", i), vehicle, "held_until"
        for j, crew in enumerate(vehicle.earlier_crews):
            yield ("vehicles", i, "earlier_crews", j), crew, "until"
    for i, request in enumerate(round_.requests):
        if leg := request.first_leg:
            yield ("requests", i, "first_leg"), leg, "time", "promised_from", "promised_until"
            yield ("requests", i, "first_leg", "pickup"), leg.pickup, "earliest", "latest"
    for i, event in enumerate(round_.events):
        yield ("events", i), event, "time", "planned"
    for i, journey in enumerate(round_.under_way):
        yield ("under_way", i), journey, "start_time"
        for j, call in enumerate(journey.calls):
            yield ("under_way", i, "calls", j), call, "sets_off", "arrival", "time", "until"


def _localize_times(round_: Round) -> Faults:
    zone = Zone(round_.timezone)
    for path, owner, *fields in _moments(round_):
        for field in fields:
            moment: datetime | None = getattr(owner, field)
            if moment is not None:
                try:
                    if (local := localize(moment, zone)) is not moment:
                        setattr(owner, field, local)
                except ValueError as error:
                    yield (*path, field), str(error)


def _time_faults(round_: Round) -> Faults:
    if round_.end <= round_.start:
        yield ("end",), "must be after start"
        return
    longest = limits.MAX_ROUND_HOURS if round_.travel.hourly else limits.MAX_HORIZON_HOURS
    if round_.end - round_.start > timedelta(hours=longest):
        yield ("end",), f"a round lasts at most {longest} hours"
    for path, owner, opens, closes in _windows(round_):
        first, last = getattr(owner, opens), getattr(owner, closes)
        if first and last and last < first:
            yield (*path, closes), Sentence(f"is before {opens}", "before_field", field=opens)
        elif first and first > round_.end:
            yield (*path, opens), "is after the round's end"
        elif last and last < round_.start:
            yield (*path, closes), "is before the round's start"


def _place_faults(round_: Round) -> Faults:
    matrix = round_.travel.minutes
    for path, place in round_.places():
        if (place.lat is None) != (place.lon is None) or (matrix is None and place.lat is None):
            yield path, "needs both lat and lon"
        elif matrix is not None and place.index is None:
            yield (*path, "index"), "is required where the travel source is matrix"
        elif matrix is not None and place.index is not None and place.index >= len(matrix):
            yield (*path, "index"), f"must be below {len(matrix)}, the size of the matrix"


def _run_faults(round_: Round) -> Faults:
    if not (runs := {kind.id: i for i, kind in enumerate(round_.vehicles) if kind.crew}):
        return
    for i, kind in enumerate(round_.vehicles):
        if kind.crew and kind.count > 1:
            yield ("vehicles", i, "count"), "must be 1, since a run has one van"
        for name in () if kind.crew else runs.keys() & kind.names:
            yield ("vehicles", runs[name], "id"), f"is the name of a vehicle of the type {kind.id!r}"
    for overlap in overlaps(round_.stints()):
        yield ("vehicles", runs[overlap.second.run], "crew", overlap.part), overlap.sentence()


def _faults(round_: Round) -> Faults:
    if sum(vehicle.count for vehicle in round_.vehicles) > limits.MAX_VEHICLES:
        yield ("vehicles",), f"a round has at most {limits.MAX_VEHICLES:,} vehicles"
    for field in ("vehicles", "requests"):
        first_use: dict[str, int] = {}
        for i, item in enumerate(getattr(round_, field)):
            if first_use.setdefault(item.id, i) != i:
                yield (field, i, "id"), f"the id {item.id!r} is used twice"
    yield from _run_faults(round_)
    yield from break_faults(round_.vehicles, round_.start, round_.end)
    yield from pin_faults(round_.requests, round_.vehicles)
    # On the day, a rider may be ready sooner than their trip out was due.
    may_be_early = {request.id for request in round_.requests} if round_.now else ()
    yield from return_faults(round_.requests, may_be_early=may_be_early)
    if round_.risk.late_limit and round_.travel.spread is None:
        yield ("risk", "late_probability"), 'needs travel.spread; "spread": {} takes the usual values'
    if round_.risk.model == "histogram":
        for i, request in enumerate(round_.requests):
            if request.load.party.histogram is None:
                yield (
                    ("requests", i, "load"),
                    "the histogram model needs a histogram for every uncertain load",
                )
