"""The plan document: who rides which vehicle when, what it costs, and how good that is proven to be."""

from typing import Literal, Self

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field

from solver.documents.fields import is_none
from solver.documents.policy import TravelSource
from solver.documents.request import StopKind
from solver.errors import validated
from solver.wording import Values, coding

OPTIMALITY_TOLERANCE = 1e-3


class Result(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, use_attribute_docstrings=True)


class Message(Result):
    """A sentence, with the code and the values from which a screen may word it in its own way."""

    detail: str
    code: str | None = None
    values: Values = {}

    @classmethod
    def of(cls, text: str) -> Self:
        return cls.model_validate({"detail": text, **coding(text)})


class PlannedStop(Result):
    """A stop on a route."""

    request: str
    kind: StopKind
    arrival: AwareDatetime
    time: AwareDatetime
    """When service starts."""
    idle_min: float = 0
    """How long the vehicle stands empty on its way to this stop, breaks aside."""
    late_min: float
    on_board: int
    """Booked seats after the stop."""
    risk: float
    """The chance of more riders than seats after the stop, as the round's risk model bounds it."""
    late_risk: float | None = Field(default=None, exclude_if=is_none)
    """The chance of being reached after its hard deadline or its promise, where the round has a spread."""
    state: Literal["planned", "assumed", "reported"] = "planned"
    """A stop whose time has passed without a report is assumed to have been made."""
    overdue: bool = False
    """It is five minutes past, and its vehicle has reported neither it nor a later stop."""


class PlannedBreak(Result):
    """A driver's break in a route.

    It is taken with nobody on board, at the place of the drop-off before it.
    """

    start_time: AwareDatetime
    end_time: AwareDatetime
    reported: bool = False
    """Its driver has said so. Any other is planned, or assumed to have been taken."""


class Route(Result):
    vehicle: str
    vehicle_type: str
    start_time: AwareDatetime
    end_time: AwareDatetime
    km: float
    stops: list[PlannedStop]
    breaks: list[PlannedBreak] = []


class Unserved(Result):
    request: str
    reason: str
    detail: str
    direct_min: float | None = None
    """The drive from its pickup straight to its drop-off."""
    misplaced: StopKind | None = None
    """A stop that is so far away that its position must be mistyped."""


class Breach(Result):
    """A rule or a promise that events made impossible to keep."""

    request: str | None = None
    vehicle: str | None = None
    rule: str
    detail: str
    stop: str | None = None
    """Where the limit is met: at a pickup, a dropoff, a break or the return."""
    time: AwareDatetime | None = None
    """Of that stop."""
    slack_min: float | None = None
    """Minus the minutes by which the limit is passed, if it is a time."""

    @property
    def key(self) -> tuple[str, str | None, str | None]:
        """What stays the same while a breach grows or shrinks."""
        return self.rule, self.request, self.vehicle


class Notice(Result):
    """Something in the bookings that breaks no rule, but that a dispatcher should look at."""

    kind: str
    requests: list[str]
    detail: str


class Move(Result):
    """How a rider's trip differs from the plan before. A vehicle is null where they ride none."""

    request: str
    from_vehicle: str | None
    to_vehicle: str | None
    pickup_shift_min: float | None
    """Positive is later."""
    dropoff_shift_min: float | None


class Costs(Result):
    travel: float
    lateness: float
    vehicles: float
    unserved: float
    duty: float = 0
    extra_ride: float = 0
    moves: float = 0


class Stats(Result):
    seconds: float = 0
    """From the parsed round to the checked plan, less `road_seconds`."""
    road_seconds: float = 0
    """The wait for a road server."""
    first_plan_seconds: float = 0
    labels: int = 0
    columns: int = 0
    cuts: int = 0
    nodes: int = 0
    counts: dict[str, int] = {}
    """How often each part of the method acted, by the name of its switch."""


class Plan(Result):
    status: Literal["optimal", "feasible"]
    objective: float
    bound: float | None
    """No plan costs less than this."""
    gap: float | None
    """(objective − bound) / objective."""
    most_served: int | None = None
    """No plan serves more requests than this. Null unless it is proven that some must go unserved."""
    expected_on_time: float | None = Field(default=None, exclude_if=is_none)
    """The share of pickups that are not late on an average day, where the round has a spread."""
    costs: Costs
    routes: list[Route]
    unserved: list[Unserved]
    breaches: list[Breach] = []
    no_shows: list[str] = []
    """Requests that are on no route and cost nothing as unserved, since nobody came."""
    will_call: list[str] = []
    """Requests that wait for their riders to phone. They too are on no route, and cost nothing."""
    moves: list[Move] = []
    notices: list[Notice] = []
    travel_source: TravelSource = "estimate"
    stats: Stats = Field(default_factory=Stats)

    @classmethod
    def from_document(cls, document: object) -> Self:
        """Raises InputError where the parsed JSON is not a whole plan."""
        return validated(cls.model_validate, document)
