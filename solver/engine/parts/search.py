"""Hands out the parts of a large problem to threads and to a runner, and takes back what improves."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solver.engine import work
from solver.engine.incumbent import with_bound
from solver.engine.options import Options
from solver.engine.parts.bound import SampleBound, is_worth_bounding
from solver.engine.parts.choice import Chooser
from solver.engine.parts.excerpt import Excerpt
from solver.engine.parts.parameters import PARTS
from solver.engine.parts.part import Part, PartResult, pack
from solver.engine.parts.plan import LargePlan
from solver.kernel import Halt
from solver.model.problem import Problem, Solution, Tour
from solver.travel.road_legs import RoadLegs

_WATCH_SECONDS = 0.05
_PROGRESS_SECONDS, _PROGRESS_SECONDS_A_TRIP = 0.25, 5e-5


@dataclass(frozen=True, eq=False)
class _Job:
    excerpt: Excerpt | None
    """None for the bound."""
    future: Future[Any]
    began: float
    effort: float
    tolerance: float
    halt: Halt | None
    """None for one that runs elsewhere."""


class PartSearch:
    """Under a work limit, each thread counts its own work, and parts are taken back in the order in which
    they are due. So the result does not depend on which is done first.
    """

    def __init__(
        self,
        problem: Problem,
        options: Options,
        on_progress: Callable[[Solution], None] | None,
        stop: threading.Event,
    ) -> None:
        self._problem, self._options, self._on_progress, self._stop = problem, options, on_progress, stop
        self._runner = None if options.counts_work else options.runner
        self._clock = Halt(options.time_limit)
        self._limit = options.work_limit if options.counts_work else options.time_limit
        self._work = self._began = self._runner_rests_until = self._next_report = 0.0
        source = problem.tabulator and problem.tabulator.source
        self._most_trips = PARTS.trips_on_roads if isinstance(source, RoadLegs) else PARTS.trips
        self._jobs: list[_Job] = []
        self._counts = Counter[str]()
        self._bound: SampleBound | None = None
        self._reported: Solution | None = None

    def run(self, start: Sequence[Tour]) -> Solution:
        """The first plan is always made whole, since that is quicker than explaining what it would lack."""
        self._plan = LargePlan(self._problem, start)
        self._best = self._plan.solution()
        # Heating a plan that is good already would lose more than a short solve wins back.
        self._cools_as_one = 2 * len(self._plan.unserved) > self._plan.n
        self._chooser = Chooser(self._plan, self._options.seed)
        with ThreadPoolExecutor(self._options.threads, thread_name_prefix="solver") as self._pool:
            try:
                self._make_first_plan()
                self._start_bound()
                self._improve()
            finally:
                for job in self._jobs:
                    job.future.cancel()
                    if job.halt:
                        job.halt.request()
        self._counts.update(work.as_counts(self._options, self._work))
        return replace(self._standing, counts=dict(self._counts))

    @property
    def _now(self) -> float:
        return self._work if self._options.counts_work else self._clock.elapsed

    @property
    def _left(self) -> float:
        explains = len(self._plan.unserved) and not self._options.counts_work
        return self._limit - self._now - (PARTS.explaining_a_trip * self._plan.n if explains else 0)

    @property
    def _standing(self) -> Solution:
        bound = self._bound.value if self._bound else None
        return self._best if bound is None else with_bound(self._best, bound)

    @property
    def _is_called_off(self) -> bool:
        return self._stop.is_set() or self._clock.due

    def _make_first_plan(self) -> None:
        for excerpt in self._chooser.first_excerpts():
            if len(self._jobs) == self._options.threads:
                self._take_back(self._jobs[0])
            self._hand_out(excerpt, 0.0, None, is_local=True)
        while self._jobs:
            self._take_back(self._jobs[0])

    def _start_bound(self) -> None:
        options = self._options
        share = min(1, PARTS.share_for_bound * options.threads)
        if is_worth_bounding(self._problem, options) and (effort := share * self._left) > 0:
            own = (
                replace(options, work_limit=effort)
                if options.counts_work
                else replace(options, time_limit=effort)
            )
            self._bound = bound = SampleBound(self._problem, own)
            self._jobs.append(_Job(None, self._pool.submit(bound.run), self._now, effort, 0.0, bound.halt))

    def _improve(self) -> None:
        self._began = self._now
        while not self._is_called_off:
            self._report()
            self._fill_slots()
            if not self._jobs:
                return
            for job in self._finished():
                self._take_back(job)
        local = [job for job in self._jobs if job.halt]
        for job in local:
            assert job.halt
            job.halt.request()
        for job in local:
            self._take_back(job)

    def _fill_slots(self) -> None:
        threads, remote = self._options.threads, self._runner.slots if self._runner else 0
        slots = threads + remote
        share = PARTS.share_held_by_others / (slots - 1) if slots > 1 else 1 / 2
        size = min(self._most_trips, max(PARTS.least_trips, int(share * self._plan.n)))
        local = sum(job.halt is not None for job in self._jobs)
        remote = 0 if self._now < self._runner_rests_until else remote - (len(self._jobs) - local)
        for is_local in [True] * (threads - local) + [False] * remote:
            effort = self._effort(size, slots)
            if not effort or not (excerpt := self._chooser.next_excerpt(size, slots)):
                return
            temperatures = self._temperatures(excerpt, effort * self._plan.n / (size * slots), slots)
            self._hand_out(
                excerpt, effort * min(1, len(excerpt.trips) / size), temperatures, is_local=is_local
            )

    def _effort(self, size: int, slots: int) -> float:
        """None is left where the time would hardly do to prepare the part and take it back."""
        effort = min(self._limit * slots * size / (PARTS.passes * self._plan.n), PARTS.most_effort)
        # The last parts all come back at once.
        least, left = PARTS.least_effort_a_trip * size, self._left - size * work.PART_A_TRIP * (1 + slots / 4)
        return min(max(effort, least), left) if left > least / 4 else 0.0

    def _temperatures(self, excerpt: Excerpt, until_next: float, slots: int) -> tuple[float, float] | None:
        """Those of the whole round's cooling: now, and by the time that the trips are in a part again."""
        if not self._cools_as_one or len(excerpt.unserved) > PARTS.share_for_squeeze * len(excerpt.trips):
            return None
        spent = self._now - self._began
        length = spent + self._left
        steps = length * slots / (PARTS.step * self._plan.n)
        hot = PARTS.heat * min(max(steps, 1) ** 0.2, 4)
        shares, course = (0, PARTS.share_before_quench, 1), np.log([hot, hot / 4, PARTS.coldest])
        first, last = np.exp(np.interp([spent / length, (spent + until_next) / length], shares, course))
        return float(first), float(last)

    def _hand_out(
        self, excerpt: Excerpt, effort: float, temperatures: tuple[float, float] | None, *, is_local: bool
    ) -> None:
        self._counts["parts"] += 1
        seed = (self._options.seed + 1_000_003 * self._counts["parts"]) % 2**63
        part = Part(excerpt.problem, excerpt.start, seed, effort, self._options.counts_work, temperatures)
        future: Future[Any]
        if is_local:
            future = self._pool.submit(part.solve, halt := part.halt())
        else:
            future, halt = self._send(pack(part), effort), None
        self._jobs.append(
            _Job(excerpt, future, self._now, effort, PARTS.tolerance if temperatures else 0.0, halt)
        )

    def _send(self, part: bytes, effort: float) -> Future[bytes]:
        assert self._runner
        try:
            return self._runner.submit(part, effort)
        except Exception as error:
            failed = Future[bytes]()
            failed.set_exception(error)
            return failed

    def _finished(self) -> list[_Job]:
        """Or overdue. It waits a moment at most."""
        jobs = self._jobs
        if self._options.counts_work:
            jobs = [min(jobs, key=lambda job: job.began + job.effort)]
        wait([job.future for job in jobs], _WATCH_SECONDS, FIRST_COMPLETED)
        given_up = (
            job for job in jobs if not job.halt and self._now > job.began + 2 * job.effort + PARTS.patience
        )
        return list(dict.fromkeys([*(job for job in jobs if job.future.done()), *given_up]))

    def _take_back(self, job: _Job) -> None:
        outcome = job.future.result() if job.halt else _received(job.future)
        self._jobs.remove(job)
        if job.excerpt is None:
            assert job.halt
            self._work = max(self._work, job.began + job.halt.elapsed)
            return
        self._plan.release(job.excerpt)
        if outcome is None:
            self._counts["parts_lost"] += 1
            self._runner_rests_until = self._now + PARTS.pause_after_loss
            return
        spent = outcome.spent + work.PART + work.PART_A_TRIP * len(job.excerpt.trips)
        self._work = max(self._work, job.began + spent)
        self._counts["heuristic"] += outcome.iterations
        if self._plan.take(job.excerpt, outcome.tours, job.tolerance):
            self._counts["parts_taken"] += 1
            self._best = min(self._best, self._plan.solution(), key=lambda plan: plan.objective)

    def _report(self) -> None:
        if self._on_progress is None or time.monotonic() < self._next_report:
            return
        if (standing := self._standing) != self._reported:
            self._reported = standing
            self._on_progress(standing)
        self._next_report = time.monotonic() + _PROGRESS_SECONDS + _PROGRESS_SECONDS_A_TRIP * self._plan.n


def _received(future: Future[bytes]) -> PartResult | None:
    """Whatever went wrong elsewhere costs only this part."""
    if future.cancel() or not future.done():
        return None
    try:
        return PartResult.model_validate_json(future.result())
    except Exception:
        return None
