"""Vehicles' positions and odometer readings. Whoever writes one holds the round's lock."""

from collections.abc import Sequence

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.driving.tables import PositionRow


def save_position(session: Session, position: PositionRow) -> PositionRow:
    """Returns the vehicle's latest, which is another where this one was overtaken on its way."""
    known = session.get(PositionRow, (position.round_id, position.vehicle))
    return known if known and known.time > position.time else session.merge(position)


def read_positions(session: Session, *, round_id: str) -> Sequence[PositionRow]:
    return session.scalars(
        select(PositionRow).filter_by(round_id=round_id).order_by(PositionRow.vehicle)
    ).all()


def erase_position(session: Session, *, round_id: str, vehicle: str) -> None:
    session.execute(delete(PositionRow).filter_by(round_id=round_id, vehicle=vehicle))
