"""Bounds a few trips at once, and then as many as the time allows."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from solver.engine.lagrangian import fleets
from solver.engine.lagrangian.ascent import Ascent
from solver.engine.lagrangian.guesses import landmarks
from solver.engine.lagrangian.pace import Pace
from solver.engine.lagrangian.parameters import ASCENT, THINNING, Step
from solver.engine.lagrangian.ranking import Ranker
from solver.engine.lagrangian.relaxation import Duals, relax
from solver.kernel import Halt, Instance
from solver.model.problem import Problem

_INSTANT = 1e-4


@dataclass(frozen=True)
class Goal:
    """A problem to bound, with duals to start from."""

    problem: Problem
    instance: Instance
    guess: Duals
    report: Callable[[float], None]
    is_met: Callable[[], bool]
    least_of_use: float = -math.inf
    """It is given up if a survey of all the trips promises no higher bound."""


@dataclass(frozen=True)
class Outcome:
    ascent: Ascent
    had_time: bool
    """To price every trip that the memory allows."""
    keeps_all: bool


def pursue(goal: Goal, halt: Halt) -> Outcome | None:
    """None if it could not begin."""
    relaxation = relax(goal.problem, goal.instance, landmarks(goal.problem, halt.remaining), halt)
    if relaxation is None:
        return None
    ascent = Ascent(fleets.merged(relaxation), halt, goal.report)
    if halt.due:
        return None
    schedule = _Thinning(goal, ascent)
    return Outcome(ascent, schedule.run(), len(ascent.kept) == len(schedule.trips))


class _Thinning:
    """A choice of trips is the first so many of the ranking."""

    def __init__(self, goal: Goal, ascent: Ascent) -> None:
        self.goal, self.ascent, self.halt = goal, ascent, ascent.halt
        self.duals = goal.guess[ascent.relaxation.original]
        self.ranker = Ranker(ascent)
        self.trips, self.efforts = self.ranker.rank(self.duals, self.halt)
        self.most = len(self.trips)
        """More have proved too many for the memory, or put too many riders in one vehicle."""

    def run(self) -> bool:
        count, steps, pace, foreseen = self.most, ASCENT.from_cold, None, 0.0
        self.ascent.take(ASCENT.exact)  # With no trip kept, it charges those that no vehicle can serve.
        hurry = min(self.halt.remaining / THINNING.time_for_first_effort, 1)
        if self._effort(count) > hurry * THINNING.most_effort_at_once and not self.goal.is_met():
            if self._survey() <= self.goal.least_of_use:
                return False
            count, steps = self._count(hurry * THINNING.first_effort), ASCENT.trial
        while not self.halt.due and not self.goal.is_met():
            tried = self._try(count, steps, foreseen, 1 if pace else THINNING.share_for_first_try)
            if tried is None and count == 0:
                break
            if tried is None:
                count, steps, foreseen = self._retreat(count, pace), ASCENT.trial, 0.0
                continue
            if len(self.ascent.kept) < count:
                return False  # It has shed trips, so the time is all but gone.
            effort, is_trial = tried.next_effort(self.halt.remaining, pace)
            more = self._count(effort)
            if more <= count or (effort < THINNING.least_growth * tried.effort and more < self.most):
                self._settle(tried.exact)
                break
            is_trial &= more < self.most
            foreseen = 0.0 if is_trial else tried.exact_at(self._effort(more), pace)
            count, steps, pace = more, ASCENT.trial if is_trial else ASCENT.from_warm, tried
        return count == self.most == len(self.ascent.kept)

    def _effort(self, count: int) -> float:
        return self.efforts[count - 1] if count else 0.0

    def _count(self, effort: float) -> int:
        return min(bisect_right(self.efforts, effort), self.most)

    def _retreat(self, failed: int, last_success: Pace | None) -> int:
        effort = self._effort(failed)
        if last_success and last_success.effort < effort / THINNING.least_growth:
            return self._count(math.sqrt(last_success.effort * effort))
        return self._count(effort / THINNING.retreat)

    def _within(self, share: float) -> Halt:
        return self.halt.within(share * self.halt.remaining)

    def _survey(self) -> float:
        """Rough duals for all the trips tell better than the guess which to keep. Returns an estimate."""
        self.ascent.keep(self.trips, self.duals)
        for step in ASCENT.survey:
            if not self.ascent.take(step, self._within(THINNING.share_for_survey_step)):
                break
        self.duals = self.ascent.duals
        self.trips, self.efforts = self.ranker.rank(self.duals, self.halt)
        return self.ascent.estimate

    def _try(self, count: int, steps: Sequence[Step], foreseen: float, share: float) -> Pace | None:
        """Takes the steps, and then an exact one. None if that does not finish in its share of the time."""
        ascent, kept = self.ascent, self.trips[:count]
        ascent.keep(kept, self.duals, keeps_all_rides=count == len(self.trips))
        times = [self.halt.elapsed]
        for step in steps:
            ascent.take(step)
            times.append(self.halt.elapsed)
        beam = float(np.interp(10, [step.beam_width for step in steps], np.diff(times)))
        self._widen(steps[-1], times[-1] - times[-2], foreseen)
        began = self.halt.elapsed
        halt = self._within(share)
        if not ascent.take(ASCENT.exact, halt, seconds=halt.remaining):
            if not halt.due:
                self.most = self._count(self._effort(count) / THINNING.least_growth)
            return None
        self.duals[kept] = ascent.duals[kept]
        return Pace(self._effort(count), max(beam, _INSTANT), max(self.halt.elapsed - began, _INSTANT))

    def _widen(self, step: Step, seconds: float, foreseen: float) -> None:
        """While a beam is far quicker than the exact step will be, a wider one saves an exact step later."""
        while (
            seconds < THINNING.share_for_beam * min(foreseen, self.halt.remaining)
            and step.beam_width < ASCENT.widest_beam
        ):
            began, step = self.halt.elapsed, Step(2 * step.beam_width, ASCENT.wide_temperature, step.stride)
            self.ascent.take(step)
            seconds = self.halt.elapsed - began

    def _settle(self, seconds_a_step: float) -> None:
        """Exact steps, ever colder, until the pool promises little more."""
        ascent, temperature = self.ascent, ASCENT.exact.temperature
        for taken in range(ASCENT.most_exact_steps):
            if self.goal.is_met() or self.halt.remaining < THINNING.least_time_for_step * seconds_a_step:
                break
            before, temperature = ascent.bound, max(ASCENT.cooling * temperature, ASCENT.coldest)
            # Only the first gains enough to be worth some trips.
            seconds = math.inf if taken else self.halt.remaining
            if not ascent.take(Step(0, temperature, ASCENT.last_stride), seconds=seconds):
                break
            is_stuck = taken > 1 and ascent.bound - before <= ASCENT.least_gain * abs(before)
            if is_stuck or ascent.estimate - before <= ASCENT.close * abs(before):
                break
