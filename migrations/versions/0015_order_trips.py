"""A trip names its standing order, so the copies of what each order had booked are not needed.

They are set aside for `app.upgrade.orders`, which learns from them what dispatchers had decided.
"""

import sqlalchemy as sa
from alembic import op

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    op.drop_index("ix_trips_order_id", "trips")
    op.add_column("trips", sa.Column("order_date", sa.Date(), nullable=True))
    op.add_column("trips", sa.Column("leg", sa.Text(), nullable=True))
    op.create_index("uq_trips_order", "trips", ["order_id", "order_date", "leg"], unique=True)
    op.create_table(
        "orders_to_upgrade",
        sa.Column("round_id", sa.Text(), sa.ForeignKey("rounds.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("order_id", sa.Text(), primary_key=True),
        sa.Column("requests", sa.JSON(), nullable=False),
    )
    op.execute("INSERT INTO orders_to_upgrade SELECT round_id, order_id, requests FROM order_trips")
    op.drop_table("order_trips")
