"""Gives each trip its standing order, once, from the copies that a release kept of what orders had booked."""

import re
from collections.abc import Iterator
from datetime import timedelta

from sqlalchemy import ForeignKey, bindparam, delete, select, update
from sqlalchemy.orm import Mapped, Session, mapped_column

from app.orders.steps import PATHS, parts_of
from app.platform.batches import insert_rows
from app.platform.columns import Json, Row, now
from app.rounds import rounds
from app.rounds.tables import RoundRow
from app.trips.progress import TripProgress
from app.trips.store import STATE, booking_columns, new_trip_id
from app.trips.tables import IN_ROUND, TripRow
from solver.documents.differences import topic
from solver.documents.request import Request
from solver.documents.round import Round
from solver.report.figures.trips import time_wanted

_NAME = re.compile(r"(?P<leg>[a-z0-9]+)(\+(?P<days>eve|[0-9]+))?-")
_LINK = update(TripRow).where(TripRow.id == bindparam("trip"))


class CopiesRow(Row):
    """The requests that an order last gave a round, by id."""

    __tablename__ = "orders_to_upgrade"

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    order_id: Mapped[str] = mapped_column(primary_key=True)
    requests: Mapped[Json]


def upgrade_orders(session: Session) -> None:
    """Where two rounds had booked one trip, the first keeps it, and the second's is a booking of its own."""
    taken: set[tuple[object, ...]] = set()
    copied = select(RoundRow).where(RoundRow.id.in_(select(CopiesRow.round_id)))
    for row in session.scalars(copied.order_by(RoundRow.created_at)).all():
        columns = TripRow.request_id, TripRow.id, TripRow.document
        in_round = session.execute(select(*columns).where(TripRow.round_id == row.id, IN_ROUND))
        stored = {name: (trip_id, document) for name, trip_id, document in in_round}
        settings, is_coming = rounds.load_settings(row), row.end > now()
        linked, cancelled = [], []
        for origin, copy in _copies(session, row.id, settings):
            if (key := tuple(origin.values())) in taken:
                continue
            taken.add(key)
            if found := stored.get(copy["id"]):
                decided = _edited(copy, found[1]) if is_coming else []
                linked.append(origin | {"trip": found[0], "decided": decided})
            elif is_coming:
                cancelled.append(origin | _cancelled(Request.model_validate(copy), row.id, settings))
        if linked:
            session.connection().execute(_LINK, linked)
        insert_rows(session, TripRow, cancelled)
        session.execute(delete(CopiesRow).filter_by(round_id=row.id))


def _copies(session: Session, round_id: str, settings: Round) -> Iterator[tuple[Json, Json]]:
    """Each with its order, date and leg, which its id tells."""
    query = select(CopiesRow.order_id, CopiesRow.requests).filter_by(round_id=round_id)
    for order_id, requests in session.execute(query).all():
        for name, copy in requests.items():
            match = _NAME.match(name)
            assert match is not None
            days = -1 if match["days"] == "eve" else int(match["days"] or 0)
            leg = "out" if match["leg"] == "order" else match["leg"]
            day = settings.start.date() + timedelta(days=days)
            yield {"order_id": order_id, "order_date": day, "leg": leg}, copy


def _edited(copy: Json, document: Json) -> list[str]:
    """The topics in which a dispatcher has made the trip differ."""
    given, own = (parts_of(Request.model_validate(each)) for each in (copy, document))
    return sorted(topic(PATHS[part][0]) for part in PATHS if given[part] != own[part])


def _cancelled(request: Request, round_id: str, settings: Round) -> Json:
    """The report has counted it already, so it has no tally."""
    own = {"id": new_trip_id(), "round_id": round_id, "request_id": request.id}
    booking = booking_columns(request, time_wanted(request) or settings.start, settings.timezone)
    return own | booking | TripProgress("cancelled")._asdict() | {"details": {}, "decided": [STATE]}
