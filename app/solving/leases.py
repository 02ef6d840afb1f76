"""What a worker may do with a run. Each step first proves that the worker still holds the lease."""

import uuid
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from app.log.changes import SERVICE
from app.platform.columns import now
from app.rounds import plans, rounds, solves
from app.rounds.context import RoundContext, Rounds
from app.rounds.solve_tables import CheckpointRow, ProgressRow, SolveRow, SolveState
from app.rounds.tables import PlanRow, RoundRow
from app.solving import endings, priority
from app.solving.service import Prepared, show_provisionally, take_result
from solver.documents.plan import Plan
from solver.errors import NotFoundError
from solver.report.risk import RiskReport

_SHORTEST_RESTART_S = 2


class LeaseLostError(RuntimeError):
    """The run was erased, ended or given to another worker."""


@dataclass(frozen=True)
class Lease:
    run_id: int
    round_id: str
    round_version: int
    time_limit_s: float
    token: str
    background_s: float | None = None
    """For a solve in the background: how long it runs before it wraps up for other work."""
    free_moves: bool = False
    """Nobody counts on a vehicle yet, so the round's `move_cost` does not apply."""


@dataclass(frozen=True)
class Standing:
    """How far a solve has come."""

    seconds: float
    objective: float
    bound: float | None
    gap: float | None
    served: int


@dataclass(frozen=True)
class News:
    cancelled: bool
    outdated: bool
    """It must start again: its round has changed, or an urgent solve needs its worker."""
    wrap_up: bool = False
    """It should hand in its best plan so far."""


def claim(session: Session, *, run_id: int, lease_s: float) -> Lease | None:
    """Succeeds for one worker, however often the run is delivered. An urgent one jumps the background's."""
    urgent = priority.is_in_background(session, run_id=run_id) and priority.first_waiting(
        session, urgent=True
    )
    if urgent and (lease := _claim(session, urgent, lease_s)):
        priority.send_again(session, run_id=run_id)
        return lease
    return _claim(session, run_id, lease_s)


def _claim(session: Session, run_id: int, lease_s: float) -> Lease | None:
    round_id = session.scalar(
        select(SolveRow.round_id).where(SolveRow.id == run_id, SolveRow.state == "queued")
    )
    locked = _lock_run(session, round_id=round_id, run_id=run_id) if round_id else None
    if locked is None or locked[1].state != "queued":
        return None
    row, run = locked
    token = uuid.uuid4().hex
    run.state, run.lease, run.due_at = "solving", token, now() + timedelta(seconds=lease_s)
    run.round_version, run.attempts = row.version, run.attempts + 1
    run.seconds = run.objective = run.bound = run.gap = run.served = None
    session.execute(delete(ProgressRow).where(ProgressRow.run_id == run.id))
    background = priority.is_in_background(session, run_id=run.id)
    background_s = rounds.load_settings(row).replanning.time_limit_s if background else None
    return Lease(run.id, row.id, row.version, run.time_limit_s, token, background_s)


def _lock_run(session: Session, *, round_id: str, run_id: int) -> tuple[RoundRow, SolveRow] | None:
    try:
        row = rounds.lock_round(session, round_id=round_id)
    except NotFoundError:
        return None
    run = solves.active_solve(session, row=row)
    return (row, run) if run and run.id == run_id else None


def hold(session: Session, opener: Rounds, *, lease: Lease) -> tuple[RoundContext, SolveRow]:
    locked = _lock_run(session, round_id=lease.round_id, run_id=lease.run_id)
    if locked is None or locked[1].lease != lease.token:
        raise LeaseLostError
    return opener.open(session, locked[0], SERVICE), locked[1]


def current_plan(session: Session, *, lease: Lease) -> Plan | None:
    stored = session.get(PlanRow, lease.round_id)
    return plans.read_plan(session, stored) if stored else None


def last_checkpoint(session: Session, *, lease: Lease) -> Plan | None:
    stored = session.get(CheckpointRow, lease.run_id)
    return plans.read_document(stored) if stored else None


