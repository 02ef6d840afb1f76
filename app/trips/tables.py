"""The trips. One is erased with its round."""

import datetime as dt
from typing import Literal

from sqlalchemy import JSON, ForeignKey, Index, Text, text
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Json, Row
from solver.report.figures.tallies import TallyKind

TripState = Literal[
    "booked", "will_call", "assigned", "on_board", "done", "no_show", "cancelled", "denied", "referred"
]
_IN_ROUND, _LATER_LEG = text("position IS NOT NULL"), text("previous_leg IS NOT NULL")


class TripRow(Row):
    __tablename__ = "trips"
    __table_args__ = (
        Index(None, "round_id", "position"),
        Index(
            "uq_trips_request",
            "round_id",
            "request_id",
            unique=True,
            postgresql_where=_IN_ROUND,
            sqlite_where=_IN_ROUND,
        ),
        Index("uq_trips_order", "order_id", "order_date", "leg", unique=True),
        Index(None, "round_id", "pickup_time"),
        Index(None, "rider_id", "date", "time"),
        Index(None, "date", "time"),
        # SQLite searches in this alone. On PostgreSQL it is empty, since long labels would not fit an entry.
        Index("ix_trips_search", "date", "time", "id", "rider_id", "words", postgresql_where=text("false")),
        # With the nulls in it, SQLite would take this index for useless and read every trip.
        Index(None, "previous_leg", postgresql_where=_LATER_LEG, sqlite_where=_LATER_LEG),
    )

    id: Mapped[str] = mapped_column(primary_key=True)
    round_id: Mapped[str | None] = mapped_column(ForeignKey("rounds.id", ondelete="CASCADE"))
    """The round that plans it, or would have. A trip that was denied on a closed day has none."""
    request_id: Mapped[str]
    """What that round's document calls it."""
    position: Mapped[int | None]
    """Its place among the round's requests. Null where it is not among them, as once it is cancelled."""
    previous_leg: Mapped[str | None]
    """The trip that it was booked to follow. Unlike `return_of`, it stays when that one is cancelled."""

    document: Mapped[Json]
    """The booking, as a request."""
    details: Mapped[Json]
    """What plays no part in planning, such as its notes and its fare."""
    decided: Mapped[list[str]] = mapped_column(JSON)
    """The topics that a person has settled for this trip, which its rider and its order no longer set."""
    reason: Mapped[str | None]
    """Why it was cancelled or denied."""
    tally_kind: Mapped[TallyKind | None] = mapped_column(Text)
    tally_hour: Mapped[int | None]
    """What the report counts it as, where it is not among the round's requests."""

    order_id: Mapped[str | None]
    order_date: Mapped[dt.date | None]
    leg: Mapped[str | None]
    """The standing order that made it, the date on which that outing starts, and which of its legs it is."""

    # The rest follows from the booking and the Day, and is kept for lookups.
    rider_id: Mapped[str | None]
    words: Mapped[str]
    """Its places' labels and its request's ids, as they are searched."""
    timezone: Mapped[str]
    date: Mapped[dt.date]
    time: Mapped[dt.datetime]
    """When it is wanted. Trips are listed in this order."""
    promised_from: Mapped[dt.datetime | None]
    promised_until: Mapped[dt.datetime | None]
    state: Mapped[TripState] = mapped_column(Text)
    unserved: Mapped[bool]
    """A solve has found no vehicle for it."""
    vehicle: Mapped[str | None]
    pickup_time: Mapped[dt.datetime | None]
    dropoff_time: Mapped[dt.datetime | None]
    arrived_at: Mapped[dt.datetime | None]


IN_ROUND = TripRow.position.is_not(None)
