"""Standing orders. They are erased with their rider."""

from datetime import date

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.directory.tables import RiderRow
from app.platform.columns import Json, Row


class OrderRow(Row):
    __tablename__ = "standing_orders"

    id: Mapped[str] = mapped_column(primary_key=True)
    rider_id: Mapped[str] = mapped_column(ForeignKey(RiderRow.id, ondelete="CASCADE"), index=True)
    weekdays: Mapped[str]
    last_day: Mapped[date | None]
    document: Mapped[Json]
