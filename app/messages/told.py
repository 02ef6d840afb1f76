"""Reads each rider's news from the trips, and stores what they have been told of it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import timedelta
from functools import cache
from typing import Literal, NamedTuple

from sqlalchemy import ColumnElement, and_, delete, select, update
from sqlalchemy.orm import Session

from app.calendar.tables import DayRow
from app.directory.tables import RiderRow
from app.log.changes import history
from app.messages.news import Kind, Known, NewsContext, Van, news_of, news_of_loss
from app.messages.senders import Senders
from app.messages.tables import RiderToldRow
from app.notices.rules import OVER
from app.platform.batches import upsert
from app.platform.columns import Json, now
from app.rounds.rounds import load_settings
from app.rounds.tables import RoundRow
from app.trips.tables import TripRow

Cause = Literal["no_contact", "opted_out", "refused", "undelivered", "sender_failing"]
_NOT_MISSED: Json = {"missed": None, "missed_known": None, "cause": None}
_CLEAR = update(RiderToldRow).values(_NOT_MISSED)
_EDITS = ("booked", "changed", "moved", "cancelled", "reinstated", "promised")
_KEPT_FOR = timedelta(days=1)
_ITS_TRIP = and_(RiderToldRow.trip_id == TripRow.id, RiderToldRow.rider_id == TripRow.rider_id)


class Item(NamedTuple):
    """One trip's news."""

    rider_id: str
    trip_id: str
    kind: Kind | None
    known: Known
    told: Known | None


def read_news(session: Session, senders: Senders, of_trips: ColumnElement[bool]) -> Iterator[Item]:
    """Of those trips whose rider has a record."""
    at, settings_of = now(), cache(lambda name: load_settings(session.get_one(RoundRow, name)))

    def van_of(trip: TripRow) -> Van:
        crew = settings_of(trip.round_id).crew_of(trip.vehicle or "")
        return Van(crew.name_of("vehicle"), crew.name_of("driver")) if crew else Van(trip.vehicle, None)

    query = (
        select(TripRow, RiderRow.id, RiderToldRow.known, DayRow.date)
        .join(RiderRow, RiderRow.id == TripRow.rider_id)
        .outerjoin(RiderToldRow, _ITS_TRIP)
        .outerjoin(DayRow, DayRow.round_id == TripRow.round_id)
        .where(of_trips, _is_recent(), TripRow.state.not_in(OVER))
    )
    for trip, rider_id, stored, day in session.execute(query):
        told = Known.model_validate(stored) if stored else None
        if news := news_of(trip, told, NewsContext(at, senders, van_of, in_calendar=day is not None)):
            yield Item(rider_id, trip.id, *news, told)


def read_lost_trips(session: Session, *of_rows: ColumnElement[bool]) -> Iterator[Item]:
    """The news of trips that have been erased, or given to another rider."""
    lost = ~select(TripRow.id).where(_ITS_TRIP).exists()
    for row in session.scalars(select(RiderToldRow).where(lost, *of_rows)):
        told = Known.model_validate(row.known) if row.known else None
        if news := news_of_loss(told, now()):
            yield Item(row.rider_id, row.trip_id, *news, told)


def news_by_rider(session: Session, senders: Senders, rider_ids: Collection[str]) -> dict[str, list[Item]]:
    """Each rider's soonest trip comes first."""
    items = [
        *read_news(session, senders, TripRow.rider_id.in_(rider_ids)),
        *read_lost_trips(session, RiderToldRow.rider_id.in_(rider_ids)),
    ]
    new_orders = _new_orders(session, items)
    found = defaultdict(list)
    for item in sorted(items, key=lambda item: item.known.starts):
        confirms_order = item.kind is None and item.known.order_id in new_orders
        found[item.rider_id].append(item._replace(kind="booked") if confirms_order else item)
    return found


def _new_orders(session: Session, items: Sequence[Item]) -> set[str]:
    """Those none of whose trips has run or been told of."""
    orders = {item.known.order_id for item in items if item.known.order_id and not item.told}
    told = select(RiderToldRow.trip_id).where(
        _ITS_TRIP, RiderToldRow.known["status"].as_string().is_not(None)
    )
    old = select(TripRow.order_id).where(TripRow.order_id.in_(orders), (TripRow.time < now()) | told.exists())
    return orders - set(session.scalars(old.distinct())) if orders else set()


