"""The process that one solve runs in. A crash or a leak there cannot reach the worker."""

import os
import signal
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection

from app.logs import trace
from app.settings import Settings
from app.store.columns import Json
from app.store.leases import Lease, Point
from app.store.road_cache import roads_for_solve
from solver.errors import InputError, TravelError
from solver.formats.rounds import validate_round
from solver.plan import Plan
from solver.planning.moves import moves
from solver.risk.report import RiskReport, risk_report
from solver.round import Round
from solver.solve import Progress, solve

_FIRST_CHECKPOINT_S = 1
_CHECKPOINT_EVERY_S = 2
_CHECKPOINT_SHARE = 0.03
"""The most of a solve's time that goes into building checkpoints."""


@dataclass(frozen=True)
class Job:
    settings: Settings
    lease: Lease
    document: Json
    current: Plan | None
    checkpoint: Plan | None
    """An earlier attempt's best plan, to go on from."""


@dataclass(frozen=True)
class Solved:
    plan: Plan
    report: RiskReport
    final: bool


@dataclass(frozen=True)
class Failure:
    cause: str
    """For the dispatcher. It may name a request, so it stays out of the log."""
    trace: list[str]
    retry_in_s: float | None
    """None where another attempt would fail too."""


Message = Point | Solved | Failure


def run(job: Job, pipe: "Connection[Message, None]") -> None:
    """The process's entry point."""
    # Ctrl-C and a supervisor's SIGTERM reach the whole group; the worker decides what becomes of the solve.
    for ignored in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ignored, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)  # On a shared machine, riders' lookups go first.
    stop = threading.Event()
    threading.Thread(target=_obey, args=[pipe, stop], daemon=True).start()
    pipe.send(solve_job(job, pipe.send, stop))


def solve_job(job: Job, send: Callable[[Message], None], stop: threading.Event) -> Solved | Failure:
    try:
        round_ = validate_round(job.document)
        with roads_for_solve(job.settings, round_id=job.lease.round_id) as roads:
            plan = solve(
                round_,
                time_limit=job.lease.time_limit_s,
                threads=job.settings.solver_threads,
                previous=job.checkpoint or job.current,
                roads=roads,
                on_progress=_Reporter(job, round_, send),
                stop=stop,
            )
        return _solved(job, round_, plan, final=True)
    except InputError as error:
        return Failure(f"Correct this, then solve again: {error}", trace(error), None)
    except TravelError as error:
        return Failure(f"Solve again once the road server is back: {error}", trace(error), 5)
    except Exception as error:
        cause = (
            f"The solver failed ({type(error).__name__}: {error}). Solve again, and report this if it lasts."
        )
        return Failure(cause, trace(error), 0)


def _solved(job: Job, round_: Round, plan: Plan, *, final: bool) -> Solved:
    if job.checkpoint and job.current:
        plan.moves = moves(job.current, plan)  # Riders never saw the checkpoint.
    return Solved(plan, risk_report(round_, plan), final)


def _obey(pipe: "Connection[Message, None]", stop: threading.Event) -> None:
    """A message asks for the best plan so far. The pipe's end means that the worker has died."""
    try:
        while True:
            pipe.recv()
            stop.set()
    except (EOFError, OSError):
        os._exit(1)


class _Reporter:
    def __init__(self, job: Job, round_: Round, send: Callable[[Message], None]) -> None:
        self._job, self._round, self._send = job, round_, send
        self._saved: tuple[float, float | None] | None = None
        self._next_checkpoint_s: float = _FIRST_CHECKPOINT_S

    def __call__(self, progress: Progress) -> None:
        self._send(Point(progress.seconds, progress.objective, progress.bound, progress.gap, progress.served))
        figures = progress.objective, progress.bound
        if progress.seconds >= self._next_checkpoint_s and figures != self._saved:
            started = time.thread_time()
            self._send(_solved(self._job, self._round, progress.plan(), final=False))
            pause_s = max(_CHECKPOINT_EVERY_S, (time.thread_time() - started) / _CHECKPOINT_SHARE)
            self._saved, self._next_checkpoint_s = figures, progress.seconds + pause_s
