"""The objects that a round is made of."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from solver import limits
from solver.fields import Cost, Document, Label, Minutes, Moment, Name, Numeric, People, Rate, invalid
from solver.load import Load

RiskModel = Literal[
    "deterministic", "bounded_support", "normal", "mean_variance", "tight", "tight_independent", "histogram"
]
TravelSource = Literal["estimate", "matrix", "osrm"]
StopKind = Literal["pickup", "dropoff"]
_Cell = Annotated[float, Field(ge=0, le=limits.MAX_MINUTES, strict=True)]
# Only the first bad cell is reported: there could be millions.
Matrix = Annotated[list[Annotated[list[_Cell], Field(fail_fast=True)]], Field(fail_fast=True)]


class Place(Document):
    lat: Annotated[float, Field(ge=-90, le=90), Numeric] | None = None
    lon: Annotated[float, Field(ge=-180, le=180), Numeric] | None = None
    label: Label | None = None
    index: Annotated[int, Field(ge=0, le=10**6), Numeric] | None = None
    """The place's row in the travel matrices."""


class Stop(Place):
    earliest: Moment | None = None
    latest: Moment | None = None
    window: Literal["hard", "soft"] = "hard"
    """Service at a soft stop may start after `latest`, at a cost."""
    max_late_min: Minutes | None = None
    service_min: Minutes | None = None


class VehicleType(Document):
    id: Name
    count: Annotated[int, Field(ge=0, le=limits.MAX_VEHICLES), Numeric] = 1
    seats: People
    wheelchairs: People = 0
    start: Place
    end: Place | None = None
    available_from: Moment | None = None
    available_until: Moment | None = None
    max_duration_min: Minutes | None = None
    fixed_cost: Cost = 0

    @property
    def names(self) -> list[str]:
        """Its vehicles: `van-1`, `van-2` and so on."""
        return [f"{self.id}-{number}" for number in range(1, self.count + 1)]


class Request(Document):
    id: Name
    rider_id: Name | None = None
    pickup: Stop
    dropoff: Stop
    load: Load = Field(default_factory=lambda: Load(booked=1))
    wheelchairs: People = 0
    max_ride_min: Minutes | None = None
    late_cost_per_min: Rate | None = None
    unserved_cost: Cost | None = None
    promised_from: Moment | None = None
    promised_until: Moment | None = None

    @field_validator("load", mode="before", json_schema_input_type=People | Load)
    @classmethod
    def _document_both_forms(cls, value: object) -> object:
        return value

    @property
    def promised(self) -> bool:
        return self.promised_from is not None or self.promised_until is not None

    def unpromised(self) -> Self:
        return self.model_copy(update={"promised_from": None, "promised_until": None})

    def stop(self, kind: StopKind) -> Stop:
        return self.pickup if kind == "pickup" else self.dropoff


class Policy(Document):
    cost_per_min: Rate = 1
    cost_per_km: Rate = 0
    late_cost_per_min: Rate = 1
    unserved_cost: Cost = 10_000
    service_min: Minutes = 0.5
    ride_factor: Rate = 1.5
    ride_extra_min: Minutes = 15


class Risk(Document):
    model: RiskModel = "tight"
    violation_probability: Annotated[float, Field(gt=0, le=0.5), Numeric] = 0.05
    correlation: Annotated[float, Field(ge=0, le=1), Numeric] = 0


class Travel(Document):
    source: TravelSource | None = None
    """By default `osrm` where a road server is configured, else `estimate`."""
    detour: Annotated[float, Field(gt=0, le=100), Numeric] = 1.3
    speed_kmh: Annotated[float, Field(ge=0.1, le=1000), Numeric] = 30
    minutes: Matrix | None = None
    km: Matrix | None = None

    @model_validator(mode="after")
    def _matrices_match_source(self) -> Self:
        if self.source != "matrix":
            if self.minutes is not None or self.km is not None:
                raise invalid('minutes and km need "source": "matrix"')
            return self
        if not self.minutes:
            raise invalid("minutes is required where the source is matrix")
        size = len(self.minutes)
        for name, matrix in (("minutes", self.minutes), ("km", self.km)):
            if matrix is not None and (len(matrix) != size or any(len(row) != size for row in matrix)):
                raise invalid(f"{name} must have {size} rows of {size} numbers")
        return self
