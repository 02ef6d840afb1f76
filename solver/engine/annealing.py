"""How a search spends its time: ever longer coolings, then one that takes all that is left."""

from solver.engine.search import Search
from solver.kernel import Halt

_FIRST_ITERATIONS_PER_TRIP = 20
_GROWTH = 3
_SHARE_FOR_SHORT_COOLINGS = 0.08
_MOST_TRIPS_FOR_SHORT_COOLINGS = 300
# On one thread, the search gets an iteration for so many labels: few while a proof may be near, then more.
_EARLY_WORK_PER_ITERATION, _LATE_WORK_PER_ITERATION = 100, 10
_EARLY_WORK = 1_500_000


class Annealer:
    """Coolings are counted in iterations until the last, so that a solve that ends early repeats exactly."""

    def __init__(self, search: Search, trips: int, halt: Halt) -> None:
        self.search, self.trips, self.halt = search, trips, halt
        self.next_iterations = _FIRST_ITERATIONS_PER_TRIP * trips
        self.fruitless_coolings = 0

    def cool(self) -> None:
        before = self.search.best_objective
        self.search.improve(self.next_iterations, self.halt)
        self.next_iterations *= _GROWTH
        self.fruitless_coolings = (
            0 if self.search.best_objective < before - 1e-9 else self.fruitless_coolings + 1
        )

    def take_turn(self, work: int) -> None:
        """Cool once, if the tree on this thread has done enough `work` by now."""
        early = min(work, _EARLY_WORK)
        earned = early / _EARLY_WORK_PER_ITERATION + (work - early) / _LATE_WORK_PER_ITERATION
        if earned >= self.next_iterations:
            self.cool()

    def run_out(self) -> None:
        """Search until the halt, or on a small round until more is plainly of no use."""
        halt = self.halt
        patience = halt.elapsed + _SHARE_FOR_SHORT_COOLINGS * halt.remaining
        while self.trips <= _MOST_TRIPS_FOR_SHORT_COOLINGS and halt.elapsed < patience and not halt.due:
            if self.fruitless_coolings >= 3 and self.next_iterations > 1000 * self.trips**2:
                return
            self.cool()
        self.search.improve_for(halt.remaining, halt)
