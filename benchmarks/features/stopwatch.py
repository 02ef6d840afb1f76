"""Times by the clock, and by the processor, which other work on the machine hardly changes."""

import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median
from typing import NamedTuple


class Timing(NamedTuple):
    clock: float
    processor: float
    peak_mb: float = 0


class Stopwatch:
    def __init__(self) -> None:
        self.samples = defaultdict[str, list[Timing]](list)

    @contextmanager
    def __call__(self, feature: str) -> Iterator[None]:
        clock, processor = time.perf_counter(), time.process_time()
        yield
        self.samples[feature].append(Timing(time.perf_counter() - clock, time.process_time() - processor))

    @property
    def times(self) -> dict[str, Timing]:
        """The medians, where a feature was timed more than once."""
        return {name: Timing(*map(median, zip(*each, strict=True))) for name, each in self.samples.items()}
