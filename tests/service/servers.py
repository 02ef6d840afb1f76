"""A PostgreSQL, a PgBouncer and a Redis that a test starts on loopback, and may kill."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

import psycopg
import redis

from tests.needs import missing
from tests.service.clients import wait_for


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}")) + list(Path("/usr/sbin").glob(name))
    return shutil.which(name) or (debian and str(debian[-1])) or missing(f"{name} is not installed")


class Redis:
    def __init__(self, *options):
        self.port, self._options = free_port(), options
        self._folder = tempfile.TemporaryDirectory()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis(port=self.port, host="127.0.0.1", retry=None)

    def start(self):
        """Starts empty."""
        command = [program("redis-server"), "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        command += ["--dir", self._folder.name]  # A replica stores what it is sent.
        self.process = subprocess.Popen([*command, *self._options], stdout=subprocess.DEVNULL)
        wait_for(self._answers)

    def crash(self):
        self.process.kill()
        self.process.wait()

    def _answers(self):
        with suppress(redis.ConnectionError):
            return self.client.ping()
        return False


class Postgres:
    def __init__(self, folder, password):
        self.port, self._folder = free_port(), Path(folder)
        self.url = f"postgresql://microtransit:{quote(password, safe='')}@127.0.0.1:{self.port}/postgres"
        self.password, self._options = password, _unprivileged(folder)
        (self._folder / "password").write_text(password)
        options = ["--username=microtransit", "--pwfile=password", "--auth=scram-sha-256", "--encoding=UTF8"]
        subprocess.run([program("initdb"), "--no-sync", *options, "data"], check=True, **self._options)

    def start(self):
        options = ["-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F"]
        self.process = subprocess.Popen([program("postgres"), "-D", "data", *options], **self._options)
        wait_for(self._answers)

    def crash(self):
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def _answers(self):
        assert self.process.poll() is None
        with suppress(psycopg.OperationalError), psycopg.connect(self.url):
            return True
        return False


class PgBouncer(Postgres):
    """In transaction mode. It hands its few sessions round in turn, so no client keeps one by luck."""

    def __init__(self, folder, postgres):
        self.port, self._options = free_port(), _unprivileged(folder)
        self.url = postgres.url.replace(f":{postgres.port}/", f":{self.port}/")
        Path(folder, "users").write_text(f'"microtransit" "{postgres.password}"\n')
        Path(folder, "pgbouncer.ini").write_text(
            f"[databases]\n* = host=127.0.0.1 port={postgres.port}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self.port}\nunix_socket_dir =\n"
            "auth_type = scram-sha-256\nauth_file = users\n"
            "pool_mode = transaction\ndefault_pool_size = 4\nserver_round_robin = 1\n"
        )

    def start(self):
        self.process = subprocess.Popen([program("pgbouncer"), "pgbouncer.ini"], **self._options)
        wait_for(self._answers)

    def crash(self):
        self.process.kill()
        self.process.wait()


def _unprivileged(folder):
    """How to start a server that refuses to run as root."""
    options = {"cwd": folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    if os.geteuid() == 0:
        shutil.chown(folder, "nobody")
        options["user"] = "nobody"
    return options


@contextmanager
def _started(server):
    server.start()
    try:
        yield server
    finally:
        server.crash()


def own_redis(*options):
    return _started(Redis(*options))


@contextmanager
def own_postgres(password="only-for-this-test"):
    with tempfile.TemporaryDirectory() as folder, _started(Postgres(folder, password)) as server:
        yield server


@contextmanager
def own_pgbouncer(postgres):
    with tempfile.TemporaryDirectory() as folder, _started(PgBouncer(folder, postgres)) as server:
        yield server
