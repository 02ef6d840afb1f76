"""Templates: the hours, fleet and rules of a kind of day."""

from typing import Annotated

from fastapi import Body, Path, Response
from fastapi.responses import JSONResponse
from pydantic import AwareDatetime

from app.fleet import service, templates
from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import ThisCall, Transaction
from app.platform.http.examples import agency as examples
from app.platform.http.pages import Items
from app.platform.http.routing import v1_router
from app.rounds.service import require_roads
from solver import limits
from solver.documents.plan import Result
from solver.documents.round import Round

router = v1_router("templates")
TemplateName = Annotated[str, Path(max_length=limits.MAX_NAME_LENGTH)]


class ListedTemplate(Result):
    name: str
    timezone: str
    start: AwareDatetime
    end: AwareDatetime
    vehicles: int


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
