"""Writes the log, and reads the history of a trip or a record from it."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple, Self

from pydantic import AwareDatetime
from sqlalchemy import delete, insert, select, update
from sqlalchemy.orm import Session

from app.log.tables import ChangeRow, EntryRow, Subject
from app.platform.batches import batches, insert_rows
from app.platform.callers import Caller
from app.platform.columns import Json, now
from solver.documents.differences import differences
from solver.documents.plan import Result

_ADD = insert(ChangeRow).returning(ChangeRow.id)
_BLANK = update(EntryRow).values(rider_id=None, before={}, after={})


class Author(NamedTuple):
    name: str
    automatic: bool = False

    @classmethod
    def of(cls, caller: Caller) -> Self:
        """A rider goes unnamed, so that nothing of them is left in the log once they are erased."""
        if caller.role == "driver":
            return cls(f"driver of {caller.vehicle}")
        return cls("rider" if caller.role == "rider" else caller.name or f"{caller.role} {caller.key_id}")


SERVICE = Author("service", automatic=True)
COMMAND_LINE = Author("command line")


class Entry(NamedTuple):
    subject: Subject
    subject_id: str
    kind: str
    rider_id: str | None
    before: Json
    after: Json

    @classmethod
    def between(
        cls, subject: Subject, subject_id: str, kind: str, old: Json, new: Json, rider_id: str | None = None
    ) -> Self:
        """With the fields in which the two documents differ."""
        changed = differences(old, new).items()
        before, after = ({path: pair[side] for path, pair in changed} for side in (0, 1))
        return cls(subject, subject_id, kind, rider_id, before, after)


class HistoryItem(Result):
    change: int
    """The change's id in the log."""
    at: AwareDatetime
    by: str
    """The user's or the key's name, `rider`, `driver of van-1`, or `service`."""
    kind: str
    """What became of this trip or record, such as `booked`, `changed` or `cancelled`."""
    cause: str
    """The kind of the whole change, such as `solve`, `out_of_service` or `undo`."""
    undone: bool
    before: dict[str, Any]
    after: dict[str, Any]
    """The fields that it set, by their dotted paths."""


def add_change(
    session: Session,
    author: Author,
    kind: str,
    entries: Sequence[Entry],
    *,
    details: Json | None = None,
    **of_round: object,
) -> int:
    """Returns its id. The caller holds the lock of all that it changed, so each one's ids are in order."""
    row = {"at": now(), "by": author.name, "automatic": author.automatic, "kind": kind}
    change_id = session.connection().execute(_ADD, row | {"details": details or {}} | of_round).scalar_one()
    insert_rows(session, EntryRow, [entry._asdict() | {"change_id": change_id} for entry in entries])
    return change_id


def history(session: Session, subject: Subject, subject_id: str, *, after: int = 0) -> list[HistoryItem]:
    """Oldest first, from the change after the one with that id."""
    query = (
        select(EntryRow.kind, EntryRow.before, EntryRow.after, ChangeRow.at, ChangeRow.by)
        .add_columns(ChangeRow.id.label("change"), ChangeRow.kind.label("cause"))
        .add_columns(ChangeRow.undone_by.is_not(None).label("undone"))
        .join_from(EntryRow, ChangeRow)
        .where(EntryRow.subject == subject, EntryRow.subject_id == subject_id, EntryRow.change_id > after)
    )
    found = session.execute(query.order_by(EntryRow.change_id)).mappings()
    return [HistoryItem.model_validate(item) for item in found]


def scrub_trips(session: Session, *, trip_ids: Collection[str]) -> None:
    """The log then says only who did what to them, and when."""
    for batch in batches(trip_ids):
        session.execute(_BLANK.where(EntryRow.subject == "trip", EntryRow.subject_id.in_(batch)))


def scrub_rider(session: Session, *, rider_id: str) -> None:
    """The history of their record and orders goes, and what it says of trips that were theirs."""
    theirs = EntryRow.rider_id == rider_id
    session.execute(delete(EntryRow).where(theirs, EntryRow.subject != "trip"))
    session.execute(_BLANK.where(theirs))
