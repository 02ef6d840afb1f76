"""The worker's side of a solve's process."""

import multiprocessing
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from multiprocessing import forkserver
from typing import Generic

from worker import solving
from worker.solving import Failure, T, Work

# A fork server has the solver imported, so a solve starts at once. Elsewhere forking is not safe.
if sys.platform == "linux":
    _context = multiprocessing.get_context("forkserver")
else:
    _context = multiprocessing.get_context("spawn")


def warm_up() -> None:
    if sys.platform == "linux":
        os.environ["PYTHONSAFEPATH"] = "1"  # Else it would look for our packages in the working directory.
        # Each solve imports the command's script anew, so the server loads what that needs too.
        _context.set_forkserver_preload(["app.cli.main", "worker.assisting", "worker.trial"])
        forkserver.ensure_running()


def wait_until_warm() -> None:
    """On a busy machine the imports take many seconds, which must not come out of a run's lease."""
    if sys.platform == "linux":
        first = _context.Process()
        first.start()
        first.join()


class SolveProcess(Generic[T]):
    def __init__(self, work: Work[T]) -> None:
        self._pipe, theirs = _context.Pipe()
        self._process = _context.Process(target=solving.run, args=[work, theirs], name="solve")
        with theirs:
            self._process.start()

    def messages(self, *, wait_s: float) -> Iterator[T | Failure]:
        """Those that have arrived, or the first within `wait_s`. A crash reads as a failure."""
        try:
            while self._pipe.poll(wait_s):
                yield self._pipe.recv()
                wait_s = 0
        except (EOFError, OSError):
            self._process.join(timeout=1)
            code = self._process.exitcode
            cause = (
                f"The solver crashed (exit code {code}), most often for lack of memory. "
                "Give the worker more, or split the round, then solve again."
            )
            yield Failure(cause, [f"exit code {code}"], retry_in_s=0)

    def ask_to_stop(self) -> None:
        with suppress(OSError):
            self._pipe.send(None)

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()
