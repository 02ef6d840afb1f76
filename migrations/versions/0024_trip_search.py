"""An index that holds all that a search of the trips reads."""

import sqlalchemy as sa
from alembic import op

revision = "0024"
down_revision = "0023"


def upgrade() -> None:
    columns = ["date", "time", "id", "rider_id", "words"]
    op.create_index("ix_trips_search", "trips", columns, postgresql_where=sa.text("false"))
