"""An API and its workers as real processes, on a schema and a queue of their own."""

import json
import os
import re
import subprocess
import tempfile
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

import psycopg
import redis
from sqlalchemy import make_url

from app.accounts.keys import create_key
from app.platform.database import Database
from app.platform.settings import PREFIX, Settings
from app.runtime.embedded import COMMAND
from app.upgrade.schema import open_database


@dataclass(frozen=True)
class Deployment:
    database: Database
    port: int
    key: str
    log: Path

    def connect(self) -> HTTPConnection:
        """A bare client, which leaves the processor to the service."""
        return HTTPConnection("127.0.0.1", self.port, timeout=60)

    def send(
        self, connection: HTTPConnection, method: str, path: str, body: bytes | None = None, key: str = ""
    ) -> bytes:
        connection.request(method, path, body, {"Authorization": f"Bearer {key or self.key}"})
        reply = connection.getresponse()
        content = reply.read()
        if reply.status >= 300:
            raise ConnectionError(f"{method} {path}: {reply.status} {content[:300]!r}")
        return content

    def call(self, method: str, path: str, body: bytes | None = None) -> Any:
        with closing(self.connect()) as connection:
            return json.loads(self.send(connection, method, path, body))

    def wait(self, round_id: str, *, while_in: tuple[str, ...], every_s: float = 0.05) -> Any:
        deadline = time.monotonic() + 600
        while (status := self.call("GET", f"/v1/rounds/{round_id}/status"))["state"] in while_in:
            if time.monotonic() > deadline:
                raise TimeoutError(f"the round is still {status['state']}")
            time.sleep(every_s)
        return status


@contextmanager
def deployed(database_url: str, broker_url: str, *, workers: int, **more: str) -> Iterator[Deployment]:
    name = f"load_{uuid.uuid4().hex}"
    url = make_url(database_url).update_query_dict({"options": f"-csearch_path={name}"})
    with ExitStack() as stack:
        admin = stack.enter_context(psycopg.connect(database_url, autocommit=True))
        admin.execute(f"CREATE SCHEMA {name}")
        stack.callback(admin.execute, f"DROP SCHEMA {name} CASCADE")
        stack.callback(redis.Redis.from_url(broker_url).delete, name, f"_kombu.binding.{name}")
        log = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "log"
        settings = {
            "database_url": url.render_as_string(False),
            "broker_url": broker_url,
            "queue": name,
        } | more
        database = stack.enter_context(closing(open_database(Settings.model_validate(settings))))
        with database.write() as session:
            key = create_key(session, role="dispatcher")
        environment = os.environ | {f"{PREFIX}{field}".upper(): value for field, value in settings.items()}
        output = stack.enter_context(log.open("a"))
        for arguments in [["serve", "--port", "0"], *[["worker"]] * workers]:
            process = subprocess.Popen([*COMMAND, *arguments], env=environment, stdout=output, stderr=output)
            stack.callback(process.wait)
            stack.callback(process.terminate)
        yield Deployment(database, _port_once_ready(log, workers), key, log)


def _port_once_ready(log: Path, workers: int) -> int:
    for _ in range(600):
        text = log.read_text()
        if (address := re.search(r"Serving on \S+:(\d+)", text)) and text.count("worker ready") == workers:
            return int(address[1])
        time.sleep(0.2)
    raise TimeoutError(f"the service did not start:\n{log.read_text()}")
