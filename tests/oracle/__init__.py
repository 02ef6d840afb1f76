"""Small synthetic rounds, and their answers by brute force."""

from tests.oracle.brute_force import all_plans, all_routes, optimum
from tests.oracle.rounds import SEEDS, problem_of, random_round

__all__ = ["SEEDS", "all_plans", "all_routes", "optimum", "problem_of", "random_round"]
