"""Embedded mode's worker: a child process that is restarted if it dies, and ends with the server."""

import logging
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from app.platform import queue
from app.platform.settings import Settings

COMMAND = (sys.executable, "-P", "-m", "app.cli")
"""Starts `microtransit`. With -P, a folder called app in the working directory cannot shadow ours."""

log = logging.getLogger(__name__)
_GRACE_S = 10


@contextmanager
def embedded_worker(settings: Settings) -> Iterator[None]:
    queue.prepare_embedded_broker(settings)
    stopping = threading.Event()
    keeper = threading.Thread(target=_keep_running, args=[stopping], name="keeper")
    keeper.start()
    try:
        yield
    finally:
        stopping.set()
        keeper.join()


def _keep_running(stopping: threading.Event) -> None:
    while not stopping.is_set():
        # The worker stops when its standard input closes, which happens however this process ends.
        # In a group of its own, it is spared the Ctrl-C that would break off its start with a traceback.
        worker = subprocess.Popen(
            [*COMMAND, "worker", "--embedded"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            process_group=0,
        )
        while not stopping.wait(1) and worker.poll() is None:
            pass
        if not stopping.is_set():
            log.warning("the worker ended; starting another", extra={"status": worker.returncode})
        try:
            worker.communicate(timeout=_GRACE_S)
        except subprocess.TimeoutExpired:
            worker.kill()
            worker.wait()
