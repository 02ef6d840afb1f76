"""A dispatcher runs the day, and drivers report on it: promises, reports and vehicles."""

from dataclasses import replace
from datetime import datetime

from app.roles import Caller
from app.services.clock import refuse_the_future
from app.services.editing import Edit
from solver.dispatch import bookings, breaks, undo, vehicles
from solver.dispatch.clock import local_time
from solver.dispatch.events import record_event
from solver.documents.events import Event, EventKind
from solver.documents.plan import OPTIMALITY_TOLERANCE
from solver.documents.request import Place
from solver.errors import Fault, InputError, NotFoundError
from solver.model.day import Day


def confirm_plan(edit: Edit) -> int:
    """Returns how many requests now hold a promise."""
    edit.save(bookings.confirm(edit.planned_day))
    return sum(request.promised for request in edit.day.requests.values())


def report_event(edit: Edit, event: Event, *, caller: Caller) -> None:
    _require_own_rider(edit.day, event.request, caller)
    before, was_stale = edit.planned_day, edit.stale
    if caller.vehicle and event.vehicle not in (None, caller.vehicle):
        raise InputError(Fault("vehicle", f"this token reports for {caller.vehicle} only"))
    refuse_the_future(edit.row, local_time(before.settings, event.time, "time"), "time")
    edit.save(record_event(before, event, on_the_spot=caller.role == "driver"))
    if edit.row.latest and before.plan and len(edit.day.events) > len(before.events):
        standing = before.plan.model_dump(include={"status", "objective", "bound", "gap", "most_served"})
        memo = {"report": [*event.key], "stale": was_stale, "plan": standing}
        edit.row.latest = edit.row.latest | {"before": memo}


def take_report_back(edit: Edit, request_id: str, kind: EventKind, *, caller: Caller) -> None:
    """Where nothing has come between, the plan is again as good as it was known to be."""
    _require_own_rider(edit.planned_day, request_id, caller)
    day = undo.take_back(edit.planned_day, request_id, kind)
    before = (edit.row.latest or {}).get("before")
    if (
        before
        and day.plan
        and before["report"] == [request_id, kind]
        and abs(before["plan"]["objective"] - day.plan.objective) < OPTIMALITY_TOLERANCE
    ):
        edit.save_solved(replace(day, plan=day.plan.model_copy(update=before["plan"])), stale=before["stale"])
    else:
        edit.save(day, needs_solve=True)


def _require_own_rider(day: Day, request_id: str, caller: Caller) -> None:
    """Another vehicle's request is answered exactly like one that does not exist."""
    if caller.role == "driver" and day.carriers.get(request_id) != caller.vehicle:
        raise NotFoundError(Fault("", "this rider is not on your run, or no longer; tell the dispatcher"))
    day.request(request_id)


def report_break(edit: Edit, vehicle: str, time: datetime, until: datetime | None) -> None:
    refuse_the_future(edit.row, local_time(edit.day.settings, time, "time"), "time")
    edit.save(breaks.take_break(edit.planned_day, vehicle, time, until))


def take_break_back(edit: Edit, vehicle: str, time: datetime) -> None:
    edit.save(breaks.take_break_back(edit.planned_day, vehicle, time))


def take_out_of_service(
    edit: Edit, vehicle: str, *, now: datetime | None, since: datetime | None, place: Place | None
) -> None:
    if since:
        since = local_time(edit.day.settings, since, "since")
        refuse_the_future(edit.row, since, "since")
        if now and since > local_time(edit.day.settings, now, "now"):
            raise InputError(Fault("since", "is after now; give the time at which the vehicle stopped"))
    now = edit.time(now)
    day = vehicles.take_out_of_service(edit.day, vehicle, now=now, since=since, place=place, roads=edit.roads)
    edit.save(day, needs_solve=True)


def return_to_service(edit: Edit, vehicle: str, *, now: datetime | None) -> None:
    edit.save(vehicles.return_to_service(edit.day, vehicle, now=edit.time(now)), needs_solve=True)
