"""Plans a round that has not begun: breaks as few promises as possible, and only then looks at cost.

The first search may only keep a promise or leave its rider unserved, which settles how many must break.
Later ones waive that many, so that those riders can be carried at another time inside their own windows.
The limit on lateness gives way before any promise does.
"""

import math
import threading
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

from solver.dispatch.replan.attempt import Draft, Orders, Replan
from solver.dispatch.replan.easing import eased, riders_of
from solver.engine import work
from solver.engine.options import Options
from solver.model.caution import caution_of
from solver.model.day import Day
from solver.rules.limits import broken_ahead
from solver.rules.promises import room_outside_promise
from solver.rules.timing import timed

_STRICT_SHARE, _FIRST_SHARE = 0.4, 0.6
_MOST_CHOICES = 64
"""With more ways than this to choose the broken promises, one is taken and there is no bound."""


class Planner:
    def __init__(
        self, options: Options, report: Callable[[Draft], None] | None, stop: threading.Event
    ) -> None:
        self.options, self.report, self.stop = options, report, stop
        self.halt = options.halt()
        self.counts: Counter[str] = Counter()
        self.best: Draft | None = None

    def plan(self, day: Day, current: Orders) -> Draft:
        attempt = Replan(day, current)
        if caution_of(day.settings) and not attempt.keeps_promises:
            strict = self._run(attempt, _STRICT_SHARE, None)
            if strict.dropped:
                day = eased(
                    day, current, strict.dropped | riders_of(current).intersection(_open_promises(day))
                )
            else:
                current = strict.orders
            attempt = Replan(day, current)
        waivable = any(room_outside_promise(day, request) for request in _open_promises(day))
        if attempt.keeps_promises or not waivable:
            return self._run(attempt, 1, self.report)
        first = self._run(attempt, _FIRST_SHARE, self._report_best)
        if first.dropped:
            return self._waive(first, current)
        if first.proven or self.is_over:
            return first
        self.best = first
        second = self._run(Replan(day, first.orders), 1, self._report_best)
        bounds = [draft.bound for draft in (first, second) if draft.bound is not None]
        return replace(second, bound=max(bounds, default=None))

    def _waive(self, first: Draft, current: Orders) -> Draft:
        day, size = first.day, len(first.dropped)
        promised = _open_promises(day)
        broken_now = _broken_promises(day, current)
        choices = [broken_now] if len(broken_now) == size else []
        choices += [first.dropped] if first.dropped not in choices else []
        if exhaustive := first.proven and math.comb(len(promised), size) <= _MOST_CHOICES:
            choices += [
                choice for choice in map(frozenset, combinations(promised, size)) if choice not in choices
            ]
        drafts = [first]
        for choice in choices:
            if self.is_over:
                break
            attempt = Replan(day.waiving(choice), current if choice == broken_now else first.orders)
            drafts.append(self._run(attempt, 1 if choice is choices[-1] else 0.5, self._report_best))
        # Where a search proves that its choice drops a further promise, no plan makes that choice.
        bounds = [draft.bound for draft in drafts[1:] if not (draft.dropped and draft.proven)]
        known = [bound for bound in bounds if bound is not None]
        complete = exhaustive and len(drafts) > len(choices) and len(known) == len(bounds)
        bound = min(known, default=None) if complete else None
        return replace(min(drafts, key=_rank), bound=bound, counts=dict(self.counts))

    @property
    def is_over(self) -> bool:
        return self.stop.is_set() or self.halt.due

    def run(self, attempt: Replan, share: float, *, quietly: bool = False) -> Draft:
        return self._run(attempt, share, None if quietly else self.report)

    def tell(self, draft: Draft) -> None:
        if self.report:
            self.report(draft)

    def _run(self, attempt: Replan, share: float, report: Callable[[Draft], None] | None) -> Draft:
        options = self.options.until(self.halt.within(share * self.halt.remaining))
        draft = attempt.run(options, self.report and report, self.stop)
        self.halt.spend(work.of_counts(draft.counts))
        self.counts.update(draft.counts)
        return replace(draft, counts=dict(self.counts))

    def _report_best(self, draft: Draft) -> None:
        if self.best is None or _rank(draft) <= _rank(self.best):
            self.best = draft
        if self.report:
            self.report(replace(self.best, bound=None) if _rank(self.best)[0] else self.best)


def _rank(draft: Draft) -> tuple[int, float]:
    return len(draft.dropped) + len(draft.day.waived), round(draft.cost, 6)


def _open_promises(day: Day) -> list[str]:
    return [request for request in day.waiting if day.promised(request)]


def _broken_promises(day: Day, orders: Orders) -> frozenset[str]:
    timetables = [timed(day, day.timetable(name), order) for name, order in orders.items()]
    margins = [margin for timetable in timetables for margin in broken_ahead(day, timetable)]
    missed = {margin.request for margin in margins if margin.rule == "promise" and margin.request}
    return frozenset(missed | set(_open_promises(day)) - riders_of(orders))
