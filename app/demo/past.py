"""Lives through the agency's past week, and today until now, with this process's clock turned back."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from itertools import takewhile
from typing import cast

import httpx
import time_machine
from starlette.testclient import TestClient

from app.accounts import keys
from app.calendar.commands import PromisePickups
from app.demo import agency
from app.demo.drivers import Mishaps, SimulatedDriver
from app.driving.runs import RunBreak, RunStop, VehicleRun, read_run
from app.log.changes import SERVICE, Author
from app.main import create_app
from app.platform.database import Database
from app.platform.settings import Settings
from app.reports.odometers import record_reading
from app.rounds import rounds
from app.rounds.commands import Command, Situation
from app.rounds.context import RoundContext, Rounds
from app.solving.service import take_plan
from solver.dispatch.apply_reports import as_reported
from solver.dispatch.clock import with_time
from solver.dispatch.publish import publish
from solver.documents.events import Event, EventKind
from solver.documents.zones import Zone
from solver.formats.rounds import validate_round
from solver.model.day import Day
from solver.model.timetable import Activity, break_at
from solver.solve import solve

DAYS = 7
_HORIZON_DAYS = 7
_PLANNED_AT = time(5)
_WORK_LIMIT = 0.05
_VISITORS_RIDE_IN = timedelta(minutes=8)
_DRIVERS = Author("simulated drivers")
_MOST_KM_A_DAY = 400


def luck_on(day: date) -> Mishaps:
    return Mishaps(day.toordinal(), late_share=0.2, slowness=1.1, no_show_share=0.04)


def live_through(settings: Settings, database: Database, now: datetime) -> None:
    """Nothing else may run in this process meanwhile, since it would see the turned clock too."""
    zone = Zone(agency.busy_zone(now))
    now, api = now.astimezone(zone), create_app(settings, database)
    days = [now.date() - timedelta(days=ago) for ago in range(DAYS, -1, -1)]
    with time_machine.travel(datetime.combine(days[0], time(), zone).timestamp()) as clock:
        with database.write() as session:
            key = keys.create_key(session, role="dispatcher", name="Sample office")
        desk = cast(httpx.Client, TestClient(api, headers={"Authorization": f"Bearer {key}"}))
        desk.event_hooks["response"] = [lambda reply: reply.raise_for_status()]
        agency.set_up(desk, str(zone), days[0])
        agency.book_the_visitor(desk, now + _VISITORS_RIDE_IN)
        agency.open_calendar(desk, horizon_days=0)
        for day in days:
            clock.move_to(datetime.combine(day, _PLANNED_AT, zone).timestamp())
            round_id = desk.get(f"/v1/days/{day}").json()["round_id"]
            with _changing(database, api.state.rounds, round_id) as context:
                _plan(context)
            agency.take_calls(desk, day)
            with _changing(database, api.state.rounds, round_id) as context:
                sheets = [_PaperManifest(read_run(context, name)) for name in context.day.vehicles]
                clock.move_to((until := min(now, context.row.end + timedelta(hours=1))).timestamp())
                _drive(context, sheets, luck_on(day), until)
    agency.open_calendar(desk, horizon_days=_HORIZON_DAYS)


@contextmanager
def _changing(database: Database, opener: Rounds, round_id: str) -> Iterator[RoundContext]:
    with database.write() as session:
        yield opener.lock(session, round_id, SERVICE)


def _plan(context: RoundContext) -> None:
    round_ = validate_round(rounds.read_document(context.session, row=context.row))
    take_plan(context, solve(round_, work_limit=_WORK_LIMIT, threads=1, roads=context.roads))
    context.do(PromisePickups())


class _PaperManifest:
    """Its reports are keyed in together, in a tenth of the time that a call for each would take."""

    def __init__(self, run: VehicleRun) -> None:
        self.run = run
        self.events: list[Event] = []

    def report(self, stop: RunStop, kind: EventKind, time: datetime) -> None:
        event = Event(request=stop.request, kind=kind, time=time, vehicle=self.run.vehicle, planned=stop.time)
        self.events.append(event)
        for other in self.run.stops:
            if kind != "arrived" and (other is stop or (kind == "no_show" and other.request == stop.request)):
                other.state = "reported"

    def report_break(self, pause: RunBreak, start: datetime, end: datetime) -> None:
        pause.start_time, pause.end_time, pause.reported = start, end, True


@dataclass(frozen=True)
class _KeyIn(Command):
    kind, needs_plan = "reports", True
    sheets: Sequence[_PaperManifest]

    def apply(self, at: Situation) -> Day:
        events = sorted((event for sheet in self.sheets for event in sheet.events), key=lambda e: e.time)
        breaks = (pause.start_time for sheet in self.sheets for pause in sheet.run.breaks if pause.reported)
        later = with_time(at.day, max([events[-1].time, *breaks]))
        day = replace(later, events={event.key: event for event in events})
        runs = (sheet.run for sheet in self.sheets if sheet.events)
        timetables = [as_reported(day, run.vehicle, list(_activities(day, run))) for run in runs]
        return publish(later, day.with_timetables(timetables), lambda *_: True)

    def leaves_stale(self, at: Situation, new: Day) -> bool:
        return False


def _activities(day: Day, run: VehicleRun) -> Iterator[Activity]:
    """As planned, but for the breaks that were taken and the riders who stayed away."""
    breaks, minute = iter(run.breaks), day.clock.minute
    for each in day.timetable(run.vehicle).activities:
        if each.kind == "break" and (pause := next(breaks)).reported:
            yield break_at(each.place, minute(pause.start_time), minute(pause.end_time), reported=True)
        elif (each.request, "no_show") not in day.events:
            yield each._replace(reported=(each.request, "arrived") in day.events)
        elif each.kind == "pickup":
            yield each._replace(kind="no_show", service=0.0, reported=True)


def _drive(context: RoundContext, sheets: list[_PaperManifest], luck: Mishaps, until: datetime) -> None:
    for turn, sheet in enumerate(sheets):
        if leaves := sheet.run.start_time:
            start = (leaves + luck.late_start(turn)).replace(microsecond=0)
            steps = SimulatedDriver(sheet, context.day, luck, takes_breaks=True).work(start)
            deque(takewhile(lambda step: step <= until, steps), maxlen=0)
    context.do(_KeyIn(sheets), author=_DRIVERS)
    for turn, sheet in enumerate(sheets):
        _read_odometer(context, read_run(context, sheet.run.vehicle), turn, len(sheets), until)


def _read_odometer(context: RoundContext, run: VehicleRun, turn: int, runs: int, until: datetime) -> None:
    """At the depot. Each run of each day has a stretch of its own, so no van's odometer runs backwards."""
    km = _MOST_KM_A_DAY * (run.start.timetuple().tm_yday + turn / runs)
    for moment, driven in ((run.start_time, 0), (run.end_time, run.km)):
        if moment and moment <= until:
            record_reading(context, run.vehicle, km=round(km + driven), time=moment)
