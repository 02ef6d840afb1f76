import multiprocessing
import os
import time
from functools import partial

import pytest

from solver.errors import SolverError
from solver.studies.pool import worker_pool

FOREVER = partial(time.sleep, 3600)


def run_jobs(jobs, workers, on_progress):
    with worker_pool(workers) as run:
        return run(jobs, on_progress)


def test_results_keep_the_order_of_the_jobs():
    seen = []
    jobs = [partial(time.sleep, 0.2), partial(abs, -1), partial(abs, -2)]
    assert run_jobs(jobs, 2, lambda *progress: seen.append(progress)) == [None, 1, 2]
    assert seen == [(0, 3), (1, 3), (2, 3), (3, 3)]


def test_a_failure_ends_the_jobs_that_still_run():
    with pytest.raises(ValueError, match="invalid literal"):
        run_jobs([FOREVER, partial(int, "x"), FOREVER], 2, lambda *_: None)
    assert not multiprocessing.active_children()


def test_ctrl_c_ends_the_jobs_that_still_run():
    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_jobs([FOREVER, int, FOREVER], 2, interrupt)
    assert not multiprocessing.active_children()


def test_a_worker_that_dies_is_an_error():
    with pytest.raises(SolverError, match="a solver process died"):
        run_jobs([partial(os._exit, 9)], 1, lambda *_: None)
