"""What each thread does after the first plan, in order. One searches for cheaper plans, and one proves."""

from collections.abc import Callable, Sequence

from solver.engine.annealing import Annealer
from solver.engine.bcp.tree import is_better_first, search_tree
from solver.engine.incumbent import Incumbent
from solver.engine.lagrangian.ascent import Ascent
from solver.engine.lagrangian.goals import prove_bound
from solver.engine.lagrangian.strengthening import goes_before_tree, strengthen
from solver.engine.options import Options
from solver.engine.parameters import SCHEDULE
from solver.engine.search import Search
from solver.engine.unserved_bound import UnservedBound

Step = Callable[["Worker"], None]


def schedule(options: Options, trips: int) -> list[list[Step]]:
    """The steps of each thread. A step that has nothing to add returns at once."""
    search: list[Step] = [Worker.search]
    prove: list[Step] = [
        Worker.bound_by_legs,  # first, as warming up may take all the time
        Worker.grow_tree_first,
        Worker.bound_by_duals,
        Worker.warm_up,
        Worker.strengthen_first,
        Worker.grow_tree,
        Worker.strengthen,
        Worker.end_if_proven,
    ]
    if _has_tree(options, trips) and not options.switches.heuristic:
        return [prove]
    if options.threads == 1:
        return [prove + search]
    return [[Worker.warm_up, *search], prove + search, *[search] * (options.threads - 2)]


def _has_tree(options: Options, trips: int) -> bool:
    return options.method == "bcp" and trips <= SCHEDULE.most_trips_for_tree


class Worker:
    """One thread's steps, and what they share. The worker that `leads` runs the incumbent's own search."""

    def __init__(self, incumbent: Incumbent, options: Options, *, seed: int, leads: bool) -> None:
        self.incumbent, self.options, self.seed = incumbent, options, seed
        self.trips, self.first_plan = len(incumbent.problem.trips), incumbent.search.best()
        self.annealer = Annealer(incumbent.search, self.trips, incumbent.halt) if leads else None
        self.has_tree = _has_tree(options, self.trips)
        self.has_duals = options.method == "bcp" and options.switches.lagrangian_bound
        self.is_tree_to_come = self.has_tree
        self.settled: Ascent | None = None
        """The Lagrangian bound, where it has priced every trip and may yet be strengthened."""

    def run(self, steps: Sequence[Step]) -> None:
        for step in steps:
            step(self)

    def warm_up(self) -> None:
        """The tree starts from the plan of a short search, whose tours are its columns."""
        warmed_up = self.incumbent.warmed_up
        if self.annealer is None:
            warmed_up.wait()
            return
        try:
            if self.has_tree and self.options.switches.heuristic and not warmed_up.is_set():
                self.annealer.cool()
        finally:
            warmed_up.set()

    def bound_by_legs(self) -> None:
        self.incumbent.raise_bound(self.incumbent.instance.leg_bound(self.incumbent.halt))

    def grow_tree_first(self) -> None:
        """On the small rounds where the tree is the quicker bound."""
        incumbent = self.incumbent
        if self.has_duals and (UnservedBound.is_worthwhile(incumbent) or is_better_first(incumbent)):
            self.warm_up()  # The first plan may leave riders out whom a short search serves.
        if self.has_duals and self.has_tree and is_better_first(incumbent):
            self.grow_tree(SCHEDULE.tree_first_share)

    def bound_by_duals(self) -> None:
        """The Lagrangian bound. Where it has no time to price every trip, the tree would have none either."""
        if not self.has_duals or self.incumbent.proven:
            return
        outcome = prove_bound(self.incumbent, self.first_plan, self._time_for_bound())
        self.is_tree_to_come &= bool(outcome and outcome.had_time)
        if outcome and outcome.had_time and outcome.keeps_all:
            self.settled = outcome.ascent

    def strengthen_first(self) -> None:
        if self.settled and goes_before_tree(self.settled):
            self.strengthen()

    def strengthen(self) -> None:
        incumbent, settled, self.settled = self.incumbent, self.settled, None
        if settled and not incumbent.proven and not incumbent.halt.due:
            halt = incumbent.halt.within(SCHEDULE.strengthening_share * self._time_for_bound())
            strengthen(incumbent, settled, halt, self.seed)

    def grow_tree(self, share: float = 1) -> None:
        incumbent = self.incumbent
        if self.is_tree_to_come and not incumbent.proven and not incumbent.halt.due:
            halt = incumbent.halt.within(share * incumbent.halt.remaining)
            incumbent.count(search_tree(incumbent, self.options.switches, self._let_search_take_turn, halt))
        self.is_tree_to_come = False

    def end_if_proven(self) -> None:
        if self.incumbent.proven:
            self.incumbent.call_off()

    def search(self) -> None:
        """With all the time that is left. A worker that does not lead starts a search of its own."""
        incumbent = self.incumbent
        if self.annealer:
            self._run_out(self.annealer)
        elif not incumbent.halt.due:
            own = Search(incumbent.instance, seed=self.seed)
            own.construct(incumbent.search.best().tours, incumbent.halt)
            self._run_out(Annealer(own, self.trips, incumbent.halt))
            incumbent.offer(own.best().tours)

    def _time_for_bound(self) -> float:
        alone = SCHEDULE.bound_share_before_tree if self.has_tree else SCHEDULE.bound_share_without_tree
        return (alone if self.options.threads == 1 else 1) * self.incumbent.halt.remaining

    def _run_out(self, annealer: Annealer) -> None:
        annealer.run_out()
        self.incumbent.count({"heuristic": annealer.search.iterations})

    def _let_search_take_turn(self, labels: int) -> None:
        if self.annealer and self.options.threads == 1 and self.options.switches.heuristic:
            self.annealer.take_turn(labels)
