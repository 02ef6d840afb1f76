"""A round's own row, and the round as a document."""

import math
from datetime import datetime, timedelta

from pydantic import TypeAdapter
from sqlalchemy import bindparam, delete, select
from sqlalchemy.orm import Session

from app.directory.rider import Rider
from app.directory.tables import RiderRow
from app.platform.columns import Json
from app.platform.database import ERASED, allow_longer_pause
from app.rounds import events, timetables
from app.rounds.tables import RoundRow
from app.trips import store as trips
from app.trips.tables import IN_ROUND, TripRow
from solver import limits
from solver.documents.clock import localize
from solver.documents.round import Round
from solver.documents.zones import Zone
from solver.errors import Fault, InputError, NotFoundError
from solver.model.numbers import make_vehicles
from solver.report.round import write_journey

NO_SUCH_ROUND = Fault("", "There is no such round.")
_LOCK = (
    select(RoundRow)
    .filter_by(id=bindparam("round"))
    .with_for_update()
    .execution_options(populate_existing=True)
)
USUAL_REQUESTS, _LEAST_EXTRA_S, _SECONDS_A_REQUEST = 2_000, 30, 3e-3
_MOMENT = TypeAdapter(datetime)
_OF_THE_DAY = {"requests", "events", "now", "under_way", "out_of_service"}


def find_round(session: Session, *, round_id: str) -> RoundRow:
    row = session.get(RoundRow, round_id)
    if row is None:
        raise NotFoundError(NO_SUCH_ROUND)
    return row


def lock_round(session: Session, *, round_id: str) -> RoundRow:
    """Every change to a round, its trips or the state of its solve takes this lock first."""
    row = session.scalar(_LOCK, {"round": round_id})
    if row is None:
        raise NotFoundError(NO_SUCH_ROUND)
    allow_time(session, row.request_count)
    return row


def extra_seconds(requests: int) -> float:
    """How much longer than usual a step may take that goes through all of a large round."""
    return max(_LEAST_EXTRA_S, _SECONDS_A_REQUEST * requests) if requests > USUAL_REQUESTS else 0


def allow_time(session: Session, requests: int) -> None:
    if seconds := extra_seconds(requests):
        allow_longer_pause(session, seconds)


def read_document(session: Session, *, row: RoundRow) -> Json:
    settings, now = load_settings(row), time_of(row)
    minute = settings.clock.minute(now, -math.inf)
    stored = timetables.read_timetables(session, row=row, vehicles=make_vehicles(settings))
    journeys = (write_journey(settings.clock, cut) for t in stored if (cut := t.at(minute)).past)
    document = row.document | {
        "requests": trips.read_documents(session, round_id=row.id),
        "out_of_service": row.out_of_service,
        "under_way": [journey.model_dump(mode="json", exclude_none=True) for journey in journeys],
    }
    if reports := events.read_documents(session, row=row):
        document["events"] = reports
    return document | ({"now": _MOMENT.dump_python(now, mode="json")} if now else {})


def load_round(session: Session, *, row: RoundRow) -> Round:
    return Round.model_validate(read_document(session, row=row))


def time_of(row: RoundRow) -> datetime | None:
    """The round's `now`."""
    return row.now and localize(row.now, Zone(row.timezone))


def watched_rounds(session: Session, *, at: datetime) -> list[str]:
    running = select(RoundRow.id).where(RoundRow.watched, RoundRow.start <= at, RoundRow.end >= at)
    return list(session.scalars(running))


def load_settings(row: RoundRow) -> Round:
    return Round.model_validate(row.document)


def settings_document(round_: Round) -> Json:
    """As a round or a template is stored. The service plans days, so a longer one is a slip in a date."""
    if round_.end - round_.start > timedelta(hours=limits.MAX_ROUND_HOURS):
        raise InputError(Fault("end", f"a round lasts at most {limits.MAX_ROUND_HOURS} hours"))
    return round_.model_dump(mode="json", exclude_none=True, exclude=_OF_THE_DAY)


def save_settings(row: RoundRow, round_: Round) -> None:
    row.name, row.timezone, row.start, row.end = round_.name, round_.timezone, round_.start, round_.end
    row.document = settings_document(round_)
    row.watched = round_.replanning.overdue_min is not None


def erase_round(session: Session, *, round_id: str) -> None:
    session.execute(delete(RoundRow).where(RoundRow.id == round_id))
    session.info[ERASED] = True


def rounds_ended_before(session: Session, *, moment: datetime) -> list[str]:
    return list(session.scalars(select(RoundRow.id).where(RoundRow.end < moment)))


def riders_in_round(session: Session, *, round_id: str) -> list[Rider]:
    booked = select(TripRow.rider_id).filter_by(round_id=round_id).where(IN_ROUND)
    query = select(RiderRow.document).where(RiderRow.id.in_(booked)).order_by(RiderRow.words, RiderRow.id)
    return list(map(Rider.model_validate, session.scalars(query)))
