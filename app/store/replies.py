"""Replies kept for a day, so that a POST sent twice acts once."""

from datetime import timedelta

from sqlalchemy import delete, update
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from app.store.columns import now
from app.store.tables import ReplyRow

_KEPT_FOR = timedelta(hours=24)


def reserve(session: Session, *, digest: str, fingerprint: str) -> ReplyRow | None:
    """The earlier reply, if any. A twin that is still in flight makes this wait for its outcome."""
    insert = postgresql.insert if session.get_bind().dialect.name == "postgresql" else sqlite.insert
    statement = insert(ReplyRow).values(digest=digest, fingerprint=fingerprint).on_conflict_do_nothing()
    if session.scalar(statement.returning(ReplyRow.digest)):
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
    reply = update(ReplyRow).where(ReplyRow.digest == digest)
    reply = reply.values(round_id=round_id, other_round_id=other_round_id)
    session.execute(reply.values(status=status, headers=headers, body=body))


def erase_old_replies(session: Session) -> None:
    session.execute(delete(ReplyRow).where(ReplyRow.created_at < now() - _KEPT_FOR))
