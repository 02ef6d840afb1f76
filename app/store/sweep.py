"""Finds the runs that nobody is looking after."""

from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, or_, select, update
from sqlalchemy.orm import Session

from app.store import runs
from app.store.columns import now
from app.store.run_tables import RunRow
from app.store.tables import RoundRow

CANCEL_GRACE_S = 1.0
_WORKER_LOST = (
    "The worker stopped answering in mid-solve. Check that workers are running and have enough memory, "
    "then solve again."
)


def _abandoned() -> ColumnElement[bool]:
    unanswered = RunRow.cancelled_at < now() - timedelta(seconds=CANCEL_GRACE_S)
    return (RunRow.state == "solving") & or_(RunRow.due_at < now(), unanswered)


def abandoned_runs(session: Session) -> list[tuple[int, str]]:
    return [(run.id, run.round_id) for run in session.scalars(select(RunRow).where(_abandoned()))]


def lock_if_free(session: Session, *, round_id: str) -> RoundRow | None:
    """Waits for no lock, since all other rounds would wait too. The next sweep tries again."""
    return session.scalar(select(RoundRow).filter_by(id=round_id).with_for_update(skip_locked=True))


def take_back(session: Session, *, run_id: int, round_id: str, max_attempts: int) -> bool:
    row = lock_if_free(session, round_id=round_id)
    if row is None:
        return False
    abandoned = select(RunRow).where(RunRow.id == run_id, _abandoned())
    run = session.scalar(abandoned.with_for_update(skip_locked=True))
    if run is None:
        return False
    runs.retry(session, row=row, run=run, cause=_WORKER_LOST, max_attempts=max_attempts)
    return True


def due_runs(session: Session, *, at: datetime) -> list[int]:
    """Queued runs that were never sent, or whose message may have been lost. Oldest first."""
    query = select(RunRow.id).where(RunRow.state == "queued", RunRow.due_at <= at)
    return list(session.scalars(query.order_by(RunRow.queued_at)))


def mark_sent(session: Session, *, run_ids: list[int], at: datetime, resend_s: float) -> None:
    """Leaves out any that was claimed, or queued anew, after it was found due `at`."""
    waiting = select(RunRow.id).where(RunRow.id.in_(run_ids), RunRow.state == "queued", RunRow.due_at <= at)
    sent = update(RunRow).where(RunRow.id.in_(waiting.with_for_update(skip_locked=True)))
    session.execute(sent.values(due_at=now() + timedelta(seconds=resend_s)))
