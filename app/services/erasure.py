"""Erasing a round."""

from sqlalchemy.orm import Session

from app.store import rounds
from app.store.tables import RoundRow
from app.store.webhooks import outbox


def erase_round(session: Session, row: RoundRow) -> None:
    """The caller holds its lock."""
    outbox.tell_of_erased_round(session, row=row)
    rounds.erase_round(session, round_id=row.id)
