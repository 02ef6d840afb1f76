"""Foresees how many trips there is time for. The figures are fitted to the benchmarks' rounds."""

import math
from bisect import bisect_right
from dataclasses import dataclass

import numpy as np

_LEAST_POWER, _POWER_FOR_GAP_TO_BEAM = 1.05, 0.35
_BEAM_POWER = 0.45
_BEAM_STEPS, _EXACT_STEPS = 8, 1
_MOST_SLOWDOWN, _MOST_UNSURE_SLOWDOWN, _SLOWDOWN_AFTER_TRIAL = 30, 15, 10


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
            beam = self.beam * math.pow(slowdown, _BEAM_POWER / power)
            return _BEAM_STEPS * beam + _EXACT_STEPS * self.exact * slowdown

        slowdowns: list[float] = np.geomspace(1, 1e4, 200).tolist()
        slowdown = slowdowns[max(bisect_right(slowdowns, seconds_left, key=seconds) - 1, 0)]
        is_unsure = before is None and self.exact > 1.5 * self.beam
        if is_trial := slowdown > (_MOST_UNSURE_SLOWDOWN if is_unsure else _MOST_SLOWDOWN):
            slowdown = min(_MOST_SLOWDOWN, slowdown / _SLOWDOWN_AFTER_TRIAL)
        return self.effort * math.pow(slowdown, 1 / power), is_trial

    def exact_at(self, effort: float, before: "Pace | None") -> float:
        return self.exact * math.pow(effort / self.effort, self._power(before))

    def _power(self, before: "Pace | None") -> float:
        """An exact step's time grows with this power of the effort. It is higher where vans are fuller."""
        guess = _LEAST_POWER + _POWER_FOR_GAP_TO_BEAM * max(0, math.log(self.exact / self.beam))
        if before is None or not 0 < 1.3 * before.effort < self.effort:
            return guess
        measured = math.log(self.exact / before.exact) / math.log(self.effort / before.effort)
        return max(guess, measured)
