"""The log. A round's changes are erased with it."""

from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, Index, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Json, Row, Serial

Subject = Literal[
    "trip", "round", "rider", "order", "template", "vehicle", "driver", "calendar", "setting", "staff"
]


class ChangeRow(Row):
    """One command that was carried out. Its own columns say nothing of any rider."""

    __tablename__ = "changes"
    __table_args__ = (Index(None, "round_id", "id"), {"sqlite_autoincrement": True})

    id: Mapped[int] = mapped_column(Serial, primary_key=True)
    at: Mapped[datetime]
    by: Mapped[str]
    automatic: Mapped[bool]
    """The service made it without being asked."""
    kind: Mapped[str]
    details: Mapped[Json]
    undone_by: Mapped[int | None] = mapped_column(Serial)
    round_id: Mapped[str | None] = mapped_column(ForeignKey("rounds.id", ondelete="CASCADE"))
    """Where it is set, so are the columns below, as the change left the round."""
    version: Mapped[int | None]
    token: Mapped[str | None]
    stale: Mapped[bool | None]
    effect: Mapped[bytes | None]
    """What it did to the Day, packed. Erasing a rider clears it."""


class EntryRow(Row):
    """What a change did to one trip or record: the fields that it set, by their dotted paths."""

    __tablename__ = "change_entries"

    subject: Mapped[Subject] = mapped_column(Text, primary_key=True)
    subject_id: Mapped[str] = mapped_column(primary_key=True)
    change_id: Mapped[int] = mapped_column(
        Serial, ForeignKey(ChangeRow.id, ondelete="CASCADE"), primary_key=True, index=True
    )
    kind: Mapped[str]
    rider_id: Mapped[str | None] = mapped_column(index=True)
    """Whose it was before the change, so that erasing them finds it."""
    before: Mapped[Json]
    after: Mapped[Json]
