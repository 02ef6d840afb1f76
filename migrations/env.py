"""Runs on the connection that `app.store.schema` hands over, inside its transaction."""

from alembic import context

from app.upgrade.tables import METADATA

context.configure(connection=context.config.attributes["connection"], target_metadata=METADATA)
context.run_migrations()
