"""Tallies of cancellations and denials, and each round's record for reports."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.create_table(
        "tallies",
        _round(),
        sa.Column("kind", sa.Text(), primary_key=True),
        sa.Column("hour", sa.Integer(), primary_key=True),
        sa.Column("times", sa.Integer(), nullable=False),
    )
    op.create_table(
        "records",
        _round(),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("stamp", sa.Text(), nullable=False),
        sa.Column("over", sa.Boolean(), nullable=False),
        sa.Column("format_version", sa.Integer(), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
    )


def _round() -> sa.Column[str]:
    return sa.Column("round_id", sa.Text(), sa.ForeignKey("rounds.id", ondelete="CASCADE"), primary_key=True)
