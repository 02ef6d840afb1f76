"""What the search for a roster found, as figures for an average day."""

import statistics
from collections.abc import Sequence
from typing import Self

from solver.documents.plan import Result
from solver.documents.vehicle import VehicleType
from solver.rosters.terms import SettledTerms
from solver.rosters.trials import Outcome


class AverageDay(Result):
    demand: float
    """Times that which the roster was sized for."""
    trips: float
    cost: float
    """Pay, driving, riders' delays and taxis."""
    taxi_share: float
    on_time: float | None
    """The share of the vans' pickups that are expected not to be late."""

    @classmethod
    def of(cls, outcomes: Sequence[Outcome], *, pay: float, demand: float = 1) -> Self:
        trips, by_taxi = sum(o.trips for o in outcomes), sum(o.taxi_trips for o in outcomes)
        on_time = sum((o.on_time or 0) * (o.trips - o.taxi_trips) for o in outcomes)
        return cls(
            demand=demand,
            trips=trips / len(outcomes),
            cost=pay + statistics.fmean(o.cost for o in outcomes),
            taxi_share=by_taxi / max(trips, 1),
            on_time=on_time / (trips - by_taxi) if trips > by_taxi else None,
        )


class Staffing(Result):
    """A way to staff the day."""

    vans: int
    paid_hours: float
    figures: list[AverageDay]
    """For the demand that was asked about, and then any others."""


class RosterOption(Staffing):
    vehicles: list[VehicleType]
    """Its shifts, as a round's `vehicles`."""


class RosterFindings(Result):
    terms: SettledTerms
    options: list[RosterOption]
    """From the fewest paid hours to the most."""
    proposed: int
    """The place in `options` of the cheapest that carries the share asked for, or else of the nearest."""
    carries_the_share: bool
    present: Staffing | None
    """The round's own vehicles, where they all have fixed shifts."""
    hindsight: Staffing
    """Duties of any length, made to fit each day. No roster can be kept that way."""
