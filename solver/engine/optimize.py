"""Problem in, solution out: sets the solver's threads going, and watches over them."""

import dataclasses
import math
import threading
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from typing import Any

from solver.engine.crew import Crew
from solver.engine.instance import compile_problem
from solver.engine.options import PARTS, Options
from solver.engine.race import Race
from solver.kernel import Halt
from solver.model.problem import Problem, Solution, Tour

_WATCH_SECONDS = 0.05
_PROGRESS_SECONDS = 0.25


def optimize(
    problem: Problem,
    options: Options,
    *,
    start: Sequence[Tour] = (),
    on_progress: Callable[[Solution], None] | None = None,
    stop: threading.Event | None = None,
) -> Solution:
    """The best plan found by the time limit, `stop` or Ctrl-C. It is `start` unless another is cheaper.

    `on_progress` is called on this thread: at the first plan, then when the plan or the bound improves.
    """
    if not problem.trips:
        return Solution([], 0.0, 0.0)
    halt = Halt(options.time_limit)
    race = Race(problem, compile_problem(problem), halt, options.seed)
    crew = Crew(race, options)
    watch = _Watch(race, on_progress, stop or threading.Event())
    with ThreadPoolExecutor(options.threads, thread_name_prefix="solver") as pool:
        try:
            watch.until_done([pool.submit(race.begin, start)])
            tasks = [pool.submit(job) for job in crew.jobs()]
            watch.until_done(tasks)
        finally:
            race.call_off()
    counts = sum((task.result() for task in tasks), Counter[str]())
    return dataclasses.replace(race.standing(), counts=dict.fromkeys(PARTS, 0) | counts)


class _Watch:
    def __init__(
        self, race: Race, on_progress: Callable[[Solution], None] | None, stop: threading.Event
    ) -> None:
        self.race, self.on_progress, self.stop = race, on_progress, stop
        self.reported: tuple[float, float | None] | None = None
        self.reported_at = -math.inf

    def until_done(self, tasks: Sequence[Future[Any]]) -> None:
        running = set(tasks)
        while running:
            try:
                self._report()
                if self.stop.is_set():
                    self.race.call_off()
                done, running = wait(running, _WATCH_SECONDS, FIRST_EXCEPTION)
                for task in done:
                    task.result()
            except KeyboardInterrupt:
                self.race.call_off()

    def _report(self) -> None:
        now = self.race.halt.elapsed
        if self.on_progress is None or not self.race.begun or now < self.reported_at + _PROGRESS_SECONDS:
            return
        standing = self.race.standing()
        if self.reported != (standing.objective, standing.bound):
            self.reported, self.reported_at = (standing.objective, standing.bound), now
            self.on_progress(standing)
