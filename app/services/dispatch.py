"""A dispatcher runs the day: promises, reports, vehicles and solves."""

from datetime import datetime

from app.services.editing import Edit
from app.store import plans, rounds, runs
from app.store.tables import PlanRow
from solver.dispatch import bookings, vehicles
from solver.dispatch.clock import advance, time_now
from solver.dispatch.events import record_event
from solver.dispatch.reading import resume_day
from solver.documents.events import Event


def confirm_plan(edit: Edit) -> int:
    """Returns how many requests now hold a promise."""
    edit.save(bookings.confirm(edit.planned_day))
    return sum(request.promised for request in edit.day.requests.values())


def report_event(edit: Edit, event: Event) -> None:
    edit.save(record_event(edit.planned_day, event))


def take_out_of_service(edit: Edit, vehicle: str, *, now: datetime | None) -> None:
    pinned = [request.id for request in edit.day.requests.values() if request.vehicle == vehicle]
    edit.save(vehicles.take_out_of_service(edit.day, vehicle, now=edit.time(now)), needs_solve=True)
    if released := [name for name in pinned if edit.day.requests[name].vehicle is None]:
        edit.notices.append(f"No longer pinned to {vehicle}: {', '.join(released)}.")


def return_to_service(edit: Edit, vehicle: str, *, now: datetime | None) -> None:
    edit.save(vehicles.return_to_service(edit.day, vehicle, now=edit.time(now)), needs_solve=True)


def order_solve(edit: Edit, *, time_limit_s: float, now: datetime | None) -> None:
    """Before a round has begun this needs no road server, so a solve can wait for one that is down."""
    if now or time_now(rounds.load_settings(edit.row), None, edit.time(now)):
        if edit.roads is None and edit.stored_plan:
            _leave_the_roads(edit, edit.stored_plan)
        edit.save(advance(edit.day, edit.time(now)))
    runs.queue_run(edit.session, row=edit.row, time_limit_s=time_limit_s)


def _leave_the_roads(edit: Edit, stored: PlanRow) -> None:
    """A plan made on roads that are no longer there is timed by estimates, as the solve will be."""
    if plans.read_summary(stored).travel_source == "osrm":
        plan = plans.read_plan(edit.session, stored).model_copy(update={"travel_source": "estimate"})
        edit.day = resume_day(rounds.load_round(edit.session, row=edit.row), plan)
