"""What the bound starts from."""

import numpy as np

from solver.engine.lagrangian.parameters import START
from solver.engine.lagrangian.relaxation import Duals
from solver.engine.unserved_bound import left_out
from solver.model.problem import Problem, Solution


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
    return np.asarray(
        np.minimum(START.share_of_first_plan * cost * weights / weights[served].sum(), penalties)
    )


def landmarks(problem: Problem, seconds: float) -> int:
    """None where there is time to find every shortcut in the tables."""
    stops, tables = 2 * len(problem.trips), 1 if problem.cost_table is problem.minutes else 2
    passes = START.share_for_shortcuts * seconds * START.cells_a_second / (tables * stops**2)
    if stops <= max(passes, START.stops_without_landmarks):
        return 0
    return int(np.clip(passes / START.passes_a_landmark, START.least_landmarks, START.most_landmarks))
