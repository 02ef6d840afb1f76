"""Reads the calendar, and says what date it is at the agency."""

from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.calendar.pattern import Calendar
from app.calendar.tables import CalendarRow, DayRow
from app.fleet import templates
from app.orders.booking import hold_orders
from app.platform.batches import insert_missing
from app.rounds.clock import clock_time
from solver.documents.zones import Zone

_ONLY_ROW = 1


@dataclass(frozen=True)
class Agency:
    """The calendar as of this moment."""

    calendar: Calendar
    is_set: bool
    timezone: str
    today: date

    @property
    def last_day(self) -> date:
        """The last that callers may book."""
        return self.today + timedelta(days=self.calendar.horizon_days)

    def takes_bookings(self, day: date) -> bool:
        return self.today <= day <= self.last_day and self.calendar.template_on(day) is not None


def read_agency(session: Session) -> Agency:
    row = session.get(CalendarRow, _ONLY_ROW, populate_existing=True)
    document = row.document if row else {}
    if row and document:
        zone = row.timezone
    else:
        zone = next((each.document["timezone"] for each in templates.list_templates(session)), "UTC")
    today = clock_time().astimezone(Zone(zone)).date()
    return Agency(Calendar.model_validate(document), bool(document), zone, today)


def lock_agency(session: Session) -> Agency:
    """Holds the calendar and the standing orders still. It must come before any round is locked."""
    insert_missing(session, CalendarRow, [{"id": _ONLY_ROW, "document": {}, "timezone": "UTC"}])
    session.execute(select(CalendarRow.id).with_for_update())
    hold_orders(session)
    return read_agency(session)


def save_calendar(session: Session, calendar: Calendar, before: Agency) -> Agency:
    """The agency's zone is that of the first template in use. The caller holds the lock."""
    first = next(iter(calendar.uses(before.today).values()), None)
    row = session.get_one(CalendarRow, _ONLY_ROW)
    row.timezone = (
        templates.find_template(session, name=first).document["timezone"] if first else before.timezone
    )
    row.document = calendar.model_dump(mode="json")
    session.flush()
    return read_agency(session)


def dates_between(first: date, last: date) -> list[date]:
    return [first + timedelta(days=count) for count in range((last - first).days + 1)]


def missing_days(session: Session, agency: Agency) -> list[date]:
    """The open dates within the horizon that have no round yet."""
    made = set(session.scalars(select(DayRow.date).where(DayRow.date >= agency.today)))
    return [
        d for d in dates_between(agency.today, agency.last_day) if agency.takes_bookings(d) and d not in made
    ]
