"""Drivers' tokens, positions and odometers, and the report of an arrival."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    with op.batch_alter_table("events") as events:
        events.drop_constraint(op.f("ck_events_kind"), type_="check")
        events.create_check_constraint("kind", "kind IN ('arrived', 'picked_up', 'dropped_off', 'no_show')")
    op.create_table(
        "driver_tokens",
        sa.Column("digest", sa.Text(), primary_key=True),
        sa.Column("key_id", sa.Text(), _part_of("keys.id"), nullable=False),
        sa.Column("round_id", sa.Text(), _part_of("rounds.id"), nullable=False, index=True),
        sa.Column("vehicle", sa.Text(), nullable=False),
    )
    op.create_table(
        "positions",
        *_of_a_vehicle(),
        sa.Column("time", sa.DateTime(timezone=True), nullable=False),
        sa.Column("lat", sa.Double(), nullable=False),
        sa.Column("lon", sa.Double(), nullable=False),
    )
    op.create_table(
        "odometers",
        *_of_a_vehicle(),
        sa.Column("time", sa.DateTime(timezone=True), primary_key=True),
        sa.Column("km", sa.Double(), nullable=False),
    )


def _of_a_vehicle() -> list[sa.Column[str]]:
    return [
        sa.Column("round_id", sa.Text(), _part_of("rounds.id"), primary_key=True),
        sa.Column("vehicle", sa.Text(), primary_key=True),
    ]


def _part_of(column: str) -> sa.ForeignKey:
    return sa.ForeignKey(column, ondelete="CASCADE")
