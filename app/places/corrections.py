"""Puts a place where a dispatcher says that it is."""

from app.directory import places, riders
from app.orders import store as orders
from app.orders.following import Relocation, RiderChange
from app.orders.outcomes import TripOutcome
from app.orders.revisions import Reviser
from app.places.addresses import is_personal
from app.platform.words import searchable
from solver.documents.location import Location, Point
from solver.errors import Fault, InputError


def correct_place(
    reviser: Reviser, place: Location, *, was: Point | None, rider_id: str | None
) -> tuple[int, int, list[TripOutcome]]:
    """From now on its label means this point. Returns how many homes and orders have moved, and the trips."""
    session, label = reviser.session, searchable(place.label or "")
    if not label:
        raise InputError(Fault("label", "needs a letter or a digit"))
    moved = _move(reviser, Relocation(was, place, by_label=True), rider_id) if was else (0, 0, [])
    if rider_id or not was or not is_personal(label):
        places.remember_correction(session, place, rider_id=rider_id)
    return moved


def _move(reviser: Reviser, moved: Relocation, rider_id: str | None) -> tuple[int, int, list[TripOutcome]]:
    session = reviser.session
    users = places.users_of(session, label=moved.to.label or "", at=moved.was)
    found = riders.read_riders(session, users & {rider_id} if rider_id else users, lock=True)
    homes = {r.id: r.model_copy(update={"home": moved.to}) for r in found.values() if moved.covers(r.home)}
    order_count = sum(any(map(moved.covers, order.places)) for order in orders.orders_of(session, found))
    trips = reviser.change_riders([RiderChange(r, homes.get(r.id, r), moved) for r in found.values()])
    places.move_uses(session, moved.to, was=moved.was, rider_id=rider_id)
    return len(homes), order_count, trips
