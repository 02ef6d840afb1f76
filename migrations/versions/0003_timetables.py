"""A row for each vehicle of a running day, so that a change writes only what it touches."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("rounds", sa.Column("latest", sa.JSON(), nullable=True))
    op.add_column("rounds", sa.Column("stamp", sa.Text(), nullable=False, server_default=""))
    for column in ("now", "told"):
        op.add_column("rounds", sa.Column(column, sa.DateTime(timezone=True), nullable=True))
    op.add_column("rounds", sa.Column("watched", sa.Boolean(), nullable=False, server_default=sa.false()))
    for table in ("requests", "events"):
        op.add_column(table, sa.Column("version", sa.Integer(), nullable=False, server_default="0"))
        op.create_index(f"ix_{table}_round_id_version", table, ["round_id", "version"])
    op.create_index("ix_requests_round_id_position", "requests", ["round_id", "position"])
    op.create_table(
        "timetables",
        sa.Column("round_id", sa.Text(), nullable=False),
        sa.Column("vehicle", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.Column("route", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["round_id"], ["rounds.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("round_id", "vehicle"),
    )
