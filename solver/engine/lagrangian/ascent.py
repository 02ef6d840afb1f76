"""Finds good duals for one choice of trips, and the bound that they prove."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from solver.engine.lagrangian.parameters import ASCENT, Step
from solver.kernel import Halt
from solver.kernel._native import Lagrangian, SweepLimits

Duals = NDArray[np.float64]


class Ascent:
    def __init__(self, lagrangian: Lagrangian, halt: Halt, report: Callable[[float], None]) -> None:
        self.lagrangian, self.halt, self.report = lagrangian, halt, report
        self.kept: Sequence[int] = ()
        self.bound = -math.inf
        """The best that the trips now kept have proved."""
        self.estimate = math.inf
        """What they would prove at the present duals, if the pool held every tour."""
        self.labels = 0

    @property
    def duals(self) -> Duals:
        return np.array(self.lagrangian.duals())

    def keep(self, trips: Sequence[int], duals: Duals, *, keeps_all_rides: bool = False) -> None:
        self.lagrangian.keep(trips, duals.tolist(), keeps_all_rides, self.halt)
        self.kept, self.bound, self.estimate = trips, -math.inf, math.inf

    def take(self, step: Step, halt: Halt | None = None, *, seconds: float = math.inf) -> bool:
        """Says whether the sweep finished. If so, a beam of width 0 has proved a bound.

        It keeps fewer trips if it must, to take no more than `seconds`.
        """
        is_exact, halt = step.beam_width == 0, halt or self.halt
        limits = SweepLimits(
            step.beam_width, 30 if is_exact else 10, True, ASCENT.most_labels, ASCENT.most_bytes, seconds
        )
        finding = self.lagrangian.sweep(limits, halt)
        self.labels += finding.labels
        if shed := set(finding.shed):
            self.kept = [trip for trip in self.kept if trip not in shed]
        if finding.is_finished and is_exact:
            self.bound = max(self.bound, finding.value)
            self.report(finding.value)
        # A halt may have left the pool half linked, and the duals of the trips that it lacks would soar.
        if finding.is_finished and not halt.due:
            mean = max(float(self.duals[list(self.kept)].mean()), 1e-3) if self.kept else 1.0
            self.estimate = self.lagrangian.ascend(
                step.temperature * mean, step.stride * mean, ASCENT.evaluations, self.halt
            )
        return finding.is_finished
