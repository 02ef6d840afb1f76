"""The calendar, and the rounds of its dates."""

from typing import Annotated

from fastapi import Body, Response

from app.calendar import days, making, store
from app.calendar.pattern import Calendar
from app.fleet import templates
from app.fleet.routes import TemplateName
from app.log.changes import Author
from app.platform.fields import Date
from app.platform.http.access import DISPATCHER, VIEWER
from app.platform.http.dependencies import ThisCall, Transaction
from app.platform.http.routing import v1_router
from app.rounds.dependencies import rounds_of
from app.rounds.status import Status, read_status
from solver.documents.fields import Document
from solver.errors import Fault, InputError

router = v1_router("calendar")


class ServiceDay(Document):
    date: Date
    """On which the round starts."""


class MadeRound(Status):
    notices: list[str]
    """The standing orders that the round's hours leave out."""


@router.get("/calendar", dependencies=[VIEWER])
def read_calendar(session: Transaction) -> Calendar:
    """The calendar, as a PUT takes it. Until one is set, every day is closed."""
    return store.read_agency(session).calendar


@router.put("/calendar", dependencies=[DISPATCHER])
def save_calendar(calendar: Calendar, call: ThisCall) -> Calendar:
    """Says which kind of day each date is. The days within the horizon are made at once."""
    session, before = call.session, store.lock_agency(call.session)
    used = calendar.uses(before.today).items()
    if unknown := [(place, name) for place, name in used if not templates.has_template(session, name=name)]:
        raise InputError(*(Fault(place, f"there is no template {name!r}") for place, name in unknown))
    agency = store.save_calendar(session, calendar, before)
    for day in store.missing_days(session, agency):
        days.make_day(session, rounds_of(call), agency, day)
    return calendar


@router.post(
    "/templates/{name}/rounds",
    status_code=201,
    responses={200: {"model": MadeRound, "description": "The template has made this date's round before."}},
    dependencies=[DISPATCHER],
)
def make_round(
    name: TemplateName,
    day: Annotated[ServiceDay, Body(examples=[{"date": "2027-03-03"}])],
    call: ThisCall,
    response: Response,
) -> MadeRound:
    """A draft round on that date, at the template's local times, holding the day's standing orders."""
    row, notices = making.round_for(call.session, rounds_of(call), Author.of(call.caller), name, day.date)
    call.round = row
    response.status_code = 200 if notices is None else 201
    response.headers["Location"] = f"/v1/rounds/{row.id}"
    return MadeRound(**dict(read_status(call.session, round_id=row.id)), notices=notices or [])
