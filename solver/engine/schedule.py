"""What each thread does after the first plan, in order. One searches for cheaper plans, and one proves."""

from collections.abc import Callable, Sequence

from solver.engine.annealing import Annealer
from solver.engine.bcp.tree import is_better_first, search_tree
from solver.engine.bounds.goals import prove_bound
from solver.engine.options import Options
from solver.engine.race import Race
from solver.engine.search import Search
from solver.engine.tally import Tally

MOST_TRIPS_FOR_TREE = 600
# Of the time, for the bound, where the search has no other thread.
_SHARE_BEFORE_TREE, _SHARE_WITHOUT_TREE = 0.3, 0.08
_SHARE_FOR_TREE_FIRST = 0.85

Step = Callable[["Worker"], None]


def schedule(options: Options, trips: int) -> list[list[Step]]:
    """The steps of each thread. A step that has nothing to add returns at once."""
    search: list[Step] = [Worker.search]
    prove: list[Step] = [
        Worker.bound_by_legs,  # first, as warming up may take all the time
        Worker.grow_tree_first,
        Worker.bound_by_duals,
        Worker.warm_up,
        Worker.grow_tree,
        Worker.end_if_proven,
    ]
    if _has_tree(options, trips) and not options.switches.heuristic:
        return [prove]
    if options.threads == 1:
        return [prove + search]
    return [[Worker.warm_up, *search], prove + search, *[search] * (options.threads - 2)]


def _has_tree(options: Options, trips: int) -> bool:
    return options.method == "bcp" and trips <= MOST_TRIPS_FOR_TREE


class Worker:
    """One thread's part in a race. The worker that `leads` runs the race's own search."""

    def __init__(self, race: Race, options: Options, *, seed: int, leads: bool) -> None:
        self.race, self.options, self.seed = race, options, seed
        self.trips, self.first_plan = len(race.problem.trips), race.leader.best()
        self.annealer = Annealer(race.leader, self.trips, race.halt) if leads else None
        self.has_tree = _has_tree(options, self.trips)
        self.has_duals = options.method == "bcp" and options.switches.lagrangian_bound
        self.is_tree_to_come = self.has_tree

    def run(self, steps: Sequence[Step]) -> None:
        for step in steps:
            step(self)

    def warm_up(self) -> None:
        """The tree starts from the plan of a short search, whose tours are its columns."""
        warmed_up = self.race.warmed_up
        if self.annealer is None:
            warmed_up.wait()
            return
        try:
            if self.has_tree and self.options.switches.heuristic and not warmed_up.is_set():
                self.annealer.cool()
        finally:
            warmed_up.set()

    def bound_by_legs(self) -> None:
        self.race.raise_bound(self.race.instance.leg_bound(self.race.halt))

    def grow_tree_first(self) -> None:
        """On the small rounds where the tree is the quicker bound."""
        race = self.race
        if self.has_duals and (Tally.is_worthwhile(race) or is_better_first(race)):
            self.warm_up()  # The first plan may leave riders out whom a short search serves.
        if self.has_duals and self.has_tree and is_better_first(race):
            self.grow_tree(_SHARE_FOR_TREE_FIRST)

    def bound_by_duals(self) -> None:
        """The Lagrangian bound. Where it has no time to price every trip, the tree would have none either."""
        if not self.has_duals or self.race.proven:
            return
        alone = _SHARE_BEFORE_TREE if self.has_tree else _SHARE_WITHOUT_TREE
        share = alone if self.options.threads == 1 else 1
        self.is_tree_to_come &= prove_bound(self.race, self.first_plan, share * self.race.halt.remaining)

    def grow_tree(self, share: float = 1) -> None:
        race = self.race
        if self.is_tree_to_come and not race.proven and not race.halt.due:
            halt = race.halt.within(share * race.halt.remaining)
            race.count(search_tree(race, self.options.switches, self._let_search_take_turn, halt))
        self.is_tree_to_come = False

    def end_if_proven(self) -> None:
        if self.race.proven:
            self.race.call_off()

    def search(self) -> None:
        """With all the time that is left. A worker that does not lead starts a search of its own."""
        race = self.race
        if self.annealer:
            self._run_out(self.annealer)
        elif not race.halt.due:
            own = Search(race.instance, seed=self.seed)
            own.construct(race.leader.best().tours, race.halt)
            self._run_out(Annealer(own, self.trips, race.halt))
            race.offer(own.best().tours)

    def _run_out(self, annealer: Annealer) -> None:
        annealer.run_out()
        self.race.count({"heuristic": annealer.search.iterations})

    def _let_search_take_turn(self, labels: int) -> None:
        if self.annealer and self.options.threads == 1 and self.options.switches.heuristic:
            self.annealer.take_turn(labels)
