"""Who may call, and the replies that are kept for a repeated call."""

from datetime import datetime
from typing import get_args

from sqlalchemy import CheckConstraint, ForeignKey, Text, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.callers import Role
from app.platform.columns import Row, now
from app.rounds.tables import RoundRow


class KeyRow(Row):
    __tablename__ = "keys"
    __table_args__ = (UniqueConstraint("digest"), CheckConstraint(f"role IN {get_args(Role)}", "role"))

    id: Mapped[str] = mapped_column(primary_key=True)
    digest: Mapped[str]
    role: Mapped[Role] = mapped_column(Text)
    name: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)
    revoked_at: Mapped[datetime | None]


class TokenRow(Row):
    __tablename__ = "rider_tokens"

    digest: Mapped[str] = mapped_column(primary_key=True)
    key_id: Mapped[str | None] = mapped_column(ForeignKey(KeyRow.id, ondelete="CASCADE"))
    """None where the rider signed in by themselves."""
    rider_id: Mapped[str]
    expires_at: Mapped[datetime] = mapped_column(index=True)


class DriverTokenRow(Row):
    """It has no end of its own, so that it follows a change to the round's hours."""

    __tablename__ = "driver_tokens"

    digest: Mapped[str] = mapped_column(primary_key=True)
    key_id: Mapped[str] = mapped_column(ForeignKey(KeyRow.id, ondelete="CASCADE"))
    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), index=True)
    vehicle: Mapped[str]


class AttemptsRow(Row):
    __tablename__ = "attempts"

    digest: Mapped[str] = mapped_column(primary_key=True)
    """Of the throttle's name and its subject."""
    count: Mapped[int]
    ends_at: Mapped[datetime] = mapped_column(index=True)
