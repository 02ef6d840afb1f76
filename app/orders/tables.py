"""Standing orders. They are erased with their rider."""

from datetime import date

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.directory.tables import RiderRow
from app.platform.columns import Json, Row
from app.rounds.tables import RoundRow


class OrderRow(Row):
    __tablename__ = "standing_orders"

    id: Mapped[str] = mapped_column(primary_key=True)
    rider_id: Mapped[str] = mapped_column(ForeignKey(RiderRow.id, ondelete="CASCADE"), index=True)
    weekdays: Mapped[str]
    last_day: Mapped[date | None]
    document: Mapped[Json]


class OrderTripsRow(Row):
    """The requests that an order last gave a round, which tell its changes from a dispatcher's."""

    __tablename__ = "order_trips"

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    order_id: Mapped[str] = mapped_column(
        ForeignKey(OrderRow.id, ondelete="CASCADE"), primary_key=True, index=True
    )
    requests: Mapped[Json]
    """By id."""
