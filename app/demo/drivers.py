"""Simulated drivers, for the demo and for replayed days. Each follows its run, and reports its stops."""

import random
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import takewhile
from typing import NamedTuple, Protocol
from urllib.parse import quote

import httpx

from app.driving.runs import RunBreak, RunStop, VehicleRun
from solver.documents.events import EventKind
from solver.documents.request import Place
from solver.model.day import Day
from solver.travel.estimate import Estimate

_LOOKS_EVERY = timedelta(minutes=1)
_LATE_START_MIN = (10, 30)
_LEG_SPREAD = 0.2
_GUESS = Estimate(detour=1.3, km_per_min=0.5)


@dataclass(frozen=True)
class Mishaps:
    """Each draw depends on the seed and its subject alone, so that two replays meet the same luck."""

    seed: int
    late_share: float
    """Of the drivers, who start 10 to 30 minutes late."""
    slowness: float
    """The median of a drive's true time over its source's. The ratio is lognormal, with σ = 0.2."""
    no_show_share: float

    def late_start(self, turn: int) -> timedelta:
        draw = self._draw("start", turn)
        return timedelta(minutes=draw.uniform(*_LATE_START_MIN) if draw.random() < self.late_share else 0)

    def drive_factor(self, stop: RunStop) -> float:
        return self.slowness * self._draw(stop.kind, stop.request).lognormvariate(0, _LEG_SPREAD)

    def stays_away(self, request: str) -> bool:
        return self._draw("no-show", request).random() < self.no_show_share

    def _draw(self, *subject: object) -> random.Random:
        return random.Random(repr((self.seed, *subject)))


class Manifest(Protocol):
    """What a driver reads the run from, and reports on."""

    run: VehicleRun

    def report(self, stop: RunStop, kind: EventKind, time: datetime) -> None: ...

    def report_break(self, pause: RunBreak, start: datetime, end: datetime) -> None: ...


class DriverApp:
    """Calls the API as the driver's page does, with a token of its own unless it is given a `key`."""

    def __init__(self, dispatcher: httpx.Client, path: str, vehicle: str, key: str | None = None) -> None:
        self._client, self._path = dispatcher, path
        self.address = f"{path}/vehicles/{quote(vehicle, safe='')}"
        self.token: str = key or dispatcher.post(f"{self.address}/tokens").json()["token"]
        self.read()

    def read(self) -> None:
        self.run = VehicleRun.model_validate_json(self.call("GET", f"{self.address}/run").content)

    def report(self, stop: RunStop, kind: EventKind, time: datetime) -> None:
        events = f"{self._path}/requests/{quote(stop.request, safe='')}/events"
        self.call("POST", events, {"kind": kind, "time": time.isoformat()})
        self.read()

    def report_break(self, pause: RunBreak, start: datetime, end: datetime) -> None:
        self.call("POST", f"{self.address}/breaks", {"time": start.isoformat(), "until": end.isoformat()})
        self.read()

    def call(self, method: str, path: str, body: object = None) -> httpx.Response:
        return self._client.request(
            method, path, json=body, headers={"Authorization": f"Bearer {self.token}"}
        )


class Drive(NamedTuple):
    origin: Place
    destination: Place
    leaves: datetime
    arrives: datetime


