"""A second process with the same API, which answers the calls that bring a large body.

Python runs one thread at a time, so in the server's own process the work on a large round would hold up
every lookup.
"""

import asyncio
import gc
import logging
import os
import pickle
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from queue import SimpleQueue
from typing import IO

from fastapi import HTTPException, Request, Response
from starlette.types import ASGIApp, Message, Scope

from app.api.http.problems import TRY_AGAIN
from app.api.main import create_app
from app.runtime.embedded import COMMAND
from app.runtime.logs import configure_logging
from app.settings import Settings
from app.store.database import Database

log = logging.getLogger(__name__)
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

    def __init__(self) -> None:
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
        self._process.wait()

    def _start(self) -> None:
        # In a group of its own, it is spared the Ctrl-C that would break off its start with a traceback.
        self._process = subprocess.Popen(
            [*COMMAND, "annex"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, process_group=0
        )

    def _exchange(self, scope: Scope, body: bytes) -> _Reply:
        if self._process.poll() is not None:
            log.warning("the annex ended; starting another", extra={"status": self._process.returncode})
            self._start()
        assert self._process.stdin and self._process.stdout
        try:
            _send(self._process.stdin, (scope, body))
            reply: _Reply = pickle.load(self._process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self._process.kill()
            self._process.wait()
            detail = "The server broke off this call, most often for lack of memory. Try again."
            raise HTTPException(503, detail, TRY_AGAIN) from None
        return reply


def answer_calls(settings: Settings) -> None:
    """The annex's own side: calls come on standard input, and replies leave on standard output."""
    # A supervisor's SIGTERM may reach every process; the server lets calls in flight finish.
    for ignored in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ignored, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not end up among them.
    calls: SimpleQueue[tuple[Scope, bytes]] = SimpleQueue()
    threading.Thread(target=_listen, args=[calls], daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    # The server has counted each call against its key, and writes its line in the log.
    app = create_app(settings.model_copy(update={"rate_limit_per_s": 0}), Database(settings))
    configure_logging(settings.log_level)
    logging.disable(logging.INFO)
    gc.freeze()
    with asyncio.Runner() as runner:
        while True:
            _send(replies, runner.run(_call(app, *calls.get())))


def _listen(calls: SimpleQueue[tuple[Scope, bytes]]) -> None:
    """Standard input closes however the server ends. A call that is under way must not act after that."""
    try:
        with open(0, "rb") as pipe:
            while True:
                calls.put(pickle.load(pipe))
    finally:
        os._exit(0)


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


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
