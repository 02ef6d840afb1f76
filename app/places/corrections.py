"""Puts a place where a dispatcher says that it is."""

from sqlalchemy.orm import Session

from app.directory import places, riders
from app.directory.places import same_point
from app.orders import store as orders
from app.places.addresses import is_personal
from app.platform.words import searchable
from solver.documents.rider import Location, Point
from solver.errors import Fault, InputError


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
