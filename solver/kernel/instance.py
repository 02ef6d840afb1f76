"""Hands a problem to the kernel."""

import math
from statistics import NormalDist

from solver.documents.policy import Risk
from solver.kernel import _native
from solver.model.problem import Problem

ANY_TYPE = -1


def compile_problem(problem: Problem) -> _native.Instance:
    """The instance shares the problem's tables, so this is cheap where it has them."""
    problem = problem.with_tables()
    return _native.Instance(problem, problem.minutes, problem.cost_table, _reserve_factor(problem.risk))


def _reserve_factor(risk: Risk) -> float:
    psi = risk.violation_probability
    match risk.model:
        case "bounded_support":
            return math.sqrt(-math.log(psi) / 2)
        case "normal":
            return -NormalDist().inv_cdf(psi)
        case "mean_variance":
            return math.sqrt(1 - psi) / math.sqrt(psi)
        case _:
            return 0.0
