"""Templates: the hours, fleet and rules of a kind of day."""

from typing import Annotated

from fastapi import Body, Path, Response
from fastapi.responses import JSONResponse
from pydantic import AwareDatetime

from app.api.agency import examples
from app.api.http.access import DISPATCHER
from app.api.http.dependencies import ThisCall, Transaction
from app.api.http.pages import Items
from app.api.http.routing import v1_router
from app.services import templates as service
from app.services.rounds import require_roads
from app.store import templates
from app.store.status import Status, read_status
from solver import limits
from solver.documents.fields import Document
from solver.documents.plan import Result
from solver.documents.rider import Date
from solver.documents.round import Round

router = v1_router("templates")
TemplateName = Annotated[str, Path(max_length=limits.MAX_NAME_LENGTH)]


class ListedTemplate(Result):
    name: str
    timezone: str
    start: AwareDatetime
    end: AwareDatetime
    vehicles: int


class ServiceDay(Document):
    date: Date
    """On which the round starts."""


class MadeRound(Status):
    notices: list[str]
    """The standing orders that the round's hours leave out."""


@router.get("/templates", dependencies=[DISPATCHER])
def list_templates(session: Transaction) -> Items[ListedTemplate]:
    """Each template's name, hours and number of vehicles."""
    fields = (
        row.document | {"name": row.name, "vehicles": sum(kind["count"] for kind in row.document["vehicles"])}
        for row in templates.list_templates(session)
    )
    return Items(items=list(map(ListedTemplate.model_validate, fields)))


@router.put(
    "/templates/{name}",
    response_model=Round,
    responses={201: {"model": Round, "description": "It is new."}},
    dependencies=[DISPATCHER],
)
def save_template(
    name: TemplateName, template: Annotated[Round, Body(examples=[examples.TEMPLATE])], call: ThisCall
) -> Response:
    """Stores a round without requests. Its date does not matter, and rounds made earlier stay as they are."""
    require_roads(template, call.service.settings)
    new = service.save_template(call.session, name, template)
    return JSONResponse(templates.find_template(call.session, name=name).document, 201 if new else 200)


@router.get("/templates/{name}", response_model=Round, dependencies=[DISPATCHER])
def read_template(name: TemplateName, session: Transaction) -> Response:
    """The template, as a PUT takes it."""
    return JSONResponse(templates.find_template(session, name=name).document)


@router.delete("/templates/{name}", status_code=204, dependencies=[DISPATCHER])
def erase_template(name: TemplateName, session: Transaction) -> None:
    """The rounds made from it stay."""
    templates.erase_template(session, name=name)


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
    row, notices = service.round_for(call.session, name, day.date)
    call.round = row
    response.status_code = 200 if notices is None else 201
    response.headers["Location"] = f"/v1/rounds/{row.id}"
    return MadeRound(**dict(read_status(call.session, round_id=row.id)), notices=notices or [])
