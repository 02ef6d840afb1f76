"""The thread that sends queued runs to the broker, takes back abandoned ones and starts webhooks off.
In a worker, it also makes and plans the calendar's days.

Every API replica and worker has one. No caller waits for the broker, and no run depends on it.
"""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from cachetools import TTLCache

from app.accounts import keys, throttle
from app.calendar import days, planning, rosters
from app.learning.following import Learner
from app.log.changes import SERVICE
from app.messages import told
from app.messages.queueing import Lookout
from app.messages.sending import RiderSender
from app.notices import deliveries, outbox
from app.notices.sender import Sender
from app.places import geocodes
from app.platform import queue
from app.platform.columns import now
from app.platform.database import OUTAGES, Database
from app.platform.http import replies
from app.platform.settings import Settings
from app.reports.backlog import Backlog
from app.reports.service import Recorder
from app.rounds import rounds
from app.rounds.context import Rounds
from app.signin import codes
from app.solving import parts, sweep
from app.solving import service as solving
from app.studies import trials

log = logging.getLogger(__name__)
_TIDY_EVERY_S, _WATCH_EVERY_S, _LOOK_AHEAD_EVERY_S = 60, 20, 5
_TEND_EVERY_S, _ROLL_EVERY_S = 1, 30


class Sweeper:
    def __init__(self, settings: Settings, database: Database, *, beside_calls: bool = False) -> None:
        self._settings, self._database = settings, database
        self._celery = queue.celery_app(settings)
        self._woken = threading.Event()
        self._stopped = False
        self._tidy_at = self._watch_at = self._look_ahead_at = self._tend_at = self._roll_at = 0.0
        self._hold_at = 0.0
        self._beside_calls = beside_calls
        self._tended: TTLCache[tuple[str, str], bool] = TTLCache(1000, _TIDY_EVERY_S)
        # A backlog of messages or of records is left to the workers, since it would slow every call here.
        self._sender = Sender(settings, database, RiderSender(settings, database), sparing=beside_calls)
        self._lookout = Lookout(database)
        self._rounds = Rounds(settings, outbox.telling_of_change)
        self._learner = Learner(database, self._rounds)
        self._backlog = (
            None if beside_calls else Backlog(database, Recorder(settings, database, self._rounds.days))
        )

    def wake(self) -> None:
        self._woken.set()

    @contextmanager
    def running(self) -> Iterator[None]:
        thread = threading.Thread(target=self._run, name="sweeper", daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._stopped = True
            self.wake()
            thread.join(timeout=5)
            self._sender.stop(patience_s=1)

    def sweep(self) -> None:
        self._take_back_abandoned_runs()
        self._tidy()
        self._tell_of_near_pickups()
        self._sender.send_due_messages()
        self._replan_overdue_pickups()
        if not self._beside_calls:
            self._make_missing_days()
            self._hold_runs()
            self._tend_days()
            with _apart("cannot look for riders' news"):
                self._lookout.look_if_due()
        self._send_due_runs()
        self._send_due_trials()
        self._call_for_assistants()
        if not self._beside_calls:
            with _apart("cannot learn driving times"):
                self._learner.look_if_due()
        if self._backlog and self._backlog.record_one():
            self.wake()
        if self._settings.heartbeat_file:
            self._settings.heartbeat_file.touch()

    def _take_back_abandoned_runs(self) -> None:
        with self._database.read() as session:
            abandoned = sweep.abandoned_solves(session)
        for run_id, round_id in abandoned:
            self._take_back(run_id, round_id)

    def _take_back(self, run_id: int, round_id: str) -> None:
        ids, attempts = {"run_id": run_id, "round_id": round_id}, self._settings.max_attempts
        with _apart("cannot take the run back", **ids), self._database.write() as session:
            if sweep.take_back(
                session, self._rounds, run_id=run_id, round_id=round_id, max_attempts=attempts
            ):
                log.warning("run taken back", extra=ids)

    def _tell_of_near_pickups(self) -> None:
        if time.monotonic() < self._look_ahead_at:
            return
        self._look_ahead_at = time.monotonic() + _LOOK_AHEAD_EVERY_S
        with self._database.read() as session:
            near = outbox.rounds_with_near_pickups(session)
        for round_id in near:
            with _apart("cannot tell of near pickups", round_id=round_id), self._database.write() as session:
                if row := sweep.lock_if_free(session, round_id=round_id):
                    outbox.tell_of_time(session, row=row)

    def _replan_overdue_pickups(self) -> None:
        if time.monotonic() < self._watch_at:
            return
        self._watch_at = time.monotonic() + _WATCH_EVERY_S
        with self._database.read() as session:
            watched = rounds.watched_rounds(session, at=now())
        for round_id in watched:
            with _apart("cannot plan overdue pickups again", round_id=round_id):
                self._replan_if_overdue(round_id)

    def _replan_if_overdue(self, round_id: str) -> None:
        context = partial(self._rounds.open, author=SERVICE)
        with self._database.read() as session:
            if not solving.is_overdue(context(session, rounds.find_round(session, round_id=round_id))):
                return
        with self._database.write() as session:
            if row := sweep.lock_if_free(session, round_id=round_id):
                solving.replan_overdue(context(session, row))

    def _make_missing_days(self) -> None:
        if time.monotonic() < self._roll_at:
            return
        self._roll_at = time.monotonic() + _ROLL_EVERY_S
        with _apart("cannot make the calendar's days"):
            for day in days.make_missing_days(self._database, self._rounds):
                log.warning("cannot make a day; GET /v1/days says why", extra={"date": str(day)})

    def _hold_runs(self) -> None:
        if time.monotonic() < self._hold_at:
            return
        self._hold_at = time.monotonic() + _WATCH_EVERY_S
        with _apart("cannot hold runs for a late van"):
            with self._database.read() as session:
                due = rosters.rounds_to_hold(session, self._rounds)
            for round_id in due:
                with self._database.write() as session:
                    if row := sweep.lock_if_free(session, round_id=round_id):
                        self._rounds.open(session, row, SERVICE).hold_runs()

    def _tend_days(self) -> None:
        if time.monotonic() < self._tend_at:
            return
        self._tend_at = time.monotonic() + _TEND_EVERY_S
        with self._database.read() as session:
            due = planning.due_days(session)
        for day in due:
            if day.needs_promises:
                # A pickup that cannot be promised must not have its round locked every second.
                if (day.round_id, day.token) in self._tended:
                    continue
                self._tended[day.round_id, day.token] = True
            with _apart("cannot plan the day", round_id=day.round_id), self._database.write() as session:
                if row := sweep.lock_if_free(session, round_id=day.round_id):
                    planning.tend_day(self._rounds.open(session, row, SERVICE))

    def _send_due_runs(self) -> None:
        at = now()
        with self._database.read() as session:
            due = sweep.due_solves(session, at=at)
        if due and not queue.is_flooded(self._celery):
            queue.send_tasks(self._celery, queue.SOLVE_TASK, due)
            with self._database.write() as session:
                sweep.mark_sent(session, run_ids=due, at=at, resend_s=self._settings.lease_s)

    def _send_due_trials(self) -> None:
        with self._database.read() as session:
            due = trials.any_due(session)
        if due and not queue.is_flooded(self._celery):
            with self._database.write() as session:
                trial_ids = trials.send_due(session, resend_s=self._settings.lease_s)
            queue.send_tasks(self._celery, queue.TRIAL_TASK, trial_ids)

    def _call_for_assistants(self) -> None:
        """A message that still waits shows that no worker is idle, so these never pile up."""
        with self._database.read() as session:
            large = parts.runs_to_assist(session)
        if large and not queue.count_messages(self._celery):
            queue.send_tasks(self._celery, queue.PARTS_TASK, large[:1])

    def _tidy(self) -> None:
        if due := time.monotonic() >= self._tidy_at:
            self._tidy_at = time.monotonic() + _TIDY_EVERY_S
            with self._database.write() as session:
                keys.erase_expired_tokens(session)
                throttle.erase_old_attempts(session)
                codes.erase_expired(session)
                told.erase_old_rows(session)
                replies.erase_old_replies(session)
                geocodes.erase_old_answers(session)
                if count := deliveries.give_up_old_messages(session):
                    log.warning("gave up on %d undelivered webhooks", count)
        # Another process may have left its scrub unfinished, so it is done each time that tidying is due.
        if due or not self._database.scrubbed:
            self._database.scrub(patience_s=0)

    def _run(self) -> None:
        failing = False
        while not self._stopped:
            self._woken.clear()
            try:
                self.sweep()
            except Exception:
                if not failing:
                    log.exception("cannot sweep; is the database or the broker down?")
                failing = True
            else:
                if failing:
                    log.info("sweeping again")
                failing = False
            self._woken.wait(self._settings.sweep_s)


@contextmanager
def _apart(complaint: str, **ids: object) -> Iterator[None]:
    """Trouble with one round must not keep the sweep from the others."""
    try:
        yield
    except OUTAGES:
        raise
    except Exception:
        log.exception(complaint, extra=ids)
