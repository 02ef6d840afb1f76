"""The geocoder's answers, kept so that an address is asked for once."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import JSON, delete, select
from sqlalchemy.orm import Mapped, Session, mapped_column

from app.platform.batches import batches, upsert
from app.platform.columns import Row, now
from solver.documents.location import Location

_KEPT_FOR = timedelta(days=30)
_NOTHING_KEPT_FOR = timedelta(hours=1)
"""A server that finds nothing may still be loading its map."""


class GeocodeRow(Row):
    """One answer of the geocoder."""

    __tablename__ = "geocodes"

    digest: Mapped[str] = mapped_column(primary_key=True)
    places: Mapped[list[Any]] = mapped_column(JSON)
    expires_at: Mapped[datetime] = mapped_column(index=True)


def read_answers(session: Session, digests: Collection[str]) -> dict[str, list[Location]]:
    query = select(GeocodeRow.digest, GeocodeRow.places).where(GeocodeRow.expires_at > now())
    found = (session.execute(query.where(GeocodeRow.digest.in_(batch))) for batch in batches(digests))
    return {digest: list(map(Location.model_validate, places)) for batch in found for digest, places in batch}


def save_answers(session: Session, answers: Mapping[str, Sequence[Location]]) -> None:
    rows = [
        {
            "digest": digest,
            "places": [place.model_dump() for place in places],
            "expires_at": now() + (_KEPT_FOR if places else _NOTHING_KEPT_FOR),
        }
        for digest, places in sorted(answers.items())
    ]
    upsert(session, GeocodeRow, rows)


def erase_old_answers(session: Session) -> None:
    session.execute(delete(GeocodeRow).where(GeocodeRow.expires_at <= now()))


def erase_answers(session: Session) -> None:
    """All of them, since none says whom it was asked for."""
    session.execute(delete(GeocodeRow))
