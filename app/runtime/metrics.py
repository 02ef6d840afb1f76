"""Figures for monitoring. They come from the database, so every replica reports all workers' runs."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.notices.tables import MessageRow
from app.platform.columns import now
from app.rounds.solve_tables import ACTIVE_STATES, SolveRow

WINDOW = timedelta(hours=1)


@dataclass(frozen=True)
class Gauges:
    waits_s: list[float]
    """How long each queued run has waited."""
    solving: list[SolveRow]
    ended: list[SolveRow]
    """The runs that ended within the window."""
    messages: int
    messages_wait_s: float
    """How long the oldest of these undelivered webhooks has waited."""


def read_figures(session: Session) -> Gauges:
    active = session.scalars(select(SolveRow).where(SolveRow.state.in_(ACTIVE_STATES))).all()
    ended = session.scalars(select(SolveRow).where(SolveRow.finished_at >= now() - WINDOW))
    waits_s = [(now() - run.queued_at).total_seconds() for run in active if run.state == "queued"]
    solving = [run for run in active if run.state == "solving"]
    messages, oldest = session.execute(select(func.count(), func.min(MessageRow.created_at))).one()
    wait_s = (now() - oldest).total_seconds() if oldest else 0
    return Gauges(waits_s, solving, list(ended), messages, wait_s)
