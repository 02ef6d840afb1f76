"""Reads templates. Changing one reaches the calendar's days, so those routes are in `app.calendar`."""

from typing import Annotated

from fastapi import Path, Response
from fastapi.responses import JSONResponse
from pydantic import AwareDatetime

from app.fleet import templates
from app.log import clashes
from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import ThisCall, Transaction
from app.platform.http.pages import Items
from app.platform.http.routing import v1_router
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


@router.get("/templates/{name}", response_model=Round, dependencies=[DISPATCHER])
def read_template(name: TemplateName, call: ThisCall) -> Response:
    """The template, as a PUT takes it."""
    clashes.mark(call, "template", name)
    return JSONResponse(templates.find_template(call.session, name=name).document)
