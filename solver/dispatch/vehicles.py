"""Taking a vehicle out of service, and bringing it back."""

from dataclasses import replace
from datetime import datetime

from solver.dispatch import course
from solver.dispatch.clock import at_time
from solver.dispatch.repair import repair
from solver.errors import Fault, NotFoundError
from solver.model.day import Day


def take_out_of_service(day: Day, vehicle: str, *, now: datetime | None = None) -> Day:
    """It delivers those on board and picks up nobody else. Its other riders move at once where they fit.

    Those who were pinned to it are released.
    """
    return _set_service(day, vehicle, now, in_service=False)


def return_to_service(day: Day, vehicle: str, *, now: datetime | None = None) -> Day:
    return _set_service(day, vehicle, now, in_service=True)


def _set_service(day: Day, vehicle: str, now: datetime | None, *, in_service: bool) -> Day:
    if vehicle not in day.vehicles:
        raise NotFoundError(Fault("", f"the round has no vehicle {vehicle!r}"))
    if in_service != (vehicle in day.out_of_service):
        return day
    before = at_time(day, now)
    others = [name for name in day.out_of_service if name != vehicle]
    day = replace(before, out_of_service=(*others,) if in_service else (*others, vehicle))
    if day.plan and vehicle in day.timetables:
        day = day.with_timetables([course.revised(day, vehicle, before.timetable(vehicle).activities)])
    pinned = (r for r in day.requests.values() if r.vehicle == vehicle and not in_service)
    released = [
        request.model_copy(update={"vehicle": None}) for request in pinned if not day.boarded(request.id)
    ]
    return repair(before, day.with_requests(released), [request.id for request in released])
