"""Each part of the method really acts, can be turned off, and leaves the optimum as it is.

These rounds are too large for brute force, so the settings check each other.
"""

import math
from dataclasses import replace

import pytest

from benchmarks.synthetic import group_trips
from solver.documents.round import Round
from solver.engine.bcp import enumeration, narrowing, stages
from solver.engine.bcp.plugin import Context
from solver.engine.incumbent import Incumbent
from solver.engine.options import PARTS, Switches
from solver.solve import solve
from tests.oracle import random_round
from tests.solver.engine.tuning import tune
from tests.solver.switches import BARE, TREE_ALONE, WITHOUT_SEARCH

# Between them, these rounds need every cut and every branching rule.
BRANCHY = [1, 5, 7, 15, 22, 23, 24, 32, 38, 57, 60, 62, 63, 114, 129, 133]


def solved(seed, switches):
    round_ = Round.model_validate(random_round(seed, requests=10 + seed % 5))
    return solve(round_, threads=1, work_limit=60, switches=switches)


def first_use(part, switches):
    plans = ((seed, solved(seed, switches)) for seed in BRANCHY)
    use = next(((seed, plan) for seed, plan in plans if plan.stats.counts.get(part)), None)
    assert use, f"{part} never acts"
    return use


def assert_same_optimum(*plans):
    assert {plan.status for plan in plans} == {"optimal"}
    assert [plan.objective for plan in plans] == pytest.approx([plans[0].objective] * len(plans), abs=1.1e-3)


@pytest.mark.parametrize("part", PARTS)
def test_a_part_acts_and_the_optimum_is_the_same_without_it(part):
    switches = replace(TREE_ALONE, **{part: True})
    seed, with_it = first_use(part, switches)
    without = solved(seed, replace(switches, **{part: False}))
    assert without.stats.counts[part] == 0
    assert_same_optimum(with_it, without)


@pytest.mark.parametrize("rule", ["service_branching", "arc_branching"])
def test_the_fallback_branching_is_enough(rule):
    seed, bare = first_use(rule, BARE)
    assert_same_optimum(bare, solved(seed, Switches()))


@pytest.mark.parametrize("seed", BRANCHY[:12])
def test_the_whole_method_agrees_with_plain_branch_and_price(seed):
    assert_same_optimum(*(solved(seed, switches) for switches in (Switches(), TREE_ALONE, BARE)))


@pytest.mark.parametrize("seed", BRANCHY[:12])
def test_no_bound_along_the_way_passes_the_optimum(seed, monkeypatch):
    optimum, bounds, raise_bound = solved(seed, BARE).objective, [], Incumbent.raise_bound
    monkeypatch.setattr(Incumbent, "raise_bound", lambda *args: (bounds.append(args[1]), raise_bound(*args)))
    tune(monkeypatch, stages, "PRICING", cheap_labels_per_trip=0)
    assert solved(seed, TREE_ALONE).objective == pytest.approx(optimum, abs=1.1e-3)
    assert max(bounds) == pytest.approx(optimum, abs=1.1e-3)


@pytest.mark.parametrize("seed", BRANCHY[:12])
def test_enumerations_of_any_size_prove_only_what_is_true(seed, monkeypatch):
    """Short ones miss tours that a better plan needs, and leave the nodes below the root to longer ones."""
    optimum, bounds, raise_bound = solved(seed, BARE).objective, [], Incumbent.raise_bound
    monkeypatch.setattr(Incumbent, "raise_bound", lambda *args: (bounds.append(args[1]), raise_bound(*args)))
    monkeypatch.setattr(Context, "cost_of_a_trip", lambda _: math.inf)
    tune(monkeypatch, enumeration, "ENUMERATION", tree_work_per_wasted_work=0, most_nodes=1 + seed % 2 * 100)
    for stops in (40, 200, 3000):
        tune(monkeypatch, enumeration, "ENUMERATION", least_stops=stops, most_stops=stops)
        plan = solved(seed, WITHOUT_SEARCH)
        assert plan.objective == pytest.approx(optimum, abs=1.1e-3)
        assert max(bounds) == pytest.approx(optimum, abs=1.1e-3)


@pytest.mark.parametrize("seed", BRANCHY[:4])
def test_a_tree_on_narrowed_pricing_proves_only_what_is_true(seed, monkeypatch):
    optimum, bounds, raise_bound = solved(seed, TREE_ALONE).objective, [], Incumbent.raise_bound
    monkeypatch.setattr(Incumbent, "raise_bound", lambda *args: (bounds.append(args[1]), raise_bound(*args)))
    monkeypatch.setattr(Context, "cost_of_a_trip", lambda _: math.inf)
    monkeypatch.setattr(enumeration.RouteEnumerator, "bound", lambda *_: -math.inf)
    tune(monkeypatch, stages, "PRICING", cheap_labels_per_trip=0)
    tune(monkeypatch, narrowing, "NARROWING", bound_labels_a_trip=0)
    plan = solved(seed, WITHOUT_SEARCH)
    assert plan.stats.counts["narrowing"]
    assert plan.objective == pytest.approx(optimum, abs=1.1e-3)
    assert max(bounds) == pytest.approx(optimum, abs=1.1e-3)


def small_groups(seed):
    """In vans so small that twins are parted, and with some twins cheap to leave out."""
    document = group_trips(18, seed=seed)
    document["vehicles"][0] |= {"count": 4, "seats": 3}
    for request in document["requests"][::5]:
        request["unserved_cost"] = 9
    return Round.model_validate(document)


@pytest.mark.parametrize("seed", [4, 5, 13, 34, 58])
def test_enumeration_with_twins_as_one_agrees_with_branching(seed, monkeypatch):
    monkeypatch.setattr(Context, "cost_of_a_trip", lambda _: math.inf)
    listed, branched = (
        solve(small_groups(seed), threads=1, work_limit=60, switches=each)
        for each in (WITHOUT_SEARCH, TREE_ALONE)
    )
    assert listed.stats.counts["shortlist"]
    assert_same_optimum(listed, branched)


@pytest.mark.parametrize("megabytes", [0, 0.01])
def test_running_out_of_label_memory_only_weakens_the_bound(megabytes):
    optimum = solved(114, Switches()).objective
    starved = solved(114, replace(TREE_ALONE, label_memory_mb=megabytes))
    assert starved.status == "feasible"
    assert starved.bound < optimum <= starved.objective + 1e-3


@pytest.mark.parametrize("switches", [Switches(), TREE_ALONE], ids=["default", "tree alone"])
def test_one_thread_repeats_exactly(switches):
    timings = {"stats": {"seconds", "first_plan_seconds"}}
    first, second = (solved(38, switches).model_dump(exclude=timings) for _ in range(2))
    assert first["stats"]["nodes"] > 1
    assert first == second
