"""A plan as anyone may state it: only the stop orders are required, and whatever else it says is checked."""

from collections.abc import Mapping
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, field_validator, model_validator

from solver.documents.clock import localize
from solver.documents.fields import Moment, Path, invalid
from solver.documents.policy import TravelSource
from solver.documents.request import StopKind
from solver.documents.round import Round
from solver.errors import Fault, InputError, field_path, validated


class _Stated(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, coerce_numbers_to_str=True)


class StatedStop(_Stated):
    request: str
    kind: StopKind
    arrival: Moment | None = None
    time: Moment | None = None
    late_min: float | None = None
    on_board: int | None = None
    risk: float | None = None


class StatedBreak(_Stated):
    start_time: Moment
    end_time: Moment


class StatedRoute(_Stated):
    vehicle: str | None = None
    vehicle_type: str | None = None
    start_time: Moment | None = None
    end_time: Moment | None = None
    km: float | None = None
    stops: list[StatedStop]
    breaks: list[StatedBreak] = []

    @model_validator(mode="after")
    def _names_a_vehicle(self) -> Self:
        if self.vehicle is None and self.vehicle_type is None:
            raise invalid("needs a vehicle or a vehicle_type")
        if self.breaks and any(stop.time is None for stop in self.stops):
            raise invalid("has breaks, so each of its stops needs a time")
        return self


class StatedUnserved(_Stated):
    request: str


class StatedBreach(_Stated):
    request: str | None = None
    vehicle: str | None = None
    rule: str


class StatedNotice(_Stated):
    kind: str = ""
    requests: list[str] = []


class StatedMove(_Stated):
    request: str
    from_vehicle: str | None = None
    to_vehicle: str | None = None


class StatedCosts(_Stated):
    travel: float | None = None
    lateness: float | None = None
    vehicles: float | None = None
    unserved: float | None = None
    duty: float | None = None
    extra_ride: float | None = None
    moves: float | None = None


class StatedPlan(_Stated):
    status: Literal["optimal", "feasible"] | None = None
    objective: float | None = None
    bound: float | None = None
    gap: float | None = None
    most_served: int | None = None
    costs: StatedCosts | None = None
    routes: list[StatedRoute]
    unserved: list[StatedUnserved] = []
    breaches: list[StatedBreach] = []
    moves: list[StatedMove] = []
    notices: list[StatedNotice] = []
    travel_source: TravelSource | None = None

    @field_validator("unserved", mode="before")
    @classmethod
    def _bare_ids(cls, entries: object) -> object:
        if not isinstance(entries, list):
            return entries or []
        return [entry if isinstance(entry, dict) else {"request": entry} for entry in entries]


def stated_plan(document: object, round_: Round) -> StatedPlan:
    """Times without an offset are local to the round."""
    if not isinstance(document, Mapping):
        raise InputError(Fault("", "a plan is a JSON object with routes"))
    plan = validated(StatedPlan.model_validate, document)
    for i, route in enumerate(plan.routes):
        _localize(route, ("routes", i), round_, "start_time", "end_time")
        for j, stop in enumerate(route.stops):
            _localize(stop, ("routes", i, "stops", j), round_, "arrival", "time")
        for j, taken in enumerate(route.breaks):
            _localize(taken, ("routes", i, "breaks", j), round_, "start_time", "end_time")
    return plan


def _localize(owner: _Stated, path: Path, round_: Round, *fields: str) -> None:
    for field in fields:
        if (moment := getattr(owner, field)) is not None:
            try:
                setattr(owner, field, localize(moment, round_.clock.zone))
            except ValueError as error:
                raise InputError(Fault(field_path((*path, field)), str(error))) from error
