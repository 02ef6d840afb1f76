"""Runs on the connection that `app.store.schema` hands over, inside its transaction."""

from alembic import context

from app.store.tables import RoundRow

context.configure(connection=context.config.attributes["connection"], target_metadata=RoundRow.metadata)
context.run_migrations()
