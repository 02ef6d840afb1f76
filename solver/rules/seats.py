"""Whether parties fit, and the overflow probability that each risk model states. The kernel reckons both."""

from bisect import bisect_left
from collections.abc import Sequence
from statistics import NormalDist
from typing import Literal

from solver.documents.load import Party
from solver.documents.policy import Risk, RiskModel
from solver.kernel import _native
from solver.kernel.seats import seating
from solver.model.cabin import seats_beside, wheelchair_places
from solver.model.problem import Trip, VehicleType

SEAT_TOLERANCE = 1e-7
ADDITIVE_MODELS: tuple[RiskModel, ...] = ("deterministic", "bounded_support")
"""Under these, each party takes a fixed number of seats, whoever rides with it."""

Overload = Literal["wheelchairs", "seats", "risk", "private"]

_TIGHT = Risk(model="tight")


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
    model = seating(risk)
    return model.rule.fits([*map(model.party, parties)], seats)


def stop_risk(parties: Sequence[Party], seats: int, risk: Risk) -> float:
    """The chance of more riders than seats, as the model bounds it. `deterministic` borrows `tight`'s."""
    if risk.model == "bounded_support":
        return hoeffding_bound(parties, seats)
    model = seating(_TIGHT if risk.model == "deterministic" else risk)
    riding = [*map(model.party, parties)]
    if risk.model not in ("normal", "mean_variance"):
        return model.rule.overflow_risk(riding, seats)
    spare, deviation = seats - sum(party.mean for party in parties), model.rule.deviation(riding)
    if not deviation:
        return float(spare < -SEAT_TOLERANCE)
    if risk.model == "normal":
        return NormalDist().cdf(-spare / deviation)
    return 1 / (1 + (max(spare, 0) / deviation) ** 2)  # Cantelli's inequality


def hoeffding_bound(parties: Sequence[Party], seats: int) -> float:
    """The paper's Γ."""
    return _native.hoeffding([*map(seating(_TIGHT).party, parties)], seats)


def tight_bound(parties: Sequence[Party], seats: int) -> float:
    """Holds for any laws with these ranges and means, however the parties depend on each other."""
    return stop_risk(parties, seats, _TIGHT)


def seats_taken(party: Party, risk: Risk) -> float:
    """A party's share of the seats under one of the additive models."""
    return seating(risk).taken(party)


def seats_needed(parties: Sequence[Party], risk: Risk, *, at_most: int) -> int | None:
    """The fewest seats that the parties fit, or None where `at_most` are too few."""
    seats = bisect_left(range(at_most + 1), True, key=lambda seats: fits(parties, seats, risk))
    return seats if seats <= at_most else None
