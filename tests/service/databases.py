"""A PostgreSQL schema and a Redis queue of a test's own, on the machine's servers."""

import os
import uuid
from contextlib import contextmanager

import psycopg
import redis
from sqlalchemy import make_url

from tests.needs import missing


def _server(variable, name):
    return os.environ.get(variable) or missing(f"set {variable} to a {name} server")


@contextmanager
def postgres_url():
    url = make_url(_server("MICROTRANSIT_TEST_DATABASE_URL", "PostgreSQL")).set(drivername="postgresql")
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
    url, queue = _server("MICROTRANSIT_TEST_BROKER_URL", "Redis"), f"test-{uuid.uuid4().hex}"
    with postgres_url() as database_url, redis.Redis.from_url(url) as broker:
        try:
            yield {"database_url": database_url, "broker_url": url, "queue": queue}
        finally:
            broker.delete(queue, f"_kombu.binding.{queue}")
