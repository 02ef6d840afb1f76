"""Reads and writes standing orders."""

from collections.abc import Collection, Sequence
from datetime import date

from sqlalchemy import delete, func, or_, select, update
from sqlalchemy.orm import Session

from app.directory import places
from app.directory.rider import Rider
from app.directory.tables import RiderRow
from app.log.tables import EntryRow
from app.orders.order import StandingOrder
from app.orders.tables import OrderRow
from app.platform.batches import batches, upsert
from app.platform.columns import Json
from app.platform.database import ERASED
from app.platform.fields import WEEKDAYS
from app.trips.tables import TripRow
from solver.errors import Fault, NotFoundError

_NO_ORDER = dict.fromkeys(("order_id", "order_date", "leg"))
_LOCK = int.from_bytes(b"orders")
_WITH_RIDERS = select(OrderRow.document, RiderRow.document).join(RiderRow)


def save_orders(session: Session, orders: Sequence[StandingOrder]) -> None:
    rows = [
        {
            "id": order.id,
            "rider_id": order.rider_id,
            "weekdays": " ".join(order.weekdays),
            "last_day": order.last_day,
            "document": order.model_dump(mode="json", exclude_none=True),
        }
        for order in orders
    ]
    upsert(session, OrderRow, rows)
    places.remember_orders(session, {order.id: (order.rider_id, order.places) for order in orders})


def find_order(session: Session, *, order_id: str) -> StandingOrder:
    if order := read_orders(session, [order_id]).get(order_id):
        return order
    raise NotFoundError(Fault("", "There is no such standing order."))


def read_orders(session: Session, order_ids: Collection[str]) -> dict[str, StandingOrder]:
    found = (session.scalars(select(OrderRow.document).where(OrderRow.id.in_(b))) for b in batches(order_ids))
    return {document["id"]: StandingOrder.model_validate(document) for batch in found for document in batch}


def orders_of(session: Session, rider_ids: Collection[str]) -> list[StandingOrder]:
    query = select(OrderRow.document).order_by(OrderRow.id)
    found = (session.scalars(query.where(OrderRow.rider_id.in_(batch))) for batch in batches(rider_ids))
    return [StandingOrder.model_validate(document) for batch in found for document in batch]


def list_orders(session: Session, *, rider_id: str | None, skip: int, limit: int) -> list[tuple[Json, str]]:
    """Each with its rider's name, in the order of the names."""
    query = _WITH_RIDERS.order_by(RiderRow.words, OrderRow.id).offset(skip).limit(limit)
    query = query if rider_id is None else query.where(OrderRow.rider_id == rider_id)
    return [(order, rider["name"]) for order, rider in session.execute(query)]


def orders_on(session: Session, days: Sequence[date]) -> list[tuple[StandingOrder, Rider]]:
    """Those of active riders that run on any of the days."""
    query = _WITH_RIDERS.where(
        or_(*(OrderRow.weekdays.contains(WEEKDAYS[day.weekday()]) for day in days)),
        OrderRow.last_day.is_(None) | (OrderRow.last_day >= min(days)),
    )
    found = session.execute(query.order_by(OrderRow.id))
    orders = ((StandingOrder.model_validate(order), rider) for order, rider in found)
    due = ((order, Rider.model_validate(rider)) for order, rider in orders if any(map(order.runs_on, days)))
    return [(order, rider) for order, rider in due if rider.active]


def lasting_orders(session: Session, day: date) -> list[tuple[StandingOrder, Rider]]:
    """Those of active riders that have not ended before that day."""
    query = _WITH_RIDERS.where(OrderRow.last_day.is_(None) | (OrderRow.last_day >= day))
    found = session.execute(query.order_by(OrderRow.id))
    lasting = ((StandingOrder.model_validate(order), Rider.model_validate(rider)) for order, rider in found)
    return [(order, rider) for order, rider in lasting if rider.active]


def erase_order(session: Session, *, order_id: str) -> None:
    """With its history. Its trips then belong to no order, so that its id can be used again."""
    session.execute(delete(OrderRow).filter_by(id=order_id))
    session.execute(delete(EntryRow).filter_by(subject="order", subject_id=order_id))
    session.connection().execute(update(TripRow).filter_by(order_id=order_id).values(_NO_ORDER))
    session.info[ERASED] = True


def lock_orders(session: Session, *, alone: bool) -> None:
    """Taken before any round's lock: by whoever changes riders or orders, and `alone` to fill a round.

    Otherwise a new order and a new round could each miss the other. SQLite has one writer at a time anyway.
    """
    if session.connection().dialect.name == "postgresql":
        lock = func.pg_advisory_xact_lock if alone else func.pg_advisory_xact_lock_shared
        session.execute(select(lock(_LOCK)))
