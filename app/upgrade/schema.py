"""Brings a database to the schema of this version."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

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
from app.upgrade.rounds import upgrade_next_round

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
    """The schema is one step, and each stored round another, so an upgrade that is cut short goes on."""
    with _step(database) as session:
        command.upgrade(alembic_config(session.connection()), "head")
    while True:
        with _step(database) as session:
            if not upgrade_next_round(session, settings):
                upgrade_orders(session)
                break
    if database.engine.name == "sqlite":
        # The mode is kept in the file. Only a replica that is about to set it too can be in the way.
        with closing(database.engine.raw_connection()) as raw, suppress(sqlite3.OperationalError):
            raw.cursor().execute("PRAGMA journal_mode = WAL").fetchall()


@contextmanager
def _step(database: Database) -> Iterator[Session]:
    """One transaction under one lock, so replicas may start together."""
    with Session(database.engine) as session, session.begin():
        if database.engine.name == "postgresql":
            session.execute(select(func.pg_advisory_xact_lock(_ADVISORY_LOCK)))
        yield session


def alembic_config(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(shipped("migrations")).replace("%", "%%"))
    return config
