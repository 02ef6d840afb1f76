"""A round's requests and events. Each row holds the version of the round that last wrote it."""

from collections.abc import Mapping
from typing import cast

from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session

from app.directory import places
from app.platform.batches import insert_rows
from app.platform.columns import Json
from app.rounds.tables import EventRow, RequestRow, RoundRow
from solver.documents.events import Event, EventKind
from solver.documents.request import Request
from solver.errors import Fault, NotFoundError

NO_SUCH_REQUEST = Fault("", "There is no such request.")
Requests = Mapping[str, Request]
Events = Mapping[tuple[str, EventKind], Event]
_Table = type[RequestRow | EventRow]


def read_documents(session: Session, table: _Table, *, row: RoundRow, since: int | None = None) -> list[Json]:
    query = select(table.position, table.document).where(table.round_id == row.id)
    found = session.execute(query if since is None else query.where(table.version > since))
    # Sorted here, or SQLite would walk through all the positions to find the few that are new.
    return [document for _, document in sorted(found, key=lambda part: part.position)]


def load_request(session: Session, *, row: RoundRow, request_id: str) -> Request:
    document = session.scalar(select(RequestRow.document).filter_by(round_id=row.id, id=request_id))
    if document is None:
        raise NotFoundError(NO_SUCH_REQUEST)
    return Request.model_validate(document)


def changed_requests(
    session: Session, *, row: RoundRow, known: Requests, since: int
) -> tuple[list[Request], set[str]]:
    """Those written after version `since`, and the ids of the `known` ones that are gone."""
    changed = list(map(Request.model_validate, read_documents(session, RequestRow, row=row, since=since)))
    if len(known) + sum(request.id not in known for request in changed) == row.request_count:
        return changed, set()
    return changed, known.keys() - set(session.scalars(select(RequestRow.id).filter_by(round_id=row.id)))


def events_now(session: Session, *, row: RoundRow, known: Events, since: int) -> Events:
    """All of them, given those `known` at version `since`."""
    written = map(Event.model_validate, read_documents(session, EventRow, row=row, since=since))
    events = {**known, **{event.key: event for event in written}}
    if len(events) == session.scalar(select(func.count()).where(EventRow.round_id == row.id)):
        return events
    left = event_keys(session, row=row)
    return {key: event for key, event in events.items() if key in left}


def event_keys(session: Session, *, row: RoundRow) -> set[tuple[str, EventKind]]:
    stored = select(EventRow.request_id, EventRow.kind).filter_by(round_id=row.id)
    return {(request, cast(EventKind, kind)) for request, kind in session.execute(stored)}


def save_requests(session: Session, *, row: RoundRow, old: Requests, new: Requests) -> None:
    connection = session.connection()
    changed = [] if new is old else [request for name, request in new.items() if old.get(name) is not request]
    added: list[Json] = []
    edited: list[Json] = []
    for request in changed:
        columns = {
            name: getattr(request, name) for name in ("id", "rider_id", "promised_from", "promised_until")
        }
        (edited if request.id in old else added).append(columns | _columns(row, request))
    if len(old) + len(added) > len(new):
        gone = RequestRow.id.in_(old.keys() - new.keys())
        connection.execute(delete(RequestRow).where(RequestRow.round_id == row.id, gone))
    if edited:
        session.execute(update(RequestRow), edited)
    _append(session, RequestRow, row, added)
    places.remember_bookings(session, round_id=row.id, old=old, changed=changed)


def save_events(session: Session, *, row: RoundRow, old: Events, new: Events) -> None:
    if new is old:
        return
    connection, added = session.connection(), []
    for request, kind in old.keys() - new.keys():
        connection.execute(delete(EventRow).filter_by(round_id=row.id, request_id=request, kind=kind))
    for event in (event for key, event in new.items() if old.get(key) is not event):
        columns = event.model_dump(include={"kind", "time", "party"}) | _columns(row, event)
        if event.key in old:
            same = update(EventRow).filter_by(round_id=row.id, request_id=event.request, kind=event.kind)
            connection.execute(same.values(columns))
        else:
            added.append(columns | {"request_id": event.request})
    _append(session, EventRow, row, added)


def _columns(row: RoundRow, part: Request | Event) -> Json:
    document = part.model_dump(mode="json", exclude_none=True)
    return {"round_id": row.id, "version": row.version, "document": document}


def _append(session: Session, table: _Table, row: RoundRow, added: list[Json]) -> None:
    if added:
        last = session.connection().scalar(select(func.max(table.position)).where(table.round_id == row.id))
        first = 0 if last is None else last + 1
        insert_rows(session, table, [part | {"position": k} for k, part in enumerate(added, first)])
