"""Works out the effects that no log knows of, as where the past came with a round's document."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import takewhile

from solver.dispatch import apply_reports
from solver.dispatch.clock import latest_news, time_now
from solver.dispatch.effects import Effect, effect_of
from solver.documents.events import STOP_OF_EVENT, Event
from solver.documents.load import Load
from solver.model.day import Day
from solver.model.timetable import Activity, Timetable


def effect_of_report(day: Day, event: Event) -> Effect:
    """As if it had only just been made, on a Day that had its stop at the time planned."""
    before = replace(day, events={key: other for key, other in day.events.items() if key != event.key})
    before = replace(before, now=latest_news(before) or day.settings.start)
    if event.party is not None:
        load = event.booked_load or Load(booked=event.booked or 0)
        before = before.with_requests([day.requests[event.request].model_copy(update={"load": load})])
    if event.vehicle and event.vehicle == day.carriers.get(event.request):
        activities, key = (
            day.timetables[event.vehicle].activities,
            (event.request, STOP_OF_EVENT.get(event.kind, "pickup")),
        )
        if event.kind == "no_show":
            timetable = apply_reports.as_reported(
                before, event.vehicle, apply_reports.without(activities, event.request)
            )
        elif event.kind == "arrived" and before.reports(event.request):
            timetable = apply_reports.as_reported(before, event.vehicle, activities)
        else:
            time = day.clock.minute(event.planned or event.time)
            for other in before.reports(event.request):
                time = (min if other.kind == "dropped_off" else max)(time, day.clock.minute(other.time))
            timetable = apply_reports.as_reported(
                before, event.vehicle, _postponed(activities, key, time), {key: time}
            )
        before = before.with_timetables([timetable])
    return replace(effect_of(before, day), proven={})


def effect_of_break(day: Day, vehicle: str, taken: Activity) -> Effect:
    activities = day.timetable(vehicle).activities
    return _effect_since(
        day, {vehicle: [activity for activity in activities if activity != taken]}, day.stated_now
    )


def effect_of_time(day: Day, since: datetime) -> Effect:
    """Of the time that has passed since then, and of the breaks in it. No report may lie after it."""
    minute = day.clock.minute(since)
    earlier = {
        name: [a for a in timetable.activities if a.kind != "break" or a.time <= minute]
        for name, timetable in day.timetables.items()
    }
    return _effect_since(day, earlier, time_now(day.settings, None, since))


def _effect_since(
    day: Day, activities: Mapping[str, Sequence[Activity]], stated_now: datetime | None
) -> Effect:
    uncut = [Timetable(day.vehicles[name], ahead=tuple(activities[name])) for name in activities]
    before = replace(day, stated_now=stated_now).with_timetables(uncut)
    before = replace(before, now=latest_news(before))
    before = before.with_timetables(
        [apply_reports.revised(before, name, activities[name]) for name in activities]
    )
    return replace(effect_of(before, day), proven={})


def _postponed(activities: Sequence[Activity], key: apply_reports.Key, time: float) -> Sequence[Activity]:
    """A stop that was reported too early goes back behind those that it had overtaken."""
    at = next(k for k, activity in enumerate(activities) if activity.key == key)
    others = activities[at + 1 : -1]
    passed = list(takewhile(lambda other: other.time < time and other.request != key[0], others))
    return [*activities[:at], *passed, activities[at], *activities[at + 1 + len(passed) :]]
