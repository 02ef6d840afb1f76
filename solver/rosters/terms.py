"""What a roster must keep to, and what it costs."""

from datetime import timedelta
from typing import Annotated, Self

from pydantic import Field, model_validator

from solver import limits
from solver.documents.fields import Cost, Document, Numeric, Rate, invalid
from solver.documents.policy import Policy
from solver.documents.round import Round
from solver.errors import Fault, InputError

_Hours = Annotated[float, Field(ge=1, le=16), Numeric]
USUAL_HOURLY_COST, USUAL_TAXI_COST = 60, 45


class Terms(Document):
    own_share: Annotated[float, Field(ge=0.5, le=1), Numeric] = 0.97
    """The share of the trips that the agency's own vans must carry. Taxis take the rest."""
    hourly_cost: Rate | None = None
    """Of a shift, busy or not. By default the fleet's own rate of pay, or else 60."""
    taxi_cost: Cost | None = None
    """Of one trip. By default the round's own `unserved_cost`, or else 45."""
    shortest_hours: _Hours = 4
    longest_hours: _Hours | None = None
    """By default the fleet's `max_duration_min`, or else 10."""
    break_after_hours: _Hours | None = None
    """The longest stretch of work. By default the fleet's `max_work_min`, or else 5."""
    break_min: Annotated[float, Field(ge=5, le=120), Numeric] | None = None
    """By default the fleet's, which is 30 unless it says otherwise."""
    most_vans: Annotated[int, Field(ge=1, le=limits.MAX_VEHICLES), Numeric] | None = None
    demand: Annotated[float, Field(ge=0.25, le=3), Numeric] = 1
    """Size for this multiple of the past days' trips."""

    @model_validator(mode="after")
    def _lengths_in_order(self) -> Self:
        if self.longest_hours is not None and self.longest_hours < self.shortest_hours:
            raise invalid("the longest shift must not be shorter than the shortest")
        return self


class SettledTerms(Terms):
    """The terms, with every default filled in."""

    hourly_cost: float
    taxi_cost: float
    longest_hours: float
    break_after_hours: float
    break_min: float


def settled(terms: Terms, round_: Round) -> SettledTerms:
    fleet, policy = round_.vehicles, round_.policy
    if not fleet:
        raise InputError(Fault("vehicles", "needs a vehicle, to show what kind of van the shifts drive"))
    if round_.travel.source == "matrix":
        raise InputError(Fault("travel.source", "a matrix has no times for the places of other days"))
    if round_.end - round_.start < timedelta(hours=2):
        raise InputError(Fault("end", "the hours are too short for a shift"))
    longest = min((v.max_duration_min for v in fleet if v.max_duration_min), default=600) / 60
    pay = max(v.cost_per_duty_min + v.cost_per_shift_min for v in fleet)
    prices_taxis = policy.unserved_cost != Policy().unserved_cost
    defaults = {
        "hourly_cost": 60 * pay or USUAL_HOURLY_COST,
        "taxi_cost": policy.unserved_cost if prices_taxis else USUAL_TAXI_COST,
        "longest_hours": max(min(longest, 16), terms.shortest_hours),
        "break_after_hours": max(1, min((v.max_work_min for v in fleet if v.max_work_min), default=300) / 60),
        "break_min": max(v.break_min for v in fleet),
    }
    return SettledTerms.model_validate(defaults | terms.model_dump(exclude_none=True))
