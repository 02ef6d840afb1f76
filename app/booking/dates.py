"""Which round takes a trip that is wanted on a date."""

from datetime import date, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.calendar.days import closed_on, open_day
from app.calendar.tables import DayRow
from app.platform.http.routing import Call
from app.rounds.context import RoundContext
from app.rounds.tables import RoundRow
from solver.dispatch.on_demand import Refusal
from solver.documents.request import Request
from solver.documents.round import Round
from solver.documents.zones import Zone
from solver.report.figures.trips import time_wanted
from solver.wording import Sentence


def service_day(session: Session, day: date, time_of_day: str | None) -> date:
    """The small hours belong to the day before, where its round runs on into them."""
    eve = day - timedelta(days=1)
    if time_of_day and (row := round_of(session, eve)):
        end = row.end.astimezone(Zone(row.timezone))
        if end.date() == day and time_of_day < f"{end:%H:%M}":
            return eve
    return day


def round_of(session: Session, day: date) -> RoundRow | None:
    return session.scalar(select(RoundRow).join(DayRow).where(DayRow.date == day))


def with_plan(call: Call, context: RoundContext) -> RoundContext:
    """A day of the calendar gets its first plan now, if no worker has made one. Any other draft stays one."""
    its_date = select(DayRow.date).filter_by(round_id=context.row.id)
    if context.stored_plan or (day := call.session.scalar(its_date)) is None:
        return context
    opened = open_day(call, day)
    return context if isinstance(opened, Refusal) else opened


def closed(context: RoundContext) -> Refusal | None:
    return closed_on(context.day.settings.start.date()) if context.row.closed else None


def within_hours(request: Request, round_: Round) -> bool:
    time = time_wanted(request.unpromised())
    return request.will_call or time is None or round_.start <= time <= round_.end


def outside_hours(round_: Round) -> Refusal:
    hours = {"date": str(round_.start.date()), "start": f"{round_.start:%H:%M}", "end": f"{round_.end:%H:%M}"}
    detail = "On {date}, rides run from {start} to {end}.".format_map(hours)
    return Refusal.of("outside_hours", Sentence(detail, "outside_hours", **hours))


def as_notice(refusal: Refusal) -> Refusal:
    """A time that has passed is refused like a date that has."""
    return refusal.model_copy(update={"reason": "notice"}) if refusal.reason == "too_late" else refusal
