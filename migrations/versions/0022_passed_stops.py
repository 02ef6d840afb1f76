"""A position remembers how far along its route the vehicle has been seen."""

import sqlalchemy as sa
from alembic import op

revision = "0022"
down_revision = "0021"


def upgrade() -> None:
    op.add_column("positions", sa.Column("passed", sa.DateTime(timezone=True), nullable=True))
