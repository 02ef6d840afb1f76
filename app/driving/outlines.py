"""A run's outline, which is enough to tell later what has changed that its driver must know.

It has digests in place of all that is said of a rider.
"""

import hashlib
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from typing import Literal, NamedTuple, get_args

from pydantic_core import to_json

from app.driving.runs import RunStop, VehicleRun
from app.platform.columns import Json
from solver.documents.plan import Result
from solver.documents.request import StopKind

Topic = Literal["rider", "place", "party", "needs", "notes", "phone"]
Salts = Mapping[str, bytes]
_TOLERANCE = timedelta(minutes=5)
"""A driver can work from times that are out by less."""


class RunChange(Result):
    kind: (
        Topic
        | Literal["added", "removed", "time", "order", "break", "depot", "out_of_service", "in_service"]
        | Literal["van", "driver"]
    )
    request: str | None = None


class _Stop(NamedTuple):
    request: str
    kind: StopKind
    time: datetime
    digests: list[str]
    """In the order of the topics."""


class _Break(NamedTuple):
    start: datetime
    end: datetime
    reported: bool


class Outline(Result):
    out_of_service: bool
    van: str | None = None
    driver: str | None = None
    depots: str
    start_time: datetime | None
    stops: list[_Stop]
    breaks: list[_Break]

    def document(self) -> Json:
        return self.model_dump(mode="json")


def outline_of(run: VehicleRun, salts: Salts) -> Outline:
    return Outline(
        out_of_service=run.out_of_service,
        van=run.crew.vehicle if run.crew else None,
        driver=run.crew.driver if run.crew else None,
        depots=_digest((run.depot, run.home), b""),
        start_time=run.start_time,
        stops=[_Stop(stop.request, stop.kind, stop.time, _digests(stop, salts)) for stop in run.stops],
        breaks=[_Break(pause.start_time, pause.end_time, pause.reported) for pause in run.breaks],
    )


def changes_since(old: Outline, run: VehicleRun, new: Outline, now: datetime | None) -> list[RunChange]:
    """`new` is the run's outline. The vehicle's progress is no change, nor is the delay that it ran up."""
    found = dict.fromkeys(_Comparison(old, run, new, now).changes())
    return [RunChange.model_validate({"kind": kind, "request": request}) for kind, request in found]


class _Comparison:
    def __init__(self, old: Outline, run: VehicleRun, new: Outline, now: datetime | None) -> None:
        self.old, self.run, self.new, self.now = old, run, new, now
        self.was, self.stands = ({stop[:2]: stop for stop in outline.stops} for outline in (old, new))
        self.done = {(stop.request, stop.kind) for stop in run.stops if self._is_done(stop)}
        self.done |= {(stop.request, kind) for stop in run.no_shows for kind in get_args(StopKind)}
        self.delay = self._delay()

    def changes(self) -> Iterator[tuple[str, str | None]]:
        old, new = self.old, self.new
        if old.out_of_service != new.out_of_service:
            yield "out_of_service" if new.out_of_service else "in_service", None
        if old.van != new.van:
            yield "van", None
        if old.driver != new.driver:
            yield "driver", None
        yield from self._removed()
        ahead = [key for key in self.stands if key not in self.done]
        for key in ahead:
            yield from ((kind, key[0]) for kind in self._changes_of(key))
        kept = [key for key in ahead if key in self.was]
        if kept != sorted(kept, key=list(self.was).index):
            yield "order", None
        if self._breaks_differ():
            yield "break", None
        if ahead and old.depots != new.depots:
            yield "depot", None
        elif old.start_time and new.start_time and self._moved(old.start_time, new.start_time):
            yield from [("depot", None)] if not self.done and not self._is_past(old.start_time) else []

    def _is_done(self, stop: RunStop) -> bool:
        """A vehicle that reports, and has fallen behind, has not made the stops whose time has passed."""
        heard = [other for other in self.run.stops if other.state == "reported" or other.arrived_at]
        overtaken = not heard or stop.time < heard[-1].time
        return stop.state == "reported" or (stop.state == "assumed" and overtaken)

    def _removed(self) -> Iterator[tuple[str, str]]:
        passed = max((stop.time for key, stop in self.was.items() if key in self.done), default=None)
        for key, stop in self.was.items():
            behind = passed and stop.time < passed and self._is_past(stop.time)
            if key not in self.stands and key not in self.done and not behind:
                yield "removed", stop.request

    def _changes_of(self, key: tuple[str, StopKind]) -> Iterator[str]:
        if (was := self.was.get(key)) is None:
            yield "added"
            return
        stands, boarded = self.stands[key], (key[0], "pickup") in self.done
        for topic, before, after in zip(get_args(Topic), was.digests, stands.digests, strict=True):
            if before != after and not (topic == "party" and boarded):
                yield topic
        if self._moved(was.time, stands.time):
            yield "time"

    def _breaks_differ(self) -> bool:
        """A break that the driver has reported takes the place of a planned one."""
        before, after = ([b for b in o.breaks if not b.reported] for o in (self.old, self.new))
        before = before[len(self._new_reports()) :]

        def lacks(breaks: list[_Break], pause: _Break, *, older: bool) -> bool:
            pairs = ((other, pause) if older else (pause, other) for other in breaks)
            return not self._is_past(pause.end) and all(
                self._moved(was.start, stands.start) or self._moved(was.end, stands.end)
                for was, stands in pairs
            )

        return any(lacks(before, pause, older=True) for pause in after) or any(
            lacks(after, pause, older=False) for pause in before
        )

    def _new_reports(self) -> list[_Break]:
        known = {pause.start for pause in self.old.breaks if pause.reported}
        return [pause for pause in self.new.breaks if pause.reported and pause.start not in known]

    def _delay(self) -> tuple[timedelta, timedelta]:
        """The least and the most by which the driver's own reports may have moved the later stops."""
        heard = (stop for stop in self.run.stops if stop.state == "reported" or stop.arrived_at)
        late, rest = timedelta(), timedelta()
        for stop in sorted([*heard, *self.run.no_shows], key=lambda stop: stop.time):
            if was := self.was.get((stop.request, stop.kind)):
                late = stop.time - was.time
        rest = sum((pause.end - pause.start for pause in self._new_reports()), rest)
        return min(late, timedelta()) - rest, max(late, timedelta()) + rest

    def _moved(self, was: datetime, stands: datetime) -> bool:
        least, most = self.delay
        return not least - _TOLERANCE < stands - was < most + _TOLERANCE

    def _is_past(self, time: datetime) -> bool:
        return self.now is not None and time < self.now


def _digests(stop: RunStop, salts: Salts) -> list[str]:
    rider = stop.rider
    topics: dict[Topic, object] = {
        "rider": (stop.rider_id, rider and rider.name),
        "place": stop.place,
        "party": (stop.seats, stop.wheelchairs),
        "needs": (sorted(stop.needs), stop.private),
        "notes": (rider and rider.notes, stop.notes, *filter(None, [stop.fare])),
        "phone": rider and rider.phone,
    }
    salt = salts.get(stop.rider_id or "", b"")
    return [_digest((topic, topics[topic]), salt) for topic in get_args(Topic)]


def _digest(value: object, salt: bytes) -> str:
    return hashlib.blake2b(to_json(value, exclude_none=True), digest_size=5, key=salt).hexdigest()
