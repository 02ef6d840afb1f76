"""Runs on the connection that `app.store.schema` hands over, inside its transaction."""

from alembic import context

from app.store.agency_tables import RiderRow

context.configure(connection=context.config.attributes["connection"], target_metadata=RiderRow.metadata)
context.run_migrations()
