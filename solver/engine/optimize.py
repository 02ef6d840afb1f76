"""Problem in, solution out. It starts the threads of the schedule, and watches over them."""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from dataclasses import replace
from typing import Any

from solver.engine import work
from solver.engine.incumbent import Incumbent
from solver.engine.lockstep import Lockstep
from solver.engine.options import PARTS, Options
from solver.engine.parts.search import PartSearch
from solver.engine.schedule import Step, Worker, schedule
from solver.model.problem import Problem, Solution, Tour

_WATCH_SECONDS = 0.05
_PROGRESS_SECONDS = 0.25
_SEEDS_APART = 1_000_003


def optimize(
    problem: Problem,
    options: Options,
    *,
    start: Sequence[Tour] = (),
    on_progress: Callable[[Solution], None] | None = None,
    stop: threading.Event | None = None,
) -> Solution:
    """The best plan found by the limit, `stop` or Ctrl-C. It is `start` unless another is cheaper.

    `on_progress` is called on this thread: at the first plan, then when the plan or the bound improves.
    """
    if not problem.trips:
        return Solution([], 0.0, 0.0)
    if not problem.has_tables:
        return PartSearch(problem, options, on_progress, stop or threading.Event()).run(start)
    incumbent, jobs = Incumbent(problem, options), schedule(options, len(problem.trips))
    watch = _Watch(incumbent, on_progress, stop or threading.Event())
    with ThreadPoolExecutor(len(jobs), thread_name_prefix="solver") as pool:
        try:
            watch.until_done([pool.submit(incumbent.make_first_plan, start)])
            run = _run_in_lockstep if options.counts_work and len(jobs) > 1 else _run_freely
            run(jobs, incumbent, options, pool, watch)
        finally:
            incumbent.call_off()
    incumbents = [incumbent, *incumbent.copies]
    counts = Counter(dict.fromkeys(PARTS, 0))
    for each in incumbents:
        counts.update(each.counts)
    counts.update(work.as_counts(options, max(each.halt.elapsed for each in incumbents)))
    return replace(incumbent.result(start), counts=dict(counts))


def _run_freely(
    jobs: list[list[Step]], incumbent: Incumbent, options: Options, pool: ThreadPoolExecutor, watch: "_Watch"
) -> None:
    """All share the incumbent, and see each other's plans at once."""
    workers = [Worker(incumbent, options, seed=_seed(options, k), leads=k == 0) for k in range(len(jobs))]
    watch.until_done([pool.submit(worker.run, steps) for worker, steps in zip(workers, jobs, strict=True)])


def _run_in_lockstep(
    jobs: list[list[Step]], incumbent: Incumbent, options: Options, pool: ThreadPoolExecutor, watch: "_Watch"
) -> None:
    """Each has an incumbent of its own, and runs its search."""
    incumbents = [incumbent, *(incumbent.copy(_seed(options, k)) for k in range(1, len(jobs)))]
    workers = [Worker(each, options, seed=_seed(options, k), leads=True) for k, each in enumerate(incumbents)]
    lockstep = Lockstep(incumbents)

    def run(worker: Worker, steps: list[Step]) -> None:
        with lockstep.keeping_step(worker.incumbent):
            worker.run(steps)

    try:
        watch.until_done([pool.submit(run, *job) for job in zip(workers, jobs, strict=True)])
    finally:
        lockstep.abort()


def _seed(options: Options, thread: int) -> int:
    return options.seed + _SEEDS_APART * thread


class _Watch:
    def __init__(
        self, incumbent: Incumbent, on_progress: Callable[[Solution], None] | None, stop: threading.Event
    ) -> None:
        self.incumbent, self.on_progress, self.stop = incumbent, on_progress, stop
        self.reported: tuple[float, float | None] | None = None
        self.reported_at = -math.inf

    def until_done(self, tasks: Sequence[Future[Any]]) -> None:
        running = set(tasks)
        while running:
            try:
                self._report()
                if self.stop.is_set():
                    self.incumbent.call_off()
                done, running = wait(running, _WATCH_SECONDS, FIRST_EXCEPTION)
                for task in done:
                    task.result()
            except KeyboardInterrupt:
                self.incumbent.call_off()

    def _report(self) -> None:
        now = time.monotonic()
        if self.on_progress is None or not self.incumbent.begun or now < self.reported_at + _PROGRESS_SECONDS:
            return
        standing = self.incumbent.standing()
        if self.reported != (standing.objective, standing.bound):
            self.reported, self.reported_at = (standing.objective, standing.bound), now
            self.on_progress(standing)
