"""The Celery worker. It takes one run at a time, and each solve gets a process of its own."""

import logging
import os
import signal
import sys
import threading
import warnings
from pathlib import Path

from celery import signals
from celery.exceptions import SecurityWarning

from app.platform import queue
from app.platform.logs import configure_logging
from app.platform.memory import collect_seldom
from app.platform.settings import Settings
from app.runtime.sweeper import Sweeper
from app.upgrade.schema import open_database
from worker import process
from worker.assisting import assist
from worker.attempt import attempt_solve
from worker.trial import attempt_trial

log = logging.getLogger(__name__)


def work(settings: Settings, *, embedded: bool = False) -> None:
    configure_logging(settings.log_level)
    if embedded:
        threading.Thread(target=_stop_with_server, args=[_detach_input()], daemon=True).start()
    process.warm_up()
    database = open_database(settings)
    celery = queue.celery_app(settings)
    sweeper = Sweeper(settings, database)
    stopping = threading.Event()

    @celery.task(name=queue.SOLVE_TASK, shared=False)
    def solve_run(run_id: int) -> None:
        try:
            if not stopping.is_set():
                attempt_solve(settings, database, run_id, stopping)
        except Exception:
            # Celery would log the error's message, which may quote a rider's data.
            log.exception("attempt broke off; the sweeper will queue it again", extra={"run_id": run_id})
        sweeper.wake()

    @celery.task(name=queue.TRIAL_TASK, shared=False)
    def run_trial(trial_id: int) -> None:
        try:
            if not stopping.is_set():
                attempt_trial(settings, database, trial_id, stopping)
        except Exception:
            log.exception("trial broke off; the sweeper will send it again", extra={"trial_id": trial_id})
        sweeper.wake()

    @celery.task(name=queue.PARTS_TASK, shared=False)
    def solve_parts(run_id: int) -> None:
        try:
            if not stopping.is_set():
                assist(settings, database, run_id, stopping)
        except Exception:
            log.exception("assisting broke off; the run goes on without it", extra={"run_id": run_id})

    # With a receiver for this signal, Celery leaves logging as it is.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    signals.worker_ready.connect(lambda **_: log.info("worker ready"), weak=False)
    signals.worker_shutting_down.connect(lambda **_: stopping.set(), weak=False)
    warnings.simplefilter("ignore", SecurityWarning)
    process.wait_until_warm()
    collect_seldom()
    with sweeper.running():
        worker = celery.Worker(
            pool_cls="solo",
            concurrency=1,
            quiet=True,
            redirect_stdouts=False,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        )
        worker.start()
    sys.exit(worker.exitcode)


def _detach_input() -> int:
    """The server's pipe, no longer as standard input.

    On Windows, a Python that inherits a pipe hangs as it starts while another thread reads that pipe.
    """
    pipe = os.dup(0)
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return pipe


def _stop_with_server(pipe: int) -> None:
    os.read(pipe, 1)
    os.kill(os.getpid(), signal.SIGTERM)
