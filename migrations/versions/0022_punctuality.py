"""How far along its route a vehicle has been seen, a plan's forecast, and each trip's figures."""

import sqlalchemy as sa
from alembic import op

revision = "0022"
down_revision = "0021"


def upgrade() -> None:
    op.add_column("positions", sa.Column("passed", sa.DateTime(timezone=True), nullable=True))
    op.add_column("plans", sa.Column("forecast", sa.Double(), nullable=True))
    op.add_column("records", sa.Column("trips", sa.Text(), nullable=True))
