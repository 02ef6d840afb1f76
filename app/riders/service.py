"""A dispatcher keeps riders' records."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy.orm import Session

from app.directory import places, riders
from app.directory.places import same_point
from app.directory.rider import Rider, with_changes
from app.directory.riders import require_same_id
from app.orders.following import RiderChange
from app.orders.outcomes import TripOutcome
from app.orders.revisions import Reviser
from solver.documents.location import Location
from solver.errors import ConflictError, Fault


def add_rider(reviser: Reviser, rider: Rider) -> None:
    if not riders.reserve_id(reviser.session, rider_id=rider.id):
        raise ConflictError(Fault("id", "another rider has this id"))
    reviser.add_riders([rider])


def change_rider(reviser: Reviser, old: Rider, changes: dict[str, Any]) -> tuple[Rider, list[TripOutcome]]:
    new = changed_rider(old, changes)
    require_same_id(old.id, new.id)
    return new, reviser.change_riders([RiderChange.between(old, new)])


def changed_rider(old: Rider, changes: dict[str, Any]) -> Rider:
    """A rider who takes to a wheelchair gives up their seat, and the reverse, unless a load is given."""
    new = with_changes(old, {"load": None} | changes)
    if "load" in changes:
        return new
    return new.model_copy(update={"load": old.party_with(wheelchairs=new.wheelchairs)["load"]})


def usual_places(session: Session, found: Sequence[Rider]) -> list[list[Location]]:
    """For each rider, where they go apart from home, the most used first."""
    used = places.places_of(session, [rider.id for rider in found])
    return [[place for place in used[rider.id] if not same_point(place, rider.home)] for rider in found]
