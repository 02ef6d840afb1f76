"""Vehicles' positions and odometer readings. Whoever writes one holds the round's lock."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.store.driver_tables import OdometerRow, PositionRow
from app.store.tables import FormerVehicleRow


def former_requests(session: Session, *, round_id: str, vehicle: str) -> Sequence[str]:
    """Those that have been taken off the vehicle at some time."""
    query = select(FormerVehicleRow.request_id).filter_by(round_id=round_id, vehicle=vehicle)
    return session.scalars(query.order_by(FormerVehicleRow.request_id)).all()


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


def save_reading(session: Session, reading: OdometerRow) -> None:
    """It replaces one of the same time."""
    session.merge(reading)


def erase_reading(session: Session, *, round_id: str, vehicle: str, time: datetime) -> bool:
    """False where there is none."""
    if reading := session.get(OdometerRow, (round_id, vehicle, time)):
        session.delete(reading)
    return reading is not None


def read_readings(session: Session, *, round_id: str, vehicle: str | None = None) -> Sequence[OdometerRow]:
    readings = select(OdometerRow).filter_by(round_id=round_id).order_by(OdometerRow.time)
    return session.scalars(readings if vehicle is None else readings.filter_by(vehicle=vehicle)).all()
