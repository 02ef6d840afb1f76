"""Whether a dispatcher has confirmed a round's plan."""

import sqlalchemy as sa
from alembic import op

revision = "0021"
down_revision = "0020"


def upgrade() -> None:
    op.add_column("rounds", sa.Column("confirmed", sa.Boolean(), nullable=False, server_default=sa.false()))
