"""The settings of a service that keeps nothing, and a client for it."""

import os
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

import httpx

from app.platform.settings import PREFIX

_IGNORED = (PREFIX, "CELERY_", "PROMETHEUS_")
"""Celery's own variables would go before the service's settings, and could name a real broker."""
_PATIENCE_S = 120


@contextmanager
def throwaway_environment() -> Iterator[dict[str, str]]:
    """It has none of the user's settings, and a data folder that is erased afterwards."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    if sys.platform != "win32":  # The terminal has been closed.
        signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))
    kept = {name: value for name, value in os.environ.items() if not name.upper().startswith(_IGNORED)}
    with tempfile.TemporaryDirectory(prefix="microtransit-demo-") as folder:
        yield kept | {f"{PREFIX}DATA_DIR": folder, f"{PREFIX}LOG_LEVEL": "WARNING"}


def client_of(url: str, key: str) -> httpx.Client:
    """It raises where a call is refused."""
    return httpx.Client(
        base_url=url,
        headers={"Authorization": f"Bearer {key}"},
        timeout=_PATIENCE_S,
        trust_env=False,
        event_hooks={"response": [httpx.Response.raise_for_status]},
    )
