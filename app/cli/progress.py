"""The progress of a solve or a study, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import progress as bars
from rich.console import Console

from solver.solve import Progress

_LOG_EVERY_S = 1.0


@contextmanager
def showing_progress(requests: int) -> Iterator[Callable[[Progress], None]]:
    """One line that is rewritten on a terminal; elsewhere a new line, once a second at most."""
    terminal, last, width = sys.stderr.isatty(), -_LOG_EVERY_S, 0

    def show(progress: Progress) -> None:
        nonlocal last, width
        line = (
            f"{progress.seconds:5.1f} s  served {progress.served}/{requests}  cost {progress.objective:,.2f}"
        )
        if progress.bound is not None:
            line += f"  bound {progress.bound:,.2f}  gap {progress.gap:.2%}"
        if terminal:
            width = max(width, len(line))
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
        elif progress.seconds >= last + _LOG_EVERY_S:
            last = progress.seconds
            print(line, file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(f"\r{'':{width + 2}}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def showing_share(name: str) -> Iterator[Callable[[float], None]]:
    """A bar, which takes the share that is done."""
    columns = (*bars.Progress.get_default_columns()[:3], bars.TimeElapsedColumn())
    with bars.Progress(*columns, console=Console(stderr=True)) as bar:
        task = bar.add_task(name, total=1)
        yield lambda share: bar.update(task, completed=share)
