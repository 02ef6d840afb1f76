"""The records of vans and drivers."""

import sqlalchemy as sa
from alembic import op

revision = "0019"
down_revision = "0018"


def upgrade() -> None:
    for name in ("vehicles", "drivers"):
        op.create_table(
            name,
            sa.Column("id", sa.Text(), primary_key=True),
            sa.Column("document", sa.JSON(), nullable=False),
        )
    op.add_column("timetables", sa.Column("van", sa.Text()))
