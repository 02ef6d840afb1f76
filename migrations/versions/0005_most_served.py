"""What a plan proves about the number of requests that can be served."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("plans", sa.Column("most_served", sa.Integer()))
