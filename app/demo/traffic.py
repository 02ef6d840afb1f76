"""Keeps a simulated driver on each run that is under way, by the real clock, unless a visitor drives it."""

import logging
from dataclasses import replace
from datetime import datetime, timedelta
from functools import lru_cache

import httpx
import shapely
from sqlalchemy import select

from app.accounts import keys
from app.demo.agency import VISITOR
from app.demo.drivers import DriverApp, SimulatedDriver
from app.demo.past import luck_on
from app.demo.throwaway import client_of
from app.log.changes import SERVICE
from app.platform.columns import Json
from app.platform.database import Database
from app.platform.settings import Settings, roads
from app.rounds.clock import OVERTIME, clock_time
from app.rounds.context import Rounds
from app.rounds.tables import PlanRow, RoundRow
from solver.documents.request import Place
from solver.errors import InputError, TravelError
from solver.model.day import Day

log = logging.getLogger(__name__)
RunId = tuple[str, str]
"""The round and the vehicle."""
HANDED_BACK_AFTER = timedelta(minutes=3)
"""Of silence from a visitor's page. An open one calls at least once a minute."""
_SOON = timedelta(minutes=30)


class Traffic:
    def __init__(self, settings: Settings, database: Database, url: str) -> None:
        self._settings, self._database, self._url = settings, database, url
        self._rounds, self._line = Rounds(settings), lru_cache(100)(self._streets_between)
        self._vans: dict[RunId, _Van] = {}
        self._visited: dict[RunId, datetime] = {}
        self.tokens: set[str] = set()
        """Those of the simulated drivers."""
        self.desk = self._sign_in()

    def note_visit(self, run: RunId, *, takes_over: bool) -> None:
        """Looking on changes nothing, but keeps a run that has been taken over."""
        if takes_over or self._is_visitors(run):
            self._visited[run] = clock_time()

    def run_to_show(self) -> RunId | None:
        """The one that a visitor drives, or else their rider's, or else the busiest."""
        soon = clock_time() + _SOON

        def interest(run: RunId) -> tuple[bool, bool, int, int]:
            left = [stop for stop in vans[run].app.run.stops if stop.state != "reported"]
            riders = [stop.rider_id for stop in left if stop.time < soon]
            return self._is_visitors(run), VISITOR in riders, len(riders), len(left)

        return max(vans := dict(self._vans), key=interest, default=None)

    def move(self) -> None:
        """Takes every step that is due. A driver whose call is refused starts afresh from the run."""
        days = self._days_under_way()
        runs = [(round_id, vehicle) for round_id, day in days.items() for vehicle in day.vehicles]
        self._vans = {run: van for run, van in self._vans.items() if run in runs}
        for run in runs:
            try:
                self._move(run, days[run[0]])
            except httpx.HTTPStatusError as error:
                log.info("a simulated driver was refused", extra={"status": error.response.status_code})
                if self._vans.pop(run, None) is None and error.response.status_code == 401:
                    self.desk = self._sign_in()  # The visitor has revoked its key.

    def _move(self, run: RunId, day: Day) -> None:
        if van := self._vans.get(run):
            van.app.read()
        else:
            van = self._vans[run] = _Van(DriverApp(self.desk, f"/v1/rounds/{run[0]}", run[1]))
            self.tokens.add(van.app.token)
        now = clock_time()
        if self._is_visitors(run):
            van.driver, van.due = None, now
            return
        driver = van.drive(day, now)
        van.confirm_changes()
        van.show(self._position(driver, now) if van.is_out(now) else None)

    def _is_visitors(self, run: RunId) -> bool:
        return run in self._visited and clock_time() < self._visited[run] + HANDED_BACK_AFTER

    def _days_under_way(self) -> dict[str, Day]:
        now = clock_time()
        planned = select(RoundRow).join(PlanRow).where(~RoundRow.closed)
        with self._database.read() as session:
            rows = session.scalars(planned.where(RoundRow.start <= now, RoundRow.end > now - OVERTIME)).all()
            return {row.id: self._rounds.open(session, row, SERVICE).day for row in rows}

    def _position(self, driver: SimulatedDriver, now: datetime) -> Json:
        if (drive := driver.drive) is None or now >= drive.arrives:
            return {"lat": driver.place.lat, "lon": driver.place.lon}
        share = (now - drive.leaves) / (drive.arrives - drive.leaves)
        ends = ((place.lat or 0, place.lon or 0) for place in (drive.origin, drive.destination))
        point = self._line(*ends).interpolate(share, normalized=True)
        return {"lat": point.x, "lon": point.y}

    def _streets_between(self, *ends: tuple[float, float]) -> shapely.LineString:
        """A straight line where the visitor has removed or replaced the map."""
        try:
            osrm = roads(self._settings)
            streets = osrm.geometry([Place(lat=lat, lon=lon) for lat, lon in ends]) if osrm else []
        except (InputError, TravelError):
            streets = []
        return shapely.LineString([ends[0], *streets, ends[1]])

    def _sign_in(self) -> httpx.Client:
        with self._database.write() as session:
            return client_of(self._url, keys.create_key(session, role="dispatcher", name="Simulation"))


class _Van:
    def __init__(self, app: DriverApp) -> None:
        reported = [stop.time if stop.state == "reported" else stop.arrived_at for stop in app.run.stops]
        reported += [pause.end_time for pause in app.run.breaks if pause.reported]
        self.app, self._is_shown = app, False
        self.due = max(filter(None, reported), default=app.run.start)
        """When its next step is."""
        self.driver: SimulatedDriver | None = None
        self._seen: int | None = None

    def drive(self, day: Day, now: datetime) -> SimulatedDriver:
        if self.driver is None:
            # No rider stays away now, since it might be one whom the visitor has booked.
            luck = replace(luck_on(day.settings.start.date()), no_show_share=0)
            self.driver = SimulatedDriver(self.app, day, luck, takes_breaks=True)
            self._steps = self.driver.work(self.due)
        self.driver.day = day
        while self.due <= now:
            self.due = next(self._steps, now + OVERTIME)
        return self.driver

    def confirm_changes(self) -> None:
        if (version := self.app.run.version) != self._seen:
            self.app.call("POST", f"{self.app.address}/seen", {"version": version})
            self._seen = version

    def is_out(self, now: datetime) -> bool:
        run = self.app.run
        return bool(run.start_time and run.start_time <= now) and any(
            s.state != "reported" for s in run.stops
        )

    def show(self, position: Json | None) -> None:
        if position or self._is_shown:
            self.app.call("POST" if position else "DELETE", f"{self.app.address}/position", position)
        self._is_shown = position is not None
