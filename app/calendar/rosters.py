"""Keeps the runs of all coming days true to the records, and every van and driver in one place."""

import datetime as dt
from collections.abc import Collection, Iterator
from functools import cache
from itertools import islice

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.calendar import store
from app.fleet import templates
from app.fleet.records import Fleet
from app.fleet.tables import TemplateRoundRow, VehicleRow
from app.log.changes import SERVICE
from app.platform.columns import Json
from app.rounds import rounds
from app.rounds.clock import clock_time, overrunning
from app.rounds.context import Rounds
from app.rounds.tables import RoundRow
from solver import limits
from solver.documents.crew import Part, Stint, overlaps
from solver.documents.differences import with_values
from solver.documents.zones import Zone
from solver.errors import ConflictError, Fault
from solver.wording import Sentence, listed

_DAY = dt.timedelta(days=1)
_MOST_SHOWN = 5


def refuse_two_places(session: Session) -> None:
    """Holds all coming rounds against each other, as each cannot do for itself across midnight."""
    if session.scalar(select(VehicleRow.id).limit(1)) is None:
        return
    agency = store.read_agency(session)
    now = clock_time().astimezone(Zone(agency.timezone)).replace(tzinfo=None)
    coming = (
        each for each in overlaps(_stints(session, agency)) if min(each.first.end, each.second.end) > now
    )
    if found := list(islice(coming, _MOST_SHOWN)):
        raise ConflictError(*(Fault(str(each.second.start.date()), each.sentence()) for each in found))


def refuse_to_retire(session: Session, part: Part, record_id: str) -> None:
    kinds = [
        row.name
        for row in templates.list_templates(session)
        if any(run.get(part) == record_id for run in row.document.get("runs", ()))
    ]
    dates = {
        str(date)
        for date, row in _made(session)
        for stint in rounds.load_settings(row).stints()
        if stint.crew.id_of(part) == record_id and stint.end > clock_time() and not row.closed
    }
    if places := kinds or sorted(dates):
        cause = f"There are still runs for this {part}, on {listed(places)}. Give those another one first."
        raise ConflictError(Fault("", Sentence(cause, "still_rostered", part=part, days=places)))


def rounds_to_hold(session: Session, opener: Rounds) -> list[str]:
    """Those with a run that must wait, or need no longer, for a crew that is out on the day before."""
    clock = clock_time()
    near = select(RoundRow).join(TemplateRoundRow).where(RoundRow.start < clock + _DAY, RoundRow.end > clock)
    rows = (row for row in session.scalars(near).all() if overrunning(session, row))
    return [row.id for row in rows if opener.open(session, row, SERVICE).due_holds()]


def with_records(document: Json, before: Fleet, fleet: Fleet, under_way: Collection[str] = ()) -> Json:
    """A round's settings after a change to the records. A run that is `under_way` takes only the names."""

    def followed(kind: Json) -> Json:
        crew = kind.get("crew")
        if not crew or crew["vehicle"] not in fleet.vehicles:
            return kind
        old, new = (each.van_fields(crew["vehicle"]) for each in (before, fleet))
        changed = {name: new.get(name) for name in old | new if old.get(name) != new.get(name)}
        names = fleet.crew(crew["vehicle"], crew.get("driver")).model_dump(exclude_none=True)
        return with_values(kind, {} if kind["id"] in under_way else changed) | {"crew": names}

    return document | {"vehicles": list(map(followed, document["vehicles"]))}


def _made(session: Session) -> list[tuple[dt.date, RoundRow]]:
    """A run may outlast its round's hours."""
    recent = RoundRow.start > clock_time() - dt.timedelta(hours=limits.MAX_ROUND_HOURS) - _DAY
    query = select(TemplateRoundRow.day, RoundRow).join_from(TemplateRoundRow, RoundRow).where(recent)
    return [(date, row) for date, row in session.execute(query)]


def _stints(session: Session, agency: store.Agency) -> Iterator[Stint]:
    """In wall time. Beyond the horizon, a week of the pattern and each exception stand for all."""
    made = _made(session)
    for _, row in made:
        yield from () if row.closed else (_moved(stint) for stint in rounds.load_settings(row).stints())

    @cache
    def roster(name: str) -> tuple[dt.date, list[Stint]]:
        round_ = templates.template_round(session, name=name)
        return round_.start.date(), list(round_.stints())

    special = {*agency.calendar.dates, *(date for date, _ in made)}
    dates = {date + step for date in special for step in (-_DAY, 0 * _DAY, _DAY)}
    dates |= {*store.dates_between(agency.today, agency.last_day + 8 * _DAY)}
    for date in dates - {date for date, _ in made}:
        if date >= agency.today and (name := agency.calendar.template_on(date)):
            own_date, stints = roster(name)
            yield from (_moved(stint, date - own_date) for stint in stints)


def _moved(stint: Stint, by: dt.timedelta = 0 * _DAY) -> Stint:
    return stint._replace(
        start=stint.start.replace(tzinfo=None) + by, end=stint.end.replace(tzinfo=None) + by
    )
