"""Ordering a solve, by hand or because a pickup is overdue, and taking in its result."""

from datetime import datetime

from app.services.clock import clock_in, clock_time, runs_by_the_clock
from app.services.editing import Edit
from app.store import plans, rounds, runs
from app.store.tables import PlanRow
from solver.dispatch.carry_over import carry_over, has_been_overtaken
from solver.dispatch.clock import advance, at_time, has_overdue_pickup, time_now
from solver.dispatch.reading import resume_day
from solver.documents.plan import Plan
from solver.model.day import Day


def order_solve(edit: Edit, *, time_limit_s: float, now: datetime | None) -> None:
    """Before a round has begun this needs no road server, so a solve can wait for one that is down."""
    clock = clock_in(edit.row)
    if now or time_now(rounds.load_settings(edit.row), None, clock):
        _advance(edit, now, clock)
    runs.queue_run(edit.session, row=edit.row, time_limit_s=time_limit_s)


def start_from_the_clock(edit: Edit) -> None:
    """For a solve that is about to start, however long it has waited for a worker."""
    if time_now(rounds.load_settings(edit.row), None, clock := clock_in(edit.row)):
        _advance(edit, None, clock)


def allow_for_the_clock(edit: Edit, solved: Plan) -> None:
    """For a solve that has ended. Vans have kept to the old plan meanwhile, and that cannot be undone."""
    if (clock := clock_in(edit.row)) is None or not time_now(rounds.load_settings(edit.row), None, clock):
        return
    if (later := at_time(edit.day, clock)) is not edit.day and has_been_overtaken(edit.day, solved, later):
        edit.save(advance(edit.day, clock))


def _advance(edit: Edit, now: datetime | None, clock: datetime | None) -> None:
    if edit.roads is None and edit.stored_plan:
        _leave_the_roads(edit, edit.stored_plan)
    edit.save(advance(edit.day, edit.time(now) if now else clock))


def is_overdue(edit: Edit) -> bool:
    """For a round that has asked for overdue pickups to be planned again. It needs no lock."""
    return runs_by_the_clock(edit.row) and has_overdue_pickup(edit.day, clock_time())


def replan_overdue(edit: Edit) -> None:
    if is_overdue(edit) and runs.active_run(edit.session, row=edit.row) is None:
        order_solve(edit, time_limit_s=edit.day.settings.replanning.time_limit_s, now=None)


def take_overtaken_result(edit: Edit, solved: Plan) -> None:
    """For a solve during which the round has changed."""
    if edit.stored_plan is None:
        empty = solved.model_copy(update={"routes": [], "unserved": [], "breaches": [], "notices": []})
        plans.replace_plan(edit.session, row=edit.row, plan=empty, report=None)
        edit.stored_plan = plans.find_plan(edit.session, row=edit.row)
    day = carry_over(edit.day, solved)
    edit.save_solved(day, stale=_has_new_breach(day, solved))


def _has_new_breach(day: Day, solved: Plan) -> bool:
    """One that the solve did not know of, which another solve might mend."""
    known = {breach.key for breach in solved.breaches}
    return day.plan is not None and any(breach.key not in known for breach in day.plan.breaches)


def _leave_the_roads(edit: Edit, stored: PlanRow) -> None:
    """A plan made on roads that are no longer there is timed by estimates, as the solve will be."""
    if plans.read_summary(stored).travel_source == "osrm":
        plan = plans.read_plan(edit.session, stored).model_copy(update={"travel_source": "estimate"})
        edit.day = resume_day(rounds.load_round(edit.session, row=edit.row), plan)
