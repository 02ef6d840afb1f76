"""Problem in, solution out. One thread searches for cheaper plans while another proves bounds."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from dataclasses import replace
from functools import cache, partial
from typing import Any

from solver.engine.annealing import Annealer
from solver.engine.bcp.tree import is_better_first, search_tree
from solver.engine.bounds.goals import prove_bound
from solver.engine.options import PARTS, Options
from solver.engine.race import Race
from solver.engine.search import Search
from solver.engine.tally import Tally
from solver.model.problem import Problem, Solution, Tour

MOST_TRIPS_FOR_TREE = 600
# Of the time, for the bound, where the search has no other thread.
_SHARE_BEFORE_TREE, _SHARE_WITHOUT_TREE = 0.3, 0.08
_SHARE_FOR_TREE_FIRST = 0.85
_WATCH_SECONDS = 0.05
_PROGRESS_SECONDS = 0.25


def optimize(
    problem: Problem,
    options: Options,
    *,
    start: Sequence[Tour] = (),
    on_progress: Callable[[Solution], None] | None = None,
    stop: threading.Event | None = None,
) -> Solution:
    """The best plan found by the time limit, `stop` or Ctrl-C. It is `start` unless another is cheaper.

    `on_progress` is called on this thread: at the first plan, then when the plan or the bound improves.
    """
    if not problem.trips:
        return Solution([], 0.0, 0.0)
    race = Race(problem, options)
    watch = _Watch(race, on_progress, stop or threading.Event())
    with ThreadPoolExecutor(options.threads, thread_name_prefix="solver") as pool:
        try:
            watch.until_done([pool.submit(race.make_first_plan, start)])
            watch.until_done([pool.submit(job) for job in _jobs(race, options)])
        finally:
            race.call_off()
    return replace(race.result(start), counts=dict.fromkeys(PARTS, 0) | race.counts)


def _jobs(race: Race, options: Options) -> list[Callable[[], None]]:
    """One for each thread. The tree starts from the plan of a short search, whose tours are its columns."""
    trips = len(race.problem.trips)
    grows_tree = options.method == "bcp" and trips <= MOST_TRIPS_FOR_TREE
    leader, warmed_up = Annealer(race.leader, trips, race.halt), threading.Event()
    first_plan = race.leader.best()
    share = 1 if options.threads > 1 else _SHARE_BEFORE_TREE if grows_tree else _SHARE_WITHOUT_TREE

    def warm_up() -> None:
        try:
            if grows_tree:
                leader.cool()
        finally:
            warmed_up.set()

    def prove(before_tree: Callable[[], object], take_turn: Callable[[int], None] = lambda _: None) -> None:
        race.raise_bound(race.instance.leg_bound(race.halt))  # first, as warming up may take all the time
        before_tree = cache(before_tree)

        def grow_tree(share_of_time: float) -> None:
            if grows_tree and not race.proven and not race.halt.due:
                halt = race.halt_within(share_of_time * race.halt.remaining)
                race.count(search_tree(race, options.switches, take_turn, halt))

        has_bound = options.method == "bcp" and options.switches.lagrangian_bound
        if has_bound and (Tally.is_worthwhile(race) or is_better_first(race)):
            before_tree()  # The first plan may leave riders out whom a short search serves.
        if tree_is_first := has_bound and grows_tree and is_better_first(race):
            grow_tree(_SHARE_FOR_TREE_FIRST)
        can_price = not has_bound or race.proven or prove_bound(race, first_plan, share * race.halt.remaining)
        before_tree()
        if can_price and not tree_is_first:
            grow_tree(1)
        if race.proven:
            race.call_off()

    def search(annealer: Annealer) -> None:
        annealer.run_out()
        race.count({"heuristic": annealer.search.iterations})

    def follow(number: int) -> None:
        if not race.halt.due:
            follower = Search(race.instance, seed=options.seed + 1_000_003 * number)
            follower.construct(race.leader.best().tours, race.halt)
            search(Annealer(follower, trips, race.halt))
            race.offer(follower.best().tours)

    def alone() -> None:
        prove(warm_up, leader.take_turn)
        search(leader)

    def lead() -> None:
        warm_up()
        search(leader)

    def prove_then_follow() -> None:
        prove(warmed_up.wait)
        follow(1)

    if grows_tree and not options.switches.heuristic:
        return [partial(prove, lambda: None)]
    if options.threads == 1:
        return [alone]
    return [lead, prove_then_follow, *(partial(follow, number) for number in range(2, options.threads))]


class _Watch:
    def __init__(
        self, race: Race, on_progress: Callable[[Solution], None] | None, stop: threading.Event
    ) -> None:
        self.race, self.on_progress, self.stop = race, on_progress, stop
        self.reported: tuple[float, float | None] | None = None
        self.reported_at = -math.inf

    def until_done(self, tasks: Sequence[Future[Any]]) -> None:
        running = set(tasks)
        while running:
            try:
                self._report()
                if self.stop.is_set():
                    self.race.call_off()
                done, running = wait(running, _WATCH_SECONDS, FIRST_EXCEPTION)
                for task in done:
                    task.result()
            except KeyboardInterrupt:
                self.race.call_off()

    def _report(self) -> None:
        now = self.race.halt.elapsed
        if self.on_progress is None or not self.race.begun or now < self.reported_at + _PROGRESS_SECONDS:
            return
        standing = self.race.standing()
        if self.reported != (standing.objective, standing.bound):
            self.reported, self.reported_at = (standing.objective, standing.bound), now
            self.on_progress(standing)
