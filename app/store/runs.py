"""A run's states. The caller holds the round's lock.

queued → solving → solved, failed or cancelled; and from solving back to queued, when the worker is
lost or stopped, or when the round changes under it.
"""

from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.store import plans
from app.store.columns import now
from app.store.run_tables import ACTIVE_STATES, CheckpointRow, RunRow, RunState
from app.store.tables import PlanRow, RoundRow
from app.store.webhooks import outbox

QUEUED = "queued"
"""Set in `session.info`, so that whoever commits can wake the sweeper."""


def queue_run(session: Session, *, row: RoundRow, time_limit_s: float) -> RunRow:
    """A round has one active run at most: a second order takes over the first, unless they are the same."""
    run = active_run(session, row=row)
    if run is None:
        run = RunRow(round_id=row.id)
    elif (run.round_version, run.time_limit_s, run.cancelled_at) == (row.version, time_limit_s, None):
        return run
    run.round_version, run.time_limit_s, run.attempts, run.cancelled_at = row.version, time_limit_s, 0, None
    requeue(session, run=run)
    session.add(run)
    session.flush()
    return run


def cancel_run(session: Session, *, row: RoundRow) -> None:
    """A solving run ends when its worker hands in the best plan so far."""
    run = active_run(session, row=row)
    if run is not None:
        run.cancelled_at = run.cancelled_at or now()
        if run.state == "queued":
            end_without_result(session, row=row, run=run)


def active_run(session: Session, *, row: RoundRow) -> RunRow | None:
    query = select(RunRow).where(RunRow.round_id == row.id, RunRow.state.in_(ACTIVE_STATES))
    return session.scalar(query.with_for_update().execution_options(populate_existing=True))


def requeue(session: Session, *, run: RunRow, delay_s: float = 0) -> None:
    run.state, run.lease = "queued", None
    run.queued_at, run.due_at = now(), now() + timedelta(seconds=delay_s)
    session.info[QUEUED] = True


def retry(
    session: Session, *, row: RoundRow, run: RunRow, cause: str, max_attempts: int, delay_s: float = 0
) -> None:
    if run.cancelled_at:
        end_without_result(session, row=row, run=run)
    elif run.attempts >= max_attempts:
        end_without_result(session, row=row, run=run, error=f"Gave up after attempt {run.attempts}. {cause}")
    else:
        requeue(session, run=run, delay_s=delay_s)


def end_without_result(session: Session, *, row: RoundRow, run: RunRow, error: str | None = None) -> None:
    """Fails the run with `error`, or cancels it. Its checkpoint is published if it still fits the round."""
    checkpoint = session.get(CheckpointRow, run.id)
    if checkpoint and checkpoint.round_version == row.version and plans.is_readable(checkpoint):
        plan, report = plans.read_plan(session, checkpoint), plans.read_risk_report(checkpoint)
        plans.replace_plan(session, row=row, plan=plan, report=report)
    run.error = error
    end(session, run=run, state="cancelled" if error is None else "failed")


def end(session: Session, *, run: RunRow, state: RunState) -> None:
    run.state, run.lease, run.finished_at = state, None, now()
    session.execute(delete(CheckpointRow).where(CheckpointRow.run_id == run.id))
    if current := session.get(PlanRow, run.round_id):
        current.provisional = False
    outbox.tell_of_run(session, run=run)
