"""Reads templates. Changing one reaches the calendar's days, so those routes are in `app.calendar`."""

from typing import Annotated

from fastapi import Path, Response
from fastapi.responses import JSONResponse
from pydantic import AwareDatetime

from app.fleet import templates
from app.fleet.roster import StoredTemplate
from app.fleet.tables import TemplateRow
from app.log import clashes
from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import ThisCall, Transaction
from app.platform.http.pages import Items
from app.platform.http.routing import v1_router
from solver import limits
from solver.documents.plan import Result

router = v1_router("templates")
TemplateName = Annotated[str, Path(max_length=limits.MAX_NAME_LENGTH)]


class ListedTemplate(Result):
    name: str
    timezone: str
    start: AwareDatetime
    end: AwareDatetime
    vehicles: int
    """Each run counts as one."""
    runs: int = 0


@router.get("/templates", dependencies=[DISPATCHER])
def list_templates(session: Transaction) -> Items[ListedTemplate]:
    """Each template's name, hours and number of vehicles."""
    return Items(items=list(map(_listed, templates.list_templates(session))))


def _listed(row: TemplateRow) -> ListedTemplate:
    runs = len(row.document.get("runs", ()))
    vehicles = runs + sum(kind["count"] for kind in row.document["vehicles"])
    return ListedTemplate.model_validate(
        row.document | {"name": row.name, "vehicles": vehicles, "runs": runs}
    )


@router.get("/templates/{name}", response_model=StoredTemplate, dependencies=[DISPATCHER])
def read_template(name: TemplateName, call: ThisCall) -> Response:
    """The template, as a PUT takes it."""
    clashes.mark(call, "template", name)
    return JSONResponse(templates.find_template(call.session, name=name).document)
