"""Rounds: stored as rows, read back as the document."""

import math
import uuid
from datetime import datetime

from pydantic import TypeAdapter
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.directory.tables import RiderRow
from app.platform.columns import Json
from app.platform.database import ERASED
from app.rounds import events as bookings
from app.rounds import timetables
from app.rounds.tables import EventRow, RequestRow, RoundRow
from solver.dispatch.reading import told_time
from solver.documents.clock import localize
from solver.documents.rider import Rider
from solver.documents.round import Round
from solver.documents.zones import Zone
from solver.errors import Fault, NotFoundError
from solver.model.numbers import make_vehicles
from solver.report.round import write_journey

NO_SUCH_ROUND = Fault("", "There is no such round.")
_MOMENT = TypeAdapter(datetime)


def create_round(session: Session, *, round_: Round) -> RoundRow:
    row = RoundRow(id=uuid.uuid4().hex, version=1, request_count=len(round_.requests))
    save_settings(row, round_)
    row.now, row.told = round_.now, told_time(round_)
    session.add(row)
    session.flush()
    bookings.save_requests(session, row=row, old={}, new={request.id: request for request in round_.requests})
    bookings.save_events(session, row=row, old={}, new={event.key: event for event in round_.events})
    return row


def find_round(session: Session, *, round_id: str) -> RoundRow:
    row = session.get(RoundRow, round_id)
    if row is None:
        raise NotFoundError(NO_SUCH_ROUND)
    return row


def lock_round(session: Session, *, round_id: str) -> RoundRow:
    """Every change to a round, its plan or the state of its run takes this lock first."""
    row = session.get(RoundRow, round_id, with_for_update=True, populate_existing=True)
    if row is None:
        raise NotFoundError(NO_SUCH_ROUND)
    return row


def read_document(session: Session, *, row: RoundRow) -> Json:
    requests, events = (bookings.read_documents(session, table, row=row) for table in (RequestRow, EventRow))
    return _with_past(session, row) | {"requests": requests} | ({"events": events} if events else {})


def load_round(session: Session, *, row: RoundRow) -> Round:
    return Round.model_validate(read_document(session, row=row))


def time_of(row: RoundRow) -> datetime | None:
    """The round's `now`."""
    if row.now is None and row.latest is None and (stated := row.document.get("now")):
        return datetime.fromisoformat(stated)
    return row.now and localize(row.now, Zone(row.timezone))


def watched_rounds(session: Session, *, at: datetime) -> list[str]:
    running = select(RoundRow.id).where(RoundRow.watched, RoundRow.start <= at, RoundRow.end >= at)
    return list(session.scalars(running))


def load_settings(row: RoundRow) -> Round:
    return Round.model_validate(row.document | {"under_way": []})


def save_settings(row: RoundRow, round_: Round) -> None:
    """All of the round but its requests and events."""
    row.name, row.timezone, row.start, row.end = round_.name, round_.timezone, round_.start, round_.end
    row.document = round_.model_dump(mode="json", exclude_none=True, exclude={"requests", "events"})
    row.stamp, row.watched = uuid.uuid4().hex, round_.replanning.overdue_min is not None


def drop_timetables(session: Session, *, row: RoundRow) -> None:
    """For a new plan. What is past of them goes into the round's document."""
    if row.latest is not None:
        row.document, row.latest = _with_past(session, row), None
        timetables.erase_timetables(session, row=row)
    row.stamp = uuid.uuid4().hex


def erase_round(session: Session, *, round_id: str) -> None:
    session.execute(delete(RoundRow).where(RoundRow.id == round_id))
    session.info[ERASED] = True


def rounds_ended_before(session: Session, *, moment: datetime) -> list[str]:
    return list(session.scalars(select(RoundRow.id).where(RoundRow.end < moment)))


def _with_past(session: Session, row: RoundRow) -> Json:
    if row.latest is None:
        return row.document
    settings, now = load_settings(row), time_of(row)
    minute = settings.clock.minute(now, -math.inf)
    stored, _ = timetables.read_timetables(session, row=row, vehicles=make_vehicles(settings))
    journeys = (write_journey(settings.clock, cut) for t in stored if (cut := t.at(minute)).past)
    past = {
        "out_of_service": row.latest["out_of_service"],
        "under_way": [journey.model_dump(mode="json", exclude_none=True) for journey in journeys],
    }
    return row.document | past | ({"now": _MOMENT.dump_python(now, mode="json")} if now else {})


def riders_in_round(session: Session, *, round_id: str) -> list[Rider]:
    booked = select(RequestRow.rider_id).filter_by(round_id=round_id)
    query = select(RiderRow.document).where(RiderRow.id.in_(booked)).order_by(RiderRow.words, RiderRow.id)
    return list(map(Rider.model_validate, session.scalars(query)))
