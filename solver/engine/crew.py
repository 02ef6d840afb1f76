"""Who does what: the tree, the leading search, and further searches on threads that are free."""

import functools
import threading
from collections import Counter
from collections.abc import Callable

from solver.engine.annealing import Annealer
from solver.engine.bcp.tree import search_tree
from solver.engine.options import Options
from solver.engine.race import Race
from solver.engine.search import Search

MOST_TRIPS_FOR_TREE = 600
# On one thread, the search gets an iteration for so many labels: few while a proof may be near, then more.
_EARLY_WORK_PER_ITERATION, _LATE_WORK_PER_ITERATION = 100, 10
_EARLY_WORK = 1_500_000

Counts = Counter[str]


class Crew:
    def __init__(self, race: Race, options: Options) -> None:
        self.race, self.options = race, options
        self.trips = len(race.problem.trips)
        self.grows_tree = options.method == "bcp" and self.trips <= MOST_TRIPS_FOR_TREE
        self.searches = options.switches.heuristic or not self.grows_tree
        self.leader = Annealer(race.leader, self.trips, race.halt)
        self.opened = threading.Event()

    def jobs(self) -> list[Callable[[], Counts]]:
        """One for each thread."""
        if not self.searches:
            return [self._prove_unaided]
        if self.options.threads == 1:
            return [self._alone]
        followers = [functools.partial(self._follow, number) for number in range(2, self.options.threads)]
        return [self._lead, self._prove_then_follow, *followers]

    def _prove_unaided(self) -> Counts:
        self._bound_by_legs()
        return self._prove()

    def _alone(self) -> Counts:
        self._bound_by_legs()
        if self.grows_tree:
            self.leader.cool()
        counts = self._prove(self._take_turn)
        self.leader.run_out()
        return counts + Counts(heuristic=self.race.leader.iterations)

    def _take_turn(self, work: int) -> None:
        early = min(work, _EARLY_WORK)
        earned = early / _EARLY_WORK_PER_ITERATION + (work - early) / _LATE_WORK_PER_ITERATION
        if earned >= self.leader.next_iterations:
            self.leader.cool()

    def _lead(self) -> Counts:
        try:
            if self.grows_tree:
                self.leader.cool()
        finally:
            self.opened.set()
        self.leader.run_out()
        return Counts(heuristic=self.race.leader.iterations)

    def _prove_then_follow(self) -> Counts:
        self._bound_by_legs()
        self.opened.wait()
        return self._prove() + self._follow(1)

    def _bound_by_legs(self) -> None:
        """Comes first, as the first cooling may take all the time there is."""
        if (bound := self.race.instance.leg_bound(self.race.halt)) is not None:
            self.race.raise_bound(bound)

    def _prove(self, between_rounds: Callable[[int], None] = lambda work: None) -> Counts:
        race, counts = self.race, Counts()
        if self.grows_tree and not race.proven and not race.halt.due:
            counts = search_tree(race, self.options.switches, between_rounds)
        if race.proven:
            race.call_off()
        return counts

    def _follow(self, number: int) -> Counts:
        race = self.race
        if race.halt.due:
            return Counts()
        search = Search(race.instance, seed=self.options.seed + 1_000_003 * number)
        search.construct(race.leader.best().tours, race.halt)
        Annealer(search, self.trips, race.halt).run_out()
        race.offer(search.best().tours)
        return Counts(heuristic=search.iterations)
