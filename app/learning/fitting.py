"""Fits each template's times to the latest days that have reports."""

import hashlib
from datetime import timedelta

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

from app.fleet import templates
from app.fleet.learned import FIT, Fit, TemplateFit, Times
from app.fleet.tables import TemplateRoundRow
from app.log.changes import Author
from app.platform.columns import now
from app.platform.database import Database
from app.platform.settings import Settings, roads
from app.rounds.clock import clock_time
from app.rounds.days import read_day
from app.rounds.tables import EventRow, RoundRow
from solver.documents.round import Round
from solver.history.drives import WEEKEND, History
from solver.history.learning import Learned, learn
from solver.history.reported import reported_history
from solver.travel.cache import MemoryCache

_MOST_ROUNDS, _LEAST_SPAN, _ENOUGH_DRIVES = 56, timedelta(days=7), 10_000


def is_outdated(session: Session, settings: Settings) -> bool:
    """Has a day with reports ended since the fit, or have the templates' own times or the roads changed?"""
    return _basis(session, settings) != FIT.read(session).basis


def fit_again(database: Database, settings: Settings, author: Author) -> None:
    """It holds no lock while it reads, asks the road server and computes."""
    with database.read() as session:
        basis, priors, history = _basis(session, settings), _priors(session), _history(session)
    server, fits, found = roads(settings, MemoryCache()), [], dict[str, Learned]()
    for name, prior in priors.items():
        if (key := _own_times(prior)) not in found:
            found[key] = learn(prior, history, server)
        learned = found[key]
        weekday, weekend = (_times(learned, prior, {_kind(name), *more}) for more in ([], [WEEKEND]))
        accuracy, boarding = learned.speeds.accuracy, learned.boarding
        fits.append(
            TemplateFit(template=name, accuracy=accuracy, boarding=boarding, weekday=weekday, weekend=weekend)
        )
    days = len({drive.start.date() for drive in history.drives})
    with database.write() as session:
        FIT.write(session, Fit(at=now(), basis=basis, days=days, templates=fits), author)


def _times(learned: Learned, prior: Round, kinds: set[str]) -> Times:
    travel = learned.travel(kinds)
    changed = {name: value for name, value in travel if value != getattr(prior.travel, name)}
    return Times(**changed, **learned.boarding.model_dump(include={"service_min", "wheelchair_service_min"}))


def _kind(template: str) -> str:
    return f"template {template}"


def _priors(session: Session) -> dict[str, Round]:
    return {
        row.name: templates.template_round(session, name=row.name)
        for row in templates.list_templates(session)
    }


def _own_times(prior: Round) -> str:
    return prior.model_dump_json(
        include={"travel": True, "policy": {"service_min", "wheelchair_service_min"}}
    )


def _reported_rounds() -> Select[RoundRow]:
    """The reports of a day that is still to come were only rehearsed."""
    reported = select(EventRow.position).filter_by(round_id=RoundRow.id).exists()
    driven = select(RoundRow).where(reported, RoundRow.start <= clock_time())
    return driven.order_by(RoundRow.start.desc(), RoundRow.id).limit(_MOST_ROUNDS)


def _basis(session: Session, settings: Settings) -> str:
    """It is empty while nothing has been reported. A day that is being driven counts once it is over."""
    reports = select(func.count()).where(EventRow.round_id == RoundRow.id).scalar_subquery()
    over = _reported_rounds().where(RoundRow.end <= clock_time())
    rounds = session.execute(over.with_only_columns(RoundRow.id, reports)).all()
    if not rounds:
        return ""
    server = roads(settings, MemoryCache())
    priors = {name: _own_times(prior) for name, prior in _priors(session).items()}
    return hashlib.sha256(
        repr((rounds, priors, server and (server.url, server.time_factor))).encode()
    ).hexdigest()


def _history(session: Session) -> History:
    """A copy of a round adds nothing, since it has the same drives."""
    history, rows = History([], []), session.scalars(_reported_rounds()).all()
    seen = set()
    for row in rows:
        if len(history.drives) >= _ENOUGH_DRIVES and row.start < rows[0].start - _LEAST_SPAN:
            break
        made_by = session.scalars(select(TemplateRoundRow.template).filter_by(round_id=row.id))
        found = reported_history(read_day(session, row, None, estimated=True), list(map(_kind, made_by)))
        drives = [d for d in found.drives if None not in (d.origin.lat, d.destination.lat)]
        if (key := (*((d.start, d.minutes) for d in drives), *found.boardings)) not in seen:
            seen.add(key)
            history.drives.extend(drives)
            history.boardings.extend(found.boardings)
    return history
