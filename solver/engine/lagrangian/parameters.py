"""The figures that steer the Lagrangian bound. They change its strength, never its truth."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np


class Step(NamedTuple):
    """A sweep, and then a move of the duals. Temperature and stride are shares of the mean dual."""

    beam_width: int
    temperature: float
    stride: float


def _between(first: Step, last: Step, steps: int) -> tuple[Step, ...]:
    return tuple(Step(round(width), *rest) for width, *rest in np.geomspace(first, last, steps).tolist())


@dataclass(frozen=True)
class StartParameters:
    """What the bound starts from."""

    share_for_count: float = 0.6
    """Of the time, for bounding the number of unserved trips."""
    first_count_a_trip: float = 0.2
    """The first duals of that count sum to about this for each trip."""
    low_penalty: float = 30
    """Once the count is known, leaving a trip out costs so many times what serving one does."""
    share_of_first_plan: float = 0.7
    """The first duals sum to this share of the plan's cost."""
    share_for_shortcuts: float = 0.15
    """Of the time, for lowering the tables to shortest paths."""
    cells_a_second: float = 8e9
    passes_a_landmark: int = 4
    stops_without_landmarks: int = 1000
    least_landmarks: int = 8
    most_landmarks: int = 256


@dataclass(frozen=True)
class FleetParameters:
    """How many fleets a sweep may have."""

    most_merged: int = 3
    most_apart: int = 64
    most_starts: int = 4096
    """Of a fleet, on a grid of times."""
    most_starts_of_shift: int = 1024
    starts_a_trip: int = 8
    work_grid_min: float = 10
    """The end of a stretch of work is rounded up to this."""


@dataclass(frozen=True)
class StrengtheningParameters:
    """What follows once every trip is priced."""

    most_trips_after_tree: int = 100
    """Of a round with paid duty, extra riding or breaks. With more, this goes before the tree."""
    most_labels_after_tree: int = 250_000
    """Of an exact sweep. With more, it does so on any round."""
    slowdown_by_breaks: float = 3
    """Of an exact step, besides that by the number of fleets."""
    least_steps: int = 6
    """Shifts and breaks are kept only where there seems time for so many."""
    share_for_plans: float = 0.4
    most_plans: int = 12
    iterations_a_trip: int = 150
    """Of the search from each seeded plan."""
    beam: Step = Step(20, 0.002, 0.5)  # noqa: RUF009
    exact: Step = Step(0, 0.002, 0.5)  # noqa: RUF009
    cold: Step = Step(0, 0.0007, 0.1)  # noqa: RUF009
    last_steps: int = 3
    """Cold ones, for which time is kept."""
    patience: int = 3
    least_gain: float = 3e-4
    """Cuts end when so many exact steps have gained less than this share."""


@dataclass(frozen=True)
class CutParameters:
    """Which subset-row cuts are added."""

    temperature: float = 0.002
    samples: int = 4000
    """Of tours, to find them by."""
    paths_kept: int = 1000
    """Of those, that stay in the pool under the new cuts."""
    least_excess: float = 0.1
    longest_min: float = 120
    """From the first of a cut's pickups to the last. A longer cut keeps more labels apart."""
    halving_min: float = 60
    """A cut that long counts half."""
    most_for_trip: int = 2
    """At a time."""


@dataclass(frozen=True)
class SeedingParameters:
    """How a first plan is made of the pool's tours."""

    temperature: float = 0.003
    samples: int = 300
    levels: int = 8
    """The tours are fixed in about so many turns."""
    from_cold: tuple[Step, ...] = _between(Step(5, 0.02, 0.2), Step(15, 0.004, 0.5), 4)
    from_warm: tuple[Step, ...] = (Step(10, 0.008, 0.5), Step(15, 0.004, 0.5))


@dataclass(frozen=True)
class RankingParameters:
    """The order in which trips are taken in."""

    steps: tuple[int, int] = (12, 250)
    """The least and the most, each of which takes out the least useful trips."""
    least_at_once: int = 3
    crowding_power: float = 1.5
    """A trip's merit is its dual over this power of its company."""


