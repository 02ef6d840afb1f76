"""Probability laws of party sizes."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver.documents.load import Party

Law = Sequence[tuple[int, float]]
"""Sizes in rising order, each with its chance. A size may come twice."""


def extreme_law(party: Party) -> Law:
    """At its min or its max, keeping its mean: no law in that range has a larger E[(size − h)⁺]."""
    chance = (party.mean - party.min) / (party.max - party.min) if party.max > party.min else 0.0
    return (party.min, 1 - chance), (party.max, chance)


def stated_law(party: Party) -> Law:
    """The party's histogram, or else a law with its range, mean and variance.

    That law mixes the widest one with the narrowest, which has only the two sizes beside the mean.
    A variance below the narrowest law's is one that whole people cannot have.
    """
    if party.histogram is not None:
        return party.histogram
    below, above = math.floor(party.mean), math.ceil(party.mean)
    fraction = party.mean - below
    least, most = fraction * (1 - fraction), (party.mean - party.min) * (party.max - party.mean)
    wide = min(max((party.variance - least) / (most - least), 0.0), 1.0) if most > least else 1.0
    widest = [(size, wide * chance) for size, chance in extreme_law(party)]
    return sorted([*widest, (below, (1 - wide) * (1 - fraction)), (above, (1 - wide) * fraction)])


def chances(law: Law) -> NDArray[np.float64]:
    """Of each size from 0 up."""
    sizes, weights = zip(*law, strict=True)
    return np.bincount(sizes, weights).astype(np.float64)


def tail(chances: NDArray[np.float64]) -> NDArray[np.float64]:
    """`tail[k]` is the chance of more than k seats. It ends at the largest size, where that is 0."""
    return np.append(np.cumsum(chances[:0:-1])[::-1], 0.0)
