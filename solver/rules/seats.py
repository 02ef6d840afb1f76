"""The seven answers to "do these parties fit?", and the overflow probability that each one states.

The kernel has its own copy of the fit test, for speed. This one checks plans and reports on them.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from statistics import NormalDist
from typing import Literal

import numpy as np

from solver.documents.load import Party
from solver.documents.policy import Risk, RiskModel
from solver.model.problem import Trip, VehicleType
from solver.rules.cabin import seats_beside, wheelchair_places
from solver.rules.load_laws import extreme_law, independent_total, rising_total, stated_law, tail

SEAT_TOLERANCE = 1e-7
PROBABILITY_TOLERANCE = 1e-9
ADDITIVE_MODELS: tuple[RiskModel, ...] = ("deterministic", "bounded_support")
"""Under these, each party takes a fixed number of seats, whoever rides with it."""

Overload = Literal["wheelchairs", "seats", "risk", "private"]

_NORMAL = NormalDist()


def overloads(trips: Sequence[Trip], vehicle: VehicleType, risk: Risk) -> list[Overload]:
    """The rules that these trips break by being on board together."""
    broken: list[Overload] = []
    if (wheelchairs := sum(trip.wheelchairs for trip in trips)) > wheelchair_places(vehicle):
        broken.append("wheelchairs")
    if not fits([trip.party for trip in trips], seats := seats_beside(wheelchairs, vehicle), risk):
        broken.append("seats" if sum(trip.party.booked for trip in trips) > seats else "risk")
    if len(trips) > 1 and any(trip.private for trip in trips):
        broken.append("private")
    return broken


def fits(parties: Sequence[Party], seats: int, risk: Risk) -> bool:
    psi = risk.violation_probability
    if risk.model in ADDITIVE_MODELS:
        return sum(seats_taken(party, risk) for party in parties) <= seats + SEAT_TOLERANCE
    if risk.model in ("normal", "mean_variance"):
        mean, variance = _moments(parties, risk.correlation)
        factor = -_NORMAL.inv_cdf(psi) if risk.model == "normal" else math.sqrt(1 - psi) / math.sqrt(psi)
        return mean + factor * math.sqrt(variance) <= seats + SEAT_TOLERANCE
    return stop_risk(parties, seats, risk) <= psi + PROBABILITY_TOLERANCE


def stop_risk(parties: Sequence[Party], seats: int, risk: Risk) -> float:
    """The chance of more riders than seats, as the model bounds it. `deterministic` borrows `tight`'s."""
    if risk.model == "bounded_support":
        return hoeffding_bound(parties, seats)
    if risk.model in ("normal", "mean_variance"):
        mean, variance = _moments(parties, risk.correlation)
        spare = seats - mean
        if not variance:
            return float(spare < -SEAT_TOLERANCE)
        if risk.model == "normal":
            return _NORMAL.cdf(-spare / math.sqrt(variance))
        return variance / (variance + max(spare, 0) ** 2)  # Cantelli's inequality
    if sum(party.max for party in parties) <= seats:
        return 0.0
    return _overflow_from_laws(tuple(parties), risk.model, seats)


def hoeffding_bound(parties: Sequence[Party], seats: int) -> float:
    """The paper's Γ."""
    spare = seats - sum(party.mean for party in parties)
    spread = sum(party.max - party.min for party in parties)
    if spare < -SEAT_TOLERANCE:
        return 1.0
    return math.exp(-2 * (spare / spread) ** 2) if spread else 0.0


def tight_bound(parties: Sequence[Party], seats: int) -> float:
    """Holds for any laws with these ranges and means, however the parties depend on each other."""
    return stop_risk(parties, seats, _TIGHT)


def seats_taken(party: Party, risk: Risk) -> float:
    """A party's share of the seats under one of the additive models."""
    if risk.model == "deterministic":
        return party.booked
    gamma = math.sqrt(-math.log(risk.violation_probability) / 2)
    return party.mean + gamma * (party.max - party.min)


def seats_needed(parties: Sequence[Party], risk: Risk, *, at_most: int) -> int | None:
    """The fewest seats that the parties fit, or None where `at_most` are too few."""
    seats = bisect_left(range(at_most + 1), True, key=lambda seats: fits(parties, seats, risk))
    return seats if seats <= at_most else None


_TIGHT = Risk(model="tight")


def _moments(parties: Sequence[Party], correlation: float) -> tuple[float, float]:
    independent = sum(party.variance for party in parties)
    together = sum(math.sqrt(party.variance) for party in parties) ** 2
    return sum(party.mean for party in parties), (1 - correlation) * independent + correlation * together


@lru_cache(maxsize=16384)
def _overflow_from_laws(parties: tuple[Party, ...], model: RiskModel, seats: int) -> float:
    """For parties that can overflow, so that the total's law reaches past `seats`."""
    if model == "histogram":
        return min(1.0, float(independent_total(map(stated_law, parties))[seats + 1 :].sum()))
    if model == "tight_independent":
        total = independent_total(map(extreme_law, parties))
    else:
        total = rising_total(parties)
    # Markov's inequality on (T − h)⁺, whose mean is the sum of T's tail from h on.
    excess = np.cumsum(tail(total)[::-1])[::-1][: seats + 1]
    return min(1.0, float((excess / np.arange(seats + 1, 0, -1)).min()))
