"""The API on a thread of this process, so that its processor time is counted. No worker or sweeper runs."""

import gc
import socket
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import httpx
import uvicorn

from app.accounts import keys
from app.log.changes import SERVICE
from app.main import create_app
from app.platform.database import Database
from app.platform.settings import Settings
from app.rounds.context import Rounds
from app.solving.service import take_plan
from app.upgrade.schema import open_database
from benchmarks.features.stopwatch import Stopwatch
from solver.documents.plan import Plan
from solver.documents.round import Round


@dataclass(frozen=True)
class LocalService:
    settings: Settings
    database: Database
    client: httpx.Client
    key: str
    watch: Stopwatch

    def call(self, request: str, body: object = None, **params: Any) -> Any:
        """`request` is such as "GET /riders". A body of bytes is a file."""
        method, path = request.split()
        content: dict[str, Any] = {"content" if isinstance(body, bytes) else "json": body}
        reply = self.client.request(method, f"/v1{path}", params=params or None, **content)
        if reply.is_error:
            raise SystemExit(f"{request}: {reply.status_code} {reply.text[:1000]}")
        return reply.json() if reply.content and reply.headers["Content-Type"] == "application/json" else None

    def time(self, feature: str, request: str, body: object = None, **params: Any) -> Any:
        with self.watch(feature):
            return self.call(request, body, **params)

    def store(self, round_: Round, plan: Plan) -> str:
        """As a worker would leave it. Gives its path."""
        with self.database.write() as session:
            context = Rounds(self.settings).create(session, round_, SERVICE)
            take_plan(context, plan)
            return f"/rounds/{context.row.id}"

    def plan(self, round_id: str, plan: Plan) -> None:
        with self.database.write() as session:
            take_plan(Rounds(self.settings).lock(session, round_id, SERVICE), plan)


def own_settings(folder: Path) -> Settings:
    """Whatever the environment says, it names no server."""
    outside = dict.fromkeys(["database_url", "broker_url", "osrm_url", "geocoder_url"])
    return Settings.model_validate({"data_dir": folder} | outside)


@contextmanager
def local_service(watch: Stopwatch, folder: Path) -> Iterator[LocalService]:
    settings = own_settings(folder)
    with closing(open_database(settings)) as database, socket.socket(proto=socket.IPPROTO_TCP) as listener:
        listener.bind(("127.0.0.1", 0))
        listener.listen()
        with database.write() as session:
            key = keys.create_key(session, role="admin")
        app = create_app(settings, database)
        config = uvicorn.Config(
            app, lifespan="off", log_level="error", ws="none", timeout_graceful_shutdown=1
        )
        server = uvicorn.Server(config)
        url, headers = f"http://127.0.0.1:{listener.getsockname()[1]}", {"Authorization": f"Bearer {key}"}
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        gc.freeze()  # As the server does.
        try:
            with httpx.Client(base_url=url, headers=headers, timeout=300, trust_env=False) as client:
                yield LocalService(settings, database, client, key, watch)
        finally:
            server.should_exit = True
            thread.join()
            gc.unfreeze()
