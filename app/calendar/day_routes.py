"""Each date's kind of day, its round, and how that stands."""

import datetime as dt
from typing import Annotated

from fastapi import Query
from pydantic import ConfigDict
from sqlalchemy import func, select

from app.calendar import days, store, telling
from app.calendar.pattern import MOST_DAYS
from app.calendar.store import Agency
from app.calendar.tables import DayRow
from app.calendar.telling import ToTell
from app.fleet import templates
from app.platform.columns import Json
from app.platform.fields import Date
from app.platform.http.access import BOOKER, VIEWER
from app.platform.http.dependencies import ThisCall
from app.platform.http.pages import Items
from app.platform.http.routing import Call, v1_router
from app.rounds.status import RoundState, read_statuses
from app.trips.tables import IN_ROUND, TripRow
from solver.documents.plan import Result
from solver.errors import Fault, InputError

router = v1_router("calendar")
_DAY: Json = {
    "date": "2027-03-03",
    "template": "weekday",
    "closed": False,
    "bookable": True,
    "round_id": "5f0c2a9e7b1d4c3e8a6f0b2d4e6a8c1f",
    "state": "solved",
    "trips": 212,
    "unserved": 0,
    "vehicles_used": 11,
    "to_tell": 0,
    "error": None,
}
_DAYS: Json = {
    "today": "2027-03-01",
    "last_day": "2027-03-15",
    "timezone": "America/Chicago",
    "has_calendar": True,
    "items": [_DAY],
}


class CalendarDay(Result):
    model_config = ConfigDict(json_schema_extra={"examples": [_DAY]})

    date: dt.date
    template: str | None
    """Its kind of day. Null where it is closed."""
    closed: bool
    bookable: bool
    """It is open, and lies between today and the horizon."""
    round_id: str | None = None
    """Null where it has never been within the horizon, or was closed before any trip ran."""
    state: RoundState | None = None
    trips: int = 0
    unserved: int = 0
    """The trips for which a solve has found no vehicle."""
    vehicles_used: int | None = None
    to_tell: int = 0
    """The trips that closing it, or shortening its hours, has cancelled."""
    error: str | None = None
    """Why its round could not be made or solved."""


class CalendarDays(Result):
    model_config = ConfigDict(json_schema_extra={"examples": [_DAYS]})

    today: dt.date
    """At the agency."""
    last_day: dt.date
    """The last date that callers may book."""
    timezone: str
    has_calendar: bool
    items: list[CalendarDay]


class RidersToTell(Items[ToTell]):
    model_config = ConfigDict(json_schema_extra={"examples": [{"items": [telling.EXAMPLE]}]})


@router.get("/days", dependencies=[VIEWER])
def list_days(
    call: ThisCall,
    first: Annotated[Date | None, Query(alias="from", description="By default, today.")] = None,
    until: Annotated[Date | None, Query(description="Included. By default, a horizon after `from`.")] = None,
) -> CalendarDays:
    """Every date of a span, and the agency's today."""
    agency = store.read_agency(call.session)
    first = first or agency.today
    until = until or first + (agency.last_day - agency.today)
    if not 0 <= (until - first).days <= MOST_DAYS:
        raise InputError(Fault("until", f"must be on or after from, and within {MOST_DAYS} days of it"))
    return CalendarDays(
        today=agency.today,
        last_day=agency.last_day,
        timezone=agency.timezone,
        has_calendar=agency.is_set,
        items=_read_days(call, agency, first, until),
    )


@router.get("/days/{date}", dependencies=[VIEWER])
def read_day(date: Date, call: ThisCall) -> CalendarDay:
    """Whether the date is closed, and the round that plans it. Within the horizon, that always exists."""
    return _read_days(call, store.read_agency(call.session), date, date)[0]


@router.get("/days/{date}/to-tell", dependencies=[BOOKER])
def list_riders_to_tell(date: Date, call: ThisCall) -> RidersToTell:
    """The trips that closing the date, or shortening its hours, has cancelled."""
    made = templates.rounds_on(call.session, day=date)
    return RidersToTell(items=telling.cancelled_by_calendar(call.session, list(made.values())))


def _read_days(call: Call, agency: Agency, first: dt.date, last: dt.date) -> list[CalendarDay]:
    session, failures = call.session, days.fill_horizon(call, agency)
    made = {row.date: row for row in session.scalars(select(DayRow).where(DayRow.date.between(first, last)))}
    ids = [row.round_id for row in made.values()]
    statuses = read_statuses(session, round_ids=ids)
    left = select(TripRow.round_id, func.count()).where(TripRow.round_id.in_(ids), IN_ROUND, TripRow.unserved)
    unserved = dict(session.execute(left.group_by(TripRow.round_id)).all())
    to_tell = telling.count_cancelled(session, first, last)

    def described(day: dt.date) -> CalendarDay:
        name, bookable = agency.calendar.template_on(day), agency.takes_bookings(day)
        row = made.get(day)
        if row is None:
            return CalendarDay(
                date=day, template=name, closed=not name, bookable=bookable, error=failures.get(day)
            )
        if (status := statuses[row.round_id]).closed and not status.request_count:
            return CalendarDay(date=day, template=None, closed=True, bookable=False, to_tell=to_tell[day])
        return CalendarDay(
            date=day,
            template=None if status.closed else row.template,
            closed=status.closed,
            bookable=bookable,
            round_id=row.round_id,
            state=status.state,
            trips=status.request_count,
            unserved=unserved.get(row.round_id, 0),
            vehicles_used=status.vehicles_used,
            to_tell=to_tell[day],
            error=status.error,
        )

    return list(map(described, store.dates_between(first, last)))