class SimulatedDriver:
    """Leaves the depot as published, and each stop just in time for the next. It finishes every leg."""

    def __init__(self, manifest: Manifest, day: Day, mishaps: Mishaps, *, takes_breaks: bool = False) -> None:
        """`day` gives the times of drives and stops. A run that has begun goes on from its latest report."""
        self._manifest, self.day, self._mishaps = manifest, day, mishaps
        self._takes_breaks = takes_breaks
        visited = [stop for stop in self.run.stops if stop.state == "reported" or stop.arrived_at]
        self.place = visited[-1].place if visited else day.vehicles[self.run.vehicle].depot
        self.broken_down, self.reports = False, len(visited)
        self.drive: Drive | None = None
        """The latest that it has begun."""

    @property
    def run(self) -> VehicleRun:
        return self._manifest.run

    @property
    def pickup_due(self) -> datetime | None:
        """The planned time of the next pickup of which nothing has been reported."""
        return next(
            (stop.time for stop in self._left() if stop.kind == "pickup" and not stop.arrived_at), None
        )

    def work(self, start: datetime) -> Iterator[datetime]:
        """Yields the time of each step, and takes it when it is resumed."""
        return takewhile(lambda _: not self.broken_down, self._steps(start))

    def _steps(self, now: datetime) -> Iterator[datetime]:
        yield now
        while (stop := next(self._left(), None)) or now < self.day.settings.end:
            leaves = self._leaves(stop, now) if stop else now + _LOOKS_EVERY
            if pause := self._break_due():
                now = self._rest(pause, now)
            elif stop and leaves <= now:
                travel = self.day.travel if self._knows_the_way(stop) else _GUESS
                minutes = travel.minutes(self.place, stop.place) * self._mishaps.drive_factor(stop)
                self.drive = Drive(self.place, stop.place, now, _to_second(now + timedelta(minutes=minutes)))
                yield (now := self.drive.arrives)
                self.place = stop.place
                now = yield from self._serve(stop, now)
            else:
                now = min(leaves, now + _LOOKS_EVERY)
            yield now

    def _break_due(self) -> RunBreak | None:
        made = sum(stop.state == "reported" for stop in self.run.stops)
        due = (pause for pause in self.run.breaks if pause.after == made and not pause.reported)
        return next(due, None) if self._takes_breaks else None

    def _rest(self, pause: RunBreak, now: datetime) -> datetime:
        """Waits for the break's time, and then takes it in full. Returns when to look at the run again."""
        if now < pause.start_time:
            return min(pause.start_time, now + _LOOKS_EVERY)
        self._manifest.report_break(pause, now, end := now + (pause.end_time - pause.start_time))
        return end

    def _knows_the_way(self, stop: RunStop) -> bool:
        """The Day has no times from the door of a trip that was cancelled while the van drove there."""
        return self.day.travel.covers([self.place, stop.place])

    def _leaves(self, stop: RunStop, now: datetime) -> datetime:
        if self._knows_the_way(stop):
            planned = self.day.drives.at(self.place, stop.place, self.day.clock.minute(now))
        else:
            planned = _GUESS.minutes(self.place, stop.place)
        leaves = _to_second(stop.time - timedelta(minutes=planned))
        return leaves if self.reports else min(leaves, self.run.start_time or leaves)

    def _serve(self, stop: RunStop, now: datetime) -> Generator[datetime, None, datetime]:
        """Returns when the vehicle is free again."""
        if stop.kind == "pickup" and not stop.arrived_at and not self._report(stop, "arrived", now):
            return now
        now = max(now, stop.earliest or now)
        if stop.kind == "pickup" and self._mishaps.stays_away(stop.request):
            yield (now := now + timedelta(minutes=self.run.no_show_wait_min))
            self._report(stop, "no_show", now)
            return now
        yield now
        if not self._report(stop, "picked_up" if stop.kind == "pickup" else "dropped_off", now):
            return now
        return _to_second(now + timedelta(minutes=self.day.trips[stop.request].stop(stop.kind).service))

    def _left(self) -> Iterator[RunStop]:
        return (stop for stop in self.run.stops if stop.state != "reported")

    def _report(self, stop: RunStop, kind: EventKind, now: datetime) -> bool:
        """False where the stop has been taken off the run meanwhile, moved, or reported by somebody else."""
        same = (stop.request, stop.kind, stop.place)
        if self.broken_down or all(
            (other.request, other.kind, other.place) != same for other in self._left()
        ):
            return False
        self._manifest.report(stop, kind, now)
        self.reports += 1
        return True


def _to_second(time: datetime) -> datetime:
    return time.replace(microsecond=0)
