"""The tours that an enumeration's pieces make, against every route that brute force lists."""

import math
from collections import Counter, defaultdict
from dataclasses import replace

import pytest

from solver.engine.bcp.twins import stops_alike
from solver.kernel import Halt, _native
from solver.kernel._native import DEPOT_JOINT, Stage
from tests.oracle.added_rules import RULES
from tests.oracle.cases import RULE_SEEDS, Case, plain_case, under_way, with_moves
from tests.oracle.rounds import random_round, round_with_twins
from tests.solver.kernel.masters import PLENTY, Master

ROUNDING = 1e-5
WITHOUT_BREAKS = [rule for rule in RULES if rule not in ("breaks", "work")]


def case_with_rules(seed):
    return Case.of(random_round(seed, rules=WITHOUT_BREAKS))


def running_case(seed):
    return with_moves(seed, under_way(seed, random_round(seed, requests=3 + seed % 3, rules=WITHOUT_BREAKS)))


def twin_case(seed):
    return Case.of(round_with_twins(seed, ()))


def listed(master, margin, *, twins=(), most_pieces=10**6, most_labels=PLENTY, seconds=math.inf):
    effort = _native.Effort(Stage.EXACT, 1, True, most_labels, PLENTY)
    return master.pricer.enumerate(master.duals(), twins, margin, most_pieces, effort, Halt(seconds))


def paths(pieces):
    """Each as its vehicle type, nodes, excess and coefficients."""
    leaving = defaultdict(list)
    for piece in pieces:
        leaving[piece.tail].append(piece)

    def onward(joint, nodes, excess, rows):
        for piece in leaving[joint]:
            path = (*nodes, *piece.nodes), excess + piece.excess, rows + Counter(dict(piece.rows))
            yield from (
                [(piece.vehicle_type, *path)] if piece.head == DEPOT_JOINT else onward(piece.head, *path)
            )

    return onward(DEPOT_JOINT, (), 0, Counter())


def assert_true_and_whole(master, enumeration, margin, twins=()):
    kin = [alike[0] for alike in stops_alike(twins, master.n)]

    def excess(kind, nodes):
        return master.reduced_cost(kind, nodes) + master.of_types[kind] - enumeration.best[kind]

    def kinship(kind, nodes):
        priced = [
            count * bool(dual) for count, dual in zip(master.column(kind, nodes), master.of_rows, strict=True)
        ]
        return kind, tuple(sorted(kin[node] for node in nodes)), tuple(priced)

    cheapest = defaultdict(lambda: math.inf)
    for kind, nodes, claimed, rows in paths(enumeration.pieces(kin[: master.n], margin)):
        assert claimed >= excess(kind, nodes) - ROUNDING
        key = kinship(kind, nodes)
        assert tuple(rows[row] for row in range(len(master.of_rows))) == key[2]
        cheapest[key] = min(cheapest[key], claimed)
    for route in master.costs:
        if excess(*route) < margin - ROUNDING:
            assert cheapest[kinship(*route)] <= excess(*route) + ROUNDING


@pytest.mark.parametrize("seed", RULE_SEEDS)
@pytest.mark.parametrize("kind", [plain_case, case_with_rules, running_case, twin_case])
def test_it_holds_the_tours_within_its_margin_and_no_false_ones(kind, seed):
    master = Master(seed, kind)
    for margin in (2, 15, 60):
        master.draw_duals(1)
        master.of_rows[seed % 4] = 0
        enumeration = listed(master, margin)
        assert enumeration.margin == margin
        best = [min(least + own, 0) for least, own in zip(master.least(), master.of_types, strict=True)]
        assert enumeration.best == pytest.approx(best, abs=ROUNDING)
        assert_true_and_whole(master, enumeration, margin)
        assert_true_and_whole(master, enumeration, margin / 2)
        assert master.price(Stage.EXACT).least == pytest.approx(master.least(), abs=ROUNDING)


@pytest.mark.parametrize("seed", RULE_SEEDS)
def test_one_tour_stands_for_all_that_differ_only_in_their_twins(seed):
    master = Master(seed, twin_case)
    for margin in (15, 60):
        master.draw_duals(1)
        master.of_rows[0] *= seed % 3 > 0  # the one row that may tell twins apart
        for twins in master.twins:
            for trip in twins:
                master.of_trips[trip] = master.of_trips[twins[0]]
            for row, trips in enumerate(master.subset_rows, len(master.arc_rows)):
                master.of_rows[row] *= set(trips).isdisjoint(twins)
        assert_true_and_whole(master, listed(master, margin, twins=master.twins), margin, master.twins)


@pytest.mark.parametrize("seed", RULE_SEEDS)
@pytest.mark.parametrize("kind", [plain_case, case_with_rules, running_case, twin_case])
def test_a_narrowed_pricer_misses_no_tour_within_its_margins_whatever_the_later_duals(kind, seed):
    master, kept = Master(seed, kind), None
    for margin in (60, 15):
        master.draw_duals(1)
        narrowed, effort = (
            _native.Pricer(master.matrix, []),
            _native.Effort(Stage.EXACT, 1, True, PLENTY, PLENTY),
        )
        survey = narrowed.narrow(master.pricer, master.duals(), margin, effort, Halt(math.inf))
        assert survey.margin == margin
        most = [
            best - own + margin - ROUNDING for best, own in zip(survey.best, master.of_types, strict=True)
        ]
        kept = [
            route
            for route in (master.costs if kept is None else kept)
            if master.reduced_cost(*route) < most[route[0]]
        ]
        master.pricer = narrowed
        for cost_weight in (1, 1, 0):
            master.draw_duals(cost_weight)
            least = master.price(Stage.EXACT).least
            assert all(least[route[0]] <= master.reduced_cost(*route) + ROUNDING for route in kept)
            assert all(found >= true - ROUNDING for found, true in zip(least, master.least(), strict=True))


def test_a_narrower_margin_keeps_it_short():
    margins = []
    for seed in range(20):
        master = Master(seed)
        master.draw_duals(1)
        enumeration = listed(master, 90, most_pieces=8)
        margins.append(enumeration.margin)
        assert_true_and_whole(master, enumeration, enumeration.margin)
    assert sum(0 < margin < 90 for margin in margins) >= 3


@pytest.mark.parametrize("limit", [{"most_labels": 0}, {"seconds": 0}])
def test_one_that_stops_early_has_no_margin(limit):
    master = Master(1)
    master.draw_duals(1)
    assert listed(master, 10, **limit).margin == 0


def test_there_is_none_where_drivers_take_breaks():
    def with_breaks(seed):
        case = plain_case(seed)
        types = [replace(kind, max_work=20, break_min=5) for kind in case.problem.vehicle_types]
        return case._replace(problem=replace(case.problem, vehicle_types=types))

    master = Master(1, with_breaks)
    master.draw_duals(1)
    assert listed(master, 10).margin == 0
