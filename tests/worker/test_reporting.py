import threading

import pytest

from solver.errors import SolverError
from solver.solve import Progress
from tests.service.clients import wait_for
from worker import reporting


@pytest.fixture(autouse=True)
def hurried(monkeypatch):
    for name in ("_TICK_S", "_FIRST_CHECKPOINT_S", "_CHECKPOINT_EVERY_S"):
        monkeypatch.setattr(reporting, name, getattr(reporting, name) / 50)


def progress(seconds, objective, plan=None):
    figures = {"seconds": seconds, "objective": objective, "bound": None, "gap": None, "served": 3}
    return Progress(**figures, plan=plan or (lambda: f"plan at {objective}"))


def test_the_last_plan_before_a_plateau_is_saved_once_and_the_clock_runs_on():
    points, saved = [], []

    with reporting.reporting(points.append, saved.append) as on_progress:
        on_progress(progress(0.001, 90))
        wait_for(lambda: saved)
        on_progress(progress(0.002, 80))
        wait_for(lambda: points[-1].objective == 80 and points[-1].seconds > 0.3 and len(saved) > 1)

    assert saved == ["plan at 90", "plan at 80"]


def test_a_plan_that_fails_its_check_ends_the_solve():
    def rejected():
        raise SolverError("overfull")

    with pytest.raises(SolverError, match="overfull"), reporting.reporting(print, print) as on_progress:
        wait_for(lambda: on_progress(progress(5, 90, rejected)))

    assert "reporter" not in str(threading.enumerate())
