"""What outlasts a round. Whatever was learnt from a booking, an order or a rider is erased with it."""

from typing import Literal, get_args

from sqlalchemy import CheckConstraint, ForeignKey, Index, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Json, Row, Serial

PlaceKind = Literal["booking", "home", "order", "correction"]


class RiderRow(Row):
    __tablename__ = "riders"
    __table_args__ = (Index(None, "words", "id"),)

    id: Mapped[str] = mapped_column(primary_key=True)
    words: Mapped[str]
    """The name, the id and the phone, as they are searched."""
    document: Mapped[Json]


class PlaceRow(Row):
    """One use of a labelled place."""

    __tablename__ = "places"
    __table_args__ = (
        Index(None, "round_id", "request_id"),
        CheckConstraint(f"kind IN {get_args(PlaceKind)}", "kind"),
    )

    id: Mapped[int] = mapped_column(Serial, primary_key=True)
    kind: Mapped[PlaceKind] = mapped_column(Text)
    words: Mapped[str] = mapped_column(index=True)
    label: Mapped[str]
    lat: Mapped[float]
    lon: Mapped[float]
    precision: Mapped[str]
    rider_id: Mapped[str | None] = mapped_column(index=True)
    """No foreign key, since a booking may name a rider who has no record."""
    order_id: Mapped[str | None] = mapped_column(
        ForeignKey("standing_orders.id", ondelete="CASCADE"), index=True
    )
    round_id: Mapped[str | None] = mapped_column(ForeignKey("rounds.id", ondelete="CASCADE"))
    request_id: Mapped[str | None]
