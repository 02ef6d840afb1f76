"""Riders' records."""

import re
from collections.abc import Collection, Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.directory import places
from app.directory.rider import Rider
from app.directory.tables import RiderRow
from app.platform.batches import batches, insert_new, upsert
from app.platform.words import digits, has_number, matches, searchable
from solver.errors import Fault, InputError, NotFoundError

NO_SUCH_RIDER = Fault("", "There is no such rider.")


def reserve_id(session: Session, *, rider_id: str) -> bool:
    """False if it is taken, or is being taken by a call that then succeeds."""
    return insert_new(session, RiderRow, {"id": rider_id, "words": "", "document": {}})


def save_riders(session: Session, riders: Sequence[Rider]) -> None:
    rows = [
        {"id": rider.id, "words": _words(rider), "document": rider.model_dump(mode="json", exclude_none=True)}
        for rider in riders
    ]
    upsert(session, RiderRow, rows)
    places.remember_homes(session, riders)


def find_rider(session: Session, *, rider_id: str, lock: bool = False) -> Rider:
    if rider := read_riders(session, [rider_id], lock=lock).get(rider_id):
        return rider
    raise NotFoundError(NO_SUCH_RIDER)


def read_riders(session: Session, rider_ids: Collection[str], *, lock: bool = False) -> dict[str, Rider]:
    """Those that have a record. Every change to a rider or to their orders takes the lock first."""
    query = select(RiderRow.document).order_by(RiderRow.id)
    query = query.with_for_update() if lock else query
    found = (session.scalars(query.where(RiderRow.id.in_(batch))) for batch in batches(rider_ids))
    return {document["id"]: Rider.model_validate(document) for batch in found for document in batch}


def read_names(session: Session) -> dict[str, tuple[str, str | None]]:
    """Every rider's name and phone, by id."""
    found = session.execute(select(RiderRow.id, RiderRow.document))
    return {rider_id: (document["name"], document.get("phone")) for rider_id, document in found}


def search_riders(session: Session, *, text: str, skip: int, limit: int) -> list[Rider]:
    """In the order of their names. Digits alone may be any part of a phone number."""
    query = select(RiderRow.id).order_by(RiderRow.words, RiderRow.id).offset(skip).limit(limit)
    if text := text.strip():
        query = query.where(has_number(RiderRow.words, text) | matches(RiderRow.words, text))
    ids = session.scalars(query).all()
    found = read_riders(session, ids)
    return [found[rider_id] for rider_id in ids if rider_id in found]


def _words(rider: Rider) -> str:
    """O'Neill is found as oneill and as neill."""
    after_apostrophes = re.findall(r"['\u2019](\w+)", rider.name)
    return searchable(" ".join([rider.name, *after_apostrophes, digits(rider.phone or ""), rider.id]))


def require_same_id(old: str, new: str) -> None:
    if new != old:
        raise InputError(Fault("id", "cannot be changed"))
