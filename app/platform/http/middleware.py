"""What happens around every request: its id, its log line, safe headers, and ids that hold a slash."""

import asyncio
import logging
import re
import time
import uuid
from collections.abc import Sequence
from urllib.parse import unquote

from starlette.applications import Starlette
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.platform.http.problems import TRY_AGAIN, problem

log = logging.getLogger(__name__)
_PROBES = ("/healthz", "/readyz", "/metrics")


class RequestMiddleware:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        started, status = time.perf_counter(), None
        request_id = scope.setdefault("state", {})["request_id"] = _request_id(scope)
        if scope["path"].startswith("/v1/") and b"%" in scope["raw_path"]:
            scope["path"] = _path_with_slashes_escaped(scope)

        async def send_with_headers(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                headers = MutableHeaders(scope=message)
                headers["X-Request-ID"], headers["X-Content-Type-Options"] = request_id, "nosniff"
                headers.setdefault("Cache-Control", "no-store")
            await send(message)

        try:
            await self._app(scope, receive, send_with_headers)
        except asyncio.CancelledError:
            # The server is stopping, and this call has outlasted its grace.
            if status is None:
                detail = "The server stopped before this call was done. Try again."
                await problem(503, detail, headers=TRY_AGAIN)(scope, receive, send_with_headers)
        except Exception:
            log.exception("unexpected error", extra={"request_id": request_id})
            if status is None:
                detail = (
                    f"Something went wrong here. The server's log has it under the request id {request_id}."
                )
                await problem(500, detail)(scope, receive, send_with_headers)
        _log(scope, status, started)


def allow_origins(app: Starlette, origins: Sequence[str]) -> None:
    """Lets pages of those sites call with a key or a token. Their calls never carry a cookie."""
    shown = ["ETag", "Idempotent-Replayed", "Location", "Retry-After", "X-Request-ID"]
    app.add_middleware(
        CORSMiddleware, allow_origins=origins, allow_methods=["*"], allow_headers=["*"], expose_headers=shown
    )


def _request_id(scope: Scope) -> str:
    """A proxy's id is kept only if it is a UUID: any other text might be a rider's name."""
    given = Headers(scope=scope).get("x-request-id", "")
    return given if re.fullmatch(r"[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}", given) else uuid.uuid4().hex


def _path_with_slashes_escaped(scope: Scope) -> str:
    """The server has decoded %2F, which would split an id in two. A route decodes its ids after matching."""
    segments = scope["raw_path"].partition(b"?")[0].split(b"/")
    return "/".join(unquote(segment).replace("%", "%25").replace("/", "%2F") for segment in segments)


def _log(scope: Scope, status: int | None, started: float) -> None:
    """Logs the route's pattern, never the path, which may hold a rider's id."""
    state = scope["state"]
    fields = {
        "request_id": state["request_id"],
        "key_id": state.get("key_id"),
        "round_id": state.get("round_id"),
        "method": scope["method"],
        "route": getattr(scope.get("route"), "path", None),
        "status": status,
        "ms": round(1000 * (time.perf_counter() - started), 1),
    }
    log.log(
        logging.DEBUG if scope["path"] in _PROBES and status == 200 else logging.INFO, "request", extra=fields
    )
