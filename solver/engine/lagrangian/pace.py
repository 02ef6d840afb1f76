"""Foresees how many trips there is time for."""

import math
from bisect import bisect_right
from dataclasses import dataclass

import numpy as np

from solver.engine.lagrangian.parameters import PACE


@dataclass(frozen=True)
class Pace:
    """The effort of a choice of trips, and the seconds of a step: with a beam of width 10, and exact."""

    effort: float
    beam: float
    exact: float

    def next_effort(self, seconds_left: float, before: "Pace | None") -> tuple[float, bool]:
        """The most that can be settled in the time left; or, if that is far off, a trial on the way."""
        power = self._power(before)

        def seconds(slowdown: float) -> float:
            beam = self.beam * math.pow(slowdown, PACE.beam_power / power)
            return PACE.beam_steps * beam + PACE.exact_steps * self.exact * slowdown

        slowdowns: list[float] = np.geomspace(1, 1e4, 200).tolist()
        slowdown = slowdowns[max(bisect_right(slowdowns, seconds_left, key=seconds) - 1, 0)]
        is_unsure = before is None and self.exact > 1.5 * self.beam
        if is_trial := slowdown > (PACE.most_unsure_slowdown if is_unsure else PACE.most_slowdown):
            slowdown = min(PACE.most_slowdown, slowdown / PACE.slowdown_after_trial)
        return self.effort * math.pow(slowdown, 1 / power), is_trial

    def exact_at(self, effort: float, before: "Pace | None") -> float:
        return self.exact * math.pow(effort / self.effort, self._power(before))

    def _power(self, before: "Pace | None") -> float:
        """An exact step's time grows with this power of the effort. It is higher where vans are fuller."""
        guess = PACE.least_power + PACE.power_for_gap_to_beam * max(0, math.log(self.exact / self.beam))
        if before is None or not 0 < 1.3 * before.effort < self.effort:
            return guess
        measured = math.log(self.exact / before.exact) / math.log(self.effort / before.effort)
        return max(guess, measured)
