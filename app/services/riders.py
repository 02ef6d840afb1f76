"""A dispatcher keeps riders' records and their standing orders."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy.orm import Session

from app.services.addresses import is_personal
from app.store import orders, places, riders
from app.store.words import searchable
from solver.dispatch.outings import starting_place
from solver.documents.rider import Location, Point, Rider, StandingOrder, with_changes
from solver.errors import ConflictError, Fault, InputError


def add_rider(session: Session, rider: Rider) -> None:
    if not riders.reserve_id(session, rider_id=rider.id):
        raise ConflictError(Fault("id", "another rider has this id"))
    riders.save_riders(session, [rider])


def change_rider(session: Session, rider_id: str, changes: dict[str, Any]) -> Rider:
    old = riders.find_rider(session, rider_id=rider_id, lock=True)
    new = changed_rider(old, changes)
    _same_id(old, new)
    replace_riders(session, [(old, new)])
    return new


def changed_rider(old: Rider, changes: dict[str, Any]) -> Rider:
    """A rider who takes to a wheelchair gives up their seat, and the reverse, unless a load is given."""
    new = with_changes(old, {"load": None} | changes)
    if "load" in changes:
        return new
    return new.model_copy(update={"load": old.party_with(wheelchairs=new.wheelchairs)["load"]})


def replace_riders(session: Session, changes: Sequence[tuple[Rider | None, Rider]]) -> None:
    """The orders of a rider who moves house start or end at the new home."""
    riders.save_riders(session, [new for _, new in changes])
    moves = {
        new.id: (old.home, new.home) for old, new in changes if old and old.home and new.home != old.home
    }
    moved = []
    for order in orders.orders_of(session, moves):
        was, home = moves[order.rider_id]
        if home and (at_home := [place for place in order.places if same_point(place, was)]):
            moved.append(order.with_places(at_home, moved_to=home))
    orders.save_orders(session, moved)


def usual_places(session: Session, found: Sequence[Rider]) -> list[list[Location]]:
    """For each rider, where they go apart from home, the most used first."""
    used = places.places_of(session, [rider.id for rider in found])
    return [[place for place in used[rider.id] if not same_point(place, rider.home)] for rider in found]


def correct_place(
    session: Session, place: Location, *, was: Point | None, rider_id: str | None
) -> tuple[int, int]:
    """From now on its label means this point. Returns how many homes and orders have moved with it."""
    label = searchable(place.label or "")
    if not label:
        raise InputError(Fault("label", "needs a letter or a digit"))
    users = places.users_of(session, label=label, at=was) if was else set()
    found = riders.read_riders(session, users & {rider_id} if rider_id else users, lock=True)

    def moves(at: Location | None) -> bool:
        return at is not None and same_point(at, was) and searchable(at.label or "") == label

    homes = [rider.model_copy(update={"home": place}) for rider in found.values() if moves(rider.home)]
    trips = [
        order.with_places(old, moved_to=place)
        for order in orders.orders_of(session, found)
        if (old := list(filter(moves, order.places)))
    ]
    riders.save_riders(session, homes)
    orders.save_orders(session, trips)
    if was:
        places.move_uses(session, place, was=was, rider_id=rider_id)
    if rider_id or not was or not is_personal(label):
        places.remember_correction(session, place, rider_id=rider_id)
    return len(homes), len(trips)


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
    _same_id(old, new)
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


def _same_id(old: Rider | StandingOrder, new: Rider | StandingOrder) -> None:
    if new.id != old.id:
        raise InputError(Fault("id", "cannot be changed"))


def same_point(one: Point | None, other: Point | None) -> bool:
    return bool(one and other and (one.lat, one.lon) == (other.lat, other.lon))
