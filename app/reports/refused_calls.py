"""The calls behind a round's denials. Erasing one leaves its tally as it is."""

import hashlib
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.platform.columns import now
from app.reports.tables import RefusedCallRow
from app.rounds.tables import RoundRow
from solver.report.figures.tallies import Tally

_KEPT = timedelta(days=1)


class RideAsked(NamedTuple):
    caller: str
    """A rider's id, or whatever else tells callers apart. Only its digest is stored."""
    wanted: datetime
    leeway: timedelta = timedelta(0)
    """How far off the time may be that the same caller wanted before, for this to be the same call."""


def remember(session: Session, *, row: RoundRow, asked: RideAsked, tally: Tally) -> None:
    key = {"round_id": row.id, "caller": _digest(asked.caller), "wanted": asked.wanted}
    session.add(RefusedCallRow(**key, **tally._asdict(), kept_until=max(row.end, now()) + _KEPT))
    session.flush()


def has_any(session: Session, *, row: RoundRow) -> bool:
    return session.scalar(select(RefusedCallRow.hour).filter_by(round_id=row.id).limit(1)) is not None


def forget(session: Session, *, row: RoundRow, asked: RideAsked) -> list[Tally]:
    """Returns what the earlier refusals of this call were tallied as. The round must be locked."""
    near = RefusedCallRow.wanted.between(asked.wanted - asked.leeway, asked.wanted + asked.leeway)
    theirs = select(RefusedCallRow).filter_by(round_id=row.id, caller=_digest(asked.caller))
    calls = session.scalars(theirs.where(near)).all()
    for call in calls:
        session.delete(call)
    session.flush()
    return [Tally(call.kind, call.hour) for call in calls]


def erase_calls_of(session: Session, *, rider_id: str) -> None:
    session.execute(delete(RefusedCallRow).filter_by(caller=_digest(rider_id)))


def erase_old_calls(session: Session) -> None:
    session.execute(delete(RefusedCallRow).where(RefusedCallRow.kept_until < now()))


def _digest(caller: str) -> str:
    return hashlib.sha256(caller.encode()).hexdigest()
