"""Which solves wait for which. One that the service orders for a later day runs in the background."""

from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, func, select, update
from sqlalchemy.orm import Session

from app.platform.columns import now
from app.rounds.solve_tables import SolveRow
from app.rounds.tables import RoundRow

_LIVE_BEFORE_START = timedelta(hours=1)
_IDLE_WORKERS_TURN = timedelta(seconds=0.5)
"""How long a solve is left to a worker that may be free, before a busy one makes way for it."""


def is_live() -> ColumnElement[bool]:
    return RoundRow.start <= now() + _LIVE_BEFORE_START


def _in_background() -> ColumnElement[bool]:
    return SolveRow.ordered_by.is_(None) & ~is_live()


def is_in_background(session: Session, *, run_id: int) -> bool:
    return bool(
        session.scalar(select(_in_background()).join_from(SolveRow, RoundRow).where(SolveRow.id == run_id))
    )


def first_waiting(session: Session, *, urgent: bool, since: datetime | None = None) -> int | None:
    """The solve that has been queued longest. One that waits to be tried again is left to its time."""
    query = select(SolveRow.id).join(RoundRow).where(SolveRow.state == "queued", SolveRow.attempts == 0)
    query = query.where(SolveRow.queued_at <= (since or now()))
    query = query.where(~_in_background()) if urgent else query
    return session.scalar(query.order_by(SolveRow.queued_at).limit(1))


def count_waiting(session: Session) -> int:
    return session.scalar(select(func.count()).where(SolveRow.state == "queued")) or 0


def is_holding_up(session: Session, *, urgent: bool) -> bool:
    """Has a solve, or an urgent one, found no free worker?"""
    return first_waiting(session, urgent=urgent, since=now() - _IDLE_WORKERS_TURN) is not None


def send_again(session: Session, *, run_id: int) -> None:
    """For a queued solve whose message has been used for a more urgent one."""
    queued = select(SolveRow.id).filter_by(id=run_id, state="queued").with_for_update(skip_locked=True)
    session.execute(update(SolveRow).where(SolveRow.id.in_(queued)).values(due_at=now()))
