"""Runs the API, and beside it a worker in embedded mode or the annex in production."""

import gc
import signal
import socket
import sys
from contextlib import ExitStack, closing

import uvicorn

from app.api.main import create_app
from app.errors import SetupError
from app.runtime.annex import Annex
from app.runtime.embedded import embedded_worker
from app.runtime.logs import configure_logging
from app.settings import Settings
from app.store import keys
from app.store.database import Database
from app.store.schema import open_database

_GRACE_S = 5
_SWITCH_INTERVAL_S = 0.0005


def serve(settings: Settings, *, host: str, port: int) -> None:
    configure_logging(settings.log_level)
    database = open_database(settings)
    app = create_app(settings, database)
    config = uvicorn.Config(
        app,
        log_config=None,
        access_log=False,
        server_header=False,
        ws="none",
        timeout_keep_alive=75,
        timeout_graceful_shutdown=_GRACE_S,
    )
    server = uvicorn.Server(config)
    app.state.service.stopping = lambda: server.should_exit
    # By default, each read of a socket would wait 5 ms for a thread that is busy editing a large round.
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    # A full collection stops every thread while it walks all that the imports made.
    gc.freeze()
    # Uvicorn raises the signal again once it has stopped; the worker still has to be stopped then.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: sys.exit())
    with ExitStack() as stack:
        stack.callback(database.close)
        listener = stack.enter_context(_listen(host, port))
        if settings.broker_url is None:
            stack.enter_context(embedded_worker(settings))
        else:
            app.state.service.annex = stack.enter_context(closing(Annex())).answer
        _announce(settings, database, host, listener.getsockname()[1])
        server.run([listener])


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        raise SetupError(
            f"Cannot listen on {host}:{port}: {error.strerror}. See --host and --port."
        ) from None


def _announce(settings: Settings, database: Database, host: str, port: int) -> None:
    address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    lines = [f"Serving on {address} (the API is described at /docs)"]
    if settings.database_url is None:
        lines.append(f"Data is kept in {settings.data_dir}")
    with database.write() as session:
        first_use = not keys.list_keys(session)
        # In production, standard output ends up in a log.
        if first_use and (settings.broker_url is None or sys.stdout.isatty()):
            key = keys.create_key(session, role="dispatcher", name="first key")
            lines.append(f"Your dispatcher key, shown only this once: {key}")
        elif first_use:
            lines.append("There is no key yet. Run: microtransit keys create --role dispatcher")
    print(*lines, sep="\n", flush=True)
