"""Whole solves in parts. `solve` checks each plan that it returns."""

import threading
from concurrent.futures import Future
from datetime import timedelta

import pytest

from solver import limits
from solver.check import check
from solver.dispatch.clock import advance
from solver.dispatch.reading import read_day, resume_day
from solver.dispatch.replan.attempt import Replan
from solver.documents.round import Round
from solver.engine.options import Options
from solver.engine.parts.bound import SampleBound, is_worth_bounding
from solver.engine.parts.part import solve_part
from solver.errors import LimitError
from solver.report.moves import rides
from solver.report.round import write_round
from solver.solve import solve
from solver.studies.lab import Lab
from solver.studies.settings import StudySettings
from solver.travel import estimate, osrm
from solver.travel.osrm import Osrm
from solver.travel.sources import travel_times
from tests.oracle import RULES as RULES_OF_THE_ORACLE
from tests.oracle import SEEDS, optimum, random_round
from tests.solver.engine.parts.rounds import RULES, SIZE, make_large, round_with
from tests.solver.test_work_limit import TIMINGS, held_up
from tests.solver.travel.test_osrm import CORNERS, round_through


@pytest.fixture(autouse=True)
def large(monkeypatch):
    """No table has a row for every stop."""
    make_large(monkeypatch)
    table = estimate._great_circle_table

    def small_table(coordinates, scale):
        assert len(coordinates) < 1.8 * SIZE
        return table(coordinates, scale)

    monkeypatch.setattr(estimate, "_great_circle_table", small_table)


@pytest.mark.parametrize(
    "rule",
    [pytest.param(x, marks=() if x in ("returns", "short fleet") else pytest.mark.slow) for x in RULES],
)
def test_parts_improve_on_the_first_plan(rule):
    round_, costs = round_with(rule), []

    plan = solve(round_, work_limit=0.06, method="heuristic", on_progress=lambda x: costs.append(x.objective))

    assert plan.objective < costs[0]
    assert plan.stats.counts["parts_taken"] > 3


def test_a_work_limit_repeats_exactly():
    round_ = round_with("plain")
    first = solve(round_, work_limit=0.04, threads=3)
    with held_up():
        second = solve(round_, work_limit=0.04, threads=3)

    assert first.model_dump(exclude=TIMINGS) == second.model_dump(exclude=TIMINGS)


@pytest.mark.slow
def test_the_bound_of_a_sample_holds_for_all_the_trips(monkeypatch):
    make_large(monkeypatch, trips_for_bound=3)
    shares = []
    for seed in SEEDS[:60]:
        document = random_round(seed, requests=4, rules=RULES_OF_THE_ORACLE if seed % 2 else ())
        round_ = Round.from_document(document)
        problem = Replan(read_day(round_, travel_times(round_)), {}).remaining.problem
        if is_worth_bounding(problem, Options()):
            (bound := SampleBound(problem, Options(work_limit=0.02))).run()
            shares.append(bound.value / optimum(document))

    assert len(shares) > 10
    assert 0.9 < max(shares) <= 1 + 1e-9


def test_where_a_detour_may_be_a_shortcut_the_bound_needs_a_table_of_all(monkeypatch):
    make_large(monkeypatch, share_for_bound=1)

    assert 0 < solve(round_with("plain"), work_limit=0.06, threads=1).gap < 1
    assert solve(round_with("hourly"), work_limit=0.001).gap is None

    monkeypatch.undo()
    make_large(monkeypatch, share_for_bound=1, most_trips_to_bound_whole=SIZE)
    assert 0 < solve(round_with("hourly"), work_limit=0.06, threads=1).gap < 1


def test_a_study_refuses_a_round_that_no_table_holds(monkeypatch):
    monkeypatch.setattr(limits, "MAX_REQUESTS_IN_A_STUDY", SIZE - 1)

    with pytest.raises(LimitError, match="a study takes at most 119"):
        Lab.for_round(round_with("plain"), StudySettings())


def promised(round_, plan, **changes):
    pickups, slack = {name: ride.pickup for name, ride in rides(plan).items()}, timedelta(minutes=5)
    requests = [
        each.model_copy(
            update={"promised_from": pickups[each.id], "promised_until": pickups[each.id] + slack}
        )
        for each in round_.requests
        if each.id in pickups
    ]
    return round_.replace(requests=requests, **changes)


@pytest.mark.slow
@pytest.mark.parametrize("move_cost", [0.5, 1000])
def test_moves_from_a_previous_plan_are_paid_for(move_cost):
    round_ = round_with("plain")
    previous = solve(round_, work_limit=0.001)

    plan = solve(
        promised(round_, previous, policy={"move_cost": move_cost}), previous=previous, work_limit=0.06
    )

    moved = [name for name, ride in rides(plan).items() if ride.vehicle != rides(previous)[name].vehicle]
    assert bool(moved) == (move_cost < 1)
    assert plan.objective <= previous.objective


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["plain", "breaks", "returns", "late limit"])
@pytest.mark.parametrize("breaks_down", [False, True])
def test_a_day_under_way(rule, breaks_down):
    round_ = round_with(rule)
    previous = solve(round_, work_limit=0.001)
    day = advance(resume_day(promised(round_, previous), previous), round_.start + timedelta(minutes=100))
    lost = [previous.routes[0].vehicle] * breaks_down

    plan = solve(write_round(day).replace(out_of_service=lost), previous=previous, work_limit=0.08)

    assert rides(plan).keys() == rides(previous).keys()
    assert plan.stats.counts["parts_taken"] > 0


class Runner:
    """It answers each part in the next of these ways, and ends the solve with the last."""

    slots = 1

    def __init__(self, *ways):
        self.ways, self.futures, self.stop = ways, [], threading.Event()

    def submit(self, part, seconds):
        self.futures.append(future := Future())
        if len(self.futures) == len(self.ways):
            self.stop.set()
        self.ways[len(self.futures) - 1](future, part)
        return future


def test_a_lost_part_costs_only_itself(monkeypatch):
    make_large(monkeypatch, most_effort=0.005, patience=0, pause_after_loss=0)
    runner = Runner(
        lambda future, part: future.set_exception(OSError()),
        lambda future, part: future.set_result(b"nonsense"),
        lambda future, part: 1 / 0,
        lambda future, part: None,
        lambda future, part: future.set_result(solve_part(part)),
    )

    plan = solve(round_with("plain"), threads=1, method="heuristic", runner=runner, stop=runner.stop)

    assert plan.stats.counts["parts_lost"] == 4
    assert runner.futures[3].cancelled()
    assert len(rides(plan)) > 0.9 * SIZE


@pytest.mark.slow
def test_roads_are_asked_only_for_parts_and_legs(monkeypatch, town_roads):
    round_ = round_through(CORNERS[: 2 * SIZE])
    round_ = round_.replace(
        vehicles=[round_.vehicles[0].model_copy(update={"count": 12, "max_duration_min": 60})]
    )
    whole = Osrm(town_roads)
    with monkeypatch.context() as patch:
        patch.setattr(osrm, "MOST_PLACES_IN_A_TABLE", 100)
        plan = solve(round_, roads=(roads := Osrm(town_roads)), work_limit=0.08)
        assert check(round_, plan, roads=roads) == []
        assert not roads.cache._blocks

    assert plan.stats.counts["parts_taken"] > 3
    assert check(round_, plan, roads=whole) == []
