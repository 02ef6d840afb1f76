"""Bounds a few trips at once, and then as many as the time allows."""

from bisect import bisect_right

import numpy as np

from solver.engine.bounds.ascent import Ascent, Duals, Step, cooling
from solver.engine.race import Race
from solver.kernel import Halt
from solver.kernel._native import Lagrangian
from solver.model.problem import Problem, Solution

_SURVEY = [Step(2, 0.03, 0.3)] * 3
_SHARE_FOR_SURVEY = 0.15
_APPROACH = cooling(Step(3, 0.03, 0.3), Step(24, 0.006, 0.1), 9)
_FIRST_EFFORT, _MOST_EFFORT_AT_ONCE = 1e5, 3e5
_MOST_GROWTH, _LEAST_GROWTH = 12, 1.5
_SWEEPS_FOR_CHOICE = 5.5
"""Settling on a choice of trips takes about as long as so many exact sweeps."""
_SECONDS_BY_EFFORT = 1.15
"""The time of an exact sweep grows with about this power of its effort."""
_COOLING, _COLDEST, _LAST_STRIDE = 0.5, 0.001, 0.04
_MOST_EXACT_SWEEPS = 30
_CLOSE = 8e-4


def prove_bound(race: Race, plan: Solution, seconds: float) -> bool:
    """Raises the race's bound until it settles or the time is up. True if it had to leave no trip out."""
    halt = race.halt_within(seconds)
    lagrangian = Lagrangian.prepare(race.instance, halt)
    if lagrangian is None:
        return False
    ascent = Ascent(lagrangian, halt, race.raise_bound)
    is_whole = _widen(race, ascent, _shares(race.problem, plan))
    race.count({"lagrangian_bound": ascent.labels})
    if is_whole:
        race.duals = ascent.duals
    return is_whole


def _shares(problem: Problem, plan: Solution) -> Duals:
    """A first guess at the duals: most of what the plan's tours cost, shared by the length of the trips."""
    rows, n = [problem.row(stop.place) for stop in problem.stops], len(problem.trips)
    served = [node for tour in plan.tours for node in tour.nodes if node < n]
    penalties = np.array([trip.unserved_cost for trip in problem.trips])
    if not served:
        return np.zeros(n)
    direct = problem.minutes[rows[:n], rows[n:]]
    weights = np.minimum(direct, direct[served].max()) + direct[served].mean() / 2 + 1e-9
    cost = max(plan.objective - np.delete(penalties, served).sum(), 0.0)
    return np.asarray(np.minimum(0.7 * cost * weights / weights[served].sum(), penalties))


def _widen(race: Race, ascent: Ascent, duals: Duals) -> bool:
    halt = ascent.halt
    trips, efforts = ascent.lagrangian.rank(duals.tolist())
    count = len(trips)
    if trips and efforts[-1] > _MOST_EFFORT_AT_ONCE:
        duals = _survey(ascent, trips, duals, race.halt_within(_SHARE_FOR_SURVEY * halt.remaining))
        trips, efforts = ascent.lagrangian.rank(duals.tolist())
        count = bisect_right(efforts, _FIRST_EFFORT)

    most = len(trips)
    while not halt.due and not race.proven:
        ascent.keep(trips[:count], duals, keeps_all_rides=count == len(trips))
        for step in _APPROACH:
            ascent.take(step)
        began, effort = halt.elapsed, efforts[count - 1] if count else 0.0
        if not ascent.take(Step(0, _APPROACH[-1].temperature, _LAST_STRIDE)).is_finished:
            # Out of time, or else of memory or of room for riders.
            count = most = min(bisect_right(efforts, effort / 3), count - 1)
            continue
        growth = _growth(halt.elapsed - began, halt.remaining)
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
        if not ascent.take(step, halt).is_finished:
            break
    return ascent.duals


def _growth(sweep_seconds: float, seconds_left: float) -> float:
    """By how much the effort may grow next. Where that is far, it takes one step on the way."""
    room: float = (seconds_left / _SWEEPS_FOR_CHOICE / max(sweep_seconds, 1e-3)) ** (1 / _SECONDS_BY_EFFORT)
    return room if room <= _MOST_GROWTH else min(_MOST_GROWTH, room / 6)


def _settle(race: Race, ascent: Ascent) -> None:
    """Exact sweeps, ever colder, until the pool promises little more."""
    temperature = _APPROACH[-1].temperature
    for _ in range(_MOST_EXACT_SWEEPS):
        before, temperature = ascent.bound, max(_COOLING * temperature, _COLDEST)
        if race.proven or not ascent.take(Step(0, temperature, _LAST_STRIDE)).is_finished:
            return
        if ascent.estimate - before <= _CLOSE * abs(before):
            return
