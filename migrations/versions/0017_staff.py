"""Users with their roles, sessions and invitations, and the counts that throttle guesses."""

import sqlalchemy as sa
from alembic import op

revision = "0017"
down_revision = "0016"

_TOKENS = ("rider_tokens", "driver_tokens")


def upgrade() -> None:
    _widen_keys()
    op.create_table(
        "users",
        sa.Column("id", sa.Text(), sa.ForeignKey("keys.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("email", sa.Text(), nullable=False, unique=True),
        sa.Column("password_hash", sa.Text()),
        sa.Column("issuer", sa.Text()),
        sa.Column("subject", sa.Text()),
        sa.Column("signed_in_at", sa.DateTime(timezone=True)),
    )
    op.create_table(
        "sessions",
        sa.Column("digest", sa.Text(), primary_key=True),
        sa.Column("user_id", sa.Text(), _of_user(), nullable=False, index=True),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=False),
    )
    op.create_table(
        "invitations",
        sa.Column("digest", sa.Text(), primary_key=True),
        sa.Column("user_id", sa.Text(), _of_user()),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=False),
    )
    op.create_table(
        "attempts",
        sa.Column("digest", sa.Text(), primary_key=True),
        sa.Column("count", sa.Integer(), nullable=False),
        sa.Column("ends_at", sa.DateTime(timezone=True), nullable=False, index=True),
    )


def _of_user() -> sa.ForeignKey:
    return sa.ForeignKey("users.id", ondelete="CASCADE")


def _widen_keys() -> None:
    """SQLite changes a constraint by dropping the table, which would take the keys' tokens with it."""
    for table in _TOKENS:
        op.execute(f"CREATE TABLE kept_{table} AS SELECT * FROM {table}")
        op.execute(f"DELETE FROM {table}")
    with op.batch_alter_table("keys") as keys:
        keys.alter_column("digest", nullable=True)
        keys.drop_constraint(op.f("ck_keys_role"), type_="check")
        keys.create_check_constraint(
            "role", "role IN ('admin', 'dispatcher', 'booker', 'viewer', 'rider_app')"
        )
    for table in _TOKENS:
        op.execute(f"INSERT INTO {table} SELECT * FROM kept_{table}")
        op.drop_table(f"kept_{table}")
