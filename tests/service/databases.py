"""A PostgreSQL schema and a Redis queue of a test's own."""

import atexit
import os
import uuid
from contextlib import ExitStack, contextmanager
from functools import cache

import psycopg
import redis
from sqlalchemy import make_url

from tests.service.servers import own_postgres, own_redis

_started = ExitStack()
atexit.register(_started.close)


@cache
def _server(variable, start):
    """The one that the variable names. Failing that, one that is started for all tests."""
    return os.environ.get(variable) or _started.enter_context(start()).url


@contextmanager
def postgres_url():
    url = make_url(_server("MICROTRANSIT_TEST_DATABASE_URL", own_postgres)).set(drivername="postgresql")
    schema = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(url.render_as_string(hide_password=False), autocommit=True) as connection:
        connection.execute(f"CREATE SCHEMA {schema}")
        try:
            own = url.update_query_dict({"options": f"-csearch_path={schema}"})
            yield own.render_as_string(hide_password=False)
        finally:
            connection.execute(f"DROP SCHEMA {schema} CASCADE")


@contextmanager
def production_settings():
    url, queue = _server("MICROTRANSIT_TEST_BROKER_URL", own_redis), f"test-{uuid.uuid4().hex}"
    with postgres_url() as database_url, redis.Redis.from_url(url) as broker:
        try:
            yield {"database_url": database_url, "broker_url": url, "queue": queue}
        finally:
            broker.delete(queue, f"_kombu.binding.{queue}")
