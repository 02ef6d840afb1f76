"""A dispatcher runs the day, and drivers report on it: who may say what, and taking it back."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime, timedelta

from app.driving.commands import RecordReport, TakeBreak, TakeOutOfService
from app.driving.late_reports import report_after_cancellation
from app.log.changes import history
from app.log.tables import ChangeRow
from app.platform.callers import Caller
from app.rounds import timetables
from app.rounds.clock import clock_time, refuse_the_future
from app.rounds.commands import CorrectTime
from app.rounds.context import RoundContext
from app.rounds.undo import Undo, changes_of, undo_change, undo_effect
from app.trips.store import find_in_round
from solver.dispatch.breaks import reported_break
from solver.dispatch.clock import at_time, local_time
from solver.dispatch.undo.unlogged import effect_of_break, effect_of_report
from solver.documents.events import Event, EventKind
from solver.documents.request import Place
from solver.errors import ConflictError, Fault, InputError, NotFoundError
from solver.model.timetable import Activity
from solver.wording import Sentence, duration, listed

_LONGEST_BREAK_MIN = 120


def report_event(context: RoundContext, event: Event, *, caller: Caller) -> None:
    own = event.model_copy(update={"vehicle": caller.vehicle or event.vehicle})
    if (late := report_after_cancellation(context, own)) is None:
        _require_own_rider(context, event.request, caller)
    settings = context.planned_day.settings
    if caller.vehicle and event.vehicle not in (None, caller.vehicle):
        raise InputError(Fault("vehicle", f"this token reports for {caller.vehicle} only"))
    refuse_the_future(context.row, local_time(settings, event.time, "time"), "time")
    first = context.day.events.get(event.key)
    context.do(late or RecordReport(own, on_the_spot=caller.role == "driver"))
    if first and first.time == context.day.events[event.key].time:
        context.notices.append(_already_reported(context, event))


def _already_reported(context: RoundContext, event: Event) -> Sentence:
    trip = find_in_round(context.session, round_id=context.row.id, request_id=event.request)
    items = history(context.session, "trip", trip.id)
    authors = [i.by for i in items if i.kind == event.kind and not i.undone and i.change != context.change]
    time, by = f"{context.day.events[event.key].time:%H:%M}", authors[0] if authors else ""
    recorded = "Only the party was recorded" if context.change else "Nothing was recorded"
    text = f"{recorded}: {by or 'somebody'} has already reported this, for {time}."
    return Sentence(text, "already_reported", requests=[event.request], kind=event.kind, time=time, by=by)


def take_report_back(context: RoundContext, request_id: str, kind: EventKind, *, caller: Caller) -> None:
    _require_own_rider(context, request_id, caller)
    if (report := context.planned_day.events.get((request_id, kind))) is None:
        raise NotFoundError(Fault("", f"the request has not been reported as {kind}"))
    if caller.vehicle and report.vehicle not in (None, caller.vehicle):
        raise ConflictError(Fault("", "another vehicle made that report; tell the dispatcher"))
    # A repeat that added the party is a change of its own.
    for change in _standing(context, "report", lambda c: c.details == {"request": request_id, "kind": kind}):
        if report.key in context.day.events:
            undo_change(context, change.id)
    if left := context.day.events.get(report.key):
        undo_effect(context, Undo(effect_of_report(context.day, left)))


def _standing(context: RoundContext, kind: str, matches: Callable[[ChangeRow], bool]) -> Iterator[ChangeRow]:
    """The changes of a kind that can still be undone, the latest first."""
    query = changes_of(context).where(ChangeRow.kind == kind, ChangeRow.undone_by.is_(None))
    query = query.where(ChangeRow.effect.is_not(None)).order_by(ChangeRow.id.desc())
    return filter(matches, context.session.scalars(query).all())


def _require_own_rider(context: RoundContext, request_id: str, caller: Caller) -> None:
    """A request that was never on a driver's run is answered exactly like one that does not exist."""
    if caller.role == "driver" and context.day.carriers.get(request_id) != caller.vehicle:
        former = timetables.former_vehicles(context.session, row=context.row, request_id=request_id)
        if caller.vehicle not in former:
            raise NotFoundError(Fault("", "this rider is not on your run; tell the dispatcher"))
    context.day.request(request_id)


def report_break(context: RoundContext, vehicle: str, time: datetime, until: datetime | None) -> None:
    refuse_the_future(context.row, time := local_time(context.day.settings, time, "time"), "time")
    if until:
        _refuse_endless_break(context, vehicle, time, local_time(context.day.settings, until, "until"))
    context.do(TakeBreak(vehicle, time, until))


def _refuse_endless_break(context: RoundContext, vehicle: str, time: datetime, until: datetime) -> None:
    """A mistyped end would hold up the rest of the run. One that has passed is a fact, however late."""
    kind = context.planned_day.vehicle(vehicle).type
    longest = max(_LONGEST_BREAK_MIN, kind.break_min, *(due.duration for due in kind.breaks))
    if until > max(time, clock_time()) + timedelta(minutes=longest):
        raise InputError(
            Fault("until", f"is more than {duration(longest)} away; check the date and the hour")
        )


def take_break_back(context: RoundContext, vehicle: str, time: datetime) -> None:
    def break_at(start: datetime) -> Activity | None:
        with suppress(NotFoundError):
            return reported_break(context.day, vehicle, start)
        return None

    reported_break(context.planned_day, vehicle, time)
    # Its start and its end are a change each.
    for change in _standing(context, "break", lambda change: change.details["vehicle"] == vehicle):
        if (taken := break_at(time)) and taken == break_at(datetime.fromisoformat(change.details["time"])):
            undo_change(context, change.id)
    if left := break_at(time):
        undo_effect(context, Undo(effect_of_break(context.day, vehicle, left)))


def correct_time(context: RoundContext, now: datetime | None) -> None:
    """Turns the round's time back, to the clock's unless `now` is given."""
    before = context.day
    context.do(CorrectTime((context.time(now) if now else None) or clock_time()))
    if undone := sorted({request for request, _ in before.events.keys() - context.day.events.keys()}):
        text = f"Taken back, for lying ahead of that time: reports on {listed(undone)}."
        context.notices.append(Sentence(text, "reports_taken_back", requests=undone))


def take_out_of_service(
    context: RoundContext, vehicle: str, *, now: datetime | None, since: datetime | None, place: Place | None
) -> None:
    before = context.day
    if since:
        since = local_time(before.settings, since, "since")
        refuse_the_future(context.row, since, "since")
        if now and since > local_time(before.settings, now, "now"):
            raise InputError(Fault("since", "is after now; give the time at which the vehicle stopped"))
    context.do(TakeOutOfService(vehicle, since, place), now=now)
    day = context.day
    passed = at_time(before, day.now).timetable(vehicle).past
    assumed = [a.request for a in passed if a.request and a.kind == "pickup" and a.time <= day.minute]
    if not place and (again := [name for name in assumed if day.carriers.get(name) != vehicle]):
        text = f"Planned again, since {vehicle} never reported the pickup: {listed(again)}."
        context.notices.append(Sentence(text, "planned_again", requests=again, vehicle=vehicle))
