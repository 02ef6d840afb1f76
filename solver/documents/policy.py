"""What a round is planned by: its costs and defaults, its risk limit, and its travel times."""

from functools import lru_cache
from operator import not_
from types import NoneType
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import BeforeValidator, ConfigDict, Field, field_validator, model_validator

from solver import limits
from solver.documents.fields import (
    Cost,
    Document,
    Minutes,
    Numeric,
    Rate,
    invalid,
    is_none,
)
from solver.documents.request import Request, Stop
from solver.documents.taxi import Taxi

RiskModel = Literal[
    "deterministic", "bounded_support", "normal", "mean_variance", "tight", "tight_independent", "histogram"
]
TravelSource = Literal["estimate", "matrix", "osrm"]
_Cell = Annotated[float, Field(ge=0, le=limits.MAX_MINUTES, strict=True)]
NO_ROAD = limits.MAX_MINUTES
"""What a null cell becomes: far longer than any round."""


def _rows_of_floats(rows: object) -> object:
    """One row at a time, so that no second copy of a large matrix is made."""
    if isinstance(rows, np.ndarray) and rows.dtype.kind in "iuf" and rows.ndim:
        return (np.where(np.isposinf(row), NO_ROAD, row).tolist() for row in rows)
    if not isinstance(rows, list):
        return rows
    return map(_row_of_floats, rows)


def _row_of_floats(row: object) -> object:
    if not isinstance(row, list) or (kinds := set(map(type, row))) == {float}:
        return row
    if kinds <= {int, float, NoneType}:
        return list(map(_shared_float, row))
    return [NO_ROAD if cell is None else cell for cell in row]


@lru_cache(2**16)
def _shared_float(cell: float | None) -> float:
    """Equal cells become one object, which takes a quarter of the memory. One out of range stays as it is."""
    if cell is None:
        return NO_ROAD
    return float(cell) if 0 <= cell <= limits.MAX_MINUTES else cell


# Only the first bad cell is reported: there could be millions.
Matrix = Annotated[
    list[Annotated[list[_Cell], Field(fail_fast=True)]],
    Field(fail_fast=True),
    BeforeValidator(_rows_of_floats, json_schema_input_type=list[list[_Cell | None]]),
]


class Policy(Document):
    cost_per_min: Rate = 1
    cost_per_km: Rate = 0
    late_cost_per_min: Rate = 1
    unserved_cost: Cost = 10_000
    taxis: Annotated[list[Taxi], Field(max_length=limits.MAX_TAXIS)] = Field(default=[], exclude_if=not_)
    """With any, a request's `unserved_cost` is by default the fare of the cheapest that can carry it."""
    taxi_penalty: Cost = Field(default=0, exclude_if=not_)
    """Added to that fare."""
    service_min: Minutes = 0.5
    wheelchair_service_min: Minutes | None = Field(default=None, exclude_if=is_none)
    """In place of `service_min`, at both stops of a request with a wheelchair."""
    ride_factor: Rate = 1.5
    ride_extra_min: Minutes = 15
    extra_ride_cost_per_min: Rate = 0
    """On each request's time on board, driving or at others' stops, beyond its direct time."""
    max_wait_min: Minutes | None = None
    """The longest that a vehicle waits at a stop with anyone on board."""
    move_cost: Cost = 0
    """For each promised request that a solve puts on another vehicle than the plan before it."""
    promise_before_min: Minutes = 5
    promise_after_min: Minutes = 10
    promise_in_full: bool | None = None
    """A promise that its pickup's window would cut short is shifted instead. Calendar days have it on."""
    offer_within_min: Minutes = 60
    """How far from the wanted pickup a time may lie that a refusal offers instead."""
    late_cancel_min: Minutes = 120
    """The report counts a cancellation as late with less notice than this."""
    no_show_wait_min: Minutes = 5
    """How long a vehicle must wait, inside the window, before a no-show is the rider's doing."""

    def service_at(self, stop: Stop, request: Request) -> float:
        if stop.service_min is not None:
            return stop.service_min
        if request.wheelchairs and self.wheelchair_service_min is not None:
            return self.wheelchair_service_min
        return self.service_min

    def longest_ride(self, request: Request, direct: float) -> float:
        own = request.max_ride_min
        return self.ride_factor * direct + self.ride_extra_min if own is None else own


