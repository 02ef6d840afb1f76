"""Webhooks: their endpoints, what each was told, and the messages that wait."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

_INSTANT = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.create_index("ix_assignments_round_id_pickup_time", "assignments", ["round_id", "pickup_time"])
    op.create_table(
        "webhook_endpoints",
        sa.Column("id", sa.Text(), primary_key=True),
        sa.Column("url", sa.Text(), nullable=False, unique=True),
        sa.Column("secret", sa.Text(), nullable=False),
        sa.Column("types", sa.JSON(), nullable=False),
        sa.Column("moved_min", sa.Integer(), nullable=False),
        sa.Column("ahead_min", sa.Integer(), nullable=False),
        sa.Column("created_at", _INSTANT, nullable=False),
        sa.Column("paused_until", _INSTANT, nullable=False),
        sa.Column("disabled", sa.Boolean(), nullable=False),
    )
    op.create_table(
        "webhook_pickups",
        sa.Column("round_id", sa.Text(), primary_key=True),
        sa.Column("request_id", sa.Text(), primary_key=True),
        sa.Column("endpoint_id", sa.Text(), primary_key=True),
        sa.Column("rider_id", sa.Text()),
        sa.Column("vehicle", sa.Text()),
        sa.Column("pickup_time", _INSTANT),
        sa.Column("promised_from", _INSTANT),
        sa.Column("promised_until", _INSTANT),
        sa.Column("approaching", sa.Boolean(), nullable=False),
        sa.Column("arrived", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["endpoint_id"], ["webhook_endpoints.id"], ondelete="CASCADE"),
        sa.ForeignKeyConstraint(
            ["round_id", "request_id"], ["requests.round_id", "requests.id"], ondelete="CASCADE"
        ),
    )
    op.create_table(
        "webhook_messages",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), primary_key=True),
        sa.Column("webhook_id", sa.Text(), nullable=False),
        sa.Column("endpoint_id", sa.Text(), nullable=False),
        sa.Column("round_id", sa.Text(), nullable=False),
        sa.Column("request_id", sa.Text(), nullable=False),
        sa.Column("body", sa.Text(), nullable=False),
        sa.Column("created_at", _INSTANT, nullable=False),
        sa.Column("due_at", _INSTANT, nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("failure", sa.Text()),
        sa.ForeignKeyConstraint(["endpoint_id"], ["webhook_endpoints.id"], ondelete="CASCADE"),
        sa.ForeignKeyConstraint(["round_id"], ["rounds.id"], ondelete="CASCADE"),
        sqlite_autoincrement=True,
    )
    for columns in (["endpoint_id", "due_at", "id"], ["round_id", "request_id", "endpoint_id", "id"]):
        op.create_index(f"ix_webhook_messages_{'_'.join(columns)}", "webhook_messages", columns)
