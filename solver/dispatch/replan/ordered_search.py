"""Searches where the windows alone do not keep each rider's legs in order.

The engine plans each vehicle by itself, so it is given two kinds of problem. One leaves the order out, which
makes its bound valid. The other fixes every handover, which makes its plans valid. Where the two do not
meet, the first is split at a handover, and the least bound of the parts is kept.
"""

import heapq
import math
import threading
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from solver.dispatch.replan.handovers import (
    Links,
    all_handovers,
    handing_over,
    hurried,
    implied,
    in_order,
    spans,
    too_soon,
)
from solver.documents.plan import OPTIMALITY_TOLERANCE
from solver.engine import work
from solver.engine.options import Options
from solver.engine.search import Search
from solver.kernel.instance import compile_problem
from solver.model.problem import Problem, Solution, Tour

# Of the time, for the problem without the order: where a first plan keeps it anyway, and where not.
_SHARE_IF_IN_ORDER, _SHARE_IF_NOT = 0.85, 0.35
_SHARE_FOR_PUNCTUAL, _SHARE_FOR_SPLITTING = 0.15, 0.7
_MOST_PARTS = 200
_LATE_WEIGHT = 4
_SAME_COST = 1e-5
_TRIP_OUT_SHARES = (0.5, 1.0, 0.0, 0.5)
"""For each search with fixed handovers, how much of the time between two legs goes to the first."""
_SHARES_IN_PARTS = (0.8, 1.0)
"""Of the time left, for each search of a large problem."""
_JUST_BEFORE_MIN, _LEAST_STEP_MIN = 1e-5, 1e-2
_LIMIT_FOR_A_FIRST_PLAN = 1.0  # seconds or work


@dataclass(order=True)
class _Part:
    bound: float
    problem: Problem = field(compare=False)
    solution: Solution = field(compare=False)
    """The best that ignores the order."""


