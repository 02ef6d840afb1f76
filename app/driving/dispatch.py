"""A dispatcher runs the day, and drivers report on it: promises, reports and vehicles."""

from dataclasses import replace
from datetime import datetime

from app.platform.callers import Caller
from app.rounds import plans
from app.rounds.clock import clock_time, refuse_the_future
from app.rounds.context import RoundContext
from solver.dispatch import bookings, breaks, undo, vehicles
from solver.dispatch.clock import at_time, local_time
from solver.dispatch.events import record_event
from solver.documents.events import Event, EventKind
from solver.documents.plan import OPTIMALITY_TOLERANCE
from solver.documents.request import Place
from solver.errors import ConflictError, Fault, InputError, NotFoundError
from solver.model.day import Day
from solver.wording import listed


def confirm_plan(context: RoundContext) -> int:
    """Returns how many requests now hold a promise."""
    context.save(bookings.confirm(context.planned_day))
    return sum(request.promised for request in context.day.requests.values())


def report_event(context: RoundContext, event: Event, *, caller: Caller) -> None:
    _require_own_rider(context, event.request, caller)
    before, was_stale = _at_present(context), context.stale
    if caller.vehicle and event.vehicle not in (None, caller.vehicle):
        raise InputError(Fault("vehicle", f"this token reports for {caller.vehicle} only"))
    refuse_the_future(context.row, local_time(before.settings, event.time, "time"), "time")
    event = event.model_copy(update={"vehicle": caller.vehicle or event.vehicle})
    if (day := record_event(before, event, on_the_spot=caller.role == "driver")) is before:
        return
    context.save(day, needs_solve=bool(day.events[event.key].off_plan))
    if context.row.latest and before.plan and len(context.day.events) > len(before.events):
        standing = before.plan.model_dump(include={"status", "objective", "bound", "gap", "most_served"})
        memo = {"report": [*event.key], "stale": was_stale, "plan": standing}
        context.row.latest = context.row.latest | {"before": memo}


def take_report_back(context: RoundContext, request_id: str, kind: EventKind, *, caller: Caller) -> None:
    """Where nothing has come between, the plan is again as good as it was known to be."""
    _require_own_rider(context, request_id, caller)
    report = context.planned_day.events.get((request_id, kind))
    if caller.vehicle and report and report.vehicle not in (None, caller.vehicle):
        raise ConflictError(Fault("", "another vehicle made that report; tell the dispatcher"))
    day = undo.take_back(_at_present(context), request_id, kind)
    before = (context.row.latest or {}).get("before")
    if (
        before
        and day.plan
        and before["report"] == [request_id, kind]
        and abs(before["plan"]["objective"] - day.plan.objective) < OPTIMALITY_TOLERANCE
    ):
        context.save_solved(
            replace(day, plan=day.plan.model_copy(update=before["plan"])), stale=before["stale"]
        )
    else:
        context.save(day, needs_solve=True)


def _at_present(context: RoundContext) -> Day:
    """A report may come late, and what follows from it must not be planned in the past."""
    return at_time(context.planned_day, context.time(None))


def _require_own_rider(context: RoundContext, request_id: str, caller: Caller) -> None:
    """A request that was never on a driver's run is answered exactly like one that does not exist."""
    if caller.role == "driver" and context.day.carriers.get(request_id) != caller.vehicle:
        former = plans.former_vehicles(context.session, row=context.row, request_id=request_id)
        if caller.vehicle not in former:
            raise NotFoundError(Fault("", "this rider is not on your run; tell the dispatcher"))
    context.day.request(request_id)


def report_break(context: RoundContext, vehicle: str, time: datetime, until: datetime | None) -> None:
    refuse_the_future(context.row, local_time(context.day.settings, time, "time"), "time")
    context.save(breaks.take_break(_at_present(context), vehicle, time, until))


def take_break_back(context: RoundContext, vehicle: str, time: datetime) -> None:
    context.save(breaks.take_break_back(_at_present(context), vehicle, time))


def correct_time(context: RoundContext, now: datetime | None) -> None:
    """Turns the round's time back, to the clock's unless `now` is given."""
    before, now = context.day, context.time(now) if now else clock_time()
    assert now is not None
    context.save(undo.turn_back_to(before, now), needs_solve=True)
    if undone := [request for request, _ in before.events.keys() - context.day.events.keys()]:
        context.notices.append(
            f"Taken back, for lying ahead of that time: reports on {listed(sorted({*undone}))}."
        )


def take_out_of_service(
    context: RoundContext, vehicle: str, *, now: datetime | None, since: datetime | None, place: Place | None
) -> None:
    if since:
        since = local_time(context.day.settings, since, "since")
        refuse_the_future(context.row, since, "since")
        if now and since > local_time(context.day.settings, now, "now"):
            raise InputError(Fault("since", "is after now; give the time at which the vehicle stopped"))
    now = context.time(now)
    day = vehicles.take_out_of_service(
        context.day, vehicle, now=now, since=since, place=place, roads=context.roads
    )
    passed = at_time(context.day, now).timetable(vehicle).past
    assumed = [a.request for a in passed if a.request and a.kind == "pickup" and a.time <= day.minute]
    if not place and (again := [name for name in assumed if day.carriers.get(name) != vehicle]):
        context.notices.append(f"Planned again, since {vehicle} never reported the pickup: {listed(again)}.")
    context.save(day, needs_solve=True)


def return_to_service(context: RoundContext, vehicle: str, *, now: datetime | None) -> None:
    context.save(vehicles.return_to_service(context.day, vehicle, now=context.time(now)), needs_solve=True)
