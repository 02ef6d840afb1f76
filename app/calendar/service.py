"""Stores the calendar or a template, and brings the coming days in line with it."""

import datetime as dt
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.calendar import closing, days, rosters, store, telling
from app.calendar.commands import Reshape
from app.calendar.pattern import Calendar
from app.calendar.reshaping import reshape
from app.calendar.store import Agency
from app.calendar.tables import DayRow
from app.calendar.telling import ToTell
from app.fleet import templates
from app.fleet.records import Fleet
from app.fleet.tables import TemplateRoundRow
from app.log.changes import Author
from app.orders import booking
from app.platform.columns import Json
from app.rounds.clock import clock_time
from app.rounds.commands import ChangeSettings
from app.rounds.context import RoundContext, Rounds
from app.rounds.tables import RoundRow
from solver.dispatch.clock import at_time
from solver.documents.plan import Result
from solver.errors import ConflictError, Fault, InputError
from solver.formats.rounds import validate_round
from solver.wording import Sentence, listed

Outcome = Literal["made", "closed", "opened", "changed", "under_way"]


class DayChange(Result):
    date: dt.date
    change: Outcome
    """A day that is `under_way` is left as it was."""
    template: str | None = None
    trips: int
    """How many it has now."""
    moved: int = 0
    """The trips that have another vehicle or time."""
    kept: list[str] = []  # noqa: RUF012
    """The fields that a person set on this day, and that keep their values."""
    notices: list[str] = []  # noqa: RUF012


