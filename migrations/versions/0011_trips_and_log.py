"""The tables of trips that last, and of the log of changes."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"

INSTANT = sa.DateTime(timezone=True)
SERIAL = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    _create_trips()
    _create_log()


def _round() -> sa.Column[str]:
    key = sa.ForeignKey("rounds.id", ondelete="CASCADE")
    return sa.Column("round_id", sa.Text(), key)


def _columns(type_: Any, *names: str, nullable: bool = False) -> list[sa.Column[Any]]:
    return [sa.Column(name, type_, nullable=nullable) for name in names]


def _create_trips() -> None:
    op.create_table(
        "trips",
        sa.Column("id", sa.Text(), primary_key=True),
        _round(),
        *_columns(sa.Text(), "request_id", "words", "timezone", "state"),
        *_columns(sa.Text(), "order_id", "previous_leg", nullable=True),
        *_columns(sa.Integer(), "position", "tally_hour", nullable=True),
        *_columns(sa.JSON(), "document", "details", "decided"),
        *_columns(sa.Text(), "reason", "tally_kind", "rider_id", "vehicle", nullable=True),
        *_columns(sa.Date(), "date"),
        *_columns(INSTANT, "time"),
        *_columns(INSTANT, "promised_from", "promised_until", nullable=True),
        *_columns(INSTANT, "pickup_time", "dropoff_time", "arrived_at", nullable=True),
        *_columns(sa.Boolean(), "unserved"),
    )
    indexes = (
        ["round_id", "position"],
        ["round_id", "pickup_time"],
        ["rider_id", "date", "time"],
        ["date", "time"],
        ["order_id"],
    )
    for columns in indexes:
        op.create_index("_".join(["ix_trips", *columns]), "trips", columns)
    later = sa.text("previous_leg IS NOT NULL")
    op.create_index(
        "ix_trips_previous_leg", "trips", ["previous_leg"], postgresql_where=later, sqlite_where=later
    )
    in_round = sa.text("position IS NOT NULL")
    op.create_index(
        "uq_trips_request",
        "trips",
        ["round_id", "request_id"],
        unique=True,
        postgresql_where=in_round,
        sqlite_where=in_round,
    )


def _create_log() -> None:
    op.create_table(
        "changes",
        sa.Column("id", SERIAL, primary_key=True),
        *_columns(INSTANT, "at"),
        *_columns(sa.Text(), "by", "kind"),
        *_columns(sa.Boolean(), "automatic"),
        *_columns(sa.JSON(), "details"),
        *_columns(SERIAL, "undone_by", nullable=True),
        _round(),
        *_columns(sa.Integer(), "version", nullable=True),
        *_columns(sa.Text(), "token", nullable=True),
        *_columns(sa.Boolean(), "stale", nullable=True),
        *_columns(sa.LargeBinary(), "effect", nullable=True),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_changes_round_id_id", "changes", ["round_id", "id"])
    op.create_table(
        "change_entries",
        sa.Column("subject", sa.Text(), primary_key=True),
        sa.Column("subject_id", sa.Text(), primary_key=True),
        sa.Column("change_id", SERIAL, sa.ForeignKey("changes.id", ondelete="CASCADE"), primary_key=True),
        *_columns(sa.Text(), "kind"),
        *_columns(sa.Text(), "rider_id", nullable=True),
        *_columns(sa.JSON(), "before", "after"),
    )
    for column in ("change_id", "rider_id"):
        op.create_index(f"ix_change_entries_{column}", "change_entries", [column])
