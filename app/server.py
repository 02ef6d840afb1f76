"""Runs the API in one or more processes, and beside it a worker in embedded mode."""

import multiprocessing
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack, closing
from functools import partial
from types import FrameType
from typing import TYPE_CHECKING

import uvicorn
from uvicorn.supervisors import Multiprocess

from app.accounts import keys, users
from app.platform.database import Database
from app.platform.errors import SetupError
from app.platform.logs import configure_logging
from app.platform.memory import collect_seldom
from app.platform.queue import celery_app
from app.platform.settings import Settings
from app.runtime.embedded import embedded_worker
from app.upgrade.schema import open_database

if TYPE_CHECKING:
    from fastapi import FastAPI

_GRACE_S = 5
_HUNG_AFTER_S = 60
_SWITCH_INTERVAL_S = 0.0005
_STOPS = (signal.SIGINT, signal.SIGTERM)


def serve(settings: Settings, *, host: str, port: int) -> None:
    configure_logging(settings.log_level)
    celery_app(settings)  # Refuses a bad broker here, in one line, and not in each process.
    server = stoppable_server(settings)
    with ExitStack() as stack:
        with closing(open_database(settings)) as database:
            listener = stack.enter_context(listen(host, port))
            if settings.broker_url is None:
                stack.enter_context(embedded_worker(settings))
            _announce(settings, database, address_of(host, listener))
        if server.config.workers == 1:
            server.run([listener])
        else:
            _Supervisor(server.config, [listener]).run()


def stoppable_server(settings: Settings, adapt: "Callable[[FastAPI], None] | None" = None) -> uvicorn.Server:
    """From now on, Ctrl-C and SIGTERM end the process in good order, also before the server runs."""
    config = uvicorn.Config(
        partial(_api, settings, adapt),
        factory=True,
        workers=settings.api_processes or (2 if settings.broker_url else 1),
        log_config=None,
        access_log=False,
        server_header=False,
        ws="none",
        loop="asyncio:SelectorEventLoop" if sys.platform == "win32" else "auto",  # As psycopg needs there.
        timeout_keep_alive=75,
        timeout_graceful_shutdown=_GRACE_S,
        timeout_worker_healthcheck=_HUNG_AFTER_S,
    )
    server = uvicorn.Server(config)

    def leave(*_: object) -> None:
        server.should_exit = True  # Python drops the exception if a finalizer happens to be running.
        sys.exit()

    # Uvicorn raises the signal again once it has stopped; the worker still has to be stopped then.
    for stop in _STOPS:
        signal.signal(stop, leave)
    return server


class _Supervisor(Multiprocess):
    def init_processes(self) -> None:
        os.environ["PYTHONSAFEPATH"] = "1"  # Else they would look for modules in the working directory.
        # They inherit this, and are spared a Ctrl-C that would break off their start with a traceback.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        super().init_processes()
        signal.signal(signal.SIGINT, handler)


def _api(settings: Settings, adapt: "Callable[[FastAPI], None] | None") -> "FastAPI":
    """Uvicorn calls this in each process, once it has set its own handlers for the signals."""
    if parent := multiprocessing.parent_process():
        threading.Thread(target=_end_with, args=[parent], daemon=True).start()
    from app.main import create_app

    configure_logging(settings.log_level)
    app = create_app(settings, Database(settings))
    if adapt:
        adapt(app)
    stop_uvicorn = signal.getsignal(signal.SIGTERM)

    def stop(number: int, frame: FrameType | None) -> None:
        app.state.service.stopping = True
        if callable(stop_uvicorn):
            stop_uvicorn(number, frame)

    for number in _STOPS:
        signal.signal(number, stop)
    # By default, each read of a socket would wait 5 ms for a thread that is busy with a large round.
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    collect_seldom()
    return app


def _end_with(parent: multiprocessing.process.BaseProcess) -> None:
    """After a `kill -9` of the server, uvicorn's processes would keep its port."""
    parent.join()
    os._exit(1)


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        raise SetupError(
            f"Cannot listen on {host}:{port}: {error.strerror}. See --host and --port."
        ) from None


def address_of(host: str, listener: socket.socket) -> str:
    port = listener.getsockname()[1]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _announce(settings: Settings, database: Database, address: str) -> None:
    lines = [f"Serving on {address} (the API is described at /docs)"]
    if settings.database_url is None:
        lines.append(f"Data is kept in {settings.data_dir}")
    with database.write() as session:
        first_use = not keys.list_keys(session) and not users.any_exist(session)
        # Standard output may end up in a log, unless it is a terminal or somebody is trying the service out.
        may_show = sys.stdout.isatty() or (first_use and settings.broker_url is None)
        if first_use and may_show:
            key = keys.create_key(session, role="dispatcher", name="first key")
            lines.append(f"Your dispatcher key, shown only this once: {key}")
        if not users.any_exist(session):
            if may_show:
                link = users.invite(session, None).url(settings.public_url or address)
                lines.append(f"To make the admin, open this link, which works once: {link}")
            else:
                lines.append("There is no user yet. Run: microtransit users add EMAIL --role admin")
    print(*lines, sep="\n", flush=True)
