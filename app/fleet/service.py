"""Checks, stores and logs a template. The caller holds the calendar's lock."""

from sqlalchemy.orm import Session

from app.fleet import templates
from app.fleet.records import Fleet
from app.fleet.roster import Template
from app.fleet.tables import TemplateRow
from app.log.changes import Author, Entry, add_change
from app.log.clashes import Precondition
from app.platform.columns import Json
from solver.errors import Fault, InputError


def save_template(
    session: Session, name: str, template: Template, seen: Precondition, author: Author
) -> tuple[Json, Json]:
    """Returns its document before, which is empty if it is new, and after."""
    faults = [
        Fault(field, "belongs to one day, and not to a template; leave it out")
        for field in sorted(templates.OF_ONE_DAY)
        if getattr(template, field)
    ]
    if template.travel.source == "matrix":
        faults.append(Fault("travel.source", "a matrix has no times for the places of standing orders"))
    if faults:
        raise InputError(*faults)
    old = (
        templates.find_template(session, name=name).document
        if templates.has_template(session, name=name)
        else {}
    )
    if old:
        template = Template.from_document(seen.merged("template", name, old, template.document()))
    template.as_round(Fleet.read(session))
    if (new := template.document()) != old:
        session.merge(TemplateRow(name=name, document=new))
        entry = Entry.between("template", name, "changed" if old else "added", old, new)
        add_change(session, author, "template", [entry])
    return old, new


def erase_template(session: Session, name: str, seen: Precondition, author: Author) -> None:
    row = templates.find_template(session, name=name)
    seen.check("template", name, None)
    session.delete(row)
    add_change(session, author, "template", [Entry.between("template", name, "erased", row.document, {})])
