"""Time passes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from solver.dispatch import apply_reports
from solver.dispatch.publish import publish
from solver.dispatch.repair import carrying_late, refilled, stranded
from solver.documents.clock import localize
from solver.documents.round import Round
from solver.documents.zones import Zone
from solver.errors import Fault, InputError
from solver.model.day import Day
from solver.model.timetable import Activity, Timetable
from solver.rules.timing import timed


def advance(day: Day, now: datetime | None) -> Day:
    """Makes what the plan does before `now` part of the past, so that a later solve leaves it alone."""
    later = at_time(day, now)
    overdue = list(_with_overdue_pickups(later))
    if later.now == day.now and not overdue:
        return day
    return publish_delays(later, overdue)


def publish_delays(day: Day, delayed: Sequence[Timetable]) -> Day:
    """These timetables may break any limit, and have pickups ahead again that had been assumed."""
    vehicles = {timetable.vehicle.name for timetable in delayed}
    changed = day.with_timetables([apply_reports.without_misfits(day, timetable) for timetable in delayed])
    if changed.carriers.keys() != day.carriers.keys() or (delayed and stranded(changed)):
        changed, late = carrying_late(day, refilled(day, changed))
        vehicles |= late
    return publish(day, changed, lambda _, breach: breach.vehicle in {None, *vehicles})


def at_time(day: Day, now: datetime | None) -> Day:
    """The first step of every change."""
    stated_now = time_now(day.settings, day.stated_now, now)
    if stated_now is None or stated_now == day.stated_now:
        return day
    return with_time(replace(day, stated_now=stated_now), max(stated_now, day.now or stated_now))


def latest_news(day: Day) -> datetime | None:
    """The Day's time, going by what it has been told, by its reports and by its reported breaks."""
    activities = (activity for timetable in day.timetables.values() for activity in timetable.activities)
    breaks = (day.clock.moment(a.time) for a in activities if a.kind == "break" and a.reported)
    reports = (event.time for event in day.events.values())
    return max(filter(None, [day.stated_now, *reports, *breaks]), default=None)


def has_overdue_pickup(day: Day, now: datetime) -> bool:
    return any(_with_overdue_pickups(at_time(day, now)))


def _with_overdue_pickups(day: Day) -> Iterator[Timetable]:
    """Where drivers report, a vehicle has not got past a pickup of which nothing has been heard."""
    if (overdue_min := day.settings.replanning.overdue_min) is None or day.plan is None:
        return
    for name in day.timetables:
        timetable = day.timetable(name)
        past = timetable.past
        heard = (k for k, a in enumerate(past, 1) if a.reported or _was_seen_later(day, a))
        unheard = range(max(heard, default=0), len(past))
        first = next((k for k in unheard if past[k].kind == "pickup"), None)
        if (
            first is not None
            and past[first].time < day.minute - overdue_min
            and name not in day.out_of_service
        ):
            waiting = past[first].as_waypoint()._replace(time=day.minute)
            yield apply_reports.resumed(day, timetable, [*past[:first], waiting], day.minute)


def _was_seen_later(day: Day, stop: Activity) -> bool:
    """A rider who has since boarded for a later leg must have made this one."""
    if stop.request is None or stop.kind != "pickup":
        return False
    legs = day.legs(stop.request)
    reports = (event for leg in legs[legs.index(stop.request) + 1 :] for event in day.reports(leg))
    return any(event.kind != "no_show" and day.clock.minute(event.time) >= stop.time for event in reports)


def with_time(day: Day, now: datetime | None) -> Day:
    if now == day.now:
        return day
    day, before = replace(day, now=now), day.minute
    if day.plan is None or day.travel.staying_is_free or day.minute < before:
        return day
    # A vehicle that has come to wait somewhere now has one more leg, from that place to itself.
    timetables = [day.timetable(name) for name in day.timetables]
    return day.with_timetables([timed(day, t, t.order) for t in timetables])


def time_now(round_: Round, before: datetime | None, now: datetime | None) -> datetime | None:
    """Time never goes back, and a round is not in progress before anything in it can begin."""
    if now is None:
        return before
    now = local_time(round_, now, "now")
    begins = min([round_.start, *(kind.available_from or round_.start for kind in round_.vehicles)])
    return max(now, before or now) if now > begins else before


def local_time(round_: Round, moment: datetime, field: str) -> datetime:
    return local_moment(moment, round_.clock.zone, field)


def local_moment(moment: datetime, zone: Zone, field: str) -> datetime:
    try:
        return localize(moment, zone)
    except ValueError as error:
        raise InputError(Fault(field, str(error))) from error
