"""Who may call."""

from datetime import datetime
from typing import get_args

from sqlalchemy import CheckConstraint, ForeignKey, Text, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.platform.callers import Role
from app.platform.columns import Row, now
from app.rounds.tables import RoundRow


class KeyRow(Row):
    __tablename__ = "keys"
    __table_args__ = (UniqueConstraint("digest"), CheckConstraint(f"role IN {get_args(Role)}", "role"))

    id: Mapped[str] = mapped_column(primary_key=True)
    digest: Mapped[str | None]
    """Null for a user's, which has no secret. It holds their name and role, and the tokens that they mint."""
    role: Mapped[Role] = mapped_column(Text)
    name: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)
    revoked_at: Mapped[datetime | None]


class UserRow(Row):
    __tablename__ = "users"

    id: Mapped[str] = mapped_column(ForeignKey(KeyRow.id, ondelete="CASCADE"), primary_key=True)
    email: Mapped[str] = mapped_column(unique=True)
    password_hash: Mapped[str | None]
    issuer: Mapped[str | None]
    subject: Mapped[str | None]
    """With `issuer`, their account at the OpenID Connect provider, from its first use."""
    signed_in_at: Mapped[datetime | None]
    """Null until they first do, and again after a reset."""
    key: Mapped[KeyRow] = relationship(lazy="joined")


class SessionRow(Row):
    __tablename__ = "sessions"

    digest: Mapped[str] = mapped_column(primary_key=True)
    user_id: Mapped[str] = mapped_column(ForeignKey(UserRow.id, ondelete="CASCADE"), index=True)
    expires_at: Mapped[datetime]


class InvitationRow(Row):
    """A one-time link on which a user chooses their password."""

    __tablename__ = "invitations"

    digest: Mapped[str] = mapped_column(primary_key=True)
    user_id: Mapped[str | None] = mapped_column(ForeignKey(UserRow.id, ondelete="CASCADE"))
    """Null for the link that makes the first admin."""
    expires_at: Mapped[datetime]


class TokenRow(Row):
    __tablename__ = "rider_tokens"

    digest: Mapped[str] = mapped_column(primary_key=True)
    key_id: Mapped[str | None] = mapped_column(ForeignKey(KeyRow.id, ondelete="CASCADE"))
    """None where the rider signed in by themselves."""
    rider_id: Mapped[str]
    expires_at: Mapped[datetime] = mapped_column(index=True)


class DriverTokenRow(Row):
    """The secret in a driver's link.

    It has no end of its own, so that it follows a change to the round's hours.
    """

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
