"""Bounds a few trips at once, and then as many as the time allows."""

from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from solver.engine.bounds.ascent import Ascent, Duals, Step, cooling
from solver.engine.bounds.guesses import first_duals, landmarks
from solver.engine.race import Race
from solver.kernel import Halt
from solver.kernel._native import Lagrangian
from solver.model.problem import Solution

_SURVEY, _SHARE_FOR_SURVEY = [Step(2, 0.03, 0.3)] * 4, 0.1
_FROM_COLD = cooling(Step(3, 0.03, 0.3), Step(24, 0.006, 0.1), 8)
_TRIAL = cooling(Step(3, 0.03, 0.3), Step(10, 0.012, 0.2), 4)
_FROM_WARM = cooling(Step(5, 0.02, 0.3), Step(50, 0.006, 0.08), 6)
_FIRST_EFFORT, _MOST_EFFORT_AT_ONCE = 1e5, 3e5
_MOST_GROWTH, _LEAST_GROWTH = 16, 1.5
_COOLING, _COLDEST, _LAST_STRIDE = 0.5, 0.001, 0.04
_MOST_EXACT_SWEEPS, _CLOSE = 30, 8e-4


class _Pace(NamedTuple):
    """How long the last choice of trips took: for a step with a beam of width 10, and for an exact one."""

    beam: float
    exact: float

    def seconds(self, growth: float) -> float:
        """To settle on a choice of so many times the effort. The figures are fitted to the benchmarks."""
        return float(8 * self.beam * growth**0.45 + 2.5 * self.exact * growth**1.05)

    def growth_within(self, seconds: float) -> float:
        growths = np.geomspace(1, 1e4, 200).tolist()
        return float(growths[max(bisect_right(growths, seconds, key=self.seconds) - 1, 0)])


def prove_bound(race: Race, plan: Solution, seconds: float) -> bool:
    """Raises the race's bound until it settles or the time is up. True if it had to leave no trip out."""
    halt = race.halt_within(seconds)
    lagrangian = Lagrangian.prepare(race.instance, landmarks(race.problem, halt.remaining), halt)
    if lagrangian is None:
        return False
    ascent = Ascent(lagrangian, halt, race.raise_bound)
    is_whole = _widen(race, ascent, first_duals(race.problem, plan))
    race.count({"lagrangian_bound": ascent.labels})
    if is_whole:
        race.duals = ascent.duals
    return is_whole


def _widen(race: Race, ascent: Ascent, duals: Duals) -> bool:
    halt = ascent.halt
    trips, efforts = ascent.lagrangian.rank(duals.tolist())
    count, steps = len(trips), _FROM_COLD
    if trips and efforts[-1] > _MOST_EFFORT_AT_ONCE:
        duals = _survey(ascent, trips, duals, race.halt_within(_SHARE_FOR_SURVEY * halt.remaining))
        trips, efforts = ascent.lagrangian.rank(duals.tolist())
        count, steps = bisect_right(efforts, _FIRST_EFFORT), _TRIAL

    most = len(trips)
    while not halt.due and not race.proven:
        effort = efforts[count - 1] if count else 0.0
        ascent.keep(trips[:count], duals, keeps_all_rides=count == len(trips))
        pace = _approach(ascent, steps)
        if pace is None:  # out of time, or else of memory or of room for riders
            count = most = min(bisect_right(efforts, effort / 3), count - 1)
            continue
        growth, steps = pace.growth_within(halt.remaining), _FROM_WARM
        if growth > _MOST_GROWTH and efforts and efforts[-1] > _MOST_GROWTH * effort:  # too far to foresee
            growth, steps = min(_MOST_GROWTH, growth / 6), _TRIAL
        more = min(bisect_right(efforts, growth * effort), most)
        if more <= count or (growth < _LEAST_GROWTH and more < len(trips)):
            _settle(race, ascent)
            return count == len(trips)
        duals[trips[:count]] = ascent.duals[trips[:count]]
        count = more
    return False


def _survey(ascent: Ascent, trips: list[int], guess: Duals, halt: Halt) -> Duals:
    """Rough duals for all the trips, which tell better than the guess which of them to keep."""
    ascent.keep(trips, guess)
    for step in _SURVEY:
        if not ascent.take(step, halt):
            break
    return ascent.duals


def _approach(ascent: Ascent, steps: list[Step]) -> _Pace | None:
    """Takes the steps and then an exact one. None if that does not finish."""
    times = [ascent.halt.elapsed]
    for step in [*steps, Step(0, _FROM_WARM[-1].temperature, 2 * _LAST_STRIDE)]:
        is_finished = ascent.take(step)
        times.append(ascent.halt.elapsed)
    *beams, exact = np.diff(times).tolist()
    return (
        _Pace(float(np.interp(10, [step.beam_width for step in steps], beams)), exact)
        if is_finished
        else None
    )


def _settle(race: Race, ascent: Ascent) -> None:
    """Exact steps, ever colder, until the pool promises little more."""
    temperature = _FROM_WARM[-1].temperature
    for _ in range(_MOST_EXACT_SWEEPS):
        before, temperature = ascent.bound, max(_COOLING * temperature, _COLDEST)
        if race.proven or not ascent.take(Step(0, temperature, _LAST_STRIDE)):
            return
        if ascent.estimate - before <= _CLOSE * abs(before):
            return
