"""Builds a day's round from a template and the standing orders."""

from datetime import date

from sqlalchemy.orm import Session

from app.fleet import templates
from app.fleet.learned import with_learned_times
from app.fleet.providers import PROVIDERS
from app.log.changes import Author
from app.orders import booking
from app.platform.columns import Json
from app.rounds.clock import clock_time
from app.rounds.context import Rounds
from app.rounds.tables import RoundRow
from solver import limits
from solver.dispatch.sequence import on_date
from solver.documents.round import Round


def round_for(
    session: Session, opener: Rounds, author: Author, name: str, day: date, empty: Round | None = None
) -> tuple[RoundRow, list[str] | None]:
    """The template's round for the day, with notices if it is made now."""
    booking.hold_orders(session)
    templates.find_template(session, name=name, lock=True)
    if row := templates.round_made(session, name=name, day=day):
        return row, None
    context = opener.create(session, empty or empty_round(session, name, day), author)
    templates.note_round(session, name=name, day=day, round_id=context.row.id)
    return context.row, booking.book_orders(context, since=clock_time() if author.automatic else None)


def empty_round(session: Session, name: str, day: date, held: Json | None = None) -> Round:
    """The template on that date, with the providers' tariffs and the learnt times, or those `held`."""
    empty = on_date(templates.template_round(session, name=name), day)
    empty = with_learned_times(session, name, empty, held)
    name = f"{(empty.name or name)[: limits.MAX_NAME_LENGTH - 11]} {day}"
    policy = empty.policy.model_copy(update=PROVIDERS.read(session).policy)
    return empty.model_copy(update={"name": name, "policy": policy})
