"""The process that one solve runs in. A crash or a leak there cannot reach the worker."""

import os
import signal
import threading
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Self, TypeVar

from app.platform.columns import Json
from app.platform.logs import trace
from app.platform.memory import collect_seldom
from app.platform.settings import Settings
from app.rounds.road_cache import roads_for_solve
from app.solving.leases import Lease, Standing
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.errors import InputError, TravelError
from solver.formats.rounds import validate_round
from solver.report.moves import moves
from solver.report.risk import RiskReport, risk_report
from solver.solve import solve
from worker.reporting import reporting
from worker.sharing import SharedParts


@dataclass(frozen=True)
class Job:
    settings: Settings
    lease: Lease
    document: Json
    current: Plan | None
    checkpoint: Plan | None
    """An earlier attempt's best plan, to go on from."""

    def previous(self, round_: Round) -> Plan | None:
        """Moves cost from the plan that riders have seen."""
        return self.current if round_.policy.move_cost and self.current else self.checkpoint or self.current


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

    @classmethod
    def of(cls, error: Exception) -> Self:
        if isinstance(error, InputError):
            return cls(f"Correct this, then solve again: {error}", trace(error), None)
        if isinstance(error, TravelError):
            return cls(f"Solve again once the road server is back: {error}", trace(error), 5)
        what = f"{type(error).__name__}: {error}".splitlines()[0]
        return cls(f"The solve failed ({what}). Solve again, and report this if it lasts.", trace(error), 0)


Message = Standing | Solved
T = TypeVar("T")
Work = Callable[[Callable[[T], None], threading.Event], T]
"""Takes a way to send messages and a request to stop early, and returns its last message."""


def run(work: Work[T], pipe: "Connection[T | Failure, None]") -> None:
    """The process's entry point."""
    # Ctrl-C and a supervisor's SIGTERM reach the whole group; the worker decides what becomes of the solve.
    for ignored in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ignored, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(12)  # On a shared machine, riders' lookups go first.
    collect_seldom()
    stop = threading.Event()
    threading.Thread(target=_obey, args=[pipe, stop], daemon=True).start()
    try:
        pipe.send(work(pipe.send, stop))
    except Exception as error:
        pipe.send(Failure.of(error))


def solve_job(job: Job, send: Callable[[Message], None], stop: threading.Event) -> Message:
    round_ = validate_round(job.document)
    round_ = with_free_moves(round_) if job.lease.free_moves else round_
    with (
        roads_for_solve(job.settings, round_id=job.lease.round_id) as roads,
        reporting(send, lambda best: send(_solved(job, round_, best, final=False))) as on_progress,
        SharedParts(job.settings, job.lease).running() as runner,
    ):
        plan = solve(
            round_,
            time_limit=job.lease.time_limit_s,
            threads=job.settings.solver_threads,
            previous=job.previous(round_),
            roads=roads,
            runner=runner,
            on_progress=on_progress,
            stop=stop,
        )
    return _solved(job, round_, plan, final=True)


def with_free_moves(round_: Round) -> Round:
    return round_.model_copy(update={"policy": round_.policy.model_copy(update={"move_cost": 0})})


def _solved(job: Job, round_: Round, plan: Plan, *, final: bool) -> Solved:
    if job.checkpoint and job.current:
        plan.moves = moves(job.current, plan)  # Riders never saw the checkpoint.
    return Solved(plan, risk_report(round_, plan), final)


def _obey(pipe: "Connection[T, None]", stop: threading.Event) -> None:
    """A message asks for the best plan so far. The pipe's end means that the worker has died."""
    try:
        while True:
            pipe.recv()
            stop.set()
    except (EOFError, OSError):
        os._exit(1)
