"""What riders have been told. It is erased with their record."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.directory.tables import RiderRow
from app.platform.columns import Json, Row


class RiderToldRow(Row):
    __tablename__ = "told_trips"

    rider_id: Mapped[str] = mapped_column(ForeignKey(RiderRow.id, ondelete="CASCADE"), primary_key=True)
    trip_id: Mapped[str] = mapped_column(primary_key=True)
    """No foreign key, since a rider must hear that their trip's round has been erased."""
    known: Mapped[Json]
    """What the rider takes the trip to be. Empty while their first message about it cannot be sent."""
    until: Mapped[datetime] = mapped_column(index=True)
    """When nothing about the trip is worth telling any more."""
    missed: Mapped[str | None]
    """The kind of the news that has not reached them. The columns below go with it."""
    missed_known: Mapped[Json | None]
    cause: Mapped[str | None] = mapped_column(index=True)


class StopLinkRow(Row):
    __tablename__ = "stop_links"

    rider_id: Mapped[str] = mapped_column(ForeignKey(RiderRow.id, ondelete="CASCADE"), primary_key=True)
    secret: Mapped[str] = mapped_column(unique=True)
    """Every email repeats it, so a hash would not do. It can only stop the rider's messages."""
