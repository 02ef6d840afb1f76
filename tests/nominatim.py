"""A real Nominatim server on loopback, over a PostgreSQL of its own."""

import os
import subprocess
from contextlib import contextmanager, suppress

import httpx
import psycopg

from tests.needs import ROOT, missing
from tests.service.clients import wait_for
from tests.service.servers import free_port, own_postgres

NOMINATIM = ROOT / ".tools/nominatim/bin/nominatim"


@contextmanager
def nominatim_server(street_map, folder):
    """Yields the server's URL."""
    if not NOMINATIM.exists():
        missing("Nominatim is not installed; run .ci/install-nominatim")
    with own_postgres("nominatim") as postgres:
        with psycopg.connect(postgres.url, autocommit=True) as connection:
            for setting in ("jit = off", "autovacuum = off", "full_page_writes = off"):
                connection.execute(f"ALTER SYSTEM SET {setting}")
            connection.execute("SELECT pg_reload_conf()")
        source = f"dbname=nominatim;host=127.0.0.1;port={postgres.port};user=microtransit;password=nominatim"
        settings = {
            "NOMINATIM_DATABASE_DSN": f"pgsql:{source}",
            "NOMINATIM_DATABASE_WEBUSER": "microtransit",
        }
        options = {"cwd": folder, "env": os.environ | settings}
        command = [
            NOMINATIM,
            "import",
            "--osm-file",
            street_map,
            "--no-updates",
            "--offline",
            "--no-partitions",
        ]
        subprocess.run([*command, "--threads", "2"], check=True, **options)
        address = f"127.0.0.1:{free_port()}"
        command = [NOMINATIM, "serve", "--server", address]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, **options) as server:
            try:
                wait_for(lambda: _answers(f"http://{address}", server))
                yield f"http://{address}"
            finally:
                server.kill()


def _answers(url, server):
    assert server.poll() is None
    with suppress(httpx.TransportError):
        return httpx.get(f"{url}/status", trust_env=False).is_success
    return False
