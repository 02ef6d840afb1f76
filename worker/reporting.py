"""Passes on a solve's progress, and now and then its best plan.

The solver speaks only when it improves, so this runs on a clock of its own: otherwise the last plan
before a long plateau, which is the best one, would never be saved.
"""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from queue import Empty, SimpleQueue

from app.solving.leases import Standing
from solver.documents.plan import Plan
from solver.solve import Progress

_TICK_S = 1
_FIRST_CHECKPOINT_S = 1
_CHECKPOINT_EVERY_S = 2
_CHECKPOINT_SHARE = 0.03
"""The most of a solve's time that goes into building checkpoints."""


@contextmanager
def reporting(
    on_point: Callable[[Standing], None], on_checkpoint: Callable[[Plan], None]
) -> Iterator[Callable[[Progress], None]]:
    """Gives the solver's `on_progress`. The callbacks run on one other thread, never after the block."""
    inbox: SimpleQueue[Progress | None] = SimpleQueue()
    with ThreadPoolExecutor(1, thread_name_prefix="reporter") as pool:
        reporter = pool.submit(_report, inbox, on_point, on_checkpoint)

        def on_progress(progress: Progress) -> None:
            if reporter.done():
                reporter.result()
            inbox.put(progress)

        try:
            yield on_progress
        finally:
            inbox.put(None)
    reporter.result()


def _report(
    inbox: SimpleQueue[Progress | None],
    on_point: Callable[[Standing], None],
    on_checkpoint: Callable[[Plan], None],
) -> None:
    saved = None
    due_s: float = _FIRST_CHECKPOINT_S
    for progress in _ticking(inbox):
        on_point(
            Standing(progress.seconds, progress.objective, progress.bound, progress.gap, progress.served)
        )
        figures = progress.objective, progress.bound
        if progress.seconds >= due_s and figures != saved and inbox.empty():
            started = time.thread_time()
            on_checkpoint(progress.plan())
            pause_s = max(_CHECKPOINT_EVERY_S, (time.thread_time() - started) / _CHECKPOINT_SHARE)
            saved, due_s = figures, progress.seconds + pause_s


def _ticking(inbox: SimpleQueue[Progress | None]) -> Iterator[Progress]:
    """Each report, and in a silence the last one again at a later time."""
    progress = inbox.get()
    while progress is not None:
        last, since = progress, time.monotonic()
        yield progress
        try:
            progress = inbox.get(timeout=_TICK_S)
        except Empty:
            progress = replace(last, seconds=last.seconds + time.monotonic() - since)
