"""Adds, changes and erases standing orders."""

from typing import Any

from sqlalchemy.orm import Session

from app.directory import riders
from app.directory.rider import with_changes
from app.directory.riders import require_same_id
from app.orders import store as orders
from app.orders.order import StandingOrder
from app.orders.outcomes import TripOutcome
from app.orders.outings import starting_place
from app.orders.revisions import Reviser
from solver.errors import ConflictError, Fault, InputError


def add_order(reviser: Reviser, order: StandingOrder) -> tuple[StandingOrder, list[TripOutcome]]:
    order = _from_home(reviser.session, order)
    if orders.read_orders(reviser.session, [order.id]):
        raise ConflictError(Fault("id", "another standing order has this id"))
    return order, reviser.change_orders([(None, order)])


def change_order(
    reviser: Reviser, old: StandingOrder, changes: dict[str, Any]
) -> tuple[StandingOrder, list[TripOutcome]]:
    new = with_changes(old, with_one_time(old, changes))
    require_same_id(old.id, new.id)
    if new.rider_id != old.rider_id:
        raise InputError(Fault("rider_id", "cannot be changed; end this order and add another"))
    new = _from_home(reviser.session, new)
    return new, reviser.change_orders([(old, new)])


def with_one_time(old: StandingOrder, changes: dict[str, Any]) -> dict[str, Any]:
    """A time for the trip out replaces the one of the other kind, unless the change names both."""
    times = ("pickup_time", "appointment_time")
    had_one = not (old.pickup_time and old.appointment_time)
    return (dict.fromkeys(times) if had_one and any(map(changes.get, times)) else {}) | changes


def erase_order(reviser: Reviser, order: StandingOrder, *, cancel_trips: bool) -> list[TripOutcome]:
    """Its trips are cancelled in every round, or in none."""
    trips = reviser.change_orders([(order, None)], reach_trips=cancel_trips)
    if faults := [Fault(str(trip.date), trip.refused) for trip in trips if trip.refused]:
        raise ConflictError(*dict.fromkeys(faults))
    return trips


def lock_order(session: Session, order_id: str) -> StandingOrder:
    riders.find_rider(session, rider_id=orders.find_order(session, order_id=order_id).rider_id, lock=True)
    return orders.find_order(session, order_id=order_id)


def _from_home(session: Session, order: StandingOrder) -> StandingOrder:
    if not (rider := riders.read_riders(session, [order.rider_id], lock=True).get(order.rider_id)):
        raise InputError(Fault("rider_id", "no rider has this id; add the rider first"))
    return order.model_copy(update={"pickup": starting_place(order, rider)})
