"""What the bound starts from."""

import numpy as np

from solver.engine.bounds.ascent import Duals
from solver.engine.tally import left_out
from solver.model.problem import Problem, Solution

_SHARE_OF_FIRST_PLAN = 0.7
_SHARE_FOR_SHORTCUTS = 0.15
_CELLS_A_SECOND = 8e9  # of a table, when looking for shortcuts
_CELLS_FOR_LANDMARK = 4  # for each cell of the table
_STOPS_AT_ONCE = 1000
_LEAST_LANDMARKS, _MOST_LANDMARKS = 8, 256


def cost_of_tours(problem: Problem, plan: Solution) -> float:
    penalties = sum(problem.trips[trip].unserved_cost for trip in left_out(problem, plan.tours))
    return max(plan.objective - penalties, 0.0)


def first_duals(problem: Problem, plan: Solution, cost: float) -> Duals:
    """Most of the cost, shared among the plan's trips by their length."""
    rows, n = [problem.row(stop.place) for stop in problem.stops], len(problem.trips)
    served = [node for tour in plan.tours for node in tour.nodes if node < n]
    if not served:
        return np.zeros(n)
    direct = problem.minutes[rows[:n], rows[n:]]
    weights = np.minimum(direct, direct[served].max()) + direct[served].mean() / 2 + 1e-9
    penalties = [trip.unserved_cost for trip in problem.trips]
    return np.asarray(np.minimum(_SHARE_OF_FIRST_PLAN * cost * weights / weights[served].sum(), penalties))


def landmarks(problem: Problem, seconds: float) -> int:
    """None where there is time to find every shortcut in the tables."""
    stops, tables = 2 * len(problem.trips), 1 if problem.cost_table is problem.minutes else 2
    passes = _SHARE_FOR_SHORTCUTS * seconds * _CELLS_A_SECOND / (tables * stops**2)
    if stops <= max(passes, _STOPS_AT_ONCE):
        return 0
    return int(np.clip(passes / _CELLS_FOR_LANDMARK, _LEAST_LANDMARKS, _MOST_LANDMARKS))
