"""The Lagrangian bound with nothing beside it."""

import math

from solver.engine.incumbent import Incumbent
from solver.engine.lagrangian import fleets
from solver.engine.lagrangian.ascent import Ascent
from solver.engine.lagrangian.goals import prove_bound
from solver.engine.lagrangian.relaxation import relax
from solver.engine.lagrangian.strengthening import strengthen
from solver.engine.options import Options
from solver.kernel import Halt
from solver.kernel.instance import compile_problem


def bounded(problem, work=600, *, strengthens=False):
    incumbent = Incumbent(problem, Options(work_limit=600, time_limit=math.inf))
    incumbent.make_first_plan([])
    outcome = prove_bound(incumbent, incumbent.search.best(), work)
    if strengthens and outcome and outcome.keeps_all:
        strengthen(incumbent, outcome.ascent, incumbent.halt.within(work), seed=0)
    return incumbent


def bound_of(problem, work=600, *, strengthens=False):
    bound = bounded(problem, work, strengthens=strengthens).standing().bound
    return -math.inf if bound is None else bound


def ascent_of(problem, *, landmarks=0, apart=False, report=lambda _: None):
    halt = Halt(math.inf, 600)
    merged = fleets.merged(relax(problem, compile_problem(problem), landmarks, halt))
    return Ascent((apart and fleets.apart(merged)) or merged, halt, report)
