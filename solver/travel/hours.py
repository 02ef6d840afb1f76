"""A round's hourly factors, looked up by its minutes."""

import math
from datetime import datetime
from functools import lru_cache
from statistics import fmean

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver import limits
from solver.documents.clock import Clock
from solver.documents.zones import Zone
from solver.travel.matrices import Table

_MARGIN_HOURS = 24
"""Before and after the longest round."""


class HourlyFactors:
    def __init__(self, factors: tuple[float, ...], clock: Clock) -> None:
        self.least, self.mean, self.most = min(factors), fmean(factors), max(factors)
        local = clock.exact_moment(0)
        self._first = -local.minute - local.second / 60 - 60 * _MARGIN_HOURS
        self._count = math.ceil(limits.MAX_ROUND_HOURS) + 2 * _MARGIN_HOURS
        # By the hours that have passed, so that a change of clocks repeats one or skips it.
        middles = (clock.moment(self._first + 60 * k + 30) for k in range(self._count))
        row = np.array([factors[middle.hour] for middle in middles])
        self._slowest = np.array(
            [np.r_[np.full(k, row[k]), np.maximum.accumulate(row[k:])] for k in range(self._count)]
        )

    def at(self, minutes: ArrayLike) -> Table:
        return self._slowest.diagonal()[self._hours(minutes)]

    def slowest(self, first: float, last: float) -> float:
        """The largest factor from one minute to another."""
        return float(self._slowest[self._hour(first), self._hour(last)])

    def slowest_of_each(self, first: Table, last: Table) -> Table:
        return self._slowest[self._hours(first), self._hours(last)]

    def _hour(self, minute: float) -> int:
        return min(max(int((minute - self._first) // 60), 0), self._count - 1)

    def _hours(self, minutes: ArrayLike) -> NDArray[np.intp]:
        hours = np.clip((np.asarray(minutes) - self._first) // 60, 0, self._count - 1)
        return np.asarray(hours, dtype=np.intp)


@lru_cache(64)
def hours_of(factors: tuple[float, ...], start: datetime, timezone: str) -> HourlyFactors:
    return HourlyFactors(factors, Clock(start, Zone(timezone)))
