"""Vehicles' positions and odometer readings. Whoever writes one holds the round's lock."""

from collections.abc import Sequence

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.driving.tables import PositionRow


def find_position(session: Session, *, round_id: str, vehicle: str) -> PositionRow | None:
    return session.get(PositionRow, (round_id, vehicle))


def read_positions(session: Session, *, round_id: str) -> Sequence[PositionRow]:
    return session.scalars(
        select(PositionRow).filter_by(round_id=round_id).order_by(PositionRow.vehicle)
    ).all()


def erase_position(session: Session, *, round_id: str, vehicle: str) -> None:
    session.execute(delete(PositionRow).filter_by(round_id=round_id, vehicle=vehicle))
