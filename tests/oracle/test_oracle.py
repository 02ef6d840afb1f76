"""The oracle is itself checked, and its rounds are shown to hold the hard cases."""

from collections import Counter
from itertools import accumulate, pairwise, permutations

import pytest

from benchmarks.instances import known_values, read_document
from benchmarks.referee.costs import route_cost
from benchmarks.referee.rules import Rules
from benchmarks.referee.timing import earliest_times, timing_rules
from tests.needs import ROOT
from tests.oracle import RULES, all_plans, all_routes, optimum, random_round
from tests.oracle.added_rules import without_rules
from tests.oracle.rounds import RISK_MODELS

REFERENCE = ROOT / "tests/data/reference"
REFERENCE_RULES = ROOT / "tests/data/reference-rules"


@pytest.mark.parametrize("family", ["delayed-pickup", "fleet", "overflow", "risk", "same-place", "shortcut"])
def test_brute_force_finds_the_optimum_that_a_milp_found(family):
    name = f"{family}-6-0"
    known = known_values(REFERENCE / "optima.csv", "optimum")[name]
    assert optimum(read_document(REFERENCE / f"{name}.json")) == pytest.approx(known, abs=1e-3)


@pytest.mark.parametrize(("name", "known"), known_values(REFERENCE_RULES / "optima.csv", "optimum").items())
def test_brute_force_agrees_with_another_on_drivers_and_riders_rules(name, known):
    assert optimum(read_document(REFERENCE_RULES / f"{name}.json")) == pytest.approx(known, abs=1e-3)


@pytest.mark.parametrize("rule", RULES)
def test_each_added_rule_often_changes_the_optimum(rule):
    documents = [random_round(seed, requests=4, rules=[rule]) for seed in range(20)]
    changed = [abs(optimum(document) - optimum(without_rules(document))) > 1e-3 for document in documents]
    assert sum(changed) >= 3


def test_pruning_loses_no_route():
    orders = [order for size in (2, 4, 6) for order in permutations(range(6), size) if _is_paired(order)]
    for seed in range(40):
        document = random_round(seed, requests=3)
        rules = Rules(document)
        expected = {
            (vehicle_type, order)
            for vehicle_type, vehicle in enumerate(rules.vehicles.values())
            for order in orders
            if vehicle.count and _is_feasible(rules, vehicle, [rules.stops[node] for node in order])
        }
        assert {(route.vehicle_type, route.nodes) for route in all_routes(document)} == expected


def test_the_cheapest_of_all_plans_is_the_optimum():
    for seed in range(20):
        document = random_round(seed, requests=4, rules=RULES if seed % 2 else ())
        assert min(cost for _, cost in all_plans(document)) == pytest.approx(optimum(document))


def test_the_rounds_hold_the_hard_cases():
    seen = Counter()
    for seed in range(50):
        document = random_round(seed)
        rules = Rules(document)
        vehicles, stops = list(rules.vehicles.values()), rules.stops
        features = {document["risk"]["model"], document["travel"]["source"]}
        for route in all_routes(document)[::5]:
            features.update(
                _features(rules, vehicles[route.vehicle_type], [stops[node] for node in route.nodes])
            )
        seen.update(features)
    wanted = [*RISK_MODELS, "estimate", "matrix", "pushed late", "duration binds", "no time passes"]
    assert [feature for feature in wanted if seen[feature] < 3] == []


def _is_paired(order):
    boards, leaves = [node for node in order if node < 3], [node - 3 for node in order if node >= 3]
    return sorted(boards) == sorted(leaves) and all(order.index(i) < order.index(i + 3) for i in boards)


def _is_feasible(rules, vehicle, stops):
    loads = accumulate(({stop.request} for stop in stops), set.symmetric_difference)
    return (
        all(rules.fits(list(load), vehicle) for load in loads)
        and route_cost(rules, vehicle, stops) is not None
    )


def _features(rules, vehicle, stops):
    windows, gaps = timing_rules(rules, vehicle, stops)
    times = earliest_times(windows, gaps)
    forward = earliest_times(windows, [gap for gap in gaps if gap[0] < gap[1]])
    riders = accumulate(1 if stop.kind == "pickup" else -1 for stop in stops)
    for stop, aboard, time, unpushed in zip(stops, riders, times[1:], forward[1:], strict=False):
        if aboard >= 2 and time > max(unpushed, stop.latest) + 0.1:
            yield "pushed late"
    if times[1:] != earliest_times(windows, gaps[:-1])[1:]:
        yield "duration binds"
    if any(before == after for before, after in pairwise(times[1:-1])):
        yield "no time passes"
