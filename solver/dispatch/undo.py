"""Takes a driver's report back."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import takewhile

from solver.dispatch import course
from solver.dispatch.clock import latest_news, local_time, time_now, with_time
from solver.dispatch.repair import carrying_late, publish_mended, repair
from solver.dispatch.turn_back import turn_back
from solver.documents.events import STOP_OF_EVENT, Event, EventKind
from solver.documents.load import Load
from solver.errors import Fault, NotFoundError
from solver.model.day import Day
from solver.model.timetable import Activity, History, Timetable
from solver.rules.promises import waiving_early_pickups


def take_back(day: Day, request: str, kind: EventKind) -> Day:
    """The Day as if the report had never been made.

    A vehicle that has not been planned anew since then follows its other reports again, from the timetable
    that it had before them. On any other, the stop goes back to the time that was planned for it.
    """
    day.request(request)
    if (event := day.events.get((request, kind))) is None:
        raise NotFoundError(Fault("", f"the request has not been reported as {kind}"))
    affected = [name for name, history in day.histories.items() if history.holds(event.key)]
    exact = event.vehicle in (None, *affected) and bool(affected)
    undone = _without(day, event, still_in_progress=not exact)
    ahead_of_time = [name for name, timetable in day.timetables.items() if timetable.now > undone.minute]
    # Each vehicle gives up the riders whom the report brought it, before another can have them back.
    helped = [name for name in affected if request not in day.histories[name].planned.riders]
    in_turn = (*helped, event.vehicle, *affected, *ahead_of_time)
    vehicles = list(dict.fromkeys(name for name in in_turn if name))
    for name in vehicles:
        if replayed := _replayed(undone, name, event):
            undone = undone.with_timetables([replayed[0]], {name: replayed[1]})
        else:
            undone, exact = undone.with_timetables([_put_back(undone, name, event)]), False
    undone = waiving_early_pickups(undone, vehicles)
    if exact and (request in undone.carriers or event.planned is None):
        undone, late = carrying_late(day, undone)
        return publish_mended(day, undone, (), {*vehicles, *late})
    undone = replace(undone, now=undone.now or day.settings.start)
    # The rider is owed a place, as if they had only now lost it.
    return repair(replace(day, carriers={request: "", **day.carriers}), undone, upset=vehicles)


def turn_back_to(day: Day, now: datetime) -> Day:
    """For a Day whose time has been put too far ahead. What was reported after `now` is taken back."""
    now = local_time(day.settings, now, "now")
    if day.now is None or day.now <= now:
        return day
    events = {key: event for key, event in day.events.items() if event.time <= now}
    for event in sorted(day.events.values(), key=lambda event: event.time, reverse=True):
        if day.plan and event.key not in events and event.key in day.events:
            day = take_back(day, *event.key)
    minute = day.clock.minute(now)
    timetables = [
        Timetable(t.vehicle, ahead=tuple(a for a in t.activities if a.kind != "break" or a.time <= minute))
        for t in day.timetables.values()
    ]
    told = replace(day, events=events, told=time_now(day.settings, None, now)).with_timetables(timetables)
    return turn_back(day, told, latest_news(told), day.timetables)


def _without(day: Day, event: Event, *, still_in_progress: bool) -> Day:
    events = {key: other for key, other in day.events.items() if other is not event}
    day = replace(day, events=events)
    now = latest_news(day) or (day.settings.start if still_in_progress else None)
    day = with_time(day, now and min(now, day.now or now))
    if event.party is None:
        return day
    load = event.booked_load or Load(booked=event.booked or 0)
    return day.with_requests([day.requests[event.request].model_copy(update={"load": load})])


def _replayed(day: Day, vehicle: str, undone: Event) -> tuple[Timetable, History] | None:
    history = day.histories.get(vehicle)
    if history is None or history.planned.now > day.minute:
        return None
    if vehicle == undone.vehicle and not history.holds(undone.key):
        return None
    steps = list(_steps(day, vehicle, history, undone))
    timetable, again = history.planned, steps
    if history.previous and history.previous.now <= day.minute and steps == list(history.steps[:-1]):
        timetable, again = history.previous, []
    if not day.travel.covers(activity.place for activity in timetable.activities):
        return None
    day = day.waiving(day.waived - {undone.request})
    for k, step in enumerate(again):
        later = {other.key for other in steps[k + 1 :]}
        events = {key: event for key, event in day.events.items() if key not in later}
        then = replace(day, events=events, now=day.clock.exact_moment(step.now))
        timetable = course.following(then, timetable.at(step.before), day.events[step.key])
    elsewhere = any(day.carriers.get(rider, vehicle) != vehicle for rider in timetable.riders)
    return None if elsewhere else (replace(timetable), History(history.planned, tuple(steps)))


def _steps(day: Day, vehicle: str, history: History, undone: Event) -> Iterator[History.Step]:
    now = history.planned.now
    for step in history.steps:
        if step.key == undone.key:
            # The rider stays with the other vehicle while that has another report of them.
            others = [other for other in day.reports_and_arrival(undone.request) if other.vehicle != vehicle]
            if vehicle == undone.vehicle or not others:
                continue
            step = step._replace(key=others[0].key)
        if step.now > day.minute:  # The report that is taken back had put the time forward.
            before = step.before if step.before <= day.minute else now
            step = History.Step(step.key, before, max(before, day.clock.minute(day.events[step.key].time)))
        now = step.now
        yield step


def _put_back(day: Day, vehicle: str, undone: Event) -> Timetable:
    activities = day.timetables.get(vehicle, day.timetable(vehicle)).activities
    if not activities:
        return day.timetable(vehicle)
    if vehicle != undone.vehicle:
        return course.revised(day, vehicle, activities)
    if undone.kind == "no_show":
        return course.as_reported(day, vehicle, course.without(activities, undone.request))
    if undone.kind == "arrived" and day.reports(undone.request):
        return course.as_reported(day, vehicle, activities)
    key = undone.request, STOP_OF_EVENT.get(undone.kind, "pickup")
    time = day.clock.minute(undone.planned or undone.time)
    for other in day.reports(undone.request):
        time = (min if other.kind == "dropped_off" else max)(time, day.clock.minute(other.time))
    return course.as_reported(day, vehicle, _postponed(activities, key, time), assumed={key: time})


def _postponed(activities: Sequence[Activity], key: course.Key, time: float) -> Sequence[Activity]:
    """A stop that was reported too early goes back behind those that it had overtaken."""
    at = next((k for k, activity in enumerate(activities) if activity.key == key), None)
    if at is None:
        return activities
    others = activities[at + 1 : -1]
    passed = list(takewhile(lambda other: other.time < time and other.request != key[0], others))
    return [*activities[:at], *passed, activities[at], *activities[at + 1 + len(passed) :]]
