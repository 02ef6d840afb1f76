"""Raises the bound with subset-row cuts: of any three trips, at most one tour serves two."""

import numpy as np
from numpy.typing import NDArray

from solver.engine import work
from solver.engine.lagrangian.ascent import Ascent
from solver.engine.lagrangian.parameters import CUTS
from solver.engine.lagrangian.sampling import TourSample

Cut = tuple[int, int, int]


def add_broken_cuts(ascent: Ascent, rng: np.random.Generator) -> int:
    """Says how many it found."""
    sample = TourSample(ascent, CUTS.temperature, CUTS.samples, rng)
    x = ascent.relaxation
    if cuts := _broken(sample, x.earliest[: x.n] * x.scale.tick):
        ascent.add_cuts(cuts, sample.paths[: CUTS.paths_kept].tolist())
    ascent.halt.spend(work.CUTS_A_TRIP * x.n)
    return len(cuts)


def _broken(sample: TourSample, opens: NDArray[np.floating]) -> list[Cut]:
    """The most broken first, and few for each trip. `opens` has the pickups' minutes, which rise."""
    found = []
    for first, end in enumerate(np.searchsorted(opens, opens + CUTS.longest_min, "right")):
        near = slice(first + 1, end)
        with_first, pairs = sample.serves[sample.serves[:, first] > 0, near], sample.together[first, near]
        all_three = sample.weight * (with_first.T @ with_first)
        excess = pairs[:, None] + pairs + sample.together[near, near] - 2 * all_three - 1
        for a, b in np.argwhere(np.triu(excess > CUTS.least_excess, 1)).tolist():
            span = opens[first + 1 + b] - opens[first]
            found.append(
                (-excess[a, b] / (1 + span / CUTS.halving_min), (first, first + 1 + a, first + 1 + b))
            )
    cuts: list[Cut] = []
    uses = [0] * len(opens)
    for _, cut in sorted(found):
        if all(uses[trip] < CUTS.most_for_trip for trip in cut):
            cuts.append(cut)
            for trip in cut:
                uses[trip] += 1
    return cuts
