"""Synthetic drivers for a replayed day. Each reads its run and reports its stops with a token of its own."""

import random
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import takewhile
from urllib.parse import quote

import httpx

from app.driving.runs import RunStop, VehicleRun
from solver.documents.plan import Route
from solver.model.day import Day

_LOOKS_EVERY = timedelta(minutes=1)
_LATE_START_MIN = (10, 30)
_LEG_SPREAD = 0.2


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


class Driver:
    """Leaves the depot as published, and each stop just in time for the next. It finishes every leg."""

    def __init__(self, client: httpx.Client, path: str, vehicle: str, day: Day, mishaps: Mishaps) -> None:
        """`day` holds every booking that may come, for the times of its drives and stops."""
        self._client, self._path, self._day, self._mishaps = client, path, day, mishaps
        self.address = f"{path}/vehicles/{quote(vehicle, safe='')}"
        self._token = {"Authorization": f"Bearer {client.post(f'{self.address}/tokens').json()['token']}"}
        self.place, self.broken_down, self.reports = day.vehicles[vehicle].depot, False, 0
        self.run = self._read_run()

    @property
    def pickup_due(self) -> datetime | None:
        """The planned time of the next pickup of which nothing has been reported."""
        return next(
            (stop.time for stop in self._left() if stop.kind == "pickup" and not stop.arrived_at), None
        )

    def follow(self, route: Route | None) -> None:
        """A phone would ask again and again. This asks only where the answer has changed."""
        planned = [(stop.request, stop.time) for stop in route.stops] if route else []
        if planned != [(stop.request, stop.time) for stop in self.run.stops]:
            self.run = self._read_run()

    def work(self, start: datetime) -> Iterator[datetime]:
        """Yields the time of each step, and takes it when it is resumed."""
        return takewhile(lambda _: not self.broken_down, self._steps(start))

    def _steps(self, now: datetime) -> Iterator[datetime]:
        yield now
        while (stop := next(self._left(), None)) or now < self._day.settings.end:
            leaves = self._leaves(stop, now) if stop else now + _LOOKS_EVERY
            if stop and leaves <= now:
                drive = timedelta(minutes=self._day.travel.minutes(self.place, stop.place))
                yield (now := _to_second(now + drive * self._mishaps.drive_factor(stop)))
                self.place = stop.place
                now = yield from self._serve(stop, now)
            else:
                now = min(leaves, now + _LOOKS_EVERY)
            yield now

    def _leaves(self, stop: RunStop, now: datetime) -> datetime:
        planned = self._day.drives.at(self.place, stop.place, self._day.clock.minute(now))
        leaves = _to_second(stop.time - timedelta(minutes=planned))
        return leaves if self.reports else min(leaves, self.run.start_time or leaves)

    def _serve(self, stop: RunStop, now: datetime) -> Generator[datetime, None, datetime]:
        """Returns when the vehicle is free again."""
        if stop.kind == "pickup" and not self._report(stop, "arrived", now):
            return now
        now = max(now, stop.earliest or now)
        if stop.kind == "pickup" and self._mishaps.stays_away(stop.request):
            yield (now := now + timedelta(minutes=self.run.no_show_wait_min))
            self._report(stop, "no_show", now)
            return now
        yield now
        served = self._report(stop, "picked_up" if stop.kind == "pickup" else "dropped_off", now)
        return _to_second(
            now + served * timedelta(minutes=self._day.trips[stop.request].stop(stop.kind).service)
        )

    def _left(self) -> Iterator[RunStop]:
        return (stop for stop in self.run.stops if stop.state != "reported")

    def _read_run(self) -> VehicleRun:
        return VehicleRun.model_validate(self._client.get(f"{self.address}/run", headers=self._token).json())

    def _report(self, stop: RunStop, kind: str, now: datetime) -> bool:
        """False where the rider has been taken off the run meanwhile."""
        if self.broken_down or all(other.request != stop.request for other in self._left()):
            return False
        events = f"{self._path}/requests/{quote(stop.request, safe='')}/events"
        self._client.post(events, json={"kind": kind, "time": now.isoformat()}, headers=self._token)
        self.run, self.reports = self._read_run(), self.reports + 1
        return True


def _to_second(time: datetime) -> datetime:
    return time.replace(microsecond=0)
