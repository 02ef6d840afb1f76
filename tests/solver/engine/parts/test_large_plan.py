"""Excerpts of a large plan, and what is taken back."""

import pytest

from solver.dispatch.reading import read_day
from solver.dispatch.replan.attempt import Replan
from solver.engine.parts.choice import Chooser
from solver.engine.parts.part import Part
from solver.engine.parts.plan import LargePlan
from solver.kernel.instance import compile_problem
from solver.model.problem import Tour
from solver.travel.sources import travel_times
from tests.solver.engine.parts.rounds import RULES, make_large, round_with


@pytest.fixture(autouse=True)
def large(monkeypatch):
    make_large(monkeypatch)


def solved(excerpt, effort):
    part = Part(excerpt.problem, excerpt.start, 0, effort, counts_work=True)
    return part.solve(part.halt()).tours


def first_plan(rule):
    round_ = round_with(rule)
    plan = LargePlan(Replan(read_day(round_, travel_times(round_)), {}).remaining.problem, [])
    chooser = Chooser(plan, 0)
    for excerpt in chooser.first_excerpts():
        plan.release(excerpt)
        assert plan.take(excerpt, solved(excerpt, 0))
    return plan, chooser


def cost(problem, tours):
    instance, served = compile_problem(problem), {node for tour in tours for node in tour.nodes}
    unserved = sum(trip.unserved_cost for i, trip in enumerate(problem.trips) if i not in served)
    return sum(instance.tour_cost(*tour) for tour in tours) + unserved


@pytest.mark.parametrize("rule", RULES)
def test_what_parts_save_side_by_side_the_whole_plan_saves(rule):
    plan, chooser = first_plan(rule)
    before, promised = plan.solution().objective, 0
    for _ in range(3):
        excerpts = [chooser.next_excerpt(20, 3) for _ in range(3)]
        for excerpt in excerpts:
            tours = solved(excerpt, 0.003)
            promised += cost(excerpt.problem, excerpt.start) - cost(excerpt.problem, tours)
            plan.release(excerpt)
            plan.take(excerpt, tours)

    after = plan.solution()
    assert after.objective == pytest.approx(cost(plan.problem, after.tours))
    assert before - after.objective > 0.9 * promised > 0


def without(tours, nodes):
    return [Tour(kind, kept) for kind, own in tours if (kept := tuple(x for x in own if x not in nodes))]


FAULTS = {
    "a tail is left out": lambda tours, n: without(tours, {n - 1, 2 * n - 1}),
    "a rider is never dropped off": lambda tours, n: without(tours, {n}),
    "a tour comes twice": lambda tours, n: [*tours, tours[0]],
    "stops are out of order": lambda tours, n: [Tour(kind, nodes[::-1]) for kind, nodes in tours],
    "an unknown node": lambda tours, n: [*tours, Tour(0, (2 * n,))],
    "an unknown type": lambda tours, n: [Tour(-1, tours[0].nodes), *tours[1:]],
}


def test_a_faulty_result_changes_nothing():
    plan, chooser = first_plan("plain")
    excerpt, before = chooser.next_excerpt(30, 1), plan.solution()
    tours = solved(excerpt, 0.005)
    plan.release(excerpt)

    taken = [
        name for name, spoil in FAULTS.items() if plan.take(excerpt, spoil(tours, len(excerpt.problem.trips)))
    ]

    assert (taken, plan.solution()) == ([], before)
    assert not plan.take(excerpt, without(excerpt.start, {0, len(excerpt.problem.trips)}))
    assert plan.take(excerpt, tours)
