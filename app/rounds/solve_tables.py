"""The solves of a round, and what each has found so far. All of it is erased with its round."""

from datetime import datetime
from typing import Literal, get_args

from sqlalchemy import CheckConstraint, ForeignKey, Index, Text, text
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Row, Serial
from app.rounds.tables import RoundRow

SolveState = Literal["queued", "solving", "solved", "failed", "cancelled"]
ACTIVE_STATES = ("queued", "solving")
_ACTIVE = text(f"state IN {ACTIVE_STATES}")


class SolveRow(Row):
    """One order to solve a round. A worker may write to it only while it holds the `lease`."""

    __tablename__ = "runs"
    __table_args__ = (
        Index(None, "round_id", "id"),
        Index("uq_runs_active", "round_id", unique=True, postgresql_where=_ACTIVE, sqlite_where=_ACTIVE),
        CheckConstraint(f"state IN {get_args(SolveState)}", "state"),
        CheckConstraint("(state = 'solving') = (lease IS NOT NULL)", "lease"),
        {"sqlite_autoincrement": True},
    )

    id: Mapped[int] = mapped_column(Serial, primary_key=True)
    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"))
    round_version: Mapped[int]
    state: Mapped[SolveState] = mapped_column(Text)
    time_limit_s: Mapped[float]
    ordered_by: Mapped[str | None]
    """Null where the service ordered it by itself."""
    attempts: Mapped[int] = mapped_column(default=0)
    lease: Mapped[str | None]
    due_at: Mapped[datetime]
    """When the sweeper steps in: to send a queued run, or to take a solving one from its worker."""
    queued_at: Mapped[datetime]
    cancelled_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None] = mapped_column(index=True)
    error: Mapped[str | None]
    seconds: Mapped[float | None]
    objective: Mapped[float | None]
    bound: Mapped[float | None]
    gap: Mapped[float | None]
    served: Mapped[int | None]
    shares_parts: Mapped[bool | None]
    """Null until the attempt asks for assistants. False once it holds the places of an erased rider."""
    assistants: Mapped[int] = mapped_column(server_default="0")
    parts_solved: Mapped[int] = mapped_column(server_default="0")
    parts_lost: Mapped[int] = mapped_column(server_default="0")
    """Like `parts_solved`, by its assistants."""


class ProgressRow(Row):
    __tablename__ = "progress"

    run_id: Mapped[int] = mapped_column(Serial, ForeignKey(SolveRow.id, ondelete="CASCADE"), primary_key=True)
    seconds: Mapped[float] = mapped_column(primary_key=True)
    objective: Mapped[float]
    bound: Mapped[float | None]


class CheckpointRow(Row):
    """The best plan so far of a run that has not ended."""

    __tablename__ = "checkpoints"

    run_id: Mapped[int] = mapped_column(Serial, ForeignKey(SolveRow.id, ondelete="CASCADE"), primary_key=True)
    round_version: Mapped[int]
    format_version: Mapped[int]
    document: Mapped[str]
    risk_report: Mapped[str]


class AssistantRow(Row):
    """A worker that solves parts of another's run."""

    __tablename__ = "assistants"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(Serial, primary_key=True)
    run_id: Mapped[int] = mapped_column(Serial, ForeignKey(SolveRow.id, ondelete="CASCADE"))
    threads: Mapped[int]
    seen_at: Mapped[datetime]


class PartRow(Row):
    """A part of a large solve, on its way to an assistant or back."""

    __tablename__ = "parts"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(Serial, primary_key=True)
    run_id: Mapped[int] = mapped_column(Serial, ForeignKey(SolveRow.id, ondelete="CASCADE"))
    assistant_id: Mapped[int | None] = mapped_column(Serial)
    packed: Mapped[bytes]
    """Empty once an assistant has taken it."""
    outcome: Mapped[bytes | None]
