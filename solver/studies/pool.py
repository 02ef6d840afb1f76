"""Worker processes that end with the study, however it ends. Threads would not do: the tree holds the GIL."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing.connection import Connection
from typing import Protocol, TypeVar

from solver.errors import SolverError

T = TypeVar("T")
OnProgress = Callable[[int, int], None]
"""Takes how many jobs are done, and how many there are."""


class RunJobs(Protocol):
    def __call__(self, jobs: Sequence[Callable[[], T]], on_progress: OnProgress, /) -> list[T]:
        """Jobs start in their order, and the results keep it."""


@contextmanager
def worker_pool(workers: int) -> Iterator[RunJobs]:
    context = multiprocessing.get_context("spawn")
    lifeline, held_end = context.Pipe(duplex=False)
    with lifeline, held_end, ProcessPoolExecutor(workers, context, _start_worker, (lifeline,)) as pool:

        def run_jobs(jobs: Sequence[Callable[[], T]], on_progress: OnProgress) -> list[T]:
            on_progress(0, len(jobs))
            futures = [pool.submit(job) for job in jobs]
            for done, future in enumerate(as_completed(futures), 1):
                future.result()
                on_progress(done, len(jobs))
            return [future.result() for future in futures]

        try:
            yield run_jobs
        except BrokenProcessPool as error:
            raise SolverError("a solver process died; try fewer --workers, which need less memory") from error
        except BaseException:
            held_end.close()
            raise


def _start_worker(lifeline: Connection) -> None:
    def exit_when_cut() -> None:
        lifeline.poll(None)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_when_cut, daemon=True).start()
