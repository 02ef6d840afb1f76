"""How a solve ends: cancelled, failed, tried again or done. The caller holds the round's lock."""

from contextlib import suppress

from sqlalchemy import delete
from sqlalchemy.orm import Session

from app.notices import outbox
from app.platform.columns import now
from app.rounds import plans
from app.rounds.context import RoundContext
from app.rounds.solve_tables import CheckpointRow, SolveRow, SolveState
from app.rounds.solves import active_solve, drop_parts, requeue
from app.rounds.tables import PlanRow
from app.solving.service import take_result
from solver.errors import InputError, TravelError


def cancel_solve(context: RoundContext) -> None:
    """A solving run ends when its worker hands in the best plan so far."""
    run = active_solve(context.session, row=context.row)
    if run is not None:
        run.cancelled_at = run.cancelled_at or now()
        if run.state == "queued":
            end_without_result(context, run=run)


def retry(context: RoundContext, *, run: SolveRow, cause: str, max_attempts: int, delay_s: float = 0) -> None:
    if run.cancelled_at:
        end_without_result(context, run=run)
    elif run.attempts >= max_attempts:
        end_without_result(context, run=run, error=f"Gave up after attempt {run.attempts}. {cause}")
    else:
        requeue(context.session, run=run, delay_s=delay_s)


def end_without_result(context: RoundContext, *, run: SolveRow, error: str | None = None) -> None:
    """Fails the run with `error`, or cancels it. Its checkpoint is published if it still fits the round."""
    session, row = context.session, context.row
    checkpoint = session.get(CheckpointRow, run.id)
    if checkpoint and checkpoint.round_version == row.version and plans.is_readable(checkpoint):
        with suppress(InputError, TravelError):  # Without its roads, the round keeps the plan that it has.
            take_result(context, run, plans.read_document(checkpoint), plans.read_risk_report(checkpoint))
    run.error = error
    end(session, run=run, state="cancelled" if error is None else "failed")


def end(session: Session, *, run: SolveRow, state: SolveState) -> None:
    run.state, run.lease, run.finished_at = state, None, now()
    session.execute(delete(CheckpointRow).where(CheckpointRow.run_id == run.id))
    drop_parts(session, run=run)
    if current := session.get(PlanRow, run.round_id):
        current.provisional = False
    outbox.tell_of_solve(session, run=run)
