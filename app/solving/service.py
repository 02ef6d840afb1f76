"""Orders a solve, by hand or because a pickup is overdue, and takes in its result."""

from datetime import datetime

from app.log.changes import SERVICE, Author
from app.rounds import plans, rounds, solves
from app.rounds.clock import clock_in, clock_time, runs_by_the_clock
from app.rounds.context import RoundContext
from app.rounds.days import read_day
from app.rounds.solve_tables import SolveRow
from app.solving.commands import Advance, CarryResultOver, LeaveTheRoads, TakeBestSoFar, TakeResult
from solver.dispatch.carry_over import has_been_overtaken
from solver.dispatch.clock import at_time, has_overdue_pickup, time_now
from solver.documents.plan import Plan
from solver.model.day import Day
from solver.report.risk import RiskReport

Prepared = tuple[Day, Day] | None


def order_solve(context: RoundContext, *, time_limit_s: float, now: datetime | None) -> None:
    """Before a round has begun this needs no road server, so a solve can wait for one that is down."""
    leave_lost_roads(context)
    before = context.row.token
    bring_up_to(context, context.time(now) if now else clock_in(context.row))
    ordered_by = None if context.author.automatic else context.author.name
    solves.queue_solve(
        context.session,
        row=context.row,
        time_limit_s=time_limit_s,
        ordered_by=ordered_by,
        afresh=context.row.token != before,
    )


def leave_lost_roads(context: RoundContext) -> None:
    stored = context.stored_plan
    if context.roads is None and stored and plans.read_document(stored).travel_source == "osrm":
        context.day = read_day(context.session, context.row, None, estimated=True)
        context.do(LeaveTheRoads(), author=SERVICE)


def bring_up_to(context: RoundContext, time: datetime | None) -> None:
    if time_now(rounds.load_settings(context.row), context.row.now, time):
        context.do(Advance(time))


def is_overdue(context: RoundContext) -> bool:
    """For a round that has asked for overdue pickups to be planned again. It needs no lock."""
    return runs_by_the_clock(context.row) and has_overdue_pickup(context.day, clock_time())


def replan_overdue(context: RoundContext) -> None:
    if is_overdue(context) and solves.active_solve(context.session, row=context.row) is None:
        order_solve(context, time_limit_s=context.day.settings.replanning.time_limit_s, now=None)


def take_result(
    context: RoundContext,
    solve: SolveRow,
    plan: Plan,
    report: RiskReport | None,
    prepared: Prepared = None,
    *,
    free_moves: bool = False,
) -> None:
    """Vans have kept to the old plan while the solve ran, and the result gives way to that."""
    context.author = SERVICE if solve.ordered_by is None else Author(solve.ordered_by)
    day, clock, first = context.day, clock_in(context.row), has_no_finished_plan(context)
    later = at_time(day, clock)
    # A solve serves a chain whole or not at all, so one impossible leg would cost the others their van.
    strands = day.now and any(e.request in day.carriers and day.promised(e.request) for e in plan.unserved)
    edited = context.row.version != solve.round_version
    if strands or edited or (later is not day and has_been_overtaken(day, plan, later)):
        bring_up_to(context, clock)
        context.do(CarryResultOver(plan, first, free_moves=free_moves, edited=edited))
    else:
        take_plan(context, plan, report, prepared)


def take_plan(
    context: RoundContext, plan: Plan, report: RiskReport | None = None, prepared: Prepared = None
) -> None:
    """For a plan of the round as it is."""
    _take_whole(context, TakeResult(plan, has_no_finished_plan(context), prepared), report)


def show_provisionally(context: RoundContext, plan: Plan, report: RiskReport, prepared: Prepared) -> None:
    """Riders see a solve's best plan so far only where the round has no finished plan to show them."""
    if has_no_finished_plan(context):
        _take_whole(context, TakeBestSoFar(plan, True, prepared), report)


def has_no_finished_plan(context: RoundContext) -> bool:
    return context.stored_plan is None or context.stored_plan.provisional


def _take_whole(context: RoundContext, command: TakeResult, report: RiskReport | None) -> None:
    context.do(command)
    plans.find_plan(context.session, row=context.row).risk_report = report.model_dump_json() if report else ""
