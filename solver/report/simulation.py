"""Draws party sizes and drives a plan's routes with them, to see who is left behind."""

import hashlib
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from solver.documents.load import Party
from solver.documents.plan import Route
from solver.documents.policy import Risk
from solver.documents.request import Request
from solver.model.cabin import Cabin, seats_beside, wheelchair_places
from solver.model.load_laws import chances, stated_law, tail

Sizes = NDArray[np.int64]
STRESS_SCENARIOS = 50


class Demand(Protocol):
    """Scenarios of party sizes. A request's draws follow from the seed and its id alone, so that
    any two plans meet the same scenarios."""

    @property
    def scenarios(self) -> int: ...

    @property
    def law(self) -> str: ...

    def sizes(self, request: str, party: Party) -> Sizes: ...


@dataclass(frozen=True)
class StatedDemand:
    """Draws party sizes as the round states them.

    Each party follows its own load. Correlation comes from one normal factor that all share.
    """

    scenarios: int
    seed: int = 0
    correlation: float = 0

    @classmethod
    def under(cls, risk: Risk, *, scenarios: int, seed: int) -> "StatedDemand":
        return cls(scenarios, seed, risk.correlation if risk.model in ("normal", "mean_variance") else 0)

    @property
    def law(self) -> str:
        link = f"linked by a normal copula with correlation {self.correlation:g}"
        return (
            "each party's own histogram, or else a law with its stated range, mean and variance; "
            f"parties are {link if self.correlation else 'independent'}"
        )

    def sizes(self, request: str, party: Party) -> Sizes:
        if party.min == party.max:
            return np.full(self.scenarios, party.min)
        own = _generator(self.seed, request).standard_normal(self.scenarios)
        score = math.sqrt(self.correlation) * self._shared + math.sqrt(1 - self.correlation) * own
        thresholds = [
            _score_exceeded_with(chance) for chance in tail(chances(stated_law(party)))[party.min :]
        ]
        return party.min + np.searchsorted(thresholds, score)

    @cached_property
    def _shared(self) -> NDArray[np.float64]:
        return _generator(self.seed, "").standard_normal(self.scenarios)


@dataclass(frozen=True)
class StressDemand:
    """The paper's stress test, which ignores what the loads say of their uncertainty."""

    scenarios: int = STRESS_SCENARIOS
    seed: int = 0
    law = "each party's booked size plus a uniform draw from −1 to 4; parties are independent"

    def sizes(self, request: str, party: Party) -> Sizes:
        extra = _generator(self.seed, request).integers(-1, 4, self.scenarios, endpoint=True)
        return np.maximum(party.booked + extra, 0)


@dataclass(frozen=True)
class SimulatedRoute:
    """What a route did over all scenarios."""

    left_behind: dict[str, float]
    """For each request, the share of scenarios in which its party did not fit."""
    overflow_probability: float
    """The share of scenarios in which any party did not fit."""


def simulate_route(
    route: Route, cabin: Cabin, requests: Mapping[str, Request], demand: Demand
) -> SimulatedRoute:
    """A party boards whole, or is left behind whole and takes neither seats nor wheelchair places."""
    seats = np.array([seats_beside(count, cabin) for count in range(wheelchair_places(cabin) + 1)])
    taken = np.zeros((2, demand.scenarios), dtype=np.int64)  # seats, and wheelchair places
    overflowed = np.zeros(demand.scenarios, dtype=bool)
    seated: dict[str, Sizes] = {}
    left_behind = {}
    for stop in route.stops:
        if stop.kind == "pickup":
            request = requests[stop.request]
            sizes = demand.sizes(request.id, request.load.party)
            refused = taken[0] + sizes > seats.take(taken[1] + request.wheelchairs, mode="clip")
            overflowed |= refused
            left_behind[request.id] = float(refused.mean())
            seated[request.id] = np.array([sizes * ~refused, request.wheelchairs * ~refused])
            taken += seated[request.id]
        else:
            taken -= seated.pop(stop.request, 0)
    return SimulatedRoute(left_behind, float(overflowed.mean()))


def service_rate(outcomes: Iterable[SimulatedRoute], requests: int) -> float:
    """The mean share of all requests that are carried whole. One on no route is not."""
    carried = sum(1 - chance for outcome in outcomes for chance in outcome.left_behind.values())
    return carried / requests if requests else 1.0


def _generator(seed: int, name: str) -> np.random.Generator:
    return np.random.default_rng(int.from_bytes(hashlib.sha256(f"{seed}:{name}".encode()).digest()))


def _score_exceeded_with(chance: float) -> float:
    if not 0 < chance < 1:
        return math.inf if chance <= 0 else -math.inf
    return -NormalDist().inv_cdf(chance)
