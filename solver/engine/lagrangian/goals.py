"""What is bounded: the number of unserved trips where there are any, and then the cost."""

from dataclasses import replace

from solver.engine.incumbent import Incumbent
from solver.engine.lagrangian.guesses import cost_of_tours, first_duals
from solver.engine.lagrangian.parameters import START
from solver.engine.lagrangian.thinning import Goal, Outcome, pursue
from solver.engine.unserved_bound import UnservedBound
from solver.kernel import Halt
from solver.kernel.instance import compile_problem
from solver.model.problem import Solution


def prove_bound(incumbent: Incumbent, plan: Solution, seconds: float) -> Outcome | None:
    """Raises the incumbent's bound until it settles. None if the time was too short to begin."""
    halt = incumbent.halt.within(seconds)
    if UnservedBound.is_worthwhile(incumbent) and not (unserved := UnservedBound(incumbent)).is_settled:
        guess = first_duals(unserved.problem, plan, START.first_count_a_trip * len(incumbent.problem.trips))
        count = Goal(
            unserved.problem, unserved.instance, guess, unserved.raise_bound, lambda: unserved.is_settled, 0
        )
        _pursue(count, incumbent, incumbent.halt.within(START.share_for_count * seconds))
    outcome = _pursue(_least_cost(incumbent, plan), incumbent, halt)
    if outcome and outcome.keeps_all:
        incumbent.duals = outcome.ascent.relaxation.in_original_order(outcome.ascent.duals)
    return outcome


def _pursue(goal: Goal, incumbent: Incumbent, halt: Halt) -> Outcome | None:
    if outcome := pursue(goal, halt):
        incumbent.count({"lagrangian_bound": outcome.ascent.labels})
    return outcome


def _least_cost(incumbent: Incumbent, plan: Solution) -> Goal:
    """Where some trips must go unserved, most of their penalty is certain. The rest makes smaller duals."""
    problem, instance, cost = incumbent.problem, incumbent.instance, cost_of_tours(incumbent.problem, plan)
    low_penalty = START.low_penalty * cost / len(problem.trips)
    rebate = max(min(trip.unserved_cost for trip in problem.trips) - low_penalty, 0)
    if certain := incumbent.least_unserved * rebate:
        trips = [replace(trip, unserved_cost=trip.unserved_cost - rebate) for trip in problem.trips]
        problem = replace(problem, trips=trips)
        instance = compile_problem(problem)
    guess = first_duals(problem, plan, cost)
    return Goal(
        problem,
        instance,
        guess,
        lambda bound: incumbent.raise_bound(bound + certain),
        lambda: incumbent.proven,
    )
