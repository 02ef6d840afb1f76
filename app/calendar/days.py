"""The round of each date: makes those that are missing, and opens one for a booking."""

from collections.abc import Collection
from datetime import date
from functools import partial

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.calendar import making, store
from app.calendar.commands import PlanAtOnce, Reshape
from app.calendar.store import Agency
from app.calendar.tables import DayRow
from app.fleet import templates
from app.log.changes import SERVICE, Author
from app.platform.columns import Json
from app.platform.database import Database
from app.platform.http.routing import Call
from app.rounds import rounds
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext, Rounds
from app.rounds.dependencies import rounds_of
from app.rounds.tables import RoundRow
from solver.dispatch.on_demand import Refusal
from solver.documents.round import Round
from solver.errors import InputError
from solver.wording import Sentence

USUAL_LATE_PROBABILITY = 0.1


def open_day(call: Call, day: date) -> RoundContext | Refusal:
    """The date's round, locked and with a plan. A refusal's reason is `closed` or `notice`."""
    return open_days(call, [day])[day]


def open_days(call: Call, dates: Collection[date]) -> dict[date, RoundContext | Refusal]:
    """As `open_day`, with the locks taken in an order in which no two callers wait for each other."""
    session, agency = call.session, store.read_agency(call.session)
    of_dates = select(DayRow.date, RoundRow).join(RoundRow).where(DayRow.date.in_(dates))
    made = dict(session.execute(of_dates).all())
    if any(day not in made and agency.takes_bookings(day) for day in dates):
        agency = store.lock_agency(session)
        for day in sorted({*dates} & {*store.missing_days(session, agency)}):
            make_day(session, rounds_of(call), agency, day)
        made = dict(session.execute(of_dates).all())
    opened: dict[date, RoundContext | Refusal] = {
        day: why for day in dates if (why := _refusal(agency, day, made.get(day)))
    }
    for day in sorted(made.keys() - opened.keys(), key=lambda day: made[day].id):
        context = rounds_of(call).lock(session, made[day].id, Author.of(call.caller))
        opened[day] = closed_on(day) if context.row.closed else _planned(context)
    return opened


def fill_horizon(call: Call, agency: Agency) -> dict[date, str]:
    """Has any missing days made outside the call's transaction. Returns why any could not be made."""
    if not store.missing_days(call.session, agency):
        return {}
    return call.outside_transaction(partial(make_missing_days, call.service.database, rounds_of(call)))


def make_missing_days(database: Database, opener: Rounds) -> dict[date, str]:
    """Each in a transaction of its own. Returns why any could not be made."""
    with database.read() as session:
        missing = store.missing_days(session, store.read_agency(session))
    failures = {}
    for day in missing:
        try:
            with database.write() as session:
                agency = store.lock_agency(session)
                if day in store.missing_days(session, agency):
                    make_day(session, opener, agency, day)
        except InputError as error:
            failures[day] = str(error)
    return failures


def make_day(session: Session, opener: Rounds, agency: Agency, date_: date) -> tuple[DayRow, list[str]]:
    """Adopts a round that a template has made for the date. The caller holds the calendar's lock.

    Returns notices of the standing orders that a new round leaves out.
    """
    name = agency.calendar.template_on(date_)
    assert name is not None
    notices = None
    if made := templates.rounds_on(session, day=date_):
        maker = name if name in made else next(iter(made))
        name = maker if templates.has_template(session, name=maker) else name
        context = opener.lock(session, made[maker], SERVICE)
        context.do(Reshape(with_defaults(context.day.settings)))
        row = context.row
    given = settings_for(session, name, date_)
    if not made:
        row, notices = making.round_for(session, opener, SERVICE, name, date_, given)
    day = DayRow(date=date_, round_id=row.id, template=name, given=rounds.settings_document(given))
    session.add(day)
    session.flush()
    return day, notices or []


def settings_for(session: Session, name: str, day: date, held: Json | None = None) -> Round:
    """What the template gives a date of the calendar."""
    return with_defaults(making.empty_round(session, name, day, held))


def with_defaults(settings: Round) -> Round:
    """A date is planned by itself, and to a limit on being late.

    Promises that are cut short would leave the solver too little freedom once it is booked call by call.
    """
    policy = dict(settings.policy) | {"promise_in_full": settings.policy.promise_in_full is not False}
    return settings.replace(
        policy=policy,
        replanning=dict(settings.replanning) | {"when_stale": True},
        risk=dict(settings.risk)
        | {"late_probability": settings.risk.late_probability or USUAL_LATE_PROBABILITY},
        travel=dict(settings.travel) | {"spread": settings.travel.spread or {}},
    )


def _planned(context: RoundContext) -> RoundContext:
    if context.stored_plan is None:
        context.do(PlanAtOnce(), author=SERVICE)
        context.moves, context.change = [], None
    return context


def _refusal(agency: Agency, day: date, row: RoundRow | None) -> Refusal | None:
    if not agency.is_set:
        return Refusal.of(
            "closed", Sentence("There is no calendar yet. Set one to book by date.", "no_calendar")
        )
    if clock_time() >= row.end if row else day < agency.today:  # A round may run past midnight.
        return Refusal.of("notice", Sentence(f"Service on {day} is over.", "day_over", date=str(day)))
    if agency.calendar.template_on(day) is None:
        return closed_on(day)
    if day > agency.last_day:
        detail = f"{day} is too far ahead. Rides can be booked until {agency.last_day}."
        return Refusal.of("notice", Sentence(detail, "too_far_ahead", last_date=str(agency.last_day)))
    return None


def closed_on(day: date) -> Refusal:
    return Refusal.of("closed", Sentence(f"There is no service on {day}.", "closed", date=str(day)))
