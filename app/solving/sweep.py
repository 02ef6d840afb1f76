"""Finds the runs that nobody is looking after."""

from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, exists, or_, select, update
from sqlalchemy.orm import Session

from app.log.changes import SERVICE
from app.platform.columns import now
from app.rounds.context import Rounds
from app.rounds.rounds import USUAL_REQUESTS, allow_time
from app.rounds.solve_tables import SolveRow
from app.rounds.tables import RoundRow
from app.solving import endings

CANCEL_GRACE_S = 1.0
_WORKER_LOST = (
    "The worker stopped answering in mid-solve. Check that workers are running and have enough memory, "
    "then solve again."
)


def _abandoned() -> ColumnElement[bool]:
    """A large solve that is cancelled needs time to write its plan, which far outdoes its checkpoint."""
    small = exists().where(RoundRow.id == SolveRow.round_id, RoundRow.request_count <= USUAL_REQUESTS)
    unanswered = (SolveRow.cancelled_at < now() - timedelta(seconds=CANCEL_GRACE_S)) & small
    return (SolveRow.state == "solving") & or_(SolveRow.due_at < now(), unanswered)


def abandoned_solves(session: Session) -> list[tuple[int, str]]:
    return [(run.id, run.round_id) for run in session.scalars(select(SolveRow).where(_abandoned()))]


def lock_if_free(session: Session, *, round_id: str) -> RoundRow | None:
    """Waits for no lock, since all other rounds would wait too. The next sweep tries again."""
    if row := session.scalar(select(RoundRow).filter_by(id=round_id).with_for_update(skip_locked=True)):
        allow_time(session, row.request_count)
    return row


def take_back(session: Session, rounds: Rounds, *, run_id: int, round_id: str, max_attempts: int) -> bool:
    row = lock_if_free(session, round_id=round_id)
    if row is None:
        return False
    abandoned = select(SolveRow).where(SolveRow.id == run_id, _abandoned())
    run = session.scalar(abandoned.with_for_update(skip_locked=True))
    if run is None:
        return False
    endings.retry(rounds.open(session, row, SERVICE), run=run, cause=_WORKER_LOST, max_attempts=max_attempts)
    return True


def due_solves(session: Session, *, at: datetime) -> list[int]:
    """Queued runs that were never sent, or whose message may have been lost. Oldest first."""
    query = select(SolveRow.id).where(SolveRow.state == "queued", SolveRow.due_at <= at)
    return list(session.scalars(query.order_by(SolveRow.queued_at)))


def mark_sent(session: Session, *, run_ids: list[int], at: datetime, resend_s: float) -> None:
    """Leaves out any that was claimed, or queued anew, after it was found due `at`."""
    waiting = select(SolveRow.id).where(
        SolveRow.id.in_(run_ids), SolveRow.state == "queued", SolveRow.due_at <= at
    )
    sent = update(SolveRow).where(SolveRow.id.in_(waiting.with_for_update(skip_locked=True)))
    session.execute(sent.values(due_at=now() + timedelta(seconds=resend_s)))