def take_as_told(session: Session, items: Sequence[Item]) -> None:
    """What was only noted leaves earlier news that did not arrive on the dispatcher's list."""
    upsert(session, RiderToldRow, [_row(item) | _NOT_MISSED for item in items if item.kind])
    upsert(session, RiderToldRow, [_row(item) for item in items if not item.kind])


def take_as_missed(session: Session, items: Sequence[Item], cause: Cause) -> None:
    """While the sender fails, it stays news. Otherwise it is left to a dispatcher."""
    own = [item for item in items if _is_own_doing(session, item)]
    if cause != "sender_failing":
        take_as_told(session, own)
    items = [item for item in items if item not in own]
    rows = [_row(item) | _missed(item.kind, item.known.model_dump(mode="json"), cause) for item in items]
    if cause == "sender_failing":
        for row, item in zip(rows, items, strict=True):
            row["known"] = item.told.model_dump(mode="json") if item.told else {}
    upsert(session, RiderToldRow, rows)


def _is_own_doing(session: Session, item: Item) -> bool:
    """Nobody need phone a rider about what they did themselves."""
    if item.kind not in ("booked", "time_set", "changed", "cancelled"):
        return False
    edits = [each for each in history(session, "trip", item.trip_id) if each.kind in _EDITS]
    return bool(edits) and edits[-1].by == "rider"


def read_missed(session: Session) -> Sequence[RiderToldRow]:
    """By rider, of the trips that are still to come."""
    has_run = select(TripRow.id).where(_ITS_TRIP, TripRow.state.in_(OVER)).exists()
    query = select(RiderToldRow).where(RiderToldRow.cause.is_not(None), RiderToldRow.until > now(), ~has_run)
    return session.scalars(query.order_by(RiderToldRow.rider_id, RiderToldRow.until)).all()


def take_back(session: Session, *, rider_id: str, trip_id: str, kind: Kind) -> None:
    """For a text that the provider took, and then could not deliver."""
    if row := session.get(RiderToldRow, (rider_id, trip_id)):
        for column, value in _missed(kind, row.known, "undelivered").items():
            setattr(row, column, value)


def forget_failed_tries(session: Session, *, rider_id: str) -> None:
    session.execute(_CLEAR.filter_by(rider_id=rider_id, cause="sender_failing"))


def take_missed_as_told(session: Session, *, rider_id: str) -> None:
    tried = update(RiderToldRow).filter_by(rider_id=rider_id, cause="sender_failing")
    session.execute(tried.values(known=RiderToldRow.missed_known))
    session.execute(_CLEAR.filter_by(rider_id=rider_id))


def start_afresh(session: Session) -> None:
    """For a new sender, which is to tell of changes and not of the bookings made before it."""
    session.execute(delete(RiderToldRow))
    query = select(TripRow, RiderRow.id).join(RiderRow, RiderRow.id == TripRow.rider_id)
    counted_on = TripRow.promised_until.is_not(None) | TripRow.round_id.in_(select(DayRow.round_id))
    found = session.execute(
        query.where(_is_recent(), counted_on, TripRow.state.not_in(("cancelled", "denied")))
    )
    take_as_told(session, [Item(rider, trip.id, None, Known.of(trip), None) for trip, rider in found])


def erase_old_rows(session: Session) -> None:
    session.execute(delete(RiderToldRow).where(RiderToldRow.until < now() - _KEPT_FOR))


def _is_recent() -> ColumnElement[bool]:
    return TripRow.time >= now() - _KEPT_FOR


def _row(item: Item) -> Json:
    known = {"known": item.known.model_dump(mode="json"), "until": item.known.until}
    return {"rider_id": item.rider_id, "trip_id": item.trip_id} | known


def _missed(kind: Kind | None, known: Json, cause: Cause) -> Json:
    return {"missed": kind, "missed_known": known, "cause": cause}
