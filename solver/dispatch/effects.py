"""What a change did to a Day: each part that it touched, as it was before and after.

A Day follows from the effects of its changes, in order. Undoing one reads them the other way.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, NamedTuple, Self, TypeVar

from solver.dispatch.reading import reaching, reaching_places
from solver.documents.events import Event, EventKey
from solver.documents.plan import Plan, Unserved
from solver.documents.request import Place, Request
from solver.documents.round import Round
from solver.formats.rounds import validate_round
from solver.model.day import Day, replaced, with_parts
from solver.model.timetable import Activity, Timetable, Vehicle
from solver.travel.sources import Roads

Json = dict[str, Any]
K = TypeVar("K")
V = TypeVar("V")
_PROVEN = {"status", "objective", "bound", "gap", "most_served"}
_MATRICES = {"minutes", "km"}


class Image(NamedTuple):
    """A timetable in plain values, apart from its vehicle. That of a vehicle not in use is empty."""

    activities: tuple[tuple[Any, ...], ...] = ()
    """As in Activity, with the place as its lat, lon and index."""
    past: int = 0
    now: float = -math.inf

    @classmethod
    def of(cls, timetable: Timetable | None) -> Self:
        if timetable is None:
            return cls()
        rows = tuple((*a[:2], a.place.lat, a.place.lon, a.place.index, *a[3:]) for a in timetable.activities)
        return cls(rows, len(timetable.past), timetable.now)

    def timetable(self, vehicle: Vehicle, later_by: float = 0.0) -> Timetable:
        """`later_by` is for a round whose start, from which the minutes count, has been moved since."""
        activities = tuple(
            Activity(
                kind,
                request,
                Place.model_construct(lat=lat, lon=lon, index=index),
                sets_off + later_by,
                arrival + later_by,
                time + later_by,
                *rest,
            )
            for kind, request, lat, lon, index, sets_off, arrival, time, *rest in self.activities
        )
        return Timetable(vehicle, activities[: self.past], activities[self.past :], self.now + later_by)


class DayHeader(NamedTuple):
    """The parts of a Day that any change may move."""

    start: datetime
    now: datetime | None
    stated_now: datetime | None
    out_of_service: tuple[str, ...]

    @classmethod
    def of(cls, day: Day) -> Self:
        return cls(day.settings.start, day.now, day.stated_now, day.out_of_service)


@dataclass(frozen=True)
class Effect:
    """What a change did to a Day.

    Each pair is the part before the change and after it. None is a part that did not exist.
    """

    standing: tuple[DayHeader, DayHeader]
    settings: tuple[Json, Json] | None = None
    """Without the travel matrices, which never change."""
    requests: Mapping[str, tuple[Request | None, Request | None]] = field(default_factory=dict)
    events: Mapping[EventKey, tuple[Event | None, Event | None]] = field(default_factory=dict)
    timetables: Mapping[str, tuple[Image, Image]] = field(default_factory=dict)
    proven: Mapping[str, Any] = field(default_factory=dict)
    """The cost of the plan before, and what a solve had proven of it."""
    reasons: tuple[Unserved, ...] = ()
    """Why some were unserved before, who no longer are for that reason."""


def effect_of(old: Day, new: Day) -> Effect:
    images = {
        name: (Image.of(before), Image.of(after))
        for name, (before, after) in replaced(old.timetables, new.timetables).items()
    }
    same_settings = old.settings is new.settings or old.settings == new.settings
    return Effect(
        standing=(DayHeader.of(old), DayHeader.of(new)),
        settings=None if same_settings else (settings_of(old), settings_of(new)),
        requests=_different(replaced(old.requests, new.requests)),
        events=_different(replaced(old.events, new.events)),
        timetables=_different(images),
        proven=old.plan.model_dump(include=_PROVEN) if old.plan else {},
        reasons=_outdated_reasons(old.plan, new.plan),
    )


def baseline(day: Day) -> Effect:
    """The effect that makes the whole Day from nothing."""
    return replace(effect_of(emptied(day), day), settings=({}, settings_of(day)))


def emptied(day: Day) -> Day:
    return Day(day.settings, day.clock, day.travel, day.vehicles)


def settings_of(day: Day) -> Json:
    return day.settings.model_dump(mode="json", exclude_none=True, exclude={"travel": _MATRICES})


def settings_from(fields: Json, day: Day) -> Round:
    """The reverse of `settings_of`, for the same round at another time."""
    matrices = {name: getattr(day.settings.travel, name) for name in _MATRICES}
    return validate_round(fields | {"travel": fields["travel"] | matrices})


def replayed(day: Day, effect: Effect, roads: Roads | None = None) -> Day:
    """The Day after a change that left its settings alone. Its plan, which is only a view, is not touched."""
    requests = [after for _, after in effect.requests.values() if after]
    gone = [name for name, (_, after) in effect.requests.items() if after is None]
    if effect.requests:
        day = reaching(day, requests, roads).with_requests(requests, without=gone)
    _, now, stated_now, out_of_service = effect.standing[1]
    events = with_parts(day.events, {key: after for key, (_, after) in effect.events.items()})
    day = replace(day, now=now, stated_now=stated_now, out_of_service=out_of_service, events=events)
    # A timetable is replaced whenever one of its requests changes.
    theirs = {day.carriers[name] for name in effect.requests if name in day.carriers} - {*effect.timetables}
    timetables = [after.timetable(day.vehicles[name]) for name, (_, after) in effect.timetables.items()]
    day = day.with_timetables([*timetables, *(replace(day.timetables[name]) for name in theirs)])
    return reaching_places(day, (a.place for timetable in timetables for a in timetable.activities), roads)


def _different(pairs: Mapping[K, tuple[V, V]]) -> dict[K, tuple[V, V]]:
    return {key: (before, after) for key, (before, after) in pairs.items() if before != after}


def _outdated_reasons(old: Plan | None, new: Plan | None) -> tuple[Unserved, ...]:
    kept = {(entry.request, entry.reason) for entry in new.unserved} if new else set()
    return tuple(entry for entry in old.unserved if (entry.request, entry.reason) not in kept) if old else ()
