"""The Lagrangian bound with nothing beside it."""

import math

from solver.engine.incumbent import Incumbent
from solver.engine.lagrangian.goals import prove_bound
from solver.engine.options import Options


def bounded(problem, work=600):
    incumbent = Incumbent(problem, Options(work_limit=600, time_limit=math.inf))
    incumbent.make_first_plan([])
    prove_bound(incumbent, incumbent.search.best(), work)
    return incumbent


def bound_of(problem, work=600):
    bound = bounded(problem, work).standing().bound
    return -math.inf if bound is None else bound
