"""Books a day call by call in random order, and sets its paid hours beside those of planning it at once.

    python -m benchmarks.calls ROUND.json...

It uses the commands and the defaults of a calendar's coming day, without a database. Every solve ends by a
work limit on one thread, so the figures repeat. A call overtakes each solve but the last.
"""

import random
from datetime import timedelta
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from app.booking.commands import PromiseTrips
from app.calendar.commands import PlanAtOnce
from app.calendar.days import with_defaults
from app.rounds.commands import Command, Situation
from app.solving.commands import CarryResultOver, TakeResult
from benchmarks.bad_day import in_the_future
from benchmarks.tables import Row, publish
from solver.dispatch.reading import resume_day
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.formats.rounds import read_round
from solver.model.day import Day
from solver.report.round import write_round
from solver.solve import solve
from worker.solving import with_free_moves


class Effort(NamedTuple):
    calls: int
    """Between two solves."""
    between: float
    last: float
    """The work limits."""


def book_by_phone(round_: Round, effort: Effort, seed: int) -> Day:
    day = _done(PlanAtOnce(), resume_day(with_defaults(round_.replace(requests=[])), None))
    for count, request in enumerate(random.Random(seed).sample(round_.requests, len(round_.requests)), 1):
        solved = None if count % effort.calls else _solved(day, effort.between)
        day = _done(PromiseTrips([request]), day)
        day = _done(CarryResultOver(solved, first=False, free_moves=True), day) if solved else day
    return _done(TakeResult(_solved(day, effort.last), first=False), day)


def paid_hours(plan: Plan) -> float:
    return sum((route.end_time - route.start_time) / timedelta(hours=1) for route in plan.routes)


def _done(command: Command, day: Day) -> Day:
    """A refusal leaves the day as it was."""
    outcome = command.apply(Situation(day, None, None, stale=False))
    return outcome if isinstance(outcome, Day) else day


def _solved(day: Day, work_limit: float) -> Plan:
    """The service searches on one thread and proves on another. Only the first makes the promises."""
    round_ = with_free_moves(write_round(day))
    return solve(round_, work_limit=work_limit, threads=1, method="heuristic", previous=day.plan)


def _row(name: str, how: str, plan: Plan, at_once: Plan) -> Row:
    return {
        "round": name,
        "booked": how,
        "served": str(sum(len(route.stops) for route in plan.routes) // 2),
        "broken promises": str(len(plan.breaches)),
        "paid hours": f"{paid_hours(plan):.1f}",
        "more hours": f"{paid_hours(plan) / paid_hours(at_once) - 1:.1%}",
        "more cost": f"{plan.objective / at_once.objective - 1:.1%}",
    }


def main(
    files: list[Path],
    seeds: Annotated[int, typer.Option(help="How many random orders of the calls.")] = 3,
    calls: Annotated[int, typer.Option(help="Between two solves.")] = 10,
    between: Annotated[float, typer.Option(help="The work limit of a solve between calls.")] = 0.5,
    last: Annotated[float, typer.Option(help="That of the last solve, and of planning at once.")] = 15,
    out: Path | None = None,
) -> None:
    rows, effort = [], Effort(calls, between, last)
    for file in files:
        round_ = in_the_future(read_round(file))
        at_once = solve(with_defaults(round_), work_limit=last, threads=1)
        rows.append(_row(file.stem, "at once", at_once, at_once))
        for seed in range(seeds):
            plan = book_by_phone(round_, effort, seed).plan
            assert plan is not None
            rows.append(_row(file.stem, f"by phone, order {seed}", plan, at_once))
    publish(
        "calls", rows, [f"A solve of {between} units every {calls} calls, and one of {last} at the end."], out
    )


if __name__ == "__main__":
    typer.run(main)
