"""The tables. What concerns an endpoint is erased with it."""

from datetime import datetime

from sqlalchemy import JSON, ForeignKey, Index, false
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Row, Serial, now


class EndpointRow(Row):
    """A server that is sent webhooks, or one of the channels to riders."""

    __tablename__ = "webhook_endpoints"

    id: Mapped[str] = mapped_column(primary_key=True)
    url: Mapped[str] = mapped_column(unique=True)
    secret: Mapped[str]
    """Signing needs the secret itself, so a hash would not do."""
    old_secret: Mapped[str | None]
    old_secret_until: Mapped[datetime | None]
    """After a rotation, messages are signed with both until then."""
    is_channel: Mapped[bool] = mapped_column(server_default=false())
    """Its id is then `text` or `email`, and it has no URL, secret or types."""
    types: Mapped[list[str]] = mapped_column(JSON)
    moved_min: Mapped[int]
    ahead_min: Mapped[int]
    created_at: Mapped[datetime] = mapped_column(default=now)
    paused_until: Mapped[datetime] = mapped_column(default=now)
    overloads: Mapped[int] = mapped_column(server_default="0")
    """How many times in a row it has answered that it cannot keep up."""
    disabled: Mapped[bool] = mapped_column(default=False)


class ToldRow(Row):
    """What an endpoint was last told of a pickup."""

    __tablename__ = "webhook_pickups"

    round_id: Mapped[str] = mapped_column(ForeignKey("rounds.id", ondelete="CASCADE"), primary_key=True)
    request_id: Mapped[str] = mapped_column(primary_key=True)
    endpoint_id: Mapped[str] = mapped_column(ForeignKey(EndpointRow.id, ondelete="CASCADE"), primary_key=True)
    rider_id: Mapped[str | None]
    vehicle: Mapped[str | None]
    pickup_time: Mapped[datetime | None]
    promised_from: Mapped[datetime | None]
    promised_until: Mapped[datetime | None]
    approaching: Mapped[bool]
    arrived: Mapped[bool]


class MessageRow(Row):
    """A message in the outbox. It is erased once it has been delivered."""

    __tablename__ = "webhook_messages"
    __table_args__ = (
        Index(None, "endpoint_id", "due_at", "id"),
        Index(None, "round_id", "request_id", "endpoint_id", "id"),
        {"sqlite_autoincrement": True},
    )

    id: Mapped[int] = mapped_column(Serial, primary_key=True)
    webhook_id: Mapped[str]
    """The id that the endpoint sees. It is random, so a restored database cannot repeat one."""
    endpoint_id: Mapped[str] = mapped_column(ForeignKey(EndpointRow.id, ondelete="CASCADE"))
    round_id: Mapped[str]
    """No foreign key, since the news that a round's pickups are cancelled outlives the round."""
    request_id: Mapped[str]
    """Empty in a message about the round itself. One to a rider has no round, and its subject here."""
    body: Mapped[str]
    created_at: Mapped[datetime]
    due_at: Mapped[datetime]
    """When to try next. During an attempt, when to take its sender for dead."""
    expires_at: Mapped[datetime | None]
    attempts: Mapped[int] = mapped_column(default=0)
    failure: Mapped[str | None]
