"""What is bounded: the number of unserved trips where there are any, and then the cost."""

from dataclasses import replace

from solver.engine.bounds.guesses import cost_of_tours, first_duals
from solver.engine.bounds.schedule import Goal, pursue
from solver.engine.race import Race
from solver.engine.tally import Tally
from solver.kernel.instance import compile_problem
from solver.model.problem import Solution

_SHARE_FOR_COUNT = 0.6
_FIRST_COUNT_A_TRIP = 0.2
_LOW_PENALTY = 30  # times what serving a trip costs


def prove_bound(race: Race, plan: Solution, seconds: float) -> bool:
    """Raises the race's bound until it settles. False if the time was too short to price every trip."""
    halt = race.halt.within(seconds)
    if Tally.is_worthwhile(race) and not (tally := Tally(race)).is_settled:
        guess = first_duals(tally.problem, plan, _FIRST_COUNT_A_TRIP * len(race.problem.trips))
        count = Goal(tally.problem, tally.instance, guess, tally.raise_bound, lambda: tally.is_settled, 0)
        pursue(count, race, race.halt.within(_SHARE_FOR_COUNT * seconds))
    had_time, race.duals = pursue(_least_cost(race, plan), race, halt)
    return had_time


def _least_cost(race: Race, plan: Solution) -> Goal:
    """Where some trips must go unserved, most of their penalty is certain. The rest makes smaller duals."""
    problem, instance, cost = race.problem, race.instance, cost_of_tours(race.problem, plan)
    low_penalty = _LOW_PENALTY * cost / len(problem.trips)
    rebate = max(min(trip.unserved_cost for trip in problem.trips) - low_penalty, 0)
    if certain := race.least_unserved * rebate:
        trips = [replace(trip, unserved_cost=trip.unserved_cost - rebate) for trip in problem.trips]
        problem = replace(problem, trips=trips)
        instance = compile_problem(problem)
    guess = first_duals(problem, plan, cost)
    return Goal(
        problem, instance, guess, lambda bound: race.raise_bound(bound + certain), lambda: race.proven
    )
