"""Reports on stored rounds.

Reading a round whole is slow, so its Record is stored and used for as long as it holds. No change to a
round does any of this work. A worker records rounds that have come to rest, and a report any others.
"""

import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime

from sqlalchemy import exc
from sqlalchemy.orm import Session

from app.platform.database import BRIEF_WAIT_S, OUTAGES, Database
from app.platform.http.routing import Call
from app.platform.settings import Settings
from app.reports import store as reports
from app.reports.grouping import read_filed_trips
from app.rounds import rounds
from app.rounds.clock import clock_time, present, runs_by_the_clock
from app.rounds.days import Days, read_day
from app.rounds.road_cache import stored_roads
from app.rounds.tables import PlanRow, RoundRow
from solver.errors import Fault, InputError, TravelError
from solver.report.figures.groups import FiledTrip, GroupBy, group_up
from solver.report.figures.record import Record, record_day
from solver.report.figures.report import ServiceReport
from solver.report.figures.totals import RoundRecord, add_up


class Recorder:
    """Reads one round at a time, so that reports leave the connections and the processor to live calls."""

    def __init__(self, settings: Settings, database: Database, days: Days) -> None:
        self._settings, self._database, self._days = settings, database, days
        self._turn = threading.Lock()

    def record(self, round_id: str) -> Record:
        with self._turn, self._database.read() as session:
            row, at = session.get(RoundRow, round_id), clock_time()
            if row is None:
                return Record()
            if runs_by_the_clock(row):
                return self._taken(session, row, at, self._days)
            if stored := reports.read_records(session, [row], at=at, with_trips=True):
                return stored[round_id]
            # A year of past rounds must not push the running ones out of memory.
            record = self._taken(session, row, at, Days())
        # The round may be erased or locked by now, or the database read-only. The record is right anyway.
        with (
            suppress(exc.IntegrityError, *OUTAGES),
            self._database.write(lock_wait_s=BRIEF_WAIT_S) as session,
        ):
            reports.save_record(session, row=row, record=record, at=at)
        return record

    def _taken(self, session: Session, row: RoundRow, at: datetime, days: Days) -> Record:
        stored = session.get(PlanRow, row.id)
        if rounds.time_of(row) is None and (stored is None or at < row.start):
            return Record()
        try:
            day = days.load(session, row=row, roads=stored_roads(session, settings=self._settings, row=row))
        except (InputError, TravelError):
            day = read_day(session, row, None, estimated=True)
        return record_day(day, present(row), over=row.end < at)


def report_rounds(call: Call, rows: Sequence[RoundRow], by: GroupBy | None) -> ServiceReport:
    entries = reports.read_entries(call.session, rows, read_records(call, rows))
    report = add_up(entries)
    if by:
        pairs = zip(rows, entries, strict=True)
        report.groups = group_up((_with_trips(call, row, entry, by) for row, entry in pairs), by)
    return report


def _with_trips(
    call: Call, row: RoundRow, entry: RoundRecord, by: GroupBy
) -> tuple[RoundRecord, Iterator[FiledTrip]]:
    """A record that has just been taken has its trips already."""
    if not entry.record.trips:
        entry = entry._replace(record=read_records(call, [row], with_trips=True)[row.id])
    return entry, read_filed_trips(call.session, row.id, by, call.caller)


def read_records(call: Call, rows: Sequence[RoundRow], *, with_trips: bool = False) -> dict[str, Record]:
    """Where one has to be taken, that ends the call's snapshot."""
    recorder: Recorder = call.shared.recorder
    resting = [row for row in rows if not runs_by_the_clock(row)]
    records = reports.read_records(call.session, resting, at=clock_time(), with_trips=with_trips)
    if missing := [row.id for row in rows if row.id not in records]:
        records |= call.outside_transaction(lambda: {name: recorder.record(name) for name in missing})
    return records


def report_dates(call: Call, first: date, last: date, by: GroupBy | None) -> ServiceReport:
    if last < first:
        raise InputError(Fault("until", "is before from"))
    return report_rounds(call, reports.rounds_starting(call.session, first=first, last=last), by)
