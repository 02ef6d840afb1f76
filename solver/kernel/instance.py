"""Hands a problem to the kernel."""

from solver.kernel import _native
from solver.kernel.seats import seating
from solver.model.problem import Problem

ANY_TYPE = -1


def compile_problem(problem: Problem, soft: _native.SoftLimits | None = None) -> _native.Instance:
    """The instance shares the problem's tables, so this is cheap where it has them."""
    problem = problem.with_tables()
    return _native.Instance(problem, problem.minutes, problem.cost_table, seating(problem.risk), soft)
