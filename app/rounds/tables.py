"""A round's Day. All about a round cascades from its row, so one DELETE erases it."""

from datetime import datetime
from typing import get_args

from sqlalchemy import JSON, CheckConstraint, ForeignKey, Index, false
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Json, Row, Serial, now
from solver.documents.events import EventKind


def _part_of_round() -> ForeignKey:
    return ForeignKey("rounds.id", ondelete="CASCADE")


class RoundRow(Row):
    __tablename__ = "rounds"
    __table_args__ = (Index(None, "created_at", "id"), CheckConstraint('start < "end"', "span"))

    id: Mapped[str] = mapped_column(primary_key=True)
    version: Mapped[int]
    """Rises with every edit, under this row's lock. Solves and the clock leave it alone."""
    last_change: Mapped[int] = mapped_column(Serial, server_default="0")
    token: Mapped[str] = mapped_column(server_default="")
    """Drawn afresh at every change. Unlike a number, it is not used again after a rollback or a restore."""
    name: Mapped[str]
    timezone: Mapped[str]
    start: Mapped[datetime]
    end: Mapped[datetime]
    created_at: Mapped[datetime] = mapped_column(default=now)
    request_count: Mapped[int]
    document: Mapped[Json] = mapped_column(deferred=True)
    """The round's settings: its document without its requests and its past."""
    now: Mapped[datetime | None]
    stated_now: Mapped[datetime | None] = mapped_column("told")
    out_of_service: Mapped[list[str]] = mapped_column(JSON, server_default="[]")
    watched: Mapped[bool] = mapped_column(server_default=false())
    """Its overdue pickups are planned again."""
    closed: Mapped[bool] = mapped_column(server_default=false())
    """The calendar has closed its date, so it takes no trips."""
    confirmed: Mapped[bool] = mapped_column(server_default=false())
    """A dispatcher has confirmed its plan, even if every pickup had its promise already."""


class EventRow(Row):
    __tablename__ = "events"
    __table_args__ = (
        Index(None, "round_id", "request_id"),
        CheckConstraint(f"kind IN {get_args(EventKind)}", "kind"),
    )

    round_id: Mapped[str] = mapped_column(_part_of_round(), primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    request_id: Mapped[str]
    kind: Mapped[str]
    time: Mapped[datetime]
    party: Mapped[int | None]
    document: Mapped[Json]


class TimetableRow(Row):
    """One vehicle's day."""

    __tablename__ = "timetables"

    round_id: Mapped[str] = mapped_column(_part_of_round(), primary_key=True)
    vehicle: Mapped[str] = mapped_column(primary_key=True)
    position: Mapped[int]
    change_id: Mapped[int] = mapped_column(Serial)
    """The change that last wrote it."""
    document: Mapped[str]
    route: Mapped[str | None]
    """The same as the plan shows it, kept so that reading the plan computes nothing."""
    van: Mapped[str | None]
    """What riders call the real van of a run, kept so that following it reads no round."""


class PlanRow(Row):
    """What the plan says beyond its routes."""

    __tablename__ = "plans"

    round_id: Mapped[str] = mapped_column(_part_of_round(), primary_key=True)
    stale: Mapped[bool] = mapped_column(server_default=false())
    """The round has changed in a way that a solve might improve on."""
    provisional: Mapped[bool]
    """A checkpoint that stands in while the round's first solve runs."""
    format_version: Mapped[int]
    objective: Mapped[float]
    bound: Mapped[float | None]
    gap: Mapped[float | None]
    served: Mapped[int]
    most_served: Mapped[int | None]
    forecast: Mapped[float | None]
    """The `expected_on_time` of the last plan before the round began."""
    vehicles: Mapped[int]
    document: Mapped[str] = mapped_column(deferred=True)
    risk_report: Mapped[str] = mapped_column(deferred=True)


class FormerVehicleRow(Row):
    """A vehicle that a request was once planned on. Its driver may not have heard of the change."""

    __tablename__ = "former_vehicles"

    round_id: Mapped[str] = mapped_column(_part_of_round(), primary_key=True)
    request_id: Mapped[str] = mapped_column(primary_key=True)
    vehicle: Mapped[str] = mapped_column(primary_key=True)


class RoadBlockRow(Row):
    """One answer of the road server about this round's places."""

    __tablename__ = "road_blocks"

    id: Mapped[int] = mapped_column(Serial, primary_key=True)
    round_id: Mapped[str] = mapped_column(_part_of_round(), index=True)
    server: Mapped[str]
    block: Mapped[bytes]
