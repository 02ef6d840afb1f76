"""Adds and changes standing orders."""

from typing import Any

from sqlalchemy.orm import Session

from app.directory import riders
from app.directory.riders import require_same_id
from app.orders import store as orders
from solver.dispatch.outings import starting_place
from solver.documents.rider import Rider, StandingOrder, with_changes
from solver.errors import ConflictError, Fault, InputError


def add_order(session: Session, order: StandingOrder) -> StandingOrder:
    order = _from_home(session, order)
    if orders.read_orders(session, [order.id]):
        raise ConflictError(Fault("id", "another standing order has this id"))
    orders.save_orders(session, [order])
    return order


def change_order(session: Session, order_id: str, changes: dict[str, Any]) -> StandingOrder:
    """A time for the trip out replaces the one of the other kind, unless the change names both."""
    old, _ = lock_order(session, order_id)
    times = ("pickup_time", "appointment_time")
    had_one = not (old.pickup_time and old.appointment_time)
    new = with_changes(
        old, (dict.fromkeys(times) if had_one and any(map(changes.get, times)) else {}) | changes
    )
    require_same_id(old, new)
    if new.rider_id != old.rider_id:
        raise InputError(Fault("rider_id", "cannot be changed; end this order and add another"))
    new = _from_home(session, new)
    orders.save_orders(session, [new])
    return new


def lock_order(session: Session, order_id: str) -> tuple[StandingOrder, Rider]:
    rider = riders.find_rider(
        session, rider_id=orders.find_order(session, order_id=order_id).rider_id, lock=True
    )
    return orders.find_order(session, order_id=order_id), rider


def _from_home(session: Session, order: StandingOrder) -> StandingOrder:
    if not (rider := riders.read_riders(session, [order.rider_id], lock=True).get(order.rider_id)):
        raise InputError(Fault("rider_id", "no rider has this id; add the rider first"))
    return order.model_copy(update={"pickup": starting_place(order, rider)})
