"""Closes the round of a date. It stays, with its cancelled trips and their history."""

from sqlalchemy import func, select

from app.calendar.commands import CLOSED, Close
from app.rounds import solves
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext
from app.trips.tables import TripRow
from solver.dispatch.clock import at_time
from solver.documents.request import StopKind
from solver.errors import ConflictError, Fault
from solver.model.day import Day
from solver.wording import Sentence, counted


def close(context: RoundContext) -> None:
    """Cancels every trip that is still to come, unless that would strand a rider."""
    day = at_time(context.day, context.time(None))
    coming = [name for name in day.requests if _is_to_come(day, name)]
    if aboard := sum(_is_made(day, name, "pickup") > _is_made(day, name, "dropoff") for name in day.requests):
        cause = f"cannot be closed with {counted(aboard, 'rider')} on board; wait until they are dropped off"
        raise ConflictError(Fault("", Sentence(cause, "riders_on_board", count=aboard)))
    if owed := sum(_has_set_out(day, name) for name in coming):
        cause = f"cannot be closed while riders are out; first run or cancel {counted(owed, 'trip')} back"
        raise ConflictError(Fault("", Sentence(cause, "riders_out", count=owed)))
    context.do(Close(coming, CLOSED))
    solves.drop_automatic_solve(context.session, row=context.row)
    context.row.closed = True


def still_referred(context: RoundContext) -> list[str]:
    """A taxi may run on a day when the vans cannot, so a person decides."""
    referred = select(func.count(TripRow.id)).filter_by(round_id=context.row.id, state="referred")
    count = context.session.scalar(referred.where(TripRow.time >= clock_time()))
    return [f"Not cancelled: {counted(count, 'trip')} that other providers have."] if count else []


def is_under_way(context: RoundContext) -> bool:
    day = at_time(context.day, context.time(None))
    return any(day.timetable(name).past for name in day.timetables)


def _is_made(day: Day, request: str, kind: StopKind) -> bool:
    """By a report, or by the plan. A vehicle that has only set off for the stop has not made it."""
    if day.reports(request):
        reported = {event.kind for event in day.reports(request)}
        return "dropped_off" in reported or (kind == "pickup" and "picked_up" in reported)
    activities = day.timetable(day.carriers[request]).activities if request in day.carriers else ()
    return any(activity.key == (request, kind) and activity.time <= day.minute for activity in activities)


def _is_to_come(day: Day, request: str) -> bool:
    """One that no vehicle came for stays unserved: the closing is not what it missed."""
    if day.reports(request) or _is_made(day, request, "pickup"):
        return False
    expected = request in day.carriers or day.requests[request].will_call
    return expected or day.trips[request].pickup.deadline >= day.minute


def _has_set_out(day: Day, request: str) -> bool:
    """Has its rider been picked up for an earlier leg?"""
    before = day.requests[request].return_of
    return before is not None and (_is_made(day, before, "pickup") or _has_set_out(day, before))