@dataclass
class Update:
    """One call's changes to the coming days. The caller holds the calendar's lock."""

    session: Session
    opener: Rounds
    author: Author
    days: list[DayChange] = field(default_factory=list)
    to_tell: list[ToTell] = field(default_factory=list)

    def set_calendar(self, calendar: Calendar, before: Agency) -> None:
        used = calendar.uses(before.today).items()
        if unknown := [(p, name) for p, name in used if not templates.has_template(self.session, name=name)]:
            raise InputError(*(Fault(place, f"there is no template {name!r}") for place, name in unknown))
        agency, old = store.save_calendar(self.session, calendar, before), before.calendar
        for date, row, day in self._coming():
            name = calendar.template_on(date)
            if row.closed != (name is None) or (day and name and name != old.template_on(date)):
                asked = calendar.dates.get(date) != old.dates.get(date)
                self._change(date, row, day, name, even_under_way=asked)
        self._make_missing(agency)

    def follow_template(self, name: str, before: Agency) -> None:
        if not before.is_set:
            return
        agency = store.save_calendar(self.session, before.calendar, before)  # Its zone may have changed.
        for date, row, day in self._coming():
            if day and day.template == name and not row.closed:
                self._change(date, row, day, name, even_under_way=False)
        self._make_missing(agency)

    def follow_records(self, before: Fleet) -> None:
        """Gives the coming runs what has changed in the records of their vans and drivers."""
        fleet = Fleet.read(self.session)
        for date, row, day in self._coming():
            if rosters.with_records(row.document, before, fleet) != row.document:
                self._follow_records(date, row, day, before, fleet)
            elif day:
                day.given = rosters.with_records(day.given, before, fleet)
        self._sort()

    def _follow_records(
        self, date: dt.date, row: RoundRow, day: DayRow | None, before: Fleet, fleet: Fleet
    ) -> None:
        context = self.opener.lock(self.session, row.id, self.author)
        trips, present = telling.Before.read(self.session, row.id), at_time(context.day, context.time(None))
        begun = {name for name in present.timetables if present.timetable(name).past}
        document = rosters.with_records(row.document, before, fleet, begun)
        is_whole = document == rosters.with_records(row.document, before, fleet)
        with _faults_of(date):
            context.do(Reshape(validate_round(document)))
        if day:
            day.given = rosters.with_records(day.given, before, fleet, begun)
        if not row.closed:
            change = DayChange(
                date=date, change="changed" if context.change else "under_way", trips=row.request_count
            )
            change.template, change.moved = day.template if day else None, len(context.moves)
            change.notices = [] if is_whole else ["A run that has set off keeps the van as it was."]
            self.days.append(change)
            self.to_tell += telling.news_since(self.session, row.id, trips, opened=False)

    def set_policy(self, fields: Json) -> None:
        """In every coming round, even one that is under way or closed."""
        for date, row, _ in self._coming():
            with _faults_of(date):
                self.opener.lock(self.session, row.id, self.author).do(ChangeSettings({"policy": fields}))

    def _coming(self) -> list[tuple[dt.date, RoundRow, DayRow | None]]:
        """Every round that a template has made and that is not over, in the order in which to lock them."""
        query = select(TemplateRoundRow.day, RoundRow, DayRow).join_from(TemplateRoundRow, RoundRow)
        query = query.outerjoin(DayRow, DayRow.round_id == RoundRow.id).where(RoundRow.end > clock_time())
        return [(date, row, day) for date, row, day in self.session.execute(query.order_by(RoundRow.id))]

    def _change(
        self, date: dt.date, row: RoundRow, day: DayRow | None, name: str | None, *, even_under_way: bool
    ) -> None:
        context = self.opener.lock(self.session, row.id, self.author)
        before, opened = telling.Before.read(self.session, row.id), row.closed
        change = DayChange(date=date, change="opened" if opened else "changed", template=name, trips=0)
        with _faults_of(date):
            if name is None:
                closing.close(context)
                change.change, change.notices = "closed", closing.still_referred(context)
            elif day and not (opened or even_under_way) and closing.is_under_way(context):
                change.change, change.template = "under_way", day.template
            else:
                self._open_as(context, day, name, change)
        change.trips = row.request_count
        self.days.append(change)
        self.to_tell += telling.news_since(self.session, row.id, before, opened=opened)

    def _open_as(self, context: RoundContext, day: DayRow | None, name: str, change: DayChange) -> None:
        context.row.closed = False
        if day and (change.change != "opened" or not closing.is_under_way(context)):
            # A new fit comes to a day by itself, and never to a confirmed one.
            given = days.settings_for(self.session, name, day.date, held=day.given)
            change.kept = reshape(context, day, name, given)
            change.moved = len(context.moves)
            templates.note_round_again(self.session, name=name, day=day.date, round_id=day.round_id)
        change.notices = booking.book_orders(context, since=clock_time())

    def _make_missing(self, agency: Agency) -> None:
        for date in store.missing_days(self.session, agency):
            with _faults_of(date):
                day, notices = days.make_day(self.session, self.opener, agency, date)
            trips = self.session.get_one(RoundRow, day.round_id).request_count
            self.days.append(
                DayChange(date=date, change="made", template=day.template, trips=trips, notices=notices)
            )
        rosters.refuse_two_places(self.session)
        self._sort()

    def _sort(self) -> None:
        self.days.sort(key=lambda change: change.date)
        self.to_tell.sort(key=lambda entry: entry.time)


def refuse_to_erase_template(agency: Agency, name: str) -> None:
    if places := [place for place, used in agency.calendar.uses(agency.today).items() if used == name]:
        cause = f"The calendar uses this template, at {listed(places)}. Give those days another one first."
        used_on = [place.partition(".")[2] for place in places]
        raise ConflictError(Fault("", Sentence(cause, "template_in_use", days=used_on)))


def refuse_to_erase_round(session: Session, row: RoundRow) -> None:
    """The calendar would make it again, without the trips that callers had booked."""
    date = session.scalar(select(DayRow.date).filter_by(round_id=row.id))
    if date and not row.closed and (date >= store.read_agency(session).today or row.end > clock_time()):
        raise ConflictError(Fault("", f"This round plans {date}. Close that day in the calendar instead."))


@contextmanager
def _faults_of(date: dt.date) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults = (Fault(f"{date}.{f.place}" if f.place else str(date), f.cause) for f in error.faults)
        raise type(error)(*faults) from error
