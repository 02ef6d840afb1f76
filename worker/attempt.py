"""One attempt at a run: claim it, watch its solve while renewing the lease, and save the outcome."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

from sqlalchemy.orm import Session

from app.calendar import planning
from app.log.changes import SERVICE
from app.notices.outbox import telling_of_change
from app.platform.database import OUTAGES, Database
from app.platform.settings import Settings
from app.rounds import rounds
from app.rounds.clock import clock_in
from app.rounds.context import Rounds
from app.rounds.solve_tables import SolveState
from app.solving import endings, leases
from app.solving.leases import Lease, LeaseLostError, News, Standing
from app.solving.service import Prepared, bring_up_to, has_no_finished_plan, leave_lost_roads
from solver.dispatch.adopting import adopted
from solver.documents.plan import Plan
from solver.errors import NotFoundError
from worker.process import SolveProcess
from worker.solving import Failure, Job, Message, Solved, solve_job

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
        self._rounds = Rounds(settings, telling_of_change)
        self._started = time.monotonic()
        self._handing_in_s = 0.0
        self._point: Standing | None = None
        self._checkpoint: Solved | None = None

    def run(self) -> None:
        self.log("run claimed")
        try:
            with self._keeping_the_lease():
                self._solve()
        except (LeaseLostError, NotFoundError, *OUTAGES):
            raise
        except Exception as error:
            self._checkpoint = None  # It may be what could not be saved.
            self._record_failure(Failure.of(error))

    @contextmanager
    def _keeping_the_lease(self) -> Iterator[None]:
        """Reading a large round, or taking in its plan, can outlast a lease."""
        done, lease_s = threading.Event(), self._settings.lease_s

        def keep() -> None:
            while not done.wait(lease_s / 3):
                with suppress(*OUTAGES), self._database.write() as session:
                    leases.prolong(session, lease=self._lease, lease_s=lease_s)

        threading.Thread(target=keep, name="lease", daemon=True).start()
        try:
            yield
        finally:
            done.set()

    def _solve(self) -> None:
        self._insist(self._start_from_the_clock)
        with closing(SolveProcess(partial(solve_job, self._job()))) as process:
            outcome = self._watch(process)
        if isinstance(outcome, Solved):
            state = self._insist(partial(self._finish, outcome, self._prepare(outcome.plan)))
            self.log(f"run {state}", ms=round(1000 * (time.monotonic() - self._started)))
        elif isinstance(outcome, Failure):
            self._record_failure(outcome)
        else:
            self._insist(self._hand_back)
            self.log("run handed back")

    def _start_from_the_clock(self, session: Session) -> None:
        """However long the solve has waited for a worker."""
        context, run = leases.hold(session, self._rounds, lease=self._lease)
        leave_lost_roads(context)
        bring_up_to(context, clock_in(context.row))
        run.round_version = context.row.version
        self._handing_in_s = rounds.extra_seconds(context.row.request_count)
        free_moves = run.ordered_by is None and planning.is_before_its_eve(session, context.row)
        self._lease = replace(self._lease, round_version=run.round_version, free_moves=free_moves)
        leases.prolong(session, lease=self._lease, lease_s=self._settings.lease_s)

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

    def _watch(self, process: SolveProcess[Message]) -> Solved | Failure | None:
        """None where the run has to start again: the round has changed, or the worker is stopping."""
        limit_s = self._lease.time_limit_s
        deadline = time.monotonic() + _ROAD_WAIT_S + limit_s
        cancelled = False
        while time.monotonic() < deadline:
            for message in process.messages(wait_s=_BEAT_S):
                if isinstance(message, Standing):
                    self._point = message
                    deadline = min(
                        deadline, time.monotonic() + 1.1 * limit_s + _OVERRUN_S + self._handing_in_s
                    )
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
                grace_s = _STOP_GRACE_S + (0 if self._stopping.is_set() else self._handing_in_s)
                deadline = min(deadline, time.monotonic() + grace_s)
            elif news.wrap_up:
                process.ask_to_stop()
        return None if cancelled or self._stopping.is_set() else _HUNG

    def _beat(self) -> News:
        """The solve goes on through an outage of the database; the lease decides afterwards."""
        news = News(cancelled=False, outdated=False)
        with suppress(*OUTAGES):
            with self._database.write() as session:
                lease_s = self._settings.lease_s
                news = leases.renew(session, lease=self._lease, lease_s=lease_s, point=self._point)
            if self._checkpoint:
                prepared = self._prepare(self._checkpoint.plan, only_if_first=True)
                with self._database.write() as session:
                    self._save_checkpoint(session, prepared)
                    leases.prolong(session, lease=self._lease, lease_s=lease_s)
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

    def _save_checkpoint(self, session: Session, prepared: Prepared = None) -> None:
        if best := self._checkpoint:
            leases.save_checkpoint(
                session,
                self._rounds,
                lease=self._lease,
                plan=best.plan,
                report=best.report,
                prepared=prepared,
            )

    def _finish(self, solved: Solved, prepared: Prepared, session: Session) -> SolveState:
        plan, report = solved.plan, solved.report
        return leases.finish(
            session, self._rounds, lease=self._lease, plan=plan, report=report, prepared=prepared
        )

    def _prepare(self, plan: Plan, *, only_if_first: bool = False) -> Prepared:
        """Does the slow part of storing a plan before the round is locked."""
        with suppress(*OUTAGES), self._database.read() as session:
            row = rounds.find_round(session, round_id=self._lease.round_id)
            context = self._rounds.open(session, row, SERVICE)
            if only_if_first and not has_no_finished_plan(context):
                return None
            if (day := context.day) and row.version == self._lease.round_version:
                return day, adopted(day, plan, context.roads)
        return None

    def _fail(self, session: Session, failure: Failure) -> None:
        self._save_checkpoint(session)
        context, run = leases.hold(session, self._rounds, lease=self._lease)
        if failure.retry_in_s is None:
            endings.end_without_result(context, run=run, error=failure.cause)
        else:
            attempts, delay_s = self._settings.max_attempts, failure.retry_in_s * run.attempts
            endings.retry(context, run=run, cause=failure.cause, max_attempts=attempts, delay_s=delay_s)

    def _hand_back(self, session: Session) -> None:
        self._save_checkpoint(session)
        seconds = self._point.seconds if self._point else 0
        leases.hand_back(session, self._rounds, lease=self._lease, seconds_used=seconds)