class Replanning(Document):
    """When a stored round is solved again without anyone asking."""

    when_stale: bool = False
    overdue_min: Annotated[float, Field(ge=1, le=limits.MAX_MINUTES), Numeric] | None = None
    """A pickup that is this late and unreported is planned again, and no longer assumed to be made."""
    time_limit_s: Annotated[float, Field(gt=0, le=limits.MAX_TIME_LIMIT_S), Numeric] = 3


class Risk(Document):
    model: RiskModel = "tight"
    violation_probability: Annotated[float, Field(gt=0, le=0.5), Numeric] = 0.05
    correlation: Annotated[float, Field(ge=0, le=1), Numeric] = 0
    late_probability: Annotated[float, Field(ge=0.001, le=1), Numeric] | None = Field(
        default=None, exclude_if=is_none
    )
    """The most that a stop's chance of being late may be: up to 0.5, which needs `travel.spread`, or 1 for
    no limit. Left out, there is none, except that the calendar's days take 0.1."""

    @property
    def late_limit(self) -> float | None:
        return None if self.late_probability == 1 else self.late_probability

    @field_validator("late_probability")
    @classmethod
    def _within_reach(cls, limit: float | None) -> float | None:
        if limit and 0.5 < limit < 1:
            raise invalid("must be at most 0.5, or 1 for no limit")
        return limit


_Deviation = Annotated[float, Field(ge=0, le=1), Numeric]


class Spread(Document):
    """How times vary about their means: each is the standard deviation of a factor's logarithm."""

    drive: _Deviation = 0.25
    """Of each leg by itself."""
    day: _Deviation = 0.08
    """Of all the legs of a day together."""
    stop: _Deviation = 0.5
    """Of each stop's service."""


CORRECTED_MINUTES = (1, 2, 4, 8, 16, 32, 64)
DIRECTIONS, MOST_AREAS = 12, 60
LEAST_FACTOR, MOST_FACTOR = 0.05, 20
_Factor = Annotated[float, Field(ge=LEAST_FACTOR, le=MOST_FACTOR), Numeric]
_LENGTHS = len(CORRECTED_MINUTES)


class SlowArea(Document):
    model_config = ConfigDict(frozen=True)

    lat: Annotated[float, Field(ge=-90, le=90), Numeric]
    lon: Annotated[float, Field(ge=-180, le=180), Numeric]
    factor: _Factor


class TimeCorrection(Document):
    """Factors on a source's times, as `microtransit speeds` learns them. They multiply each other."""

    model_config = ConfigDict(frozen=True)

    of: TravelSource
    """The source that it corrects. While the round uses another, it does nothing."""
    by_length: tuple[_Factor, ...] = Field((1.0,) * _LENGTHS, min_length=_LENGTHS, max_length=_LENGTHS)
    """For drives to which the source gives 1, 2, 4, 8, 16, 32 and 64 minutes. Others are interpolated."""
    by_direction: tuple[_Factor, ...] = Field(
        (1.0,) * DIRECTIONS, min_length=DIRECTIONS, max_length=DIRECTIONS
    )
    """For drives along a line at 0°, 15°, … 165° east of north, either way."""
    areas: tuple[SlowArea, ...] = Field((), max_length=MOST_AREAS)
    """Each end of a drive takes a blend of the areas near it, and the two ends count alike."""
    area_km: Annotated[float, Field(ge=0.1, le=1000), Numeric] = 1.5
    """An area's weight falls with the distance, as a bell curve with this standard deviation."""

    @model_validator(mode="after")
    def _needs_no_coordinates(self) -> Self:
        if self.of == "matrix" and (self.areas or {*self.by_direction} != {1}):
            raise invalid("a matrix can be corrected only by_length")
        return self


class Travel(Document):
    source: TravelSource | None = None
    """By default `osrm` where there is a map or a road server, else `estimate`."""
    detour: Annotated[float, Field(gt=0, le=100), Numeric] = 1.3
    speed_kmh: Annotated[float, Field(ge=0.1, le=1000), Numeric] = 30
    minutes: Matrix | None = None
    """A null cell, here or in `km`, means that there is no road."""
    km: Matrix | None = None
    hourly: Annotated[list[_Factor], Field(min_length=24, max_length=24)] | None = Field(
        default=None, exclude_if=is_none
    )
    """Factors on driving times, by the local hour in which a leg begins. The first is for midnight to 1."""
    correction: TimeCorrection | None = Field(default=None, exclude_if=is_none)
    spread: Spread | None = Field(default=None, exclude_if=is_none)
    """With one, the round's times are means, and each stop has a `late_risk`."""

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
