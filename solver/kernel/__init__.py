"""The loops that run millions of times, in C++."""

from solver.kernel._native import Halt, Instance
from solver.kernel.compile import compile_problem

__all__ = ["Halt", "Instance", "compile_problem"]
