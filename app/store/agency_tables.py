"""What outlasts a round. Whatever was learnt from a booking, an order or a rider is erased with it."""

from datetime import date, datetime
from typing import Any, Literal, get_args

from sqlalchemy import JSON, CheckConstraint, ForeignKey, ForeignKeyConstraint, Index, Text, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.store.columns import Json, Row, Serial
from app.store.tables import RequestRow, RoundRow

PlaceKind = Literal["booking", "home", "order", "correction"]


class RiderRow(Row):
    __tablename__ = "riders"
    __table_args__ = (Index(None, "words", "id"),)

    id: Mapped[str] = mapped_column(primary_key=True)
    words: Mapped[str]
    """The name, the id and the phone, as they are searched."""
    document: Mapped[Json]


class OrderRow(Row):
    __tablename__ = "standing_orders"

    id: Mapped[str] = mapped_column(primary_key=True)
    rider_id: Mapped[str] = mapped_column(ForeignKey(RiderRow.id, ondelete="CASCADE"), index=True)
    weekdays: Mapped[str]
    last_day: Mapped[date | None]
    document: Mapped[Json]


class TemplateRow(Row):
    __tablename__ = "templates"

    name: Mapped[str] = mapped_column(primary_key=True)
    document: Mapped[Json]


class TemplateRoundRow(Row):
    """The round that a template made for a date. It outlasts the template."""

    __tablename__ = "template_rounds"
    __table_args__ = (UniqueConstraint("template", "day"),)

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    template: Mapped[str]
    day: Mapped[date]


class OrderTripsRow(Row):
    """The requests that an order last gave a round, which tell its changes from a dispatcher's."""

    __tablename__ = "order_trips"

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    order_id: Mapped[str] = mapped_column(
        ForeignKey(OrderRow.id, ondelete="CASCADE"), primary_key=True, index=True
    )
    requests: Mapped[Json]
    """By id."""


class PlaceRow(Row):
    """One use of a labelled place."""

    __tablename__ = "places"
    __table_args__ = (
        ForeignKeyConstraint(
            ["round_id", "request_id"], [RequestRow.round_id, RequestRow.id], ondelete="CASCADE"
        ),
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
    order_id: Mapped[str | None] = mapped_column(ForeignKey(OrderRow.id, ondelete="CASCADE"), index=True)
    round_id: Mapped[str | None]
    request_id: Mapped[str | None]


class GeocodeRow(Row):
    """One answer of the geocoder."""

    __tablename__ = "geocodes"

    digest: Mapped[str] = mapped_column(primary_key=True)
    places: Mapped[list[Any]] = mapped_column(JSON)
    expires_at: Mapped[datetime] = mapped_column(index=True)


class UploadChoicesRow(Row):
    """The profile that a file with these headers was last read by."""

    __tablename__ = "upload_choices"

    digest: Mapped[str] = mapped_column(primary_key=True)
    profile: Mapped[Json]
