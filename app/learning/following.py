"""Gives the latest fit to the coming days that are not confirmed, where it breaks no promise."""

import datetime as dt
import time
from contextlib import suppress
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.calendar import days, planning, store
from app.calendar.reshaping import reshape
from app.calendar.tables import DayRow
from app.fleet import templates
from app.fleet.learned import FIT, times_in
from app.learning import fitting
from app.log.changes import SERVICE
from app.platform.columns import Json
from app.platform.database import Database
from app.rounds.clock import clock_time
from app.rounds.context import Rounds
from app.rounds.rounds import settings_document
from app.rounds.tables import RoundRow
from app.trips.tables import IN_ROUND, TripRow
from solver.documents.differences import with_values
from solver.documents.plan import Result
from solver.errors import InputError
from solver.formats.rounds import validate_round
from solver.model.day import Day

Reason = Literal["confirmed", "promises", "waiting"]
_LOOK_EVERY_S, _AFTER_FAILURE_S = 30, 900


class DayBehind(Result):
    date: dt.date
    reason: Reason
    """With `promises`, it takes the new times only if they break none. One that is `waiting` soon will."""


class _BreaksAPromiseError(Exception):
    pass


class Learner:
    """Keeps the fit and the coming days up to date. Several processes may each have one."""

    def __init__(self, database: Database, opener: Rounds) -> None:
        self._database, self._opener, self._look_at = database, opener, 0.0
        self._tried: dict[dt.date, object] = {}

    def look_if_due(self) -> None:
        if time.monotonic() < self._look_at:
            return
        self._look_at = time.monotonic() + _AFTER_FAILURE_S
        with self._database.read() as session:
            outdated = fitting.is_outdated(session, self._opener.settings)
        if outdated:
            fitting.fit_again(self._database, self._opener.settings, SERVICE)
        self.follow()
        self._look_at = time.monotonic() + _LOOK_EVERY_S

    def follow(self) -> None:
        """A day that could not take these times is tried again once it has changed."""
        with self._database.read() as session:
            due = {
                day.date: (row.token, times)
                for day, row, times in _behind(session)
                if not _is_confirmed(session, row)
            }
        for date, attempt in due.items():
            if self._tried.get(date) != attempt:
                with suppress(_BreaksAPromiseError, InputError), self._database.write() as session:
                    self._give(session, date)
        self._tried = dict(due)

    def _give(self, session: Session, date: dt.date) -> None:
        store.lock_agency(session)
        for day, row, times in _behind(session, date):
            context = self._opener.lock(session, row.id, SERVICE)
            if not _is_confirmed(session, context.row):
                before = context.day
                correction = times["travel.correction"]
                if before.plan and correction and correction["of"] != before.travel.source:
                    return  # A map has come or gone, and the day's next solve will follow that.
                reshape(context, day, day.template, validate_round(with_values(day.given, times)))
                if _lets_down(before, context.day):
                    raise _BreaksAPromiseError


def days_behind(session: Session) -> list[DayBehind]:
    def reason(row: RoundRow) -> Reason:
        if _is_confirmed(session, row):
            return "confirmed"
        promised = (
            select(TripRow.id).filter_by(round_id=row.id).where(IN_ROUND, TripRow.promised_until.is_not(None))
        )
        return "promises" if session.scalar(select(promised.exists())) else "waiting"

    return [DayBehind(date=day.date, reason=reason(row)) for day, row, _ in _behind(session)]


def _behind(session: Session, date: dt.date | None = None) -> list[tuple[DayRow, RoundRow, Json]]:
    """The coming days that have other times than they would be made with now, each with those."""
    if FIT.read(session).at is None:
        return []
    coming = select(DayRow, RoundRow).join(RoundRow).where(RoundRow.end > clock_time(), ~RoundRow.closed)
    found = []
    for day, row in session.execute(
        (coming.where(DayRow.date == date) if date else coming).order_by(DayRow.date)
    ):
        if templates.has_template(session, name=day.template):
            times = times_in(settings_document(days.settings_for(session, day.template, day.date)))
            if times != times_in(day.given):
                found.append((day, row, times))
    return found


def _is_confirmed(session: Session, row: RoundRow) -> bool:
    """By a dispatcher, or since the evening before."""
    return row.confirmed or row.now is not None or not planning.is_before_its_eve(session, row)


def _lets_down(before: Day, after: Day) -> bool:
    old, new = (
        {breach.key for breach in day.plan.breaches} if day.plan else set() for day in (before, after)
    )
    promised = (name for name in before.carriers if before.requests[name].promised)
    return bool(new - old) or any(name not in after.carriers for name in promised)
