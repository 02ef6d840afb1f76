"""A round's events: the reports of its drivers."""

from collections.abc import Sequence
from typing import cast

from sqlalchemy import bindparam, delete, func, select, update
from sqlalchemy.orm import Session

from app.platform.batches import insert_rows
from app.platform.columns import Json
from app.rounds.tables import EventRow, RoundRow
from solver.dispatch.effects import Effect
from solver.documents.events import EventKey, EventKind

_LAST_POSITION = select(func.max(EventRow.position)).filter_by(round_id=bindparam("round"))


def read_documents(session: Session, *, row: RoundRow) -> Sequence[Json]:
    query = select(EventRow.document).filter_by(round_id=row.id).order_by(EventRow.position)
    return session.scalars(query).all()


def event_keys(session: Session, *, row: RoundRow) -> set[EventKey]:
    stored = select(EventRow.request_id, EventRow.kind).filter_by(round_id=row.id)
    return {(request, cast(EventKind, kind)) for request, kind in session.execute(stored)}


def save_events(session: Session, *, row: RoundRow, effect: Effect) -> None:
    connection, added = session.connection(), []
    for (request, kind), (before, after) in effect.events.items():
        key = {"round_id": row.id, "request_id": request, "kind": kind}
        if after is None:
            connection.execute(delete(EventRow).filter_by(**key))
            continue
        columns: Json = {"time": after.time, "party": after.party}
        columns["document"] = after.model_dump(mode="json", exclude_none=True)
        if before is None:
            added.append(key | columns)
        else:
            connection.execute(update(EventRow).filter_by(**key).values(columns))
    if added:
        last = connection.scalar(_LAST_POSITION, {"round": row.id})
        first = 0 if last is None else last + 1
        insert_rows(session, EventRow, [event | {"position": k} for k, event in enumerate(added, first)])
