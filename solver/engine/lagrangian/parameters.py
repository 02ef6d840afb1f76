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
class AscentParameters:
    """The steps that are taken for one choice of trips."""

    most_labels: int = 10**9
    """In one sweep."""
    most_bytes: int = 700 * 2**20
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


@dataclass(frozen=True)
class ThinningParameters:
    """How many trips are kept. An effort is the estimate for a sweep, and a share is of the time left."""

    most_effort_at_once: float = 3e5
    """A round that takes more begins with some of its trips."""
    first_effort: float = 1e5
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
ASCENT = AscentParameters()
THINNING = ThinningParameters()
PACE = PaceParameters()
