"""What drivers' phones hold and send. All of it is erased with its round."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.store.caller_tables import KeyRow
from app.store.columns import Row
from app.store.tables import RoundRow


class DriverTokenRow(Row):
    """It has no end of its own, so that it follows a change to the round's hours."""

    __tablename__ = "driver_tokens"

    digest: Mapped[str] = mapped_column(primary_key=True)
    key_id: Mapped[str] = mapped_column(ForeignKey(KeyRow.id, ondelete="CASCADE"))
    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), index=True)
    vehicle: Mapped[str]


class PositionRow(Row):
    """Only the latest is kept, so there is no trail of where a driver has been."""

    __tablename__ = "positions"

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    vehicle: Mapped[str] = mapped_column(primary_key=True)
    time: Mapped[datetime]
    lat: Mapped[float]
    lon: Mapped[float]


class OdometerRow(Row):
    """A vehicle's readings never fall with time."""

    __tablename__ = "odometers"

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    vehicle: Mapped[str] = mapped_column(primary_key=True)
    time: Mapped[datetime] = mapped_column(primary_key=True)
    km: Mapped[float]
