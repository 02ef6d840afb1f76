"""Rounds, requests, events, runs, plans, assignments, keys and kept replies."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

INSTANT = sa.DateTime(timezone=True)
SERIAL = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "keys",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("created_at", INSTANT, nullable=False),
        sa.Column("revoked_at", INSTANT, nullable=True),
        sa.CheckConstraint("role IN ('dispatcher', 'rider_app', 'viewer')", name="role"),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("digest"),
    )
    op.create_table(
        "rounds",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("timezone", sa.Text(), nullable=False),
        sa.Column("start", INSTANT, nullable=False),
        sa.Column("end", INSTANT, nullable=False),
        sa.Column("request_count", sa.Integer(), nullable=False),
        sa.Column("document", sa.JSON(), nullable=False),
        sa.Column("created_at", INSTANT, nullable=False),
        sa.CheckConstraint('start < "end"', name="span"),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_rounds_created_at_id", "rounds", ["created_at", "id"])
    op.create_table(
        "plans",
        sa.Column("round_id", sa.Text(), nullable=False),
        sa.Column("round_version", sa.Integer(), nullable=False),
        sa.Column("provisional", sa.Boolean(), nullable=False),
        sa.Column("format_version", sa.Integer(), nullable=False),
        sa.Column("objective", sa.Double(), nullable=False),
        sa.Column("bound", sa.Double(), nullable=True),
        sa.Column("gap", sa.Double(), nullable=True),
        sa.Column("served", sa.Integer(), nullable=False),
        sa.Column("vehicles", sa.Integer(), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.Column("risk_report", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["round_id"], ["rounds.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("round_id"),
    )
    op.create_table(
        "replies",
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("round_id", sa.Text(), nullable=True),
        sa.Column("other_round_id", sa.Text(), nullable=True),
        sa.Column("status", sa.Integer(), nullable=True),
        sa.Column("headers", sa.JSON(), nullable=True),
        sa.Column("body", sa.LargeBinary(), nullable=True),
        sa.Column("created_at", INSTANT, nullable=False),
        sa.ForeignKeyConstraint(["round_id"], ["rounds.id"], ondelete="CASCADE"),
        sa.ForeignKeyConstraint(
            ["other_round_id"], ["rounds.id"], "fk_replies_other_round", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("digest"),
    )
    op.create_index("ix_replies_created_at", "replies", ["created_at"])
    op.create_index("ix_replies_other_round_id", "replies", ["other_round_id"])
    op.create_index("ix_replies_round_id", "replies", ["round_id"])
    op.create_table(
        "requests",
        sa.Column("round_id", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("rider_id", sa.Text(), nullable=True),
        sa.Column("promised_from", INSTANT, nullable=True),
        sa.Column("promised_until", INSTANT, nullable=True),
        sa.Column("document", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["round_id"], ["rounds.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("round_id", "id"),
    )
    op.create_index("ix_requests_rider_id", "requests", ["rider_id"])
    op.create_table(
        "rider_tokens",
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("key_id", sa.Text(), nullable=False),
        sa.Column("rider_id", sa.Text(), nullable=False),
        sa.Column("expires_at", INSTANT, nullable=False),
        sa.ForeignKeyConstraint(["key_id"], ["keys.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("digest"),
    )
    op.create_index("ix_rider_tokens_expires_at", "rider_tokens", ["expires_at"])
    op.create_table(
        "runs",
        sa.Column("id", SERIAL, nullable=False),
        sa.Column("round_id", sa.Text(), nullable=False),
        sa.Column("round_version", sa.Integer(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("time_limit_s", sa.Double(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("lease", sa.Text(), nullable=True),
        sa.Column("due_at", INSTANT, nullable=False),
        sa.Column("queued_at", INSTANT, nullable=False),
        sa.Column("cancelled_at", INSTANT, nullable=True),
        sa.Column("finished_at", INSTANT, nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.Column("seconds", sa.Double(), nullable=True),
        sa.Column("objective", sa.Double(), nullable=True),
        sa.Column("bound", sa.Double(), nullable=True),
        sa.Column("gap", sa.Double(), nullable=True),
        sa.Column("served", sa.Integer(), nullable=True),
        sa.CheckConstraint("(state = 'solving') = (lease IS NOT NULL)", name="lease"),
        sa.CheckConstraint("state IN ('queued', 'solving', 'solved', 'failed', 'cancelled')", name="state"),
        sa.ForeignKeyConstraint(["round_id"], ["rounds.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("id"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_runs_finished_at", "runs", ["finished_at"])
    op.create_index("ix_runs_round_id_id", "runs", ["round_id", "id"])
    op.create_index(
        "uq_runs_active",
        "runs",
        ["round_id"],
        unique=True,
        postgresql_where=sa.text("state IN ('queued', 'solving')"),
        sqlite_where=sa.text("state IN ('queued', 'solving')"),
    )
    op.create_table(
        "assignments",
        sa.Column("round_id", sa.Text(), nullable=False),
        sa.Column("request_id", sa.Text(), nullable=False),
        sa.Column("vehicle", sa.Text(), nullable=True),
        sa.Column("pickup_time", INSTANT, nullable=True),
        sa.Column("dropoff_time", INSTANT, nullable=True),
        sa.CheckConstraint(
            "vehicle IS NOT NULL OR (pickup_time IS NULL AND dropoff_time IS NULL)", name="served"
        ),
        sa.ForeignKeyConstraint(
            ["round_id", "request_id"], ["requests.round_id", "requests.id"], ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("round_id", "request_id"),
    )
    op.create_table(
        "checkpoints",
        sa.Column("run_id", SERIAL, nullable=False),
        sa.Column("round_version", sa.Integer(), nullable=False),
        sa.Column("format_version", sa.Integer(), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.Column("risk_report", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("run_id"),
    )
    op.create_table(
        "events",
        sa.Column("round_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("request_id", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("time", INSTANT, nullable=False),
        sa.Column("party", sa.Integer(), nullable=True),
        sa.Column("document", sa.JSON(), nullable=False),
        sa.CheckConstraint("kind IN ('picked_up', 'dropped_off', 'no_show')", name="kind"),
        sa.ForeignKeyConstraint(
            ["round_id", "request_id"], ["requests.round_id", "requests.id"], ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("round_id", "position"),
    )
    op.create_index("ix_events_round_id_request_id", "events", ["round_id", "request_id"])
    op.create_table(
        "progress",
        sa.Column("run_id", SERIAL, nullable=False),
        sa.Column("seconds", sa.Double(), nullable=False),
        sa.Column("objective", sa.Double(), nullable=False),
        sa.Column("bound", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("run_id", "seconds"),
    )
