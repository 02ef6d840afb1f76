"""How a search spends its time: ever longer coolings, then one that takes all that is left."""

from solver.engine.parameters import ANNEALING
from solver.engine.search import Search
from solver.kernel import Halt


class Annealer:
    """Coolings are counted in iterations until the last, so that a solve that ends early repeats exactly."""

    def __init__(self, search: Search, trips: int, halt: Halt) -> None:
        self.search, self.trips, self.halt = search, trips, halt
        self.next_iterations = ANNEALING.first_iterations_per_trip * trips
        self.fruitless_coolings = 0

    def cool(self) -> None:
        before = self.search.best_objective
        self.search.improve(self.next_iterations, self.halt)
        self.next_iterations *= ANNEALING.growth
        self.fruitless_coolings = (
            0 if self.search.best_objective < before - 1e-9 else self.fruitless_coolings + 1
        )

    def take_turn(self, work: int) -> None:
        """Cool once, if the tree on this thread has done enough `work` by now."""
        early = min(work, ANNEALING.early_labels)
        earned = (
            early / ANNEALING.early_labels_per_iteration
            + (work - early) / ANNEALING.late_labels_per_iteration
        )
        if earned >= self.next_iterations:
            self.cool()

    def run_out(self) -> None:
        """Search until the halt, or on a small round until more is plainly of no use."""
        halt = self.halt
        patience = halt.elapsed + ANNEALING.share_for_short_coolings * halt.remaining
        while (
            self.trips <= ANNEALING.most_trips_for_short_coolings and halt.elapsed < patience and not halt.due
        ):
            if self.fruitless_coolings >= 3 and self.next_iterations > 1000 * self.trips**2:
                return
            self.cool()
        self.search.improve_for(halt.remaining, halt)
