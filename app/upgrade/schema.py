"""Brings a database to the schema of this version."""

import sqlite3
from contextlib import closing, suppress

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import Connection, func, select
from sqlalchemy.orm import Session

from app.platform.database import OUTAGES, Database
from app.platform.errors import SetupError
from app.platform.settings import Settings
from app.platform.shipped import shipped
from app.upgrade.orders import upgrade_orders
from app.upgrade.rounds import upgrade_rounds

_ADVISORY_LOCK = int.from_bytes(b"microtra")


def open_database(settings: Settings) -> Database:
    database = Database(settings)
    try:
        upgrade(database, settings)
    except OUTAGES as error:
        cause = str(getattr(error, "orig", error)).splitlines()[0]
        raise SetupError(f"Cannot open the database {database.engine.url}: {cause}") from None
    except CommandError as error:
        raise SetupError(f"The database was set up by a newer microtransit; upgrade. ({error})") from None
    return database


def upgrade(database: Database, settings: Settings) -> None:
    """Runs in one transaction and under one lock, so replicas may start together."""
    with database.engine.begin() as connection:
        if connection.dialect.name == "postgresql":
            connection.execute(select(func.pg_advisory_xact_lock(_ADVISORY_LOCK)))
        command.upgrade(alembic_config(connection), "head")
        with Session(connection) as session:
            upgrade_rounds(session, settings)
            upgrade_orders(session)
    if database.engine.name == "sqlite":
        # The mode is kept in the file. Only a replica that is about to set it too can be in the way.
        with closing(database.engine.raw_connection()) as raw, suppress(sqlite3.OperationalError):
            raw.cursor().execute("PRAGMA journal_mode = WAL").fetchall()


def alembic_config(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(shipped("migrations")).replace("%", "%%"))
    return config
