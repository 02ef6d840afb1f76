"""Holds a return back on the day, where its trip out is late."""

from solver.dispatch import apply_reports
from solver.model.day import Day
from solver.model.timetable import SAME_TIME_MIN
from solver.rules.legs import LegPair, out_of_order, overlap
from solver.rules.timing import with_legs_in_order


def holding_returns(before: Day, day: Day) -> tuple[Day, set[str]]:
    """Times the vehicles again whose returns the change has delayed or let go sooner, and names them."""
    given, day = day.timetables, with_legs_in_order(before, day, day.touched)
    for link in out_of_order(day) if day.now else ():
        day = _waiting_at_the_door(day, link)
    return day, {name for name, timetable in day.timetables.items() if timetable is not given.get(name)}


def _waiting_at_the_door(day: Day, link: LegPair) -> Day:
    """A vehicle that has set off for the rider, or is only assumed to have them, cannot have left yet."""
    if overlap(day, link) <= SAME_TIME_MIN:  # Holding an earlier leg back has put it right.
        return day
    name = day.carriers[link.back]
    timetable = day.timetable(name)
    past = timetable.past
    at = next((k for k, activity in enumerate(past) if activity.key == (link.back, "pickup")), None)
    if (
        at is None
        or name in (day.carriers[link.out], *day.out_of_service)
        or any(a.reported for a in past[at:])
    ):
        return day
    waiting = apply_reports.resumed(day, timetable, [*past[:at], past[at].as_waypoint()], past[at].time)
    if not all(activity.may_board for activity in waiting.ahead):  # Only the past may overfill a vehicle.
        return day
    return with_legs_in_order(day, day.with_timetables([waiting]), [name])
