"""Lets threads work side by side under a work limit, so that no thread's speed changes what another sees."""

import math
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from solver.engine.race import Race

_LEAST_WORK_BETWEEN_MEETINGS, _GROWTH = 0.005, 1.05


class Lockstep:
    """Each thread has a race of its own. At fixed amounts of work all wait, and swap plans and bounds."""

    def __init__(self, races: Sequence[Race]) -> None:
        self._races, self._working = races, set(races)
        self._barrier = threading.Barrier(len(races), self._exchange)
        self._next_meeting = 0.0

    @contextmanager
    def keeping_step(self, race: Race) -> Iterator[None]:
        """Around all the work of one thread, which then attends the meetings of those still at work."""
        race.halt.meet = self._meet
        try:
            yield
            self._working.remove(race)
            while self._meet() < math.inf:
                pass
        except BaseException:
            self.abort()
            raise
        finally:
            race.halt.meet = None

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
        first, *others = self._races
        for other in others:
            first.learn_from(other)
        for other in others:
            other.learn_from(first)
        later = _GROWTH * self._next_meeting + _LEAST_WORK_BETWEEN_MEETINGS
        self._next_meeting = later if self._working else math.inf
