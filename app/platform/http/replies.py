"""Replies kept for a day, so that a POST sent twice acts once."""

from datetime import datetime, timedelta

from sqlalchemy import ForeignKey, bindparam, delete, update
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Mapped, Session, mapped_column

from app.platform.columns import Json, Row, now


class ReplyRow(Row):
    """The reply to a POST that carried an Idempotency-Key."""

    __tablename__ = "replies"

    digest: Mapped[str] = mapped_column(primary_key=True)
    fingerprint: Mapped[str]
    round_id: Mapped[str | None] = mapped_column(ForeignKey("rounds.id", ondelete="CASCADE"), index=True)
    other_round_id: Mapped[str | None] = mapped_column(
        ForeignKey("rounds.id", ondelete="CASCADE", name="fk_replies_other_round"), index=True
    )
    """Where a booking was moved to."""
    status: Mapped[int | None]
    headers: Mapped[Json | None]
    body: Mapped[bytes | None]
    created_at: Mapped[datetime] = mapped_column(default=now, index=True)


_KEPT_FOR = timedelta(hours=24)
_RESERVE = {
    name: insert(ReplyRow).on_conflict_do_nothing().execution_options(preserve_rowcount=True)
    for name, insert in (("postgresql", postgresql.insert), ("sqlite", sqlite.insert))
}
_KEEP = update(ReplyRow).where(ReplyRow.digest == bindparam("reserved"))


def reserve(session: Session, *, digest: str, fingerprint: str) -> ReplyRow | None:
    """The earlier reply, if any. A twin that is still in flight makes this wait for its outcome."""
    connection = session.connection()
    if connection.execute(
        _RESERVE[connection.dialect.name], {"digest": digest, "fingerprint": fingerprint}
    ).rowcount:
        return None
    return session.get(ReplyRow, digest)


def keep(
    session: Session,
    *,
    digest: str,
    round_id: str | None,
    other_round_id: str | None,
    status: int,
    headers: dict[str, str],
    body: bytes,
) -> None:
    rounds = {"round_id": round_id, "other_round_id": other_round_id}
    reply = {"status": status, "headers": headers, "body": body}
    session.flush()
    session.connection().execute(_KEEP, {"reserved": digest} | rounds | reply)


def erase_old_replies(session: Session) -> None:
    session.execute(delete(ReplyRow).where(ReplyRow.created_at < now() - _KEPT_FOR))
