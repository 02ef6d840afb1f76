"""The calendar, and the rounds of its dates."""

from typing import Annotated

from fastapi import Body, Response

from app.calendar import making as service
from app.fleet.routes import TemplateName
from app.log.changes import Author
from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.rounds.dependencies import rounds_of
from app.rounds.status import Status, read_status
from solver.documents.fields import Document
from solver.documents.rider import Date

router = v1_router("calendar")


class ServiceDay(Document):
    date: Date
    """On which the round starts."""


class MadeRound(Status):
    notices: list[str]
    """The standing orders that the round's hours leave out."""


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
    row, notices = service.round_for(call.session, rounds_of(call), Author.of(call.caller), name, day.date)
    call.round = row
    response.status_code = 200 if notices is None else 201
    response.headers["Location"] = f"/v1/rounds/{row.id}"
    return MadeRound(**dict(read_status(call.session, round_id=row.id)), notices=notices or [])
