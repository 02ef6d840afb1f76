"""Probability laws of party sizes. `law[k]` is the chance of exactly k seats."""

import math
from collections.abc import Iterable
from functools import lru_cache, reduce

import numpy as np
from numpy.typing import NDArray

from solver.documents.load import Party

Law = NDArray[np.float64]


def _law(chances: Iterable[tuple[int, float]]) -> Law:
    sizes, weights = zip(*chances, strict=True)
    law = np.bincount(sizes, weights).astype(np.float64, copy=False)
    law.flags.writeable = False  # callers share it through the caches
    return law


def _chance_of_max(party: Party) -> float:
    return (party.mean - party.min) / (party.max - party.min) if party.max > party.min else 0.0


@lru_cache(maxsize=8192)
def extreme_law(party: Party) -> Law:
    """At its min or its max, keeping its mean: no law in that range has a larger E[(size − h)⁺]."""
    chance = _chance_of_max(party)
    return _law([(party.min, 1 - chance), (party.max, chance)])


@lru_cache(maxsize=8192)
def stated_law(party: Party) -> Law:
    """The party's histogram, or else a law with its range, mean and variance.

    That law mixes the widest one with the narrowest, which has only the two sizes beside the mean.
    A variance below the narrowest law's is one that whole people cannot have.
    """
    if party.histogram is not None:
        return _law(party.histogram)
    below, above = math.floor(party.mean), math.ceil(party.mean)
    fraction, chance = party.mean - below, _chance_of_max(party)
    least, most = fraction * (1 - fraction), (party.mean - party.min) * (party.max - party.mean)
    wide = min(max((party.variance - least) / (most - least), 0.0), 1.0) if most > least else 1.0
    widest = [(party.min, wide * (1 - chance)), (party.max, wide * chance)]
    return _law([*widest, (below, (1 - wide) * (1 - fraction)), (above, (1 - wide) * fraction)])


def independent_total(laws: Iterable[Law]) -> Law:
    return reduce(np.convolve, laws, np.ones(1))


def rising_total(parties: Iterable[Party]) -> Law:
    """The total of extreme laws that rise together: when one is at its max, so is every likelier one."""
    parties = sorted(parties, key=_chance_of_max, reverse=True)
    total, reached, chances = sum(party.min for party in parties), 1.0, []
    for party in parties:
        chance = _chance_of_max(party)
        chances.append((total, reached - chance))
        total, reached = total + party.max - party.min, chance
    return _law([*chances, (total, reached)])


def tail(law: Law) -> Law:
    """`tail[k]` is the chance of more than k seats. It ends at the largest size, where that is 0."""
    return np.append(np.cumsum(law[:0:-1])[::-1], 0.0)
