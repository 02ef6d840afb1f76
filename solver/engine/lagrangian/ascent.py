"""Finds good duals for one choice of trips, and the bound that they prove."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from solver.engine.lagrangian.fleets import Fleets
from solver.engine.lagrangian.parameters import ASCENT, SHEDDING, Step
from solver.engine.lagrangian.relaxation import Duals
from solver.engine.lagrangian.shedding import Course, Shedder
from solver.engine.lagrangian.ticks import NEVER
from solver.kernel import Halt
from solver.kernel._native import CURFEWS, Lagrangian, SweepLimits, Swept

_ROUNDING = 1e-11  # of the sums that make a bound; far more than double precision can lose in them


class Ascent:
    """Trips are numbered as in the relaxation. It starts with all of them left out. For one thread."""

    def __init__(self, fleets: Fleets, halt: Halt, report: Callable[[float], None]) -> None:
        self.fleets, self.relaxation, self.halt, self.report = fleets, fleets.relaxation, halt, report
        self.kernel, self.n = Lagrangian(fleets.compiled, halt), fleets.relaxation.n
        self.first_cut = self.n + CURFEWS * len(fleets.groups)
        self.all_duals = np.zeros(self.first_cut)
        """Those of the trips, then of each fleet's curfews, and then of the cuts. None is negative."""
        self.haste = np.ones(self.first_cut)
        """For each dual, a factor on its stride, which grows while nothing holds it back."""
        self.course: Course = []
        """Of the last exact sweep that kept its trips."""
        self.labels = self.labels_of_exact_sweep = 0
        self.seconds_of_exact_step = 0.0
        self.keep([], self.all_duals[: self.n])

    @property
    def duals(self) -> Duals:
        return self.relaxation.worth(self.all_duals[: self.n])

    @property
    def mean_dual(self) -> float:
        return max(float(self.all_duals[: self.n].sum()) / len(self.kept), 1e-3) if self.kept else 1.0

    @property
    def is_close(self) -> bool:
        """The pool promises little more than is proved."""
        return self.estimate - self.bound <= ASCENT.close / 4 * abs(self.bound)

    def keep(
        self, trips: Sequence[int], duals: Duals, *, keeps_all_rides: bool = False, counts: Sequence[int] = ()
    ) -> None:
        """Keeps only these trips, the most useful first; and only `counts` vehicles of each type."""
        x = self.relaxation
        self.kept = [trip for trip in trips if x.may_be_kept[trip]]
        self.bound = -math.inf
        """The best that the trips now kept have proved."""
        self.estimate = math.inf
        """What they would prove at the present duals, if the pool held every tour."""
        self.vehicles = self.fleets.vehicles(counts or [kind.count for kind in self.fleets.types])
        longest = np.minimum(x.latest, x.deadline)[x.n :] - (x.earliest + x.service)[: x.n]
        is_kept = keeps_all_rides | ((longest - x.rides) * x.scale.tick > ASCENT.tight_ride_min)
        self.kernel.keep(self.kept, np.where(is_kept, x.rides, NEVER).tolist(), self.vehicles)
        self.all_duals[: self.n] = 0
        self.all_duals[self.kept] = np.maximum(duals[self.kept], 0)
        self._renew(self.halt)

    def take(self, step: Step, halt: Halt | None = None, *, seconds: float = math.inf) -> bool:
        """Says whether the sweep finished. If so, a beam of width 0 has proved a bound.

        It keeps fewer trips if it must, to take no more than `seconds`.
        """
        halt, began, labels = halt or self.halt, self.halt.elapsed, self.labels
        value = self.sweep(step.beam_width, halt, seconds=seconds)
        if value is not None and step.beam_width == 0:
            self.bound = max(self.bound, value)
            self.report(value)
        # A halt may have left the pool half linked, and the duals of the trips that it lacks would soar.
        if value is not None and not halt.due:
            self.ascend(step)
        if step.beam_width == 0:
            self.seconds_of_exact_step, self.labels_of_exact_sweep = (
                self.halt.elapsed - began,
                self.labels - labels,
            )
        return value is not None

    def sweep(
        self, beam_width: int, halt: Halt, *, seconds: float = math.inf, discounts: bool = True
    ) -> float | None:
        """Adds what it finds to the pool. If it finished, gives a bound where exact, and else an estimate."""
        tours_at_stop = ASCENT.tours_of_beam if beam_width else ASCENT.tours_of_exact_sweep
        most = ASCENT.most_labels, ASCENT.most_bytes, SHEDDING.labels_between_looks
        shedder = Shedder(self.relaxation, self.kept, self.course, seconds, halt)
        swept = self.kernel.sweep(SweepLimits(beam_width, tours_at_stop, discounts, *most), shedder, halt)
        self.labels += swept.labels
        if shedder.shed:
            self.all_duals[shedder.shed] = 0
            self.kept = [trip for trip in self.kept if trip not in set(shedder.shed)]
        elif swept.is_finished and swept.labels and not beam_width:
            self.course = shedder.course
        value = self._value(swept)
        if not halt.due:
            self._renew(halt)
        return value if swept.is_finished else None

    def ascend(self, step: Step) -> None:
        """Moves the duals to suit the pool."""
        x, mean = self.relaxation, self.mean_dual
        strides = step.stride * mean * self.haste
        strides[self.n : self.first_cut] *= ASCENT.curfew_stride
        ceilings = np.full(len(strides), np.inf)
        ceilings[: self.n] = 0
        ceilings[self.kept] = (x.penalty - np.minimum(-x.shortcut, x.penalty))[self.kept]
        before = np.minimum(self.all_duals, ceilings)
        temperature, limits = (
            step.temperature * mean,
            (strides.tolist(), ceilings.tolist(), ASCENT.evaluations),
        )
        self.all_duals = np.array(self.kernel.ascend(before.tolist(), temperature, *limits, self.halt))
        was_free = self.all_duals - before > ASCENT.free_stride * strides
        self.haste = np.where(was_free, 3 * self.haste, np.maximum(self.haste / 3, 1))
        self.kernel.set_duals(self.all_duals.tolist())
        self.rents = np.array(self.kernel.measure())
        self.estimate = float(
            self.duals.sum() - self.all_duals[self.first_cut :].sum() - self.rents @ self.vehicles
        )

    def add_cuts(self, cuts: Sequence[tuple[int, int, int]], paths: Sequence[Sequence[int]]) -> None:
        """In place of those without a dual, as far as there is room. The pool keeps these paths."""
        idle = np.flatnonzero(self.all_duals[self.first_cut :] == 0).tolist()
        more = self.first_cut + self.kernel.change_cuts(idle, cuts, paths) - len(self.all_duals)
        self.all_duals, self.haste = np.r_[self.all_duals, np.zeros(more)], np.r_[self.haste, np.ones(more)]
        self._renew(self.halt)

    def _renew(self, halt: Halt) -> None:
        self.kernel.set_duals(self.all_duals.tolist())
        self.kernel.renew(ASCENT.link_margin * self.mean_dual, halt)
        self.rents = np.array(self.kernel.measure())
        """What a vehicle of each shift must cost, for no tour in the pool to collect more than its cost."""

    def _value(self, swept: Swept) -> float:
        duals = np.zeros(self.n)
        duals[self.kept] = (self.all_duals[: self.n] - swept.discounts)[self.kept]
        vehicles = np.minimum(swept.least - self.rents, 0) * self.vehicles
        terms = np.concatenate([self.relaxation.worth(duals), vehicles, -self.all_duals[self.first_cut :]])
        return float(terms.sum() - _ROUNDING * np.abs(terms).sum())
