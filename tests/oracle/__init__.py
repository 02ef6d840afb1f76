"""Small synthetic rounds, and their answers by brute force."""

from tests.oracle.added_rules import RULES
from tests.oracle.brute_force import all_plans, all_routes, optimum
from tests.oracle.problems import problem_of
from tests.oracle.rounds import SEEDS, random_round

__all__ = ["RULES", "SEEDS", "all_plans", "all_routes", "optimum", "problem_of", "random_round"]
