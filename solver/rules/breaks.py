"""Which breaks a driver has had, and which are still owed. The kernel decides where those go."""

from collections.abc import Iterator, Sequence

from solver.model.problem import Break
from solver.model.timetable import SAME_TIME_MIN, Activity, Timetable


def due_breaks(timetable: Timetable) -> list[Break]:
    """Those that the vehicle left early enough for. It can still avoid one by being home in time."""
    left = timetable.start + SAME_TIME_MIN
    return [due for due in timetable.vehicle.type.breaks if left < due.earliest + due.duration]


def taken_at(due: Break, activities: Sequence[Activity]) -> int | None:
    """The position of the first break that serves for this one, even if late."""
    for k, a in enumerate(activities):
        if a.kind == "break" and min(a.time - due.earliest, a.service - due.duration) >= -SAME_TIME_MIN:
            return k
    return None


def break_slack(due: Break, timetable: Timetable) -> tuple[float, int]:
    """The minutes to spare for a break, and the position of what meets it: the break, or the return."""
    activities = timetable.activities
    k = taken_at(due, activities) or len(activities) - 1
    return due.latest - activities[k].time, k


def stretches(timetable: Timetable, activities: Sequence[Activity]) -> Iterator[tuple[float, int]]:
    """When each stretch of work begins, and the position of the break or the last activity that ends it."""
    began, least = timetable.start, timetable.vehicle.type.break_min - SAME_TIME_MIN
    for k, activity in enumerate(activities):
        if activity.kind == "break" and activity.service >= least:
            yield began, k
            began = activity.departure
    yield began, len(activities) - 1
