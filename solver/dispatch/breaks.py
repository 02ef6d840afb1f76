"""A driver reports a break."""

from collections.abc import Sequence
from datetime import datetime

from solver.dispatch import apply_reports
from solver.dispatch.clock import local_time, with_time
from solver.dispatch.repair import carrying_late, publish_mended
from solver.documents.past_faults import event_time_fault
from solver.errors import ConflictError, Fault, InputError, NotFoundError
from solver.model.day import Day
from solver.model.timetable import SAME_TIME_MIN, Activity, Timetable, break_at
from solver.rules.breaks import due_breaks, taken_at


def take_break(day: Day, vehicle: str, start: datetime, until: datetime | None = None) -> Day:
    """The break takes the place of any that was planned or reported then, and later stops wait for it.

    Without `until` it lasts as long as the next break that the driver is owed.
    """
    day.vehicle(vehicle)
    start = _checked(day, start, "time")
    before = with_time(day, max(start, day.now or start))
    timetable, begins = before.timetable(vehicle), day.clock.minute(start)
    last = _last_stop_before(timetable.activities, begins)
    done, rest = _split(timetable.activities, last, begins)
    begins = max(begins, done[-1].departure)
    if until is None:
        ends = begins + _length_owed(timetable, done)
    elif (until := _checked(day, until, "until")) < start:
        raise InputError(Fault("until", "is before the break's start"))
    else:
        ends = day.clock.minute(until)
    activities = [*done, break_at(done[-1].place, begins, ends, reported=True), *rest]
    changed, late = carrying_late(
        before, before.with_timetables([apply_reports.as_reported(before, vehicle, activities)])
    )
    return publish_mended(before, changed, (), {vehicle, *late})


def reported_break(day: Day, vehicle: str, start: datetime) -> Activity:
    """The one that was reported as beginning then, which may have been before the stop before it ended."""
    day.vehicle(vehicle)
    activities, begins = day.timetable(vehicle).activities, day.clock.minute(_checked(day, start, "time"))
    for k, activity in enumerate(activities):
        if activity.kind == "break" and activity.reported and begins < activity.departure:
            if begins < activities[k - 1].time - SAME_TIME_MIN:
                break
            return activity
    raise NotFoundError(Fault("", "no break has been reported at that time"))


def _checked(day: Day, time: datetime, field: str) -> datetime:
    time = local_time(day.settings, time, field)
    if cause := event_time_fault(day.settings, time):
        raise InputError(Fault(field, cause))
    return time


def _last_stop_before(activities: Sequence[Activity], begins: float) -> int:
    """The position of the last stop by then that left the vehicle empty. Later ones were only assumed."""
    last, aboard, loaded = None, 0, False
    for k, activity in enumerate(activities):
        aboard += {"pickup": 1, "dropoff": -1}.get(activity.kind, 0)
        if activity.request and activity.time <= begins + SAME_TIME_MIN:
            last, loaded = (last, loaded or activity.reported) if aboard else (k, False)
    if loaded:
        raise ConflictError(Fault("time", "a rider is on board then; report the drop-off before the break"))
    if last is None:
        raise ConflictError(
            Fault("time", "the vehicle has finished no ride by then, and a break follows one")
        )
    return last


def _split(activities: Sequence[Activity], last: int, begins: float) -> tuple[list[Activity], list[Activity]]:
    """What comes before the break and after it. Of the rest of its gap, only earlier breaks are kept."""
    done, rest = list(activities[: last + 1]), list(activities[last + 1 :])
    while rest[0].kind in ("break", "waypoint") and len(rest) > 1:
        if (between := rest.pop(0)).reported and between.departure <= begins:
            done.append(between)
    return done, rest


def _length_owed(timetable: Timetable, done: Sequence[Activity]) -> float:
    owed = sorted(due for due in due_breaks(timetable) if taken_at(due, done) is None)
    return owed[0].duration if owed else timetable.vehicle.type.break_min
