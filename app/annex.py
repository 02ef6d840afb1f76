"""A second process with the same API, which answers the calls that bring a large body.

Python runs one thread at a time, so in the server's own process the work on a large round would hold up
every lookup.
"""

import asyncio
import gc
import logging
import multiprocessing
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection

from fastapi import HTTPException, Request, Response
from starlette.types import ASGIApp, Message, Scope

from app.api.main import create_app
from app.logs import configure_logging
from app.settings import Settings
from app.store.database import Database

log = logging.getLogger(__name__)
_context = multiprocessing.get_context("spawn")
_NICENESS = 5
"""When cores are short, lookups go first."""
_PASSED_ON = ("type", "scheme", "server", "method", "root_path", "path", "raw_path", "query_string")


@dataclass
class _Reply:
    status: int = 500
    headers: list[tuple[bytes, bytes]] = field(default_factory=list)
    body: bytes = b""
    round_id: str | None = None


class Annex:
    """Takes one call at a time. It ends with the server, and is started again if it has died."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._turns = ThreadPoolExecutor(1, thread_name_prefix="annex")
        self._start()

    async def answer(self, request: Request, body: bytes) -> Response:
        scope = {name: request.scope[name] for name in _PASSED_ON}
        scope["headers"] = [(b"x-request-id", request.state.request_id.encode()), *request.headers.raw]
        reply = await asyncio.get_running_loop().run_in_executor(self._turns, self._exchange, scope, body)
        request.state.round_id = reply.round_id
        response = Response(reply.body, reply.status)
        response.raw_headers = reply.headers
        return response

    def close(self) -> None:
        self._turns.shutdown(wait=False, cancel_futures=True)
        self._process.kill()
        self._process.join()

    def _start(self) -> None:
        self._pipe, theirs = _context.Pipe()
        self._process = _context.Process(target=_run, args=[self._settings, theirs], name="annex")
        with theirs:
            self._process.start()

    def _exchange(self, scope: Scope, body: bytes) -> _Reply:
        if not self._process.is_alive():
            log.warning("the annex ended; starting another", extra={"status": self._process.exitcode})
            self._start()
        try:
            self._pipe.send((scope, body))
            reply: _Reply = self._pipe.recv()
        except (EOFError, OSError):
            self._process.join(timeout=1)
            detail = "The server broke off this call, most often for lack of memory. Try again."
            raise HTTPException(503, detail, {"Retry-After": "2"}) from None
        return reply


def _run(settings: Settings, pipe: "Connection[_Reply, tuple[Scope, bytes]]") -> None:
    # Ctrl-C and a supervisor's SIGTERM reach the whole group; the server lets calls in flight finish.
    for ignored in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ignored, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    # The server has counted each call against its key, and writes its line in the log.
    app = create_app(settings.model_copy(update={"rate_limit_per_s": 0}), Database(settings))
    configure_logging(settings.log_level)
    logging.disable(logging.INFO)
    gc.freeze()
    with asyncio.Runner() as runner, suppress(EOFError, OSError):
        while True:
            pipe.send(runner.run(_call(app, *pipe.recv())))


async def _call(app: ASGIApp, scope: Scope, body: bytes) -> _Reply:
    reply = _Reply()

    async def receive() -> Message:
        return {"type": "http.request", "body": body}

    async def send(message: Message) -> None:
        if message["type"] == "http.response.start":
            reply.status, reply.headers = message["status"], message["headers"]
        reply.body += message.get("body", b"")

    await app(scope, receive, send)
    reply.round_id = scope["state"].get("round_id")
    return reply
