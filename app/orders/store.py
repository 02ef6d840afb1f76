"""Standing orders, and what each has put into rounds."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date

from sqlalchemy import delete, or_, select
from sqlalchemy.orm import Session

from app.directory import places
from app.directory.tables import RiderRow
from app.orders.tables import OrderRow, OrderTripsRow
from app.platform.batches import batches, upsert
from app.platform.columns import Json
from app.platform.database import ERASED
from solver.documents.request import Request
from solver.documents.rider import WEEKDAYS, Rider, StandingOrder
from solver.errors import Fault, NotFoundError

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
    places.remember_orders(session, orders)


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
    """Those that run on any of the days. None of them can be erased until the transaction ends."""
    query = _WITH_RIDERS.where(
        or_(*(OrderRow.weekdays.contains(WEEKDAYS[day.weekday()]) for day in days)),
        OrderRow.last_day.is_(None) | (OrderRow.last_day >= min(days)),
    )
    found = session.execute(
        query.order_by(OrderRow.id).with_for_update(read=True, key_share=True, of=OrderRow)
    )
    orders = ((StandingOrder.model_validate(order), rider) for order, rider in found)
    return [(order, Rider.model_validate(rider)) for order, rider in orders if any(map(order.runs_on, days))]


def erase_order(session: Session, *, order_id: str) -> None:
    session.execute(delete(OrderRow).filter_by(id=order_id))
    session.info[ERASED] = True


def as_trips(requests: Iterable[Request]) -> Json:
    return {request.id: request.model_dump(mode="json", exclude_defaults=True) for request in requests}


def save_trips(session: Session, *, round_id: str, trips: Mapping[str, Json]) -> None:
    """`trips` holds `as_trips` of each order's requests."""
    rows = [{"round_id": round_id, "order_id": order, "requests": made} for order, made in trips.items()]
    upsert(session, OrderTripsRow, rows)


def read_trips(session: Session, *, round_id: str, order_id: str) -> Json:
    return (
        session.scalar(select(OrderTripsRow.requests).filter_by(round_id=round_id, order_id=order_id)) or {}
    )
