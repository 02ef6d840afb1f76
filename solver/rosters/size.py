"""Sizes a roster from round documents, on this machine's cores."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import partial

from solver import limits
from solver.documents.round import Round
from solver.errors import Fault, InputError, LimitError
from solver.rosters.demand import as_asked
from solver.rosters.findings import RosterFindings
from solver.rosters.search import MOST_DAYS, RosterSearch, do_task
from solver.rosters.shifts import SizingContext, midnight_before
from solver.rosters.terms import Terms, settled
from solver.studies.pool import worker_pool
from solver.travel.sources import Roads


def size_roster(
    days: Sequence[Round],
    terms: Terms,
    *,
    workers: int = 2,
    roads: Roads | None = None,
    on_progress: Callable[[float], None] = lambda share: None,
) -> tuple[Round, RosterFindings]:
    """The proposal as a round without requests, and the findings. The first day gives the vans and rules."""
    if len(days) > MOST_DAYS:
        raise LimitError(Fault("", f"A roster is sized from at most {MOST_DAYS} days."))
    base = _whole_day(days)
    setting = SizingContext(base, settled(terms, days[0]))
    trips = [as_asked(day.requests, day.start.date(), day.clock.zone, base) for day in days]
    if not any(trips):
        raise InputError(Fault("requests", "these days have no trips to size a roster from"))
    steps, before = RosterSearch(setting, len(days)).steps(), 0.0
    with worker_pool(workers) as run_jobs:
        try:
            tasks, after = next(steps)
            while True:
                jobs = [
                    partial(do_task, setting, task, trips.__getitem__, len(days), roads) for task in tasks
                ]
                answers = run_jobs(jobs, partial(_between, on_progress, before, after))
                before, (tasks, after) = after, steps.send(answers)
        except StopIteration as end:
            findings: RosterFindings = end.value
    return base.replace(vehicles=findings.options[findings.proposed].vehicles), findings


def _whole_day(days: Sequence[Round]) -> Round:
    """The first, with no trips and no past. It lasts all day, since later days may have other hours."""
    first = days[0]
    midnight = midnight_before(first)
    ends = (day.end.replace(tzinfo=None) - day.start.replace(hour=0, minute=0, tzinfo=None) for day in days)
    length = min(max(timedelta(days=1), *ends), timedelta(hours=limits.MAX_ROUND_HOURS))
    kept = {
        name: value for name, value in first if name in ("timezone", "policy", "risk", "travel", "replanning")
    }
    return Round.model_validate(
        kept
        | {"name": "Proposed roster", "start": midnight, "end": midnight + length, "vehicles": first.vehicles}
    )


def _between(
    on_progress: Callable[[float], None], before: float, after: float, done: int, total: int
) -> None:
    on_progress(before + (after - before) * done / total)
