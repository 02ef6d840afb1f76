"""Storing a round, and reading its plan."""

from sqlalchemy.orm import Session

from app.directory import parties
from app.log.changes import Author
from app.platform.settings import Settings
from app.rounds import events, plans, solves
from app.rounds.clock import clock_time, present, refuse_the_future
from app.rounds.context import Rounds
from app.rounds.tables import PlanRow, RoundRow
from solver.dispatch.clock import time_now
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.report.progress import mark_progress


def create_round(
    session: Session, opener: Rounds, round_: Round, author: Author, *, time_limit_s: float | None
) -> RoundRow:
    """With a time limit, its solve is queued. One that has begun is then planned from the clock."""
    require_roads(round_, opener.settings)
    round_ = parties.filled_round(session, round_)
    if time_limit_s and round_.now is None and clock_time() <= round_.end:
        round_ = round_.model_copy(update={"now": time_now(round_, None, clock_time())})
    row = opener.create(session, round_, author).row
    for k, event in enumerate(round_.events):
        refuse_the_future(row, event.time, f"events[{k}].time")
    if round_.now:
        refuse_the_future(row, round_.now, "now")
    if time_limit_s:
        solves.queue_solve(session, row=row, time_limit_s=time_limit_s, ordered_by=author.name)
    return row


def require_roads(round_: Round, settings: Settings) -> None:
    if round_.travel.source == "osrm" and settings.road_source() is None:
        raise InputError(
            Fault("travel.source", "osrm needs a road server; add a map, or set MICROTRANSIT_OSRM_URL")
        )


def read_schedule(session: Session, *, row: RoundRow, stored: PlanRow) -> Plan:
    """The plan, with how far each stop has got."""
    plan = plans.read_plan(session, stored)
    mark_progress(plan, events.event_keys(session, row=row), present(row))
    return plan
