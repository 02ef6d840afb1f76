"""A dispatcher keeps riders' records and their standing orders."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy.orm import Session

from app.directory import places, riders
from app.directory.places import same_point
from app.directory.riders import require_same_id
from app.orders import store as orders
from solver.documents.rider import Location, Rider, with_changes
from solver.errors import ConflictError, Fault


def add_rider(session: Session, rider: Rider) -> None:
    if not riders.reserve_id(session, rider_id=rider.id):
        raise ConflictError(Fault("id", "another rider has this id"))
    riders.save_riders(session, [rider])


def change_rider(session: Session, rider_id: str, changes: dict[str, Any]) -> Rider:
    old = riders.find_rider(session, rider_id=rider_id, lock=True)
    new = changed_rider(old, changes)
    require_same_id(old, new)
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
