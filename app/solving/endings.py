"""How a solve ends: cancelled, failed, tried again or done. The caller holds the round's lock."""

from sqlalchemy import delete
from sqlalchemy.orm import Session

from app.notices import outbox
from app.platform.columns import now
from app.rounds import plans
from app.rounds.solve_tables import CheckpointRow, SolveRow, SolveState
from app.rounds.solves import active_solve, requeue
from app.rounds.tables import PlanRow, RoundRow


def cancel_solve(session: Session, *, row: RoundRow) -> None:
    """A solving run ends when its worker hands in the best plan so far."""
    run = active_solve(session, row=row)
    if run is not None:
        run.cancelled_at = run.cancelled_at or now()
        if run.state == "queued":
            end_without_result(session, row=row, run=run)


def retry(
    session: Session, *, row: RoundRow, run: SolveRow, cause: str, max_attempts: int, delay_s: float = 0
) -> None:
    if run.cancelled_at:
        end_without_result(session, row=row, run=run)
    elif run.attempts >= max_attempts:
        end_without_result(session, row=row, run=run, error=f"Gave up after attempt {run.attempts}. {cause}")
    else:
        requeue(session, run=run, delay_s=delay_s)


def end_without_result(session: Session, *, row: RoundRow, run: SolveRow, error: str | None = None) -> None:
    """Fails the run with `error`, or cancels it. Its checkpoint is published if it still fits the round."""
    checkpoint = session.get(CheckpointRow, run.id)
    if checkpoint and checkpoint.round_version == row.version and plans.is_readable(checkpoint):
        plan, report = plans.read_plan(session, checkpoint), plans.read_risk_report(checkpoint)
        plans.replace_plan(session, row=row, plan=plan, report=report)
    run.error = error
    end(session, run=run, state="cancelled" if error is None else "failed")


def end(session: Session, *, run: SolveRow, state: SolveState) -> None:
    run.state, run.lease, run.finished_at = state, None, now()
    session.execute(delete(CheckpointRow).where(CheckpointRow.run_id == run.id))
    if current := session.get(PlanRow, run.round_id):
        current.provisional = False
    outbox.tell_of_solve(session, run=run)
