"""Lets threads work side by side under a work limit, so that no thread's speed changes what another sees."""

import math
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from solver.engine.incumbent import Incumbent
from solver.engine.parameters import SCHEDULE


class Lockstep:
    """Makes a solve on several threads repeatable.

    Each thread has its own incumbent. At fixed amounts of work all wait, and swap plans and bounds.
    """

    def __init__(self, incumbents: Sequence[Incumbent]) -> None:
        self._incumbents, self._working = incumbents, set(incumbents)
        self._barrier = threading.Barrier(len(incumbents), self._exchange)
        self._next_meeting = 0.0

    @contextmanager
    def keeping_step(self, incumbent: Incumbent) -> Iterator[None]:
        """Around all the work of one thread, which then attends the meetings of those still at work."""
        incumbent.halt.meet = self._meet
        try:
            yield
            self._working.remove(incumbent)
            while self._meet() < math.inf:
                pass
        except BaseException:
            self.abort()
            raise
        finally:
            incumbent.halt.meet = None

    def abort(self) -> None:
        """No thread waits for another any more."""
        self._barrier.abort()

    def _meet(self) -> float:
        try:
            self._barrier.wait()
        except threading.BrokenBarrierError:
            return math.inf
        return self._next_meeting

    def _exchange(self) -> None:
        first, *others = self._incumbents
        for other in others:
            first.learn_from(other)
        for other in others:
            other.learn_from(first)
        later = SCHEDULE.meeting_growth * self._next_meeting + SCHEDULE.least_between_meetings
        self._next_meeting = later if self._working else math.inf
