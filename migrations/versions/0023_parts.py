"""The parts of large solves, and the workers that assist with them."""

import sqlalchemy as sa
from alembic import op

revision = "0023"
down_revision = "0022"


def upgrade() -> None:
    serial = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
    op.add_column("runs", sa.Column("shares_parts", sa.Boolean(), nullable=True))
    for count in ("assistants", "parts_solved", "parts_lost"):
        op.add_column("runs", sa.Column(count, sa.Integer(), nullable=False, server_default="0"))
    op.create_table(
        "assistants",
        sa.Column("id", serial, primary_key=True),
        sa.Column("run_id", serial, sa.ForeignKey("runs.id", ondelete="CASCADE"), nullable=False),
        sa.Column("threads", sa.Integer(), nullable=False),
        sa.Column("seen_at", sa.DateTime(timezone=True), nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "parts",
        sa.Column("id", serial, primary_key=True),
        sa.Column("run_id", serial, sa.ForeignKey("runs.id", ondelete="CASCADE"), nullable=False),
        sa.Column("assistant_id", serial, nullable=True),
        sa.Column("packed", sa.LargeBinary(), nullable=False),
        sa.Column("outcome", sa.LargeBinary(), nullable=True),
        sqlite_autoincrement=True,
    )
    if op.get_bind().dialect.name == "postgresql":
        # A part lasts seconds and may take megabytes, which replicas and the log's archive can do without.
        op.execute("ALTER TABLE parts SET UNLOGGED")
