import signal
import threading
from itertools import product

import pytest

import microtransit
from solver.dispatch.replan import attempt
from solver.documents.round import Round
from solver.engine.annealing import Annealer
from solver.engine.incumbent import Incumbent
from solver.errors import InputError, SolverError
from solver.model.problem import Solution, Tour
from solver.solve import solve
from tests.oracle import random_round
from tests.solver.street import at, reasons, ride, solved, street, times, van


def test_the_public_names_solve_and_check_a_round():
    round_ = microtransit.Round.model_validate(random_round(3))
    plan = microtransit.solve(round_)
    assert (plan.status, microtransit.check(round_, plan)) == ("optimal", [])
    assert 0 < plan.stats.first_plan_seconds <= plan.stats.seconds


def test_a_round_with_nothing_to_do_is_optimal():
    _, plan = solved(street())
    assert (plan.status, plan.objective, plan.gap, plan.routes) == ("optimal", 0, 0, [])


@pytest.mark.parametrize("method", ["bcp", "heuristic", "arc"])
def test_each_method_gives_the_plan(method):
    round_ = street(ride("a", 5, 15), ride("b", 10, 20), risk={"model": "deterministic"})
    plan = solve(round_, method=method, work_limit=0.3)
    assert plan.objective == 40
    assert method == "heuristic" or plan.status == "optimal"


def test_the_risk_model_can_be_overridden():
    round_ = street(ride("a", 5, 9, load={"booked": 2, "mean": 3, "min": 2, "max": 6}))
    assert reasons(solve(round_)) == {"a": "risk_limit"}
    assert reasons(solve(round_, risk_model="deterministic")) == {}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *product(["time_limit", "work_limit"], [0, -1, float("nan"), float("inf"), 3601, "5"]),
        *[("threads", 0), ("seed", -1), ("seed", 1.5), ("method", "magic"), ("risk_model", "lucky")],
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(InputError, match=name.replace("risk_model", "risk.model")):
        solve(street(), **{name: value})


@pytest.fixture
def ctrl_c_is_heard():
    """A shell starts its background jobs with SIGINT ignored."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.mark.usefixtures("ctrl_c_is_heard")
@pytest.mark.parametrize("by_ctrl_c", [False, True])
def test_stopping_returns_the_best_plan_so_far(by_ctrl_c):
    round_, stop, seen = Round.model_validate(random_round(1, requests=150)), threading.Event(), []

    def on_progress(progress):
        seen.append(progress.plan())
        assert seen[-1].objective <= progress.objective + 1e-4
        signal.raise_signal(signal.SIGINT) if by_ctrl_c else stop.set()

    plan = solve(round_, time_limit=3600, on_progress=on_progress, stop=stop)
    assert plan.objective <= seen[0].objective + 1e-4
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def answering(monkeypatch, solution):
    monkeypatch.setattr(attempt, "optimize", lambda *_, **__: solution)


@pytest.mark.parametrize(
    ("solution", "rule"),
    [
        (Solution([Tour(0, (0, 1, 2, 3))], 40), "seats"),
        (Solution([Tour(0, (0, 2, 1, 3))], 50, bound=60), "bound"),
    ],
)
def test_a_plan_that_fails_the_check_is_an_error(monkeypatch, solution, rule):
    answering(monkeypatch, solution)
    with pytest.raises(SolverError, match=rule):
        solve(street(ride("a", 5, 15), ride("b", 10, 20), vehicles=[van(seats=1)]))


def test_a_needless_breach_in_a_round_in_progress_is_an_error(monkeypatch):
    answering(monkeypatch, Solution([Tour(0, (0, 1, 2, 3))], 40))
    with pytest.raises(SolverError, match="seats"):
        solve(street(ride("a", 5, 15), ride("b", 10, 20), vehicles=[van(seats=1)], now=at(1)))


def test_nobody_is_left_while_an_idle_vehicle_could_carry_them_for_less(monkeypatch):
    answering(monkeypatch, Solution([], 20_000))
    plan = solve(street(ride("a", 5, 6, (30, 30)), ride("b", 30, 40, (30, 30)), vehicles=[van(2)]))
    assert set(times(plan)) == {"a", "b"}


@pytest.mark.parametrize("threads", [1, 2])
def test_there_is_a_bound_even_if_the_first_cooling_takes_all_the_time(monkeypatch, threads):
    def cool(annealer):
        if not bounded.wait(30):
            pytest.fail("no bound came before the cooling's end")
        annealer.halt.request()

    bounded, raise_bound = threading.Event(), Incumbent.raise_bound
    monkeypatch.setattr(Incumbent, "raise_bound", lambda *args: (raise_bound(*args), bounded.set()))
    monkeypatch.setattr(Annealer, "cool", cool)
    plan = solve(street(ride("a", 5, 15), ride("b", 10, 20)), threads=threads)
    assert 0 < plan.bound <= plan.objective
