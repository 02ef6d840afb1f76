"""Time passes."""

from dataclasses import replace
from datetime import datetime

from solver.dispatch.publish import publish
from solver.documents.clock import localize
from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.model.day import Day
from solver.rules.timing import with_orders


def advance(day: Day, now: datetime | None) -> Day:
    """Makes what the plan does before `now` part of the past, so that a later solve leaves it alone."""
    later = at_time(day, now)
    return day if later is day else publish(later, later)


def at_time(day: Day, now: datetime | None) -> Day:
    """The first step of every change."""
    return with_time(day, time_now(day.settings, day.now, now))


def with_time(day: Day, now: datetime | None) -> Day:
    if now == day.now:
        return day
    day = replace(day, now=now)
    if day.plan is None or day.travel.staying_is_free:
        return day
    # A vehicle that has come to wait somewhere now has one more leg, from that place to itself.
    return with_orders(day, {name: day.timetable(name).order for name in day.timetables})


def time_now(round_: Round, before: datetime | None, now: datetime | None) -> datetime | None:
    """Time never goes back, and a round is not in progress before anything in it can begin."""
    if now is None:
        return before
    now = local_time(round_, now, "now")
    begins = min([round_.start, *(kind.available_from or round_.start for kind in round_.vehicles)])
    return max(now, before or now) if now > begins else before


def local_time(round_: Round, moment: datetime, field: str) -> datetime:
    try:
        return localize(moment, round_.clock.zone)
    except ValueError as error:
        raise InputError(Fault(field, str(error))) from error