class OrderedSearch:
    """Finds the best plan with each rider's legs in order. `search` is one of the engine's methods."""

    def __init__(
        self,
        search: Callable[..., Solution],
        problem: Problem,
        links: Links,
        options: Options,
        *,
        on_progress: Callable[[Solution], None] | None,
        stop: threading.Event,
    ) -> None:
        self._problem, self._links, self._options = implied(problem, links), links, options
        self._search, self._on_progress, self._stop = search, on_progress, stop
        self._bound, self._counts = -math.inf, Counter[str]()
        self._halt = options.halt()

    def run(self, start: Solution) -> Solution:
        """`start` keeps the order, and is the result unless a plan is cheaper."""
        self._start = self._best = self._glimpsed = start
        problem = self._problem
        if not problem.has_tables:
            return self._run_in_parts()
        first = self._first_plan(problem, start.tours)
        share = _SHARE_IF_NOT if too_soon(spans(problem, self._links, first.tours)) else _SHARE_IF_IN_ORDER
        self._offer(problem, first)
        loose = self._optimize(problem, share, start.tours)
        self._bound = max(self._bound, _bound(loose))
        self._offer(problem, loose)
        arrivals = spans(problem, self._links, loose.tours).items()
        if _is_proven(loose) and any(span.arrives > problem.trips[i].pickup.earliest for i, span in arrivals):
            # Of plans that cost the same, the safest has each rider there when their next leg opens.
            punctual = handing_over(problem, self._links, all_handovers(problem, self._links, {}, 0.0))
            self._offer(punctual, self._optimize(punctual, _SHARE_FOR_PUNCTUAL, loose.tours))
        for turn, trip_out_share in enumerate(_TRIP_OUT_SHARES):
            self._improve(trip_out_share, 1 / (len(_TRIP_OUT_SHARES) - turn), exactly=_is_proven(loose))
            if not turn and _is_proven(loose):
                self._split(_Part(self._bound, problem, loose))
        return replace(self._standing, counts=dict(self._counts), least_unserved=loose.least_unserved)

    def _run_in_parts(self) -> Solution:
        """A large problem proves nothing without the order, so all its searches have fixed handovers."""
        for turn, share in enumerate(_SHARES_IN_PARTS):
            if turn and self._is_over:
                break
            fixed, handovers = self._fixed(0.5)
            options = self._options.until(self._halt.within(share * self._halt.remaining))
            options = replace(options, method="heuristic")
            show = partial(self._show, handovers) if self._on_progress else None
            found = self._search(fixed, options, start=self._best.tours, on_progress=show, stop=self._stop)
            self._spend(found.counts)
            self._keep(replace(found, handovers=handovers))
        return replace(self._standing, counts=dict(self._counts))

    def _show(self, handovers: Mapping[int, float], solution: Solution) -> None:
        self._glimpsed = replace(solution, handovers=handovers)
        self._report()

    @property
    def _standing(self) -> Solution:
        return self._with_bound(self._best)

    def _with_bound(self, solution: Solution) -> Solution:
        return replace(
            solution, bound=min(self._bound, solution.objective) if self._bound > -math.inf else None
        )

    @property
    def _is_over(self) -> bool:
        return self._stop.is_set() or self._halt.due or _is_proven(self._standing)

    def _improve(self, trip_out_share: float, share: float, *, exactly: bool) -> None:
        """Searches from the best plan, with handovers that allow it."""
        if self._is_over:
            return
        fixed, _ = self._fixed(trip_out_share)
        self._offer(fixed, self._optimize(fixed, share, self._best.tours, exactly=exactly))

    def _fixed(self, trip_out_share: float) -> tuple[Problem, dict[int, float]]:
        """The problem with handovers that allow the best plan, and those."""
        problem, links, best = self._problem, self._links, self._best
        found = spans(handing_over(problem, links, best.handovers), links, best.tours)
        handovers = all_handovers(problem, links, found, trip_out_share)
        return handing_over(problem, links, handovers), handovers

    def _split(self, whole: _Part) -> None:
        """Branch and bound, least bound first. A part that cannot be solved in time ends it."""
        parts, reserve = [whole], (1 - _SHARE_FOR_SPLITTING) * self._halt.remaining
        for _ in range(_MOST_PARTS // 2):
            if self._is_over or self._halt.remaining <= reserve or not _is_proven(parts[0].solution):
                return
            if not (halves := self._halves(parts[0])):
                return
            parent = heapq.heappop(parts)
            for problem in halves:
                solution = self._optimize(problem, 0.5, parent.solution.tours)
                self._offer(problem, solution)
                heapq.heappush(parts, _Part(max(parent.bound, _bound(solution)), problem, solution))
            self._bound = parts[0].bound
            self._report()

    def _halves(self, part: _Part) -> list[Problem]:
        """Either the trip out ends by some time, or it ends later, and the next leg begins later too."""
        problem, tours = part.problem, part.solution.tours
        if not (broken := too_soon(spans(problem, self._links, tours))):
            return []
        # Waiting that makes nobody late is likely to cost nothing.
        late = {
            i: span.arrives - max(span.boards, problem.trips[i].pickup.latest) for i, span in broken.items()
        }
        back = max(broken, key=lambda i: broken[i].overlap + _LATE_WEIGHT * max(late[i], 0.0))
        out, span = self._links[back], broken[back]
        # Just before the tour can be there, one half loses that tour, and the other pays for all the waiting.
        cut = spans(hurried(problem), self._links, tours)[back].arrives - _JUST_BEFORE_MIN
        if not span.boards + _LEAST_STEP_MIN < cut < min(span.arrives, problem.trips[out].last_arrival):
            cut = sum(span) / 2
        sooner, later = list(problem.trips), list(problem.trips)
        dropoff = later[out].dropoff
        sooner[out] = sooner[out].within(closes=cut)
        later[out] = replace(
            later[out], dropoff=replace(dropoff, earliest=max(dropoff.earliest, cut - dropoff.service))
        )
        return [implied(replace(problem, trips=trips), self._links) for trips in (sooner, later)]

    def _offer(self, problem: Problem, solution: Solution) -> None:
        """The problem is this search's own, or has narrower windows."""
        ordered = in_order(problem, self._links, solution)
        if ordered is None or ordered.objective > solution.objective + OPTIMALITY_TOLERANCE:
            self._keep(self._mended(problem, solution.tours))
        self._keep(ordered)
        self._report()

    def _mended(self, problem: Problem, tours: Sequence[Tour]) -> Solution:
        """Each trip out stays as it is, and a later leg that cannot wait for it is placed afresh."""
        handovers = all_handovers(problem, self._links, spans(problem, self._links, tours), 0.5)
        fixed = handing_over(self._problem, self._links, handovers)
        return replace(self._first_plan(fixed, tours), handovers=handovers)

    def _watch(self, problem: Problem, solution: Solution) -> None:
        """Shows a running search's plan if it needs no mending, since this is called often."""
        if problem is self._problem:
            self._bound = max(self._bound, _bound(solution))
        if not too_soon(spans(problem, self._links, solution.tours)):
            self._glimpsed = min(
                self._glimpsed, in_order(problem, self._links, solution) or self._best, key=_cost
            )
        self._report()

    def _keep(self, solution: Solution | None) -> None:
        # Of two alike, the later has been tidied. But drivers may know the start.
        margin = -_SAME_COST if self._best is self._start else _SAME_COST
        if solution and solution.objective < self._best.objective + margin:
            self._best = solution

    def _report(self) -> None:
        if self._on_progress:
            self._on_progress(self._with_bound(min(self._best, self._glimpsed, key=_cost)))

    def _first_plan(self, problem: Problem, start: Sequence[Tour]) -> Solution:
        search = Search(compile_problem(problem), seed=self._options.seed)
        search.construct(start, halt := self._options.halt_after(_LIMIT_FOR_A_FIRST_PLAN))
        self._spend(work.as_counts(self._options, halt.elapsed))
        return search.best()

    def _optimize(
        self, problem: Problem, share: float, start: Sequence[Tour], *, exactly: bool = True
    ) -> Solution:
        options = self._options.until(self._halt.within(share * self._halt.remaining))
        options = options if exactly else replace(options, method="heuristic")
        watch = partial(self._watch, problem) if self._on_progress else None
        solution = self._search(problem, options, start=start, on_progress=watch, stop=self._stop)
        self._spend(solution.counts)
        # What was glimpsed depends on the clock.
        if not options.counts_work and self._glimpsed.objective < self._best.objective:
            self._keep(self._glimpsed)
        return solution

    def _spend(self, counts: Mapping[str, int]) -> None:
        self._counts.update(counts)
        self._halt.spend(work.of_counts(counts))


def _cost(solution: Solution) -> float:
    return solution.objective


def _bound(solution: Solution) -> float:
    return -math.inf if solution.bound is None else solution.bound


def _is_proven(solution: Solution) -> bool:
    return _bound(solution) >= solution.objective - 0.9 * OPTIMALITY_TOLERANCE
