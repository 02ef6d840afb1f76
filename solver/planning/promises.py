"""Breaks as few promises as possible, and only then looks at cost.

The first search may only keep a promise or leave its rider unserved, which settles how many must break.
Later ones waive that many, so that those riders can be carried at another time inside their own windows.
"""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

from solver.engine.options import Options
from solver.planning.attempt import Attempt, Draft
from solver.schedule.margins import broken_ahead, room_outside_promise
from solver.schedule.situation import Orders, Situation

_FIRST_SHARE = 0.6
_MOST_CHOICES = 64
"""With more ways than this to choose the broken promises, one is taken and there is no bound."""


class Planner:
    def __init__(
        self, options: Options, report: Callable[[Draft], None] | None, stop: threading.Event
    ) -> None:
        self.options, self.report, self.stop = options, report, stop
        self.deadline = time.monotonic() + options.time_limit
        self.counts: Counter[str] = Counter()
        self.best: Draft | None = None

    def plan(self, situation: Situation, current: Orders) -> Draft:
        attempt = Attempt(situation, current)
        waivable = any(room_outside_promise(situation, trip) for trip in situation.promised - situation.fixed)
        if attempt.keeps_promises or not waivable:
            return self._run(attempt, 1, self.report)
        first = self._run(attempt, _FIRST_SHARE, self._report_best)
        if first.dropped:
            return self._waive(first, current)
        if first.proven or self._over:
            return first
        self.best = first
        second = self._run(Attempt(situation, first.orders), 1, self._report_best)
        bounds = [draft.bound for draft in (first, second) if draft.bound is not None]
        return replace(second, bound=max(bounds, default=None))

    def _waive(self, first: Draft, current: Orders) -> Draft:
        situation, size = first.situation, len(first.dropped)
        promised = [situation.request(trip).id for trip in sorted(situation.promised - situation.fixed)]
        broken_now = _broken_promises(situation, current)
        choices = [broken_now] if len(broken_now) == size else []
        choices += [first.dropped] if first.dropped not in choices else []
        if exhaustive := first.proven and math.comb(len(promised), size) <= _MOST_CHOICES:
            choices += [
                choice for choice in map(frozenset, combinations(promised, size)) if choice not in choices
            ]
        drafts = [first]
        for choice in choices:
            if self._over:
                break
            waived = Situation(situation.round, situation.matrices, choice)
            attempt = Attempt(waived, current if choice == broken_now else first.orders)
            drafts.append(self._run(attempt, 1 if choice is choices[-1] else 0.5, self._report_best))
        # Where a search proves that its choice drops a further promise, no plan makes that choice.
        bounds = [draft.bound for draft in drafts[1:] if not (draft.dropped and draft.proven)]
        known = [bound for bound in bounds if bound is not None]
        complete = exhaustive and len(drafts) > len(choices) and len(known) == len(bounds)
        bound = min(known, default=None) if complete else None
        return replace(min(drafts, key=_rank), bound=bound, counts=dict(self.counts))

    @property
    def _over(self) -> bool:
        return self.stop.is_set() or time.monotonic() >= self.deadline

    def _run(self, attempt: Attempt, share: float, report: Callable[[Draft], None] | None) -> Draft:
        seconds = share * max(0.0, self.deadline - time.monotonic())
        draft = attempt.run(replace(self.options, time_limit=seconds), self.report and report, self.stop)
        self.counts.update(draft.counts)
        return replace(draft, counts=dict(self.counts))

    def _report_best(self, draft: Draft) -> None:
        if self.best is None or _rank(draft) <= _rank(self.best):
            self.best = draft
        if self.report:
            self.report(replace(self.best, bound=None) if _rank(self.best)[0] else self.best)


def _rank(draft: Draft) -> tuple[int, float]:
    return len(draft.dropped) + len(draft.situation.waived), round(draft.cost, 6)


def _broken_promises(situation: Situation, orders: Orders) -> frozenset[str]:
    margins = [
        m for name, order in orders.items() for m in broken_ahead(situation, situation.vehicles[name], order)
    ]
    missed = {margin.request for margin in margins if margin.rule == "promise" and margin.request}
    unserved = situation.promised.intersection(situation.unserved(orders))
    return frozenset(missed | {situation.request(trip).id for trip in unserved})
