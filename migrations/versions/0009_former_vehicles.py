"""The vehicles that each request was once planned on."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.create_table(
        "former_vehicles",
        sa.Column("round_id", sa.Text(), primary_key=True),
        sa.Column("request_id", sa.Text(), primary_key=True),
        sa.Column("vehicle", sa.Text(), primary_key=True),
        sa.ForeignKeyConstraint(
            ["round_id", "request_id"], ["requests.round_id", "requests.id"], ondelete="CASCADE"
        ),
    )
