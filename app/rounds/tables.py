"""A round, its bookings and its plan. All about a round cascades from its row, so one DELETE erases it."""

from datetime import datetime
from typing import get_args

from sqlalchemy import JSON, CheckConstraint, ForeignKey, ForeignKeyConstraint, Index, false
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Json, Row, Serial, now
from solver.documents.events import EventKind


def _part_of_round() -> ForeignKey:
    return ForeignKey("rounds.id", ondelete="CASCADE")


def _part_of_request() -> ForeignKeyConstraint:
    return ForeignKeyConstraint(
        ["round_id", "request_id"], ["requests.round_id", "requests.id"], ondelete="CASCADE"
    )


class RoundRow(Row):
    __tablename__ = "rounds"
    __table_args__ = (Index(None, "created_at", "id"), CheckConstraint('start < "end"', "span"))

    id: Mapped[str] = mapped_column(primary_key=True)
    version: Mapped[int]
    """Rises with every edit, under this row's lock."""
    name: Mapped[str]
    timezone: Mapped[str]
    start: Mapped[datetime]
    end: Mapped[datetime]
    created_at: Mapped[datetime] = mapped_column(default=now)
    request_count: Mapped[int]
    document: Mapped[Json] = mapped_column(deferred=True)
    """The round document without its requests and events, which have their own tables."""
    latest: Mapped[Json | None] = mapped_column(JSON(none_as_null=True))
    """The fields that change often. Where it is set, the round's past is in its timetables."""
    now: Mapped[datetime | None]
    told: Mapped[datetime | None]
    """As in the Day. A round stored by an earlier version has neither until it changes."""
    watched: Mapped[bool] = mapped_column(server_default=false())
    """Its overdue pickups are planned again."""
    stamp: Mapped[str] = mapped_column(server_default="")
    """Changes whenever the round or its plan is written whole, so that a Day kept in memory is read again."""


class RequestRow(Row):
    __tablename__ = "requests"
    __table_args__ = (Index(None, "round_id", "version"), Index(None, "round_id", "position"))

    round_id: Mapped[str] = mapped_column(_part_of_round(), primary_key=True)
    id: Mapped[str] = mapped_column(primary_key=True)
    position: Mapped[int]
    rider_id: Mapped[str | None] = mapped_column(index=True)
    promised_from: Mapped[datetime | None]
    promised_until: Mapped[datetime | None]
    document: Mapped[Json]
    version: Mapped[int] = mapped_column(server_default="0")


class EventRow(Row):
    __tablename__ = "events"
    __table_args__ = (
        _part_of_request(),
        Index(None, "round_id", "request_id"),
        Index(None, "round_id", "version"),
        CheckConstraint(f"kind IN {get_args(EventKind)}", "kind"),
    )

    round_id: Mapped[str] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    request_id: Mapped[str]
    kind: Mapped[str]
    time: Mapped[datetime]
    party: Mapped[int | None]
    document: Mapped[Json]
    version: Mapped[int] = mapped_column(server_default="0")


class PlanRow(Row):
    """A round's current plan. It is stale where `round_version` is behind the round's."""

    __tablename__ = "plans"

    round_id: Mapped[str] = mapped_column(_part_of_round(), primary_key=True)
    round_version: Mapped[int]
    provisional: Mapped[bool]
    """A checkpoint that stands in while the round's first solve runs."""
    format_version: Mapped[int]
    objective: Mapped[float]
    bound: Mapped[float | None]
    gap: Mapped[float | None]
    served: Mapped[int]
    most_served: Mapped[int | None]
    vehicles: Mapped[int]
    document: Mapped[str] = mapped_column(deferred=True)
    risk_report: Mapped[str] = mapped_column(deferred=True)


class TimetableRow(Row):
    """One vehicle's day. Where a round has these, they hold the routes of its plan."""

    __tablename__ = "timetables"

    round_id: Mapped[str] = mapped_column(_part_of_round(), primary_key=True)
    vehicle: Mapped[str] = mapped_column(primary_key=True)
    position: Mapped[int]
    version: Mapped[int]
    document: Mapped[str]
    route: Mapped[str | None]


class AssignmentRow(Row):
    """What the current plan says of one request. Without a vehicle, it is unserved."""

    __tablename__ = "assignments"
    __table_args__ = (
        _part_of_request(),
        Index(None, "round_id", "pickup_time"),
        CheckConstraint("vehicle IS NOT NULL OR (pickup_time IS NULL AND dropoff_time IS NULL)", "served"),
    )

    round_id: Mapped[str] = mapped_column(primary_key=True)
    request_id: Mapped[str] = mapped_column(primary_key=True)
    vehicle: Mapped[str | None]
    pickup_time: Mapped[datetime | None]
    dropoff_time: Mapped[datetime | None]


class FormerVehicleRow(Row):
    """A vehicle that a request was once planned on. Its driver may not have heard of the change."""

    __tablename__ = "former_vehicles"
    __table_args__ = (_part_of_request(),)

    round_id: Mapped[str] = mapped_column(primary_key=True)
    request_id: Mapped[str] = mapped_column(primary_key=True)
    vehicle: Mapped[str] = mapped_column(primary_key=True)


class RoadBlockRow(Row):
    """One answer of the road server about this round's places."""

    __tablename__ = "road_blocks"

    id: Mapped[int] = mapped_column(Serial, primary_key=True)
    round_id: Mapped[str] = mapped_column(_part_of_round(), index=True)
    server: Mapped[str]
    block: Mapped[bytes]
