"""The versions of each run, and which of them were printed or seen."""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"


def _of_round(*, key: bool = True) -> sa.Column[str]:
    owner = sa.ForeignKey("rounds.id", ondelete="CASCADE")
    return sa.Column("round_id", sa.Text(), owner, primary_key=key, nullable=False, index=not key)


def upgrade() -> None:
    op.create_table(
        "run_versions",
        _of_round(),
        sa.Column("vehicle", sa.Text(), primary_key=True),
        sa.Column("number", sa.Integer(), primary_key=True),
        sa.Column("turn", sa.Integer(), nullable=False),
        sa.Column("outline", sa.JSON(), nullable=False),
    )
    op.create_table(
        "run_salts",
        _of_round(),
        sa.Column("rider_id", sa.Text(), primary_key=True, index=True),
        sa.Column("salt", sa.LargeBinary(), nullable=False),
    )
    op.create_table(
        "prints",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), primary_key=True),
        _of_round(key=False),
        sa.Column("vehicle", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("outline", sa.JSON(), nullable=False),
        sa.Column("by", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("collected_by", sa.Text()),
        sa.Column("collected_at", sa.DateTime(timezone=True)),
    )
    op.create_table(
        "seen_runs",
        _of_round(),
        sa.Column("vehicle", sa.Text(), primary_key=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
    )
