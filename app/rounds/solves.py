"""A run's states. The caller holds the round's lock.

queued → solving → solved, failed or cancelled; and from solving back to queued, when the worker is
lost or stopped, or when the round changes under it.
"""

from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.platform.columns import now
from app.platform.database import QUEUED
from app.rounds.solve_tables import ACTIVE_STATES, AssistantRow, PartRow, SolveRow
from app.rounds.tables import RoundRow


def queue_solve(
    session: Session, *, row: RoundRow, time_limit_s: float, ordered_by: str | None, afresh: bool = False
) -> SolveRow:
    """A round has one active solve at most: a second order takes over the first, unless they are the same."""
    run = active_solve(session, row=row)
    if run is None:
        run = SolveRow(round_id=row.id)
    elif not afresh and (run.round_version, run.time_limit_s, run.cancelled_at) == (
        row.version,
        time_limit_s,
        None,
    ):
        return run
    run.round_version, run.time_limit_s, run.attempts, run.cancelled_at = row.version, time_limit_s, 0, None
    run.ordered_by = ordered_by
    requeue(session, run=run)
    session.add(run)
    session.flush()
    return run


def active_solve(session: Session, *, row: RoundRow) -> SolveRow | None:
    query = select(SolveRow).where(SolveRow.round_id == row.id, SolveRow.state.in_(ACTIVE_STATES))
    return session.scalar(query.with_for_update().execution_options(populate_existing=True))


def drop_automatic_solve(session: Session, *, row: RoundRow) -> None:
    """It leaves no trace, and its worker finds its lease lost."""
    if (solve := active_solve(session, row=row)) and solve.ordered_by is None:
        session.delete(solve)
        session.flush()


def requeue(session: Session, *, run: SolveRow, delay_s: float = 0) -> None:
    drop_parts(session, run=run)
    run.state, run.lease, run.shares_parts = "queued", None, None
    run.queued_at, run.due_at = now(), now() + timedelta(seconds=delay_s)
    session.info[QUEUED] = True


def drop_parts(session: Session, *, run: SolveRow) -> None:
    """With its assistants. Its present attempt can share no more."""
    if run.shares_parts:
        for table in (PartRow, AssistantRow):
            session.execute(delete(table).filter_by(run_id=run.id))
    run.shares_parts, run.assistants = False, 0
