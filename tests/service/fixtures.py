"""Fixtures for whatever tests the service."""

from contextlib import ExitStack, closing, nullcontext

import pytest
from sqlalchemy import delete

from app.platform.settings import Settings
from app.upgrade.schema import open_database
from app.upgrade.tables import METADATA
from tests.service.databases import postgres_url, production_settings
from tests.service.in_process import in_process
from tests.service.running import running

__all__ = ["api", "embedded", "make_api", "migrated", "production", "sqlite_api"]


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    """Gives the settings and the database of a kind, migrated once for all tests."""
    opened = {}
    with ExitStack() as stack:

        def of_kind(kind):
            if kind not in opened:
                url = stack.enter_context(postgres_url() if kind == "postgres" else nullcontext())
                folder = tmp_path_factory.mktemp(kind)
                settings = Settings(data_dir=folder, database_url=url, broker_url=None, osrm_url=None)
                opened[kind] = settings, stack.enter_context(closing(open_database(settings)))
            return opened[kind]

        yield of_kind


@pytest.fixture
def make_api(migrated):
    """Gives the in-process API on an emptied database, with any settings changed."""
    with ExitStack() as stack:

        def make(kind="sqlite", *, emptied=True, **changes):
            settings, database = migrated(kind)
            with database.write() as session:
                for table in reversed(METADATA.sorted_tables) if emptied else ():
                    session.execute(delete(table))
            settings = settings.model_copy(update={"solver_threads": 1} | changes)
            return stack.enter_context(in_process(settings, database))

        yield make


@pytest.fixture(params=["sqlite", pytest.param("postgres", marks=pytest.mark.slow)])
def api(request, make_api):
    return make_api(request.param)


@pytest.fixture
def sqlite_api(make_api):
    """For tests in which the database plays no part."""
    return make_api()


@pytest.fixture(scope="session")
def embedded(tmp_path_factory):
    """`serve` with its own worker. Tests share it, so it may hold other rounds."""
    with running(tmp_path_factory.mktemp("embedded")) as service:
        yield service


@pytest.fixture(scope="session")
def production(tmp_path_factory):
    """`serve` and a `worker` on PostgreSQL and Redis. Tests share it, so it may hold other rounds."""
    with (
        production_settings() as settings,
        running(tmp_path_factory.mktemp("production"), **settings) as service,
    ):
        yield service
