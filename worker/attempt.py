"""One attempt at a run: claim it, watch its solve while renewing the lease, and save the outcome."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

from sqlalchemy.orm import Session

from app.platform.database import OUTAGES, Database
from app.platform.settings import Settings
from app.rounds import rounds
from app.rounds.context import RoundContext
from app.rounds.days import Days
from app.rounds.road_cache import roads_for_edit
from app.rounds.solve_tables import SolveState
from app.solving import endings, leases
from app.solving.leases import Lease, LeaseLostError, News, Standing
from app.solving.service import allow_for_the_clock, start_from_the_clock, take_overtaken_result
from solver.errors import NotFoundError
from worker.process import SolveProcess
from worker.solving import Failure, Job, Solved

T = TypeVar("T")
log = logging.getLogger(__name__)
_BEAT_S = 0.25
_STOP_GRACE_S = 3
_ROAD_WAIT_S = 1800
_OVERRUN_S = 60
_HUNG = Failure("The solver ran far past its time limit. Solve again.", ["past the time limit"], 0)


def attempt_solve(settings: Settings, database: Database, run_id: int, stopping: threading.Event) -> None:
    with database.write() as session:
        lease = leases.claim(session, run_id=run_id, lease_s=settings.lease_s)
    if lease is None:
        return
    attempt = Attempt(settings, database, lease, stopping)
    try:
        attempt.run()
    except (LeaseLostError, NotFoundError):
        attempt.log("run lost")


class Attempt:
    def __init__(
        self, settings: Settings, database: Database, lease: Lease, stopping: threading.Event
    ) -> None:
        self._settings, self._database, self._lease, self._stopping = settings, database, lease, stopping
        self._days = Days()
        self._started = time.monotonic()
        self._point: Standing | None = None
        self._checkpoint: Solved | None = None

    def run(self) -> None:
        self.log("run claimed")
        try:
            self._solve()
        except (LeaseLostError, NotFoundError, *OUTAGES):
            raise
        except Exception as error:
            self._checkpoint = None  # It may be what could not be saved.
            self._record_failure(Failure.of(error))

    def _solve(self) -> None:
        self._lease = self._insist(self._start_from_the_clock)
        with closing(SolveProcess(self._job())) as process:
            outcome = self._watch(process)
        if isinstance(outcome, Solved):
            self._read_ahead()
            state = self._insist(lambda session: self._finish(session, outcome))
            self.log(f"run {state}", ms=round(1000 * (time.monotonic() - self._started)))
        elif isinstance(outcome, Failure):
            self._record_failure(outcome)
        else:
            self._insist(self._hand_back)
            self.log("run handed back")

    def _start_from_the_clock(self, session: Session) -> Lease:
        row, run = leases.hold(session, lease=self._lease)
        start_from_the_clock(RoundContext(session, row, settings=self._settings, days=self._days))
        run.round_version = row.version
        return replace(self._lease, round_version=row.version)

    def _record_failure(self, failure: Failure) -> None:
        self.log("attempt failed", level=logging.WARNING, cause=failure.trace)
        self._insist(lambda session: self._fail(session, failure))

    def log(self, message: str, *, level: int = logging.INFO, **fields: object) -> None:
        log.log(
            level, message, extra={"run_id": self._lease.run_id, "round_id": self._lease.round_id} | fields
        )

    def _job(self) -> Job:
        with self._database.read() as session:
            row = rounds.find_round(session, round_id=self._lease.round_id)
            document = rounds.read_document(session, row=row)
            current = leases.current_plan(session, lease=self._lease)
            checkpoint = leases.last_checkpoint(session, lease=self._lease)
        return Job(self._settings, self._lease, document, current, checkpoint)

    def _watch(self, process: SolveProcess) -> Solved | Failure | None:
        """None where the run has to start again: the round has changed, or the worker is stopping."""
        limit_s = self._lease.time_limit_s
        deadline = time.monotonic() + _ROAD_WAIT_S + limit_s
        cancelled = False
        while time.monotonic() < deadline:
            for message in process.messages(wait_s=_BEAT_S):
                if isinstance(message, Standing):
                    self._point = message
                    deadline = min(deadline, time.monotonic() + 1.1 * limit_s + _OVERRUN_S)
                elif isinstance(message, Solved) and not message.final:
                    self._checkpoint = message
                elif self._stopping.is_set() and not cancelled:
                    self._checkpoint = message if isinstance(message, Solved) else self._checkpoint
                    return None
                else:
                    return message
            news = self._beat()
            if news.outdated:
                return None
            cancelled = cancelled or news.cancelled
            if cancelled or self._stopping.is_set():
                process.ask_to_stop()
                deadline = min(deadline, time.monotonic() + _STOP_GRACE_S)
        return None if cancelled or self._stopping.is_set() else _HUNG

    def _beat(self) -> News:
        """The solve goes on through an outage of the database; the lease decides afterwards."""
        news = News(cancelled=False, outdated=False)
        with suppress(*OUTAGES):
            with self._database.write() as session:
                lease_s = self._settings.lease_s
                news = leases.renew(session, lease=self._lease, lease_s=lease_s, point=self._point)
            if self._checkpoint:
                with self._database.write() as session:
                    self._save_checkpoint(session)
                self._checkpoint = None
        return news

    def _insist(self, change: Callable[[Session], T]) -> T:
        """Retries through an outage for as long as the lease may last. After that, the sweeper takes over."""
        deadline = time.monotonic() + self._settings.lease_s
        while True:
            try:
                with self._database.write() as session:
                    return change(session)
            except OUTAGES:
                if time.monotonic() > deadline or self._stopping.wait(_BEAT_S):
                    raise

    def _save_checkpoint(self, session: Session) -> None:
        if best := self._checkpoint:
            leases.save_checkpoint(session, lease=self._lease, plan=best.plan, report=best.report)

    def _finish(self, session: Session, solved: Solved) -> SolveState:
        row, _ = leases.hold(session, lease=self._lease)
        context, plan = RoundContext(session, row, settings=self._settings, days=self._days), solved.plan
        if overtaken := row.version != self._lease.round_version:
            start_from_the_clock(context)
        else:
            allow_for_the_clock(context, plan)
            overtaken = row.version != self._lease.round_version
        carry_over = partial(take_overtaken_result, context, plan)
        state = leases.finish(
            session, lease=self._lease, plan=plan, report=solved.report, carry_over=carry_over
        )
        if overtaken and state == "solved":
            context.replan_if_asked()
        return state

    def _read_ahead(self) -> None:
        """Reads a round that has changed before locking it, so that the lock is held only briefly."""
        with suppress(*OUTAGES), self._database.read() as session:
            row = rounds.find_round(session, round_id=self._lease.round_id)
            if row.version != self._lease.round_version:
                self._days.load(
                    session, row=row, roads=roads_for_edit(session, settings=self._settings, row=row)
                )

    def _fail(self, session: Session, failure: Failure) -> None:
        self._save_checkpoint(session)
        row, run = leases.hold(session, lease=self._lease)
        if failure.retry_in_s is None:
            endings.end_without_result(session, row=row, run=run, error=failure.cause)
        else:
            attempts, delay_s = self._settings.max_attempts, failure.retry_in_s * run.attempts
            endings.retry(
                session, row=row, run=run, cause=failure.cause, max_attempts=attempts, delay_s=delay_s
            )

    def _hand_back(self, session: Session) -> None:
        self._save_checkpoint(session)
        leases.hand_back(session, lease=self._lease, seconds_used=self._point.seconds if self._point else 0)
