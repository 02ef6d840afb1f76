"""The loops that run millions of times, in C++."""

from solver.kernel._native import Halt, Instance

__all__ = ["Halt", "Instance"]
