"""The check's own reckoning of seats, which shares nothing with the kernel's but the parties' laws."""

import math
from collections.abc import Sequence
from functools import lru_cache, reduce
from statistics import NormalDist

import numpy as np

from solver.documents.load import Party
from solver.documents.policy import Risk, RiskModel
from solver.model.load_laws import chances, extreme_law, stated_law, tail

_SEAT_SLACK, _CHANCE_SLACK = 1e-7, 1e-9


def fits(parties: Sequence[Party], seats: int, risk: Risk) -> bool:
    if risk.model == "deterministic":
        return sum(party.booked for party in parties) <= seats
    return stop_risk(parties, seats + _SEAT_SLACK, risk) <= risk.violation_probability + _CHANCE_SLACK


def stop_risk(parties: Sequence[Party], seats: float, risk: Risk) -> float:
    """The chance of more riders than seats, as the model bounds it. `deterministic` borrows `tight`'s."""
    spare = seats - sum(party.mean for party in parties)
    if risk.model == "bounded_support":
        spread = sum(party.max - party.min for party in parties)
        return math.exp(-2 * (max(spare, 0) / spread) ** 2) if spread else float(spare < -_SEAT_SLACK)
    if risk.model in ("normal", "mean_variance"):
        independent = sum(party.variance for party in parties)
        together = sum(math.sqrt(party.variance) for party in parties) ** 2
        if not (variance := (1 - risk.correlation) * independent + risk.correlation * together):
            return float(spare < -_SEAT_SLACK)
        if risk.model == "normal":
            return NormalDist().cdf(-spare / math.sqrt(variance))
        return variance / (variance + max(spare, 0) ** 2)
    if sum(party.max for party in parties) <= seats:
        return 0.0
    return _from_laws(tuple(parties), risk.model, int(seats))


@lru_cache(maxsize=16384)
def _from_laws(parties: tuple[Party, ...], model: RiskModel, seats: int) -> float:
    if model in ("histogram", "tight_independent"):
        laws = map(stated_law if model == "histogram" else extreme_law, parties)
        more_than = tail(reduce(np.convolve, map(chances, laws), np.ones(1)))
    else:
        # Parties that rise together take their extra seats in the order of their chances to.
        extra = [extreme_law(party)[1][1] for party in parties for _ in range(party.min, party.max)]
        more_than = np.array([*[1.0] * sum(party.min for party in parties), *sorted(extra, reverse=True)])
    if model == "histogram":
        return min(1.0, float(more_than[seats]))
    # Markov's inequality on (T − h)⁺, whose mean is the sum of T's tail from h on.
    excess = np.cumsum(more_than[::-1])[::-1][: seats + 1]
    return min(1.0, float((excess / np.arange(seats + 1, 0, -1)).min()))
