"""The first half of an undo: the bookings, reports, settings and time, as they were before the change."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from solver.dispatch.clock import time_now
from solver.dispatch.effects import Effect, Json, settings_from, settings_of
from solver.dispatch.reading import reaching
from solver.dispatch.settings import with_settings
from solver.documents.differences import clashes, differences, keyed_by_id, listed_again, with_values
from solver.documents.events import Event, EventKey
from solver.documents.request import Request
from solver.documents.rule_faults import return_faults
from solver.errors import ConflictError, Fault
from solver.model.day import Day, with_parts
from solver.travel.sources import Roads
from solver.wording import Sentence


def with_facts_restored(
    day: Day, change: Effect, kept: Sequence[Effect], *, now: datetime | None, roads: Roads | None
) -> Day:
    """Its timetables are still the present ones, so they may name requests that are gone."""
    if change.settings:
        fields = _settings(settings_of(day), *change.settings)
        day = with_settings(day, settings_from(fields, day), roads)
    events = _events(day, change)
    requests = {name: _request(day, change, name) for name, pair in change.requests.items()}
    gone = [name for name, request in requests.items() if request is None and name in day.requests]
    booked = [request for request in requests.values() if request]
    # A leg that was booked since, and follows one that goes, follows the leg before that.
    orphans = (day.requests[day.returns[name]] for name in gone if name in day.returns)
    booked += [
        back.model_copy(update={"return_of": out if out not in gone else None})
        for back in orphans
        if back.id not in requests
        for out in [day.requests[back.return_of or ""].return_of]
    ]
    staying = (day.requests.keys() | requests.keys()) - {*gone}
    booked = [_without_lost_links(day, request, staying) for request in booked]
    restored = reaching(day, booked, roads).with_requests(booked, without=gone)

    before, after = change.standing
    out = [
        name
        for name in day.out_of_service
        if name in before.out_of_service or name not in after.out_of_service
    ]
    out += [name for name in before.out_of_service if name not in (*after.out_of_service, *out)]
    restored = replace(
        restored,
        events={key: event for key, event in events.items() if event.request in staying},
        out_of_service=tuple(name for name in out if name in day.vehicles),
    )
    return _with_time(restored, change, kept, now)


def overtaken(code: str, text: str) -> ConflictError:
    """A later change stands in the way of the undo."""
    return ConflictError(Fault("", Sentence(text, code)))


def _settings(present: Json, before: Json, after: Json) -> Json:
    if present == after:  # This also gives the fleet its former order.
        return before
    return listed_again(_reverted("the round's settings", *map(keyed_by_id, (present, before, after))))


def _events(day: Day, change: Effect) -> dict[EventKey, Event]:
    for key, (before, after) in change.events.items():
        present = day.events.get(key)
        if (present and present.time) != (after and after.time) or (
            before and _has_other_reports(day, change, before)
        ):
            raise overtaken(
                "reported_since", f"{key[0]} has been reported on again since; take that back first"
            )
    return dict(with_parts(day.events, {key: before for key, (before, _) in change.events.items()}))


def _has_other_reports(day: Day, change: Effect, event: Event) -> bool:
    """Which an event that comes back would contradict."""
    others = (other for other in day.reports(event.request) if other.key not in change.events)
    return any(
        other.vehicle != event.vehicle or "no_show" in (other.kind, event.kind)
        for other in others
        if event.kind != "arrived"
    )


def _request(day: Day, change: Effect, name: str) -> Request | None:
    (before, after), present = change.requests[name], day.requests.get(name)
    if after is None and present is not None:
        raise overtaken("booked_since", f"{name} has been booked again since")
    since = (event for event in day.reports(name) if event.key not in change.events)
    if before is None and any(event.kind != "no_show" for event in since):
        raise overtaken("picked_up_since", f"the rider of {name} has been picked up since")
    if before is None or after is None:
        return before
    if present is None or present == after:
        return present and before
    return Request.model_validate(_reverted(name, *map(_fields, (present, before, after))))


def _without_lost_links(day: Day, request: Request, booked: set[str]) -> Request:
    """A booking that comes back may name a trip or a vehicle that has gone meanwhile."""
    lost = {
        "return_of": request.return_of not in (None, *booked),
        "vehicle": request.vehicle not in (None, *day.vehicles),
    }
    return (
        request.model_copy(update={name: None for name in lost if lost[name]})
        if any(lost.values())
        else request
    )


def _fields(request: Request) -> Json:
    return request.model_dump(mode="json", exclude_none=True)


def _reverted(subject: str, fields: Json, old: Json, new: Json) -> Json:
    """The present fields, with those that the change had set as they were. Others may have changed since."""
    changed = differences(old, new)
    if again := clashes(changed, differences(new, fields)):
        raise overtaken(
            "changed_since", f"{again[0]} of {subject} has been changed again since; undo that first"
        )
    return with_values(fields, {path: value for path, (value, _) in changed.items()})


def _with_time(day: Day, change: Effect, kept: Sequence[Effect], now: datetime | None) -> Day:
    """The round's time before the change, or as far as other changes and the clock have taken it since."""
    before = change.standing[0]
    stated = [
        before.stated_now,
        *(
            new.stated_now
            for old, new in (effect.standing for effect in kept)
            if new.stated_now != old.stated_now
        ),
    ]
    latest = time_now(day.settings, max(filter(None, stated), default=None), now)
    moved = (new.now for old, new in (effect.standing for effect in kept) if new.now != old.now)
    reports = (event.time for event in day.events.values())
    time = max(filter(None, [before.now, latest, *moved, *reports]), default=None)
    if time is None and any(return_faults([*day.requests.values()])):
        time = day.settings.start  # Only a round in progress may hold a return that is ready early.
    return replace(day, stated_now=latest, now=time)
