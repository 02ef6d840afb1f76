"""Rounds: stored as rows, read back as the document."""

import uuid
from datetime import datetime

from sqlalchemy import delete, insert, select, update
from sqlalchemy.orm import Session

from app.store.columns import Json
from app.store.tables import EventRow, RequestRow, RoundRow
from solver.documents.request import Request
from solver.documents.round import Round
from solver.errors import Fault, NotFoundError

NO_SUCH_ROUND = Fault("", "There is no such round.")
NO_SUCH_REQUEST = Fault("", "There is no such request.")
ERASED = "erased"
"""Set in `session.info`, so that whoever commits can scrub the database."""


def create_round(session: Session, *, round_: Round) -> RoundRow:
    row = RoundRow(id=uuid.uuid4().hex, version=0)
    save_round(session, row=row, round_=round_)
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
    def parts(table: type[RequestRow | EventRow]) -> list[Json]:
        query = select(table.document).where(table.round_id == row.id).order_by(table.position)
        return list(session.scalars(query))

    events = parts(EventRow)
    return row.document | {"requests": parts(RequestRow)} | ({"events": events} if events else {})


def load_round(session: Session, *, row: RoundRow) -> Round:
    return Round.model_validate(read_document(session, row=row))


def load_request(session: Session, *, row: RoundRow, request_id: str) -> Request:
    document = session.scalar(select(RequestRow.document).filter_by(round_id=row.id, id=request_id))
    if document is None:
        raise NotFoundError(NO_SUCH_REQUEST)
    return Request.model_validate(document)


def save_round(session: Session, *, row: RoundRow, round_: Round) -> None:
    """Makes `round_` the next version of the locked round, writing only the requests that differ."""
    document = round_.model_dump(mode="json", exclude_none=True)
    requests, events = document.pop("requests"), document.pop("events")
    row.version += 1
    row.name, row.timezone, row.start, row.end = round_.name, round_.timezone, round_.start, round_.end
    row.request_count, row.document = len(requests), document
    session.add(row)
    session.flush()
    _save_requests(session, row.id, round_, requests)
    _save_events(session, row.id, round_, events)


def erase_round(session: Session, *, round_id: str) -> None:
    session.execute(delete(RoundRow).where(RoundRow.id == round_id))
    session.info[ERASED] = True


def rounds_ended_before(session: Session, *, moment: datetime) -> list[str]:
    return list(session.scalars(select(RoundRow.id).where(RoundRow.end < moment)))


def _save_requests(session: Session, round_id: str, round_: Round, documents: list[Json]) -> None:
    in_round = RequestRow.round_id == round_id
    query = select(RequestRow.id, RequestRow.position, RequestRow.document).where(in_round)
    stored = {request.id: request for request in session.execute(query)}
    added: list[Json] = []
    changed: list[Json] = []
    position = -1
    for request, document in zip(round_.requests, documents, strict=True):
        old = stored.pop(request.id, None)
        # Positions only have to rise, so a cancelled booking renumbers no other.
        position = max(position + 1, old.position if old else 0)
        if old is None or (old.position, old.document) != (position, document):
            columns = request.model_dump(include={"id", "rider_id", "promised_from", "promised_until"})
            columns |= {"round_id": round_id, "position": position, "document": document}
            (added if old is None else changed).append(columns)
    if stored:
        session.execute(delete(RequestRow).where(in_round, RequestRow.id.in_(stored)))
    if changed:
        session.execute(update(RequestRow), changed)
    if added:
        session.connection().execute(insert(RequestRow), added)


def _save_events(session: Session, round_id: str, round_: Round, documents: list[Json]) -> None:
    in_round = EventRow.round_id == round_id
    stored = session.execute(select(EventRow.position, EventRow.document).where(in_round)).all()
    kept = {position for position, old in stored if documents[position : position + 1] == [old]}
    if outdated := [position for position, _ in stored if position not in kept]:
        session.execute(delete(EventRow).where(in_round, EventRow.position.in_(outdated)))
    added = [
        event.model_dump(include={"kind", "time", "party"})
        | {"round_id": round_id, "position": position, "request_id": event.request, "document": document}
        for position, (event, document) in enumerate(zip(round_.events, documents, strict=True))
        if position not in kept
    ]
    if added:
        session.connection().execute(insert(EventRow), added)
