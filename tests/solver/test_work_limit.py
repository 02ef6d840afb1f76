"""A solve that is limited by work repeats exactly, however its threads are held up."""

import json
import os
import random
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from datetime import timedelta

import pytest

from benchmarks.synthetic import synthetic_round
from solver import solve as solving
from solver.documents.round import Round
from solver.engine import schedule, work
from solver.report.moves import rides
from solver.solve import solve
from tests.oracle import RULES, random_round

TIMINGS = {"stats": {"seconds", "first_plan_seconds"}}


def crowded(requests=150):
    return Round.model_validate(synthetic_round(requests, seed=1, hours=2))


def short_of_vehicles():
    round_ = crowded(60)
    return round_.replace(vehicles=[round_.vehicles[0].model_copy(update={"count": 3})])


def overpromised():
    """Its promises were made with more vehicles than it has."""
    pickups = {name: ride.pickup for name, ride in rides(solve(crowded(60), work_limit=0.01)).items()}
    round_, width = short_of_vehicles(), timedelta(minutes=2)
    return round_.replace(
        requests=[
            each.model_copy(
                update={"promised_from": pickups[each.id], "promised_until": pickups[each.id] + width}
            )
            for each in round_.requests[:40]
            if each.id in pickups
        ]
    )


def in_progress():
    round_ = overpromised()
    return round_.replace(now=round_.start + timedelta(minutes=10))


# Each with a count that shows the path to have been taken.
CASES = {
    "search": (crowded, {"method": "heuristic", "work_limit": 0.05}, "heuristic"),
    "bound": (crowded, {"work_limit": 0.2}, "lagrangian_bound"),
    "one thread": (crowded, {"work_limit": 0.2, "threads": 1}, "lagrangian_bound"),
    "four threads": (crowded, {"work_limit": 0.1, "threads": 4}, "lagrangian_bound"),
    "tree": (short_of_vehicles, {"work_limit": 0.1}, "pricing_rounds"),
    "arc": (
        lambda: crowded(14),
        {"work_limit": 0.3, "method": "arc", "risk_model": "deterministic"},
        work.COUNT,
    ),
    "promises": (overpromised, {"work_limit": 0.1}, "heuristic"),
    "in progress": (in_progress, {"work_limit": 0.15}, "heuristic"),
}


@contextmanager
def held_up():
    """Each of the solver's threads stalls at random, as on a busy machine."""

    def stall(frame, event, argument):
        if event == "c_return" and random.random() < 0.02 and next(stalls, None):
            time.sleep(0.01)

    stalls = iter([True] * 20)
    threading.setprofile(stall)
    sys.setprofile(stall)
    try:
        yield
    finally:
        sys.setprofile(None)
        threading.setprofile(None)


@pytest.mark.parametrize("case", CASES)
def test_a_solve_that_is_cut_short_repeats_exactly(case):
    make, options, count = CASES[case]
    round_ = make()
    first = solve(round_, **options)
    with held_up():
        second = solve(round_, **options, on_progress=lambda progress: progress.plan())
    assert first.status == "feasible"
    assert first.stats.counts[count] > 0
    assert first.model_dump(exclude=TIMINGS) == second.model_dump(exclude=TIMINGS)


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_the_command_repeats_it_in_processes_that_vie_for_the_cores(case, tmp_path):
    make, options, _ = CASES[case]
    round_, options = make(), options | {"work_limit": 3 * options["work_limit"]}
    (file := tmp_path / "round.json").write_text(round_.model_dump_json())
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    command = [sys.executable, "-m", "app.cli", "solve", file, "--json", *flags]
    rivals = [
        subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | {"PYTHONHASHSEED": str(k)})
        for k in range(3)
    ]
    plans = [json.loads(rival.communicate()[0]) for rival in rivals]
    plans.append(solve(round_, **options).model_dump(mode="json"))
    for plan in plans:
        del plan["stats"]["seconds"], plan["stats"]["first_plan_seconds"]
    assert all(plan == plans[0] for plan in plans)


@pytest.mark.parametrize("seed", range(6))
def test_with_work_to_spare_it_proves_the_optimum_and_ends(seed):
    round_ = Round.model_validate(random_round(seed, requests=12, rules=RULES if seed % 2 else ()))
    by_work, by_clock = solve(round_, work_limit=3600, threads=2 + seed % 3), solve(round_)
    assert by_work.status == by_clock.status == "optimal"
    assert by_work.objective == pytest.approx(by_clock.objective, abs=1.1e-3)


def test_it_does_the_work_that_it_is_given():
    little, more = (solve(crowded(), work_limit=limit) for limit in (0.02, 0.2))
    assert more.objective < little.objective
    assert work.of_counts(more.stats.counts) == pytest.approx(0.2, rel=0.1)


@pytest.mark.parametrize("method", ["bcp", "arc"])
def test_a_time_limit_that_is_given_cuts_the_work_off(method):
    plan = solve(crowded(40), work_limit=3600, time_limit=1e-6, method=method, risk_model="deterministic")
    assert plan.status == "feasible"


def test_the_default_time_limit_does_not(monkeypatch):
    """Here the solve has spent a minute before it starts to search."""
    whole = solve(crowded(), work_limit=0.05)
    monkeypatch.setattr(solving._Run, "seconds", 61)
    assert solve(crowded(), work_limit=0.05).routes == whole.routes
    assert solve(crowded(), work_limit=0.05, time_limit=60).objective > whole.objective


def test_a_stop_ends_it():
    stop = threading.Event()
    assert solve(crowded(), work_limit=3600, stop=stop, on_progress=lambda _: stop.set()).routes


def test_an_error_on_one_thread_frees_the_others(monkeypatch):
    monkeypatch.setattr(schedule, "prove_bound", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        solve(crowded(), work_limit=3600, threads=3)
