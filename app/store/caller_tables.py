"""Who may call, and the replies that are kept for a repeated call."""

from datetime import datetime
from typing import get_args

from sqlalchemy import CheckConstraint, ForeignKey, Text, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.roles import Role
from app.store.columns import Json, Row, now
from app.store.tables import RoundRow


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
    key_id: Mapped[str] = mapped_column(ForeignKey(KeyRow.id, ondelete="CASCADE"))
    rider_id: Mapped[str]
    expires_at: Mapped[datetime] = mapped_column(index=True)


class ReplyRow(Row):
    """The reply to a POST that carried an Idempotency-Key."""

    __tablename__ = "replies"

    digest: Mapped[str] = mapped_column(primary_key=True)
    fingerprint: Mapped[str]
    round_id: Mapped[str | None] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), index=True)
    other_round_id: Mapped[str | None] = mapped_column(
        ForeignKey(RoundRow.id, ondelete="CASCADE", name="fk_replies_other_round"), index=True
    )
    """Where a booking was moved to."""
    status: Mapped[int | None]
    headers: Mapped[Json | None]
    body: Mapped[bytes | None]
    created_at: Mapped[datetime] = mapped_column(default=now, index=True)
