"""Studies, and the trials that each is made of. Neither holds anything about a rider."""

from datetime import datetime
from typing import Literal

from sqlalchemy import JSON, ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Json, Row, Serial, now

StudyState = Literal["running", "done", "failed", "cancelled"]


class StudyRow(Row):
    __tablename__ = "studies"

    id: Mapped[str] = mapped_column(primary_key=True)
    kind: Mapped[str]
    by: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)
    question: Mapped[Json]
    state: Mapped[StudyState] = mapped_column(Text)
    progress: Mapped[float]
    progress_after_step: Mapped[float]
    """What `progress` will be once the trials that wait are done."""
    findings: Mapped[Json | None] = mapped_column(JSON(none_as_null=True))
    error: Mapped[str | None]


class TrialRow(Row):
    """One task for a worker. A study's trials are deleted when it ends."""

    __tablename__ = "trials"

    id: Mapped[int] = mapped_column(Serial, primary_key=True)
    study_id: Mapped[str] = mapped_column(ForeignKey(StudyRow.id, ondelete="CASCADE"), index=True)
    trial: Mapped[Json | None] = mapped_column(JSON(none_as_null=True))
    """Null for the task that decides the study's next step."""
    outcome: Mapped[Json | None] = mapped_column(JSON(none_as_null=True))
    due_at: Mapped[datetime | None] = mapped_column(index=True)
    """When to send it to the workers, or to send it again. Null once it is done."""
    lease: Mapped[str | None]
    attempts: Mapped[int] = mapped_column(default=0)
