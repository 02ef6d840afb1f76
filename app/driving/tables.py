"""What drivers' phones hold and send. All of it is erased with its round."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Row
from app.rounds.tables import RoundRow


class PositionRow(Row):
    """Only the latest is kept, so there is no trail of where a driver has been."""

    __tablename__ = "positions"

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    vehicle: Mapped[str] = mapped_column(primary_key=True)
    time: Mapped[datetime]
    lat: Mapped[float]
    lon: Mapped[float]
