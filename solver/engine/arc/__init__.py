"""The arc-based formulation: one MIP, for small rounds and as a cross-check of branch-cut-and-price."""

from solver.engine.arc.search import check_suitable, solve_arcs

__all__ = ["check_suitable", "solve_arcs"]
