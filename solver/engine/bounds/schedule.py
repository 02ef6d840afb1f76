"""Bounds a few trips at once, and then as many as the time allows."""

import math
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.engine.bounds.ascent import Ascent, Duals, Step, cooling
from solver.engine.bounds.guesses import landmarks
from solver.engine.bounds.pace import Pace
from solver.engine.race import Race
from solver.kernel import Halt, Instance
from solver.kernel._native import Lagrangian
from solver.model.problem import Problem

_SURVEY = [Step(2, 0.03, 0.3)] * 4
_FROM_COLD = cooling(Step(3, 0.03, 0.5), Step(24, 0.006, 1), 8)
_TRIAL = cooling(Step(3, 0.03, 0.5), Step(10, 0.012, 0.7), 4)
_FROM_WARM = cooling(Step(5, 0.02, 0.5), Step(50, 0.003, 0.7), 6)
_EXACT = Step(0, 0.003, 0.7)
_COOLING, _COLDEST, _LAST_STRIDE = 0.5, 0.001, 1
_MOST_EXACT_STEPS, _CLOSE, _LEAST_SHARE_OF_STEP = 30, 8e-4, 0.6
# Of the time left: for a step of the survey, and for an exact step while the pace is unknown.
_SHARE_FOR_SURVEY, _SHARE_FOR_FIRST_TRY = 0.04, 0.2
_FIRST_EFFORT, _MOST_EFFORT_AT_ONCE = 1e5, 3e5
_SHARE_FOR_BEAM, _WIDEST, _WIDE_TEMPERATURE = 0.12, 400, 0.002
_LEAST_GROWTH, _RETREAT = 1.4, 6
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


def pursue(goal: Goal, race: Race, halt: Halt) -> tuple[bool, Duals | None]:
    """Whether there was time to price every trip; and the duals, if none was left out."""
    lagrangian = Lagrangian.prepare(goal.instance, landmarks(goal.problem, halt.remaining), halt)
    if lagrangian is None:
        return False, None
    ascent = Ascent(lagrangian, halt, goal.report)
    schedule = _Schedule(goal, ascent)
    had_time = schedule.run()
    race.count({"lagrangian_bound": ascent.labels})
    return had_time, ascent.duals if len(ascent.kept) == len(schedule.trips) else None


class _Schedule:
    """A choice of trips is the first so many of the ranking."""

    def __init__(self, goal: Goal, ascent: Ascent) -> None:
        self.goal, self.ascent, self.halt = goal, ascent, ascent.halt
        self.duals = goal.guess
        self.trips, self.efforts = ascent.lagrangian.rank(self.duals.tolist())
        self.most = len(self.trips)
        """More have proved too many for the memory, or put too many riders in one vehicle."""

    def run(self) -> bool:
        count, steps, pace, foreseen = self.most, _FROM_COLD, None, 0.0
        self.ascent.take(_EXACT)  # With no trip kept, it charges those that no vehicle can serve.
        if self._effort(count) > _MOST_EFFORT_AT_ONCE and not self.goal.is_met():
            if self._survey() <= self.goal.least_of_use:
                return False
            count, steps = self._count(_FIRST_EFFORT), _TRIAL
        while not self.halt.due and not self.goal.is_met():
            tried = self._try(count, steps, foreseen, 1 if pace else _SHARE_FOR_FIRST_TRY)
            if tried is None and count == 0:
                break
            if tried is None:
                count, steps, foreseen = self._retreat(count, pace), _TRIAL, 0.0
                continue
            if len(self.ascent.kept) < count:
                return False  # It has shed trips, so the time is all but gone.
            effort, is_trial = tried.next_effort(self.halt.remaining, pace)
            more = self._count(effort)
            if more <= count or (effort < _LEAST_GROWTH * tried.effort and more < self.most):
                self._settle(tried.exact)
                break
            is_trial &= more < self.most
            foreseen = 0.0 if is_trial else tried.exact_at(self._effort(more), pace)
            count, steps, pace = more, _TRIAL if is_trial else _FROM_WARM, tried
        return count == self.most == len(self.ascent.kept)

    def _effort(self, count: int) -> float:
        return self.efforts[count - 1] if count else 0.0

    def _count(self, effort: float) -> int:
        return min(bisect_right(self.efforts, effort), self.most)

    def _retreat(self, failed: int, last_success: Pace | None) -> int:
        effort = self._effort(failed)
        if last_success and last_success.effort < effort / _LEAST_GROWTH:
            return self._count(math.sqrt(last_success.effort * effort))
        return self._count(effort / _RETREAT)

    def _within(self, share: float) -> Halt:
        return self.halt.within(share * self.halt.remaining)

    def _survey(self) -> float:
        """Rough duals for all the trips tell better than the guess which to keep. Returns an estimate."""
        self.ascent.keep(self.trips, self.duals)
        for step in _SURVEY:
            if not self.ascent.take(step, self._within(_SHARE_FOR_SURVEY)):
                break
        self.duals = self.ascent.duals
        self.trips, self.efforts = self.ascent.lagrangian.rank(self.duals.tolist())
        return self.ascent.estimate

    def _try(self, count: int, steps: list[Step], foreseen: float, share: float) -> Pace | None:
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
        if not ascent.take(_EXACT, halt, seconds=halt.remaining):
            if not halt.due:
                self.most = self._count(self._effort(count) / _LEAST_GROWTH)
            return None
        self.duals[kept] = ascent.duals[kept]
        return Pace(self._effort(count), max(beam, _INSTANT), max(self.halt.elapsed - began, _INSTANT))

    def _widen(self, step: Step, seconds: float, foreseen: float) -> None:
        """While a beam is far quicker than the exact step will be, a wider one saves an exact step later."""
        while seconds < _SHARE_FOR_BEAM * min(foreseen, self.halt.remaining) and step.beam_width < _WIDEST:
            began, step = self.halt.elapsed, Step(2 * step.beam_width, _WIDE_TEMPERATURE, step.stride)
            self.ascent.take(step)
            seconds = self.halt.elapsed - began

    def _settle(self, seconds_a_step: float) -> None:
        """Exact steps, ever colder, until the pool promises little more."""
        ascent, temperature = self.ascent, _EXACT.temperature
        for taken in range(_MOST_EXACT_STEPS):
            if self.goal.is_met() or self.halt.remaining < _LEAST_SHARE_OF_STEP * seconds_a_step:
                break
            before, temperature = ascent.bound, max(_COOLING * temperature, _COLDEST)
            # Only the first gains enough to be worth some trips.
            seconds = math.inf if taken else self.halt.remaining
            if not ascent.take(Step(0, temperature, _LAST_STRIDE), seconds=seconds):
                break
            if ascent.estimate - before <= _CLOSE * abs(before):
                break
