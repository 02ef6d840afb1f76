"""Ordering a solve, by hand or because a pickup is overdue, and taking in its result."""

from datetime import datetime

from app.rounds import plans, rounds, solves
from app.rounds.clock import clock_in, clock_time, runs_by_the_clock
from app.rounds.context import RoundContext
from app.rounds.tables import PlanRow
from solver.dispatch.carry_over import carry_over, has_been_overtaken
from solver.dispatch.clock import advance, at_time, has_overdue_pickup, time_now
from solver.dispatch.reading import resume_day
from solver.documents.plan import Plan
from solver.model.day import Day


def order_solve(context: RoundContext, *, time_limit_s: float, now: datetime | None) -> None:
    """Before a round has begun this needs no road server, so a solve can wait for one that is down."""
    clock = clock_in(context.row)
    if now or time_now(rounds.load_settings(context.row), None, clock):
        _advance(context, now, clock)
    solves.queue_solve(context.session, row=context.row, time_limit_s=time_limit_s)


def start_from_the_clock(context: RoundContext) -> None:
    """For a solve that is about to start, however long it has waited for a worker."""
    if time_now(rounds.load_settings(context.row), None, clock := clock_in(context.row)):
        _advance(context, None, clock)


def allow_for_the_clock(context: RoundContext, solved: Plan) -> None:
    """For a solve that has ended. Vans have kept to the old plan meanwhile, and that cannot be undone."""
    if (clock := clock_in(context.row)) is None or not time_now(
        rounds.load_settings(context.row), None, clock
    ):
        return
    if (later := at_time(context.day, clock)) is not context.day and has_been_overtaken(
        context.day, solved, later
    ):
        context.save(advance(context.day, clock))


def _advance(context: RoundContext, now: datetime | None, clock: datetime | None) -> None:
    if context.roads is None and context.stored_plan:
        _leave_the_roads(context, context.stored_plan)
    context.save(advance(context.day, context.time(now) if now else clock))


def is_overdue(context: RoundContext) -> bool:
    """For a round that has asked for overdue pickups to be planned again. It needs no lock."""
    return runs_by_the_clock(context.row) and has_overdue_pickup(context.day, clock_time())


def replan_overdue(context: RoundContext) -> None:
    if is_overdue(context) and solves.active_solve(context.session, row=context.row) is None:
        order_solve(context, time_limit_s=context.day.settings.replanning.time_limit_s, now=None)


def take_overtaken_result(context: RoundContext, solved: Plan) -> None:
    """For a solve during which the round has changed."""
    if context.stored_plan is None:
        empty = solved.model_copy(update={"routes": [], "unserved": [], "breaches": [], "notices": []})
        plans.replace_plan(context.session, row=context.row, plan=empty, report=None)
        context.stored_plan = plans.find_plan(context.session, row=context.row)
    day = carry_over(context.day, solved)
    context.save_solved(day, stale=_has_new_breach(day, solved))


def _has_new_breach(day: Day, solved: Plan) -> bool:
    """One that the solve did not know of, which another solve might mend."""
    known = {breach.key for breach in solved.breaches}
    return day.plan is not None and any(breach.key not in known for breach in day.plan.breaches)


def _leave_the_roads(context: RoundContext, stored: PlanRow) -> None:
    """A plan made on roads that are no longer there is timed by estimates, as the solve will be."""
    if plans.read_summary(stored).travel_source == "osrm":
        plan = plans.read_plan(context.session, stored).model_copy(update={"travel_source": "estimate"})
        context.day = resume_day(rounds.load_round(context.session, row=context.row), plan)
