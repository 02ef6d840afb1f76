"""The calls that have been counted as denials, so that a repeat is not counted again."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.create_table(
        "refused_calls",
        sa.Column("round_id", sa.Text(), sa.ForeignKey("rounds.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("caller", sa.Text(), primary_key=True),
        sa.Column("wanted", sa.DateTime(timezone=True), primary_key=True),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("hour", sa.Integer(), nullable=False),
        sa.Column("kept_until", sa.DateTime(timezone=True), nullable=False),
    )
