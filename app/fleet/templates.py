"""Templates, and the rounds made from them."""

from collections.abc import Sequence
from datetime import date

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.fleet.records import VEHICLES, Fleet
from app.fleet.roster import Template
from app.fleet.tables import TemplateRoundRow, TemplateRow
from app.rounds.tables import RoundRow
from solver.documents.round import Round
from solver.errors import Fault, NotFoundError

OF_ONE_DAY = {"requests", "now", "events", "under_way", "out_of_service"}
"""The fields of a round that a template does not have."""


def find_template(session: Session, *, name: str, lock: bool = False) -> TemplateRow:
    if row := session.get(TemplateRow, name, with_for_update=lock):
        return row
    raise NotFoundError(Fault("", "There is no such template."))


def read_template(session: Session, *, name: str) -> Template:
    return Template.model_validate(find_template(session, name=name).document)


def template_round(session: Session, *, name: str) -> Round:
    """On the template's own date, with each run as a vehicle."""
    template = read_template(session, name=name)
    return template.as_round(Fleet.read(session) if template.runs else Fleet({}, {}))


def has_template(session: Session, *, name: str) -> bool:
    return session.scalar(select(TemplateRow.name).filter_by(name=name)) is not None


def list_templates(session: Session) -> Sequence[TemplateRow]:
    return session.scalars(select(TemplateRow).order_by(TemplateRow.name)).all()


def round_made(session: Session, *, name: str, day: date) -> RoundRow | None:
    return session.scalar(select(RoundRow).join(TemplateRoundRow).filter_by(template=name, day=day))


def note_round_again(session: Session, *, name: str, day: date, round_id: str) -> None:
    """For a round that now follows this template, unless that has made another for the date."""
    if round_made(session, name=name, day=day) is None:
        session.get_one(TemplateRoundRow, round_id).template = name


def rounds_on(session: Session, *, day: date) -> dict[str, str]:
    """The id of each template's round for the date, the one with most trips first."""
    query = select(TemplateRoundRow.template, RoundRow.id).join(RoundRow).where(TemplateRoundRow.day == day)
    return dict(session.execute(query.order_by(RoundRow.request_count.desc(), RoundRow.id)).all())


def note_round(session: Session, *, name: str, day: date, round_id: str) -> None:
    session.add(TemplateRoundRow(round_id=round_id, template=name, day=day))


def read_depots(session: Session) -> list[tuple[float, float]]:
    """Where the service is: the depots of the vans and templates, or else of the round stored last."""
    latest = select(RoundRow.document).order_by(RoundRow.created_at.desc()).limit(1)
    depots = [van.start.model_dump(exclude_none=True) for van in VEHICLES.read_all(session).values()]
    documents = session.scalars(select(TemplateRow.document)).all()
    documents = documents if documents or depots else session.scalars(latest).all()
    depots += [vehicle["start"] for document in documents for vehicle in document["vehicles"]]
    return [(depot["lat"], depot["lon"]) for depot in depots if "lat" in depot]