@dataclass(frozen=True)
class SheddingParameters:
    """How an exact sweep that falls behind catches up."""

    labels_between_looks: int = 2048
    power: float = 7
    """Of the trips kept, by which the work grows."""
    reserve: float = 0.04
    """Of the time."""
    patience: float = 0.08
    """So much of the work is done before the pace so far counts for more than the plan."""
    far_behind: float = 0.85
    """With a smaller share of the trips kept, even riders on board are left out."""


@dataclass(frozen=True)
class AscentParameters:
    """The steps that are taken for one choice of trips."""

    most_labels: int = 10**9
    """In one sweep."""
    most_bytes: int = 700 * 2**20
    tours_of_beam: int = 10
    """For the pool, at each stop."""
    tours_of_exact_sweep: int = 30
    link_margin: float = 0.5
    """Of the mean dual. The pool gives an empty vehicle no link that loses more."""
    tight_ride_min: float = 10
    """A thinned round keeps a ride limit only where the windows alone would allow so much more."""
    curfew_stride: float = 0.1
    """Of a trip's, since the duals of many curfews add up."""
    free_stride: float = 0.15
    """A dual that rises by this much of its stride is hardly held back."""
    evaluations: int = 150
    """In one move of the duals."""
    survey: tuple[Step, ...] = (Step(2, 0.03, 0.3),) * 4
    """Over all the trips, to rank them."""
    from_cold: tuple[Step, ...] = _between(Step(3, 0.03, 0.5), Step(24, 0.006, 1), 8)
    trial: tuple[Step, ...] = _between(Step(3, 0.03, 0.5), Step(10, 0.012, 0.7), 4)
    """For a choice that only measures the pace."""
    from_warm: tuple[Step, ...] = _between(Step(5, 0.02, 0.5), Step(50, 0.003, 0.7), 6)
    exact: Step = Step(0, 0.003, 0.7)  # noqa: RUF009
    widest_beam: int = 400
    wide_temperature: float = 0.002
    cooling: float = 0.5
    """Of the temperature, from each of the last exact steps to the next."""
    coldest: float = 0.001
    last_stride: float = 1
    most_exact_steps: int = 30
    close: float = 8e-4
    """They end when the pool promises less than this share more."""
    least_gain: float = 1e-6
    """Or when a later one gains less than this share."""


@dataclass(frozen=True)
class ThinningParameters:
    """How many trips are kept. An effort is the estimate for a sweep, and a share is of the time left."""

    most_effort_at_once: float = 3e5
    """A round that takes more begins with some of its trips."""
    first_effort: float = 1e5
    time_for_first_effort: float = 1.5
    """With less time left, both of these efforts shrink in proportion."""
    least_growth: float = 1.4
    """Of the effort, for a larger choice to be worth trying."""
    retreat: float = 6
    """The effort is divided by this after a failure."""
    share_for_survey_step: float = 0.04
    share_for_first_try: float = 0.2
    """For an exact step while the pace is unknown."""
    share_for_beam: float = 0.12
    """A beam is widened while it takes less than this of an exact step."""
    least_time_for_step: float = 0.6
    """An exact step is begun only with so much of its foreseen time left."""


@dataclass(frozen=True)
class PaceParameters:
    """How a step's time grows with the effort. The figures are fitted to the benchmarks' rounds."""

    least_power: float = 1.05
    power_for_gap_to_beam: float = 0.35
    beam_power: float = 0.45
    beam_steps: int = 8
    """That a choice of trips needs to settle."""
    exact_steps: int = 1
    most_slowdown: float = 30
    """Of the exact step, from one choice to the next. A larger one needs a trial on the way."""
    most_unsure_slowdown: float = 15
    slowdown_after_trial: float = 10


START = StartParameters()
FLEETS = FleetParameters()
STRENGTHENING = StrengtheningParameters()
CUTS = CutParameters()
SEEDING = SeedingParameters()
RANKING = RankingParameters()
SHEDDING = SheddingParameters()
ASCENT = AscentParameters()
THINNING = ThinningParameters()
PACE = PaceParameters()
