"""The Lagrangian bound with nothing beside it."""

import math

from solver.engine.bounds.goals import prove_bound
from solver.engine.options import Options
from solver.engine.race import Race


def bounded(problem, seconds=600):
    race = Race(problem, Options(time_limit=600))
    race.make_first_plan([])
    prove_bound(race, race.leader.best(), seconds)
    return race


def bound_of(problem, seconds=600):
    bound = bounded(problem, seconds).standing().bound
    return -math.inf if bound is None else bound
