"""The routes that change a template, and so the calendar's days, or make a round from one."""

from typing import Annotated

from fastapi import Body, Response
from fastapi.encoders import jsonable_encoder
from fastapi.responses import JSONResponse
from pydantic import ConfigDict

from app.calendar import days, making, rosters, service, store
from app.calendar.routes import UPDATE_EXAMPLE, update_for
from app.calendar.service import DayChange
from app.calendar.telling import ToTell
from app.fleet import service as fleet
from app.fleet import templates
from app.fleet.roster import StoredTemplate, Template
from app.fleet.routes import TemplateName
from app.log import clashes
from app.log.changes import Author
from app.log.clashes import ThisSeen
from app.platform.columns import Json
from app.platform.fields import Date
from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import ThisCall
from app.platform.http.examples import agency as examples
from app.platform.http.routing import v1_router
from app.rounds.dependencies import DRY_RUN, rounds_of
from app.rounds.service import require_roads
from app.rounds.status import Status, read_status
from solver.documents.fields import Document
from solver.errors import ConflictError, Fault

router = v1_router("templates")
_EXAMPLE: Json = examples.TEMPLATE | UPDATE_EXAMPLE


class SavedTemplate(StoredTemplate):
    """A template as it was stored.

    `days` and `to_tell` are there only where it reached days of the calendar.
    """

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

    days: list[DayChange] | None = None
    to_tell: list[ToTell] | None = None


class ServiceDay(Document):
    date: Date
    """On which the round starts."""


class MadeRound(Status):
    notices: list[str]
    """The standing orders that the round's hours leave out."""


@router.put(
    "/templates/{name}",
    response_model=SavedTemplate,
    responses={201: {"model": SavedTemplate, "description": "It is new."}},
    dependencies=[DISPATCHER, DRY_RUN],
)
def save_template(
    name: TemplateName,
    template: Annotated[Template, Body(examples=[examples.TEMPLATE])],
    call: ThisCall,
    seen: ThisSeen,
) -> Response:
    """Stores a round without requests, and its runs. Its date does not matter. Coming days follow it."""
    require_roads(template, call.service.settings)
    agency, update = store.lock_agency(call.session), update_for(call)
    old, new = fleet.save_template(call.session, name, template, seen, update.author)
    if old != new:
        update.follow_template(name, agency)
    clashes.mark(call, "template", name)
    call.keep_reply = not update.to_tell  # It would outlast the erasure of a rider whom it names.
    reached = {"days": update.days, "to_tell": update.to_tell} if update.days else {}
    return JSONResponse(new | jsonable_encoder(reached), 200 if old else 201)


@router.delete("/templates/{name}", status_code=204, dependencies=[DISPATCHER])
def erase_template(name: TemplateName, call: ThisCall, seen: ThisSeen) -> None:
    """The rounds made from it stay. 409 while the calendar uses it."""
    service.refuse_to_erase_template(store.lock_agency(call.session), name)
    fleet.erase_template(call.session, name, seen, Author.of(call.caller))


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
    """A draft round on that date, at the template's local times, with the orders that no other round has."""
    days.fill_horizon(call, store.read_agency(call.session))
    session, agency = call.session, store.lock_agency(call.session)
    templates.find_template(session, name=name)
    if agency.is_set and day.date >= agency.today and agency.calendar.template_on(day.date) is None:
        raise ConflictError(Fault("date", "is closed; open it in the calendar first"))
    row, notices = making.round_for(session, rounds_of(call), Author.of(call.caller), name, day.date)
    rosters.refuse_two_places(session)
    call.round = row
    response.status_code = 200 if notices is None else 201
    response.headers["Location"] = f"/v1/rounds/{row.id}"
    return MadeRound(**dict(read_status(session, round_id=row.id)), notices=notices or [])
