"""Messages to riders, their sign-in, and the rotation of webhooks' secrets."""

import sqlalchemy as sa
from alembic import op

revision = "0020"
down_revision = "0019"

_INSTANT = sa.DateTime(timezone=True)


def _of_rider() -> sa.Column[str]:
    return sa.Column("rider_id", sa.Text(), sa.ForeignKey("riders.id", ondelete="CASCADE"), primary_key=True)


def upgrade() -> None:
    op.add_column(
        "webhook_endpoints", sa.Column("is_channel", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.add_column("webhook_endpoints", sa.Column("old_secret", sa.Text()))
    op.add_column("webhook_endpoints", sa.Column("old_secret_until", _INSTANT))
    op.add_column("webhook_messages", sa.Column("expires_at", _INSTANT))
    with op.batch_alter_table("rider_tokens") as tokens:
        tokens.alter_column("key_id", existing_type=sa.Text(), nullable=True)
    op.create_table(
        "told_trips",
        _of_rider(),
        sa.Column("trip_id", sa.Text(), primary_key=True),
        sa.Column("known", sa.JSON(), nullable=False),
        sa.Column("until", _INSTANT, nullable=False, index=True),
        sa.Column("missed", sa.Text()),
        sa.Column("missed_known", sa.JSON()),
        sa.Column("cause", sa.Text(), index=True),
    )
    op.create_table("stop_links", _of_rider(), sa.Column("secret", sa.Text(), nullable=False, unique=True))
    op.create_table(
        "sign_in_codes",
        sa.Column("attempt", sa.Text(), primary_key=True),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False, index=True),
        sa.Column("language", sa.Text(), nullable=False),
        sa.Column("wrong_tries", sa.Integer(), nullable=False),
        sa.Column("expires_at", _INSTANT, nullable=False),
    )
    op.create_table(
        "sign_in_links",
        _of_rider(),
        sa.Column("digest", sa.Text(), nullable=False, unique=True),
        sa.Column("expires_at", _INSTANT, nullable=False),
    )
