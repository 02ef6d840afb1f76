"""Checks and stores a template."""

from sqlalchemy.orm import Session

from app.fleet import templates
from solver.documents.round import Round
from solver.errors import Fault, InputError


def save_template(session: Session, name: str, template: Round) -> bool:
    """True if it is new."""
    faults = [
        Fault(field, "belongs to one day, and not to a template; leave it out")
        for field in sorted(templates.OF_ONE_DAY)
        if getattr(template, field)
    ]
    if template.travel.source == "matrix":
        faults.append(Fault("travel.source", "a matrix has no times for the places of standing orders"))
    if faults:
        raise InputError(*faults)
    return templates.save_template(session, name=name, template=template)
