"""The count of unserved trips, its row, and the early split on vehicles, against brute force."""

import random
from dataclasses import replace

import pytest

from solver.engine.bcp.tree import search_tree
from solver.engine.options import Options, Switches
from solver.engine.race import Race
from tests.oracle import RULES, random_round
from tests.oracle.cases import RULE_SEEDS, Case, running_case, twin_case
from tests.solver.engine.test_unserved import most_served


def short_case(seed):
    """One vehicle of each type at most, and a high price for each rider left out."""
    document = random_round(seed, rules=RULES if seed % 3 == 0 else ())
    document["policy"]["unserved_cost"] = 10_000
    for request in document["requests"]:
        request.pop("unserved_cost", None)
        request.pop("vehicle", None)
    for index, vehicle in enumerate(document["vehicles"]):
        vehicle["count"] = int(index <= seed % 2)
    return Case.of(document)


def dear_case(seed):
    document = random_round(seed)
    for vehicle in document["vehicles"]:
        vehicle["fixed_cost"] = 1000
    return Case.of(document)


def grown(case, switches=None, rounds=None):
    """The race after a tree that starts from a poor plan, and is called off after so many rounds."""
    race, turns = Race(case.problem, Options()), iter(range(rounds or 10**9))
    race.make_first_plan(())
    search_tree(
        race, switches or Switches(), lambda _: next(turns, None) is None and race.call_off(), race.halt
    )
    return race


@pytest.mark.parametrize("seed", RULE_SEEDS[::4])
@pytest.mark.parametrize("kind", [short_case, dear_case, running_case, twin_case])
def test_the_tree_proves_only_what_is_true_wherever_it_is_stopped(kind, seed):
    case, rng = kind(seed), random.Random(seed)
    optimum, fewest = case.optimum, len(case.problem.trips) - most_served(case)
    whole = grown(case, replace(Switches(), dual_smoothing=seed % 7 > 0))
    assert whole.proven
    assert whole.standing().objective == pytest.approx(optimum, abs=1.1e-3)
    for race in (whole, *(grown(case, rounds=rng.randint(1, 25)) for _ in range(3))):
        assert race.least_unserved <= fewest
        assert (race.standing().bound or -1e9) <= optimum + 1e-4


def test_the_count_is_mostly_settled_by_the_tree():
    cases = [short_case(seed) for seed in range(1, 20, 3)]
    fewest = [len(case.problem.trips) - most_served(case) for case in cases]
    assert sum(fewest) > len(cases)
    assert [grown(case).least_unserved for case in cases] == fewest
