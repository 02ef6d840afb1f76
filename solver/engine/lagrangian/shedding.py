"""Makes an exact sweep finish in its time, by leaving out the least useful trips where it falls behind."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.engine.lagrangian.parameters import SHEDDING
from solver.engine.lagrangian.relaxation import Relaxation
from solver.engine.lagrangian.ticks import Ticks
from solver.kernel import Halt

Course = list[tuple[int, float]]
"""The times of day that a sweep has reached, each with the seconds taken until then."""


class Shedder:
    """Paces one sweep by the course of an earlier one. `kept` has the most useful trips first."""

    def __init__(
        self, relaxation: Relaxation, kept: Sequence[int], earlier: Course, seconds: float, halt: Halt
    ) -> None:
        self.relaxation, self.kept, self.earlier = relaxation, kept, earlier
        self.seconds, self.halt, self.began = seconds, halt, halt.elapsed
        self.course: Course = []
        self.shed: list[int] = []
        self.is_kept = np.ones(len(kept), bool)
        self.progress = self.work_done = 0.0
        """As shares of the earlier sweep: how far this one has got, and what that took with fewer trips."""

    def __call__(self, now: int) -> list[int]:
        """The trips to leave out from this time of day on."""
        next_look = 2 * now - self.course[-1][0] if self.course else now
        self.course.append((now, elapsed := self.halt.elapsed - self.began))
        if self.seconds == math.inf or not self.earlier or not self.earlier[-1][1] or not self.kept:
            return []
        opens, middle, ends = self._spans
        is_under_way = (opens <= now) & (now <= ends)
        share = self._share_to_keep(
            now, elapsed, self.is_kept[is_under_way].mean() if is_under_way.any() else 1
        )
        if share == 1:
            return []
        ranks = np.arange(1, len(self.kept) + 1) / len(self.kept)
        # A trip is given up late, since the sweep may catch up; but before most of its work is done.
        is_next = (opens <= next_look) & (now <= middle)
        is_shed = self.is_kept & (
            (is_next & (ranks > share)) | (is_under_way & (ranks > share / SHEDDING.far_behind))
        )
        self.is_kept &= ~is_shed
        self.shed += (shed := [self.kept[k] for k in np.flatnonzero(is_shed).tolist()])
        return shed

    @cached_property
    def _spans(self) -> tuple[Ticks, Ticks, Ticks]:
        """When each trip may first board, is likely to, and has left."""
        x, trips = self.relaxation, np.array(self.kept)
        closes = np.maximum(np.minimum(x.latest, x.deadline), x.earliest) + x.service
        return x.earliest[trips], (x.earliest[trips] + closes[trips]) // 2, closes[x.n + trips]

    @cached_property
    def _earlier(self) -> NDArray[np.float64]:
        return np.array(self.earlier).T

    def _share_to_keep(self, now: int, elapsed: float, share_under_way: float) -> float:
        times, seconds = self._earlier
        before, self.progress = self.progress, float(np.interp(now, times, seconds) / seconds[-1])
        # Trips that were just left out save work only later, when they would have been under way.
        self.work_done += (self.progress - before) * share_under_way**SHEDDING.power
        planned = SHEDDING.patience * self.seconds * (1 - 2 * SHEDDING.reserve)
        needed = (1 - self.progress) * (elapsed + planned) / (self.work_done + SHEDDING.patience)
        until_due = (1 - SHEDDING.reserve / 4) * self.seconds - elapsed
        if until_due <= 0:
            return 0
        left = max(until_due - SHEDDING.reserve * self.seconds, until_due / 3)
        return 1 if left >= needed else math.pow(left / needed, 1 / SHEDDING.power)
