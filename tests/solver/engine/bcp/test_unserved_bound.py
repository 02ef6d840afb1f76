"""The count of unserved trips, its row, and the early split on vehicles, against brute force."""

import random
from dataclasses import replace

import pytest

from solver.engine.bcp import diving, reoptimizer
from solver.engine.bcp.tree import search_tree
from solver.engine.incumbent import Incumbent
from solver.engine.options import Options, Switches
from solver.engine.unserved_bound import left_out
from tests.oracle import RULES, random_round
from tests.oracle.cases import RULE_SEEDS, Case, running_case, twin_case
from tests.oracle.problems import problem_of
from tests.solver.engine.test_unserved import most_served


def short_of_vehicles(document, counts):
    """With a high price for each rider left out."""
    document["policy"]["unserved_cost"] = 10_000
    for request in document["requests"]:
        request.pop("unserved_cost", None)
        request.pop("vehicle", None)
    for index, vehicle in enumerate(document["vehicles"]):
        vehicle["count"] = counts[index] if index < len(counts) else 0
    return document


def short_case(seed):
    document = random_round(seed, rules=RULES if seed % 3 == 0 else ())
    return Case.of(short_of_vehicles(document, [1, seed % 2]))


def dear_case(seed):
    document = random_round(seed)
    for vehicle in document["vehicles"]:
        vehicle["fixed_cost"] = 1000
    return Case.of(document)


def grown(case, switches=None, rounds=None):
    """The incumbent after a tree that starts from a poor plan, and is called off after so many rounds."""
    incumbent, turns = Incumbent(case.problem, Options()), iter(range(rounds or 10**9))
    incumbent.make_first_plan(())
    search_tree(
        incumbent,
        switches or Switches(),
        lambda _: next(turns, None) is None and incumbent.call_off(),
        incumbent.halt,
    )
    return incumbent


@pytest.mark.parametrize("seed", RULE_SEEDS[::4])
@pytest.mark.parametrize("kind", [short_case, dear_case, running_case, twin_case])
def test_the_tree_proves_only_what_is_true_wherever_it_is_stopped(kind, seed):
    case, rng = kind(seed), random.Random(seed)
    optimum, fewest = case.optimum, len(case.problem.trips) - most_served(case)
    whole = grown(case, replace(Switches(), dual_smoothing=seed % 7 > 0))
    assert whole.proven
    assert whole.standing().objective == pytest.approx(optimum, abs=1.1e-3)
    for incumbent in (whole, *(grown(case, rounds=rng.randint(1, 25)) for _ in range(3))):
        assert incumbent.least_unserved <= fewest
        assert (incumbent.standing().bound or -1e9) <= optimum + 1e-4


def test_the_count_is_mostly_settled_by_the_tree():
    cases = [short_case(seed) for seed in range(1, 20, 3)]
    fewest = [len(case.problem.trips) - most_served(case) for case in cases]
    assert sum(fewest) > len(cases)
    assert [grown(case).least_unserved for case in cases] == fewest


def test_detours_serve_riders_whom_a_straight_dive_leaves_out(monkeypatch):
    dive = diving.dive

    def unserved_after_one_dive(seed, detours):
        problem = problem_of(short_of_vehicles(random_round(seed, requests=50), [6]))
        incumbent = Incumbent(problem, Options())
        incumbent.make_first_plan(())
        monkeypatch.setattr(
            diving, "dive", lambda generation, _: dive(generation, detours) or incumbent.call_off()
        )
        search_tree(incumbent, Switches(), lambda _: None, incumbent.halt)
        return len(left_out(problem, incumbent.search.best().tours))

    gains = [unserved_after_one_dive(seed, 0) - unserved_after_one_dive(seed, 3) for seed in (0, 112, 124)]
    assert min(gains) >= 0
    assert sum(gains) > 0


def test_planning_pairs_of_tours_afresh_lowers_the_cost_and_keeps_the_optimum(monkeypatch):
    plan_afresh, savings = reoptimizer.PairReoptimizer._reoptimize, []

    def watched(reoptimizer, plan, pair):
        before = reoptimizer.context.incumbent.cutoff
        plan_afresh(reoptimizer, plan, pair)
        savings.append(before - reoptimizer.context.incumbent.cutoff)

    monkeypatch.setattr(reoptimizer.PairReoptimizer, "_reoptimize", watched)
    for seed in range(8, 18):
        document = short_of_vehicles(
            random_round(seed, requests=18, rules=RULES if seed % 3 == 0 else ()), [3]
        )
        case = Case(document, problem_of(document), [])
        ours, plain = grown(case), grown(case, Switches(diving=False))
        assert ours.proven
        assert ours.cutoff == pytest.approx(plain.cutoff, abs=1.1e-3)
    assert sum(saving > 1 for saving in savings) >= 3
