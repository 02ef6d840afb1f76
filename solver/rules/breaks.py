"""Which breaks a driver has had, and which are still owed. The kernel decides where those go."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.model.problem import Break
from solver.model.timetable import SAME_TIME_MIN, Activity, Timetable, break_at, same_place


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


def sent_home(timetable: Timetable) -> bool:
    """Is the vehicle back at its depot, or on its way there?"""
    last = next((a for a in reversed(timetable.past) if a.kind != "break"), None)
    at_home = last is not None and last.kind == "waypoint" and same_place(last.place, timetable.vehicle.home)
    return at_home and not timetable.aboard


def rested_at_home(timetable: Timetable) -> Timetable:
    """For a vehicle that goes out again: its time at the depot, as the breaks that it has served for."""
    kind, now = timetable.vehicle.type, timetable.now
    if not (kind.breaks or kind.max_work < math.inf) or not sent_home(timetable):
        return timetable
    came, worked_from = timetable.past[-1].departure, max(stretches(timetable, timetable.past))[0]
    owed = [due for due in due_breaks(timetable) if taken_at(due, timetable.past) is None]
    if kind.max_work < math.inf:
        owed.append(Break(came, max(came, worked_from + kind.max_work), kind.break_min))
    pauses: list[Break] = []
    for due in sorted(due._replace(earliest=max(came, due.earliest)) for due in owed):
        earlier = pauses
        if pauses and due.earliest < (last := pauses[-1]).earliest + last.duration:
            if due.earliest <= last.latest:  # one pause serves for both
                earlier = pauses[:-1]
                due = Break(due.earliest, min(due.latest, last.latest), max(due.duration, last.duration))
            else:
                due = due._replace(earliest=last.earliest + last.duration)
        # One that is not over yet, and can still be taken later, is left to the plan.
        if due.earliest <= due.latest and min(due.earliest + due.duration, due.latest) < now:
            pauses = [*earlier, due]
    ends = [*(x.earliest for x in pauses[1:]), *(max(x.earliest + x.duration, now) for x in pauses[-1:])]
    rests = (break_at(timetable.place, x.earliest, end) for x, end in zip(pauses, ends, strict=True))
    return replace(timetable, past=(*timetable.past, *rests))
