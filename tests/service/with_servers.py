"""Runs a command with a PostgreSQL and a Redis of its own, named in the variables that the tests read."""

import os
import secrets
import subprocess
import sys

from tests.service.servers import own_postgres, own_redis

if __name__ == "__main__":
    with own_postgres(secrets.token_hex()) as postgres, own_redis() as redis:
        urls = {"MICROTRANSIT_TEST_DATABASE_URL": postgres.url, "MICROTRANSIT_TEST_BROKER_URL": redis.url}
        sys.exit(subprocess.call(sys.argv[1:], env=os.environ | urls))