def renew(session: Session, *, lease: Lease, lease_s: float, point: Standing | None) -> News:
    """Locks only the run, so that a slow edit of the round cannot starve the lease."""
    run = session.scalar(select(SolveRow).filter_by(id=lease.run_id, lease=lease.token).with_for_update())
    if run is None:
        raise LeaseLostError
    run.due_at = now() + timedelta(seconds=lease_s)
    if point:
        _record(session, run, point)
    found = session.execute(
        select(RoundRow.version, RoundRow.now).where(RoundRow.id == lease.round_id)
    ).first()
    overtaken = found is not None and found.version != lease.round_version
    outdated, wrap_up = found is None or (overtaken and _starts_again(lease, found.now)), False
    if lease.background_s is not None:
        outdated = outdated or priority.is_holding_up(session, urgent=True)
        had_its_turn = (run.seconds or 0) >= lease.background_s
        wrap_up = had_its_turn and (overtaken or priority.is_holding_up(session, urgent=False))
    return News(cancelled=run.cancelled_at is not None, outdated=outdated, wrap_up=wrap_up)


def prolong(session: Session, *, lease: Lease, lease_s: float) -> None:
    """For a worker that is busy reading or storing a large round. A lease that is lost stays so."""
    held = update(SolveRow).filter_by(id=lease.run_id, lease=lease.token)
    session.execute(held.values(due_at=now() + timedelta(seconds=lease_s)))


def _starts_again(lease: Lease, now: datetime | None) -> bool:
    """Only before a round has begun is it worth starting a solve again for a change, and not for ever.

    One in the background is carried over, since the next call would overtake it again.
    """
    return now is None and lease.background_s is None and lease.time_limit_s > _SHORTEST_RESTART_S


def save_checkpoint(
    session: Session,
    opener: Rounds,
    *,
    lease: Lease,
    plan: Plan,
    report: RiskReport,
    prepared: Prepared = None,
) -> None:
    context, run = hold(session, opener, lease=lease)
    if context.row.version != lease.round_version:
        return
    checkpoint = CheckpointRow(
        run_id=run.id, round_version=run.round_version, format_version=plans.FORMAT_VERSION
    )
    checkpoint.document, checkpoint.risk_report = plan.model_dump_json(), report.model_dump_json()
    session.merge(checkpoint)
    show_provisionally(context, plan, report, prepared)


def finish(
    session: Session,
    opener: Rounds,
    *,
    lease: Lease,
    plan: Plan,
    report: RiskReport,
    prepared: Prepared = None,
) -> SolveState:
    """A plan for an outdated version is carried over, or else the solve starts again from the current one."""
    context, run = hold(session, opener, lease=lease)
    overtaken = context.row.version != lease.round_version
    if overtaken and _starts_again(lease, context.row.now):
        hand_back(session, opener, lease=lease, seconds_used=plan.stats.seconds)
        return run.state
    take_result(context, run, plan, report, prepared, free_moves=lease.free_moves)
    stored = plans.find_plan(session, row=context.row)
    _record(
        session, run, Standing(plan.stats.seconds, stored.objective, stored.bound, stored.gap, stored.served)
    )
    endings.end(session, run=run, state="cancelled" if run.cancelled_at else "solved")
    asked = context.day.settings.replanning
    if run.state == "solved" and overtaken and lease.background_s and asked.when_stale:
        solves.queue_solve(session, row=context.row, time_limit_s=asked.time_limit_s, ordered_by=None)
    elif run.state == "solved":
        context.replan_if_asked()
    return run.state


def hand_back(session: Session, opener: Rounds, *, lease: Lease, seconds_used: float = 0) -> None:
    """Queues the solve again, at no cost in attempts.

    The time used comes off its limit, up to half, so that a round that is edited often still gets a plan.
    """
    context, run = hold(session, opener, lease=lease)
    if run.cancelled_at:
        endings.end_without_result(context, run=run)
        return
    limit = run.time_limit_s
    run.time_limit_s = max(limit - seconds_used, limit / 2, min(limit, _SHORTEST_RESTART_S))
    run.attempts -= 1
    solves.requeue(session, run=run)


def _record(session: Session, run: SolveRow, point: Standing) -> None:
    moved = (run.objective, run.bound) != (point.objective, point.bound)
    if moved and (run.seconds is None or point.seconds > run.seconds):
        session.add(
            ProgressRow(run_id=run.id, seconds=point.seconds, objective=point.objective, bound=point.bound)
        )
    run.seconds = max(point.seconds, run.seconds or 0)
    run.objective, run.bound, run.gap, run.served = point.objective, point.bound, point.gap, point.served
