"""The calendar, and the round of each of its dates."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    op.add_column("rounds", sa.Column("closed", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.create_table(
        "calendar",
        sa.Column("id", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("document", sa.JSON(), nullable=False),
        sa.Column("timezone", sa.Text(), nullable=False),
    )
    op.create_table(
        "days",
        sa.Column("date", sa.Date(), primary_key=True),
        sa.Column("round_id", sa.Text(), sa.ForeignKey("rounds.id", ondelete="CASCADE"), nullable=False),
        sa.Column("template", sa.Text(), nullable=False),
        sa.Column("given", sa.JSON(), nullable=False),
        sa.UniqueConstraint("round_id"),
    )
