"""Messages outlive their round, and an endpoint that cannot keep up is remembered."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column(
        "webhook_endpoints", sa.Column("overloads", sa.Integer(), nullable=False, server_default="0")
    )
    with op.batch_alter_table("webhook_messages", table_kwargs={"sqlite_autoincrement": True}) as messages:
        messages.drop_constraint(op.f("fk_webhook_messages_rounds"), type_="foreignkey")
