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
from app.rounds.clock import clock_time
from app.trips.finding import TripFilter
from app.trips.tables import TripRow
from app.zones.area import AREA
from solver.documents.location import Location
from solver.errors import ConflictError, Fault
from solver.wording import listed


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


def doubts(session: Session, rider: Rider) -> list[str]:
    """A trip that a person booked is cancelled only by a person, who can tell the rider."""
    found, zones = [], AREA.read(session).features
    if (home := rider.home) and zones and not any(zone.holds(home.lat, home.lon) for zone in zones):
        found.append("The home lies outside every zone, so a ride from it needs a dispatcher's override.")
    coming = TripFilter(rider.id, states=("booked", "will_call", "assigned", "referred")).query()
    trips = session.scalars(coming.where(TripRow.time >= clock_time())).all()
    referred = (trip for trip in trips if trip.state == "referred")
    if days := sorted(
        {str(t.date) for t in referred if t.document.get("wheelchairs", 0) < rider.wheelchairs}
    ):
        found.append(f"Another provider has trips without this wheelchair, on {listed(days)}.")
    if days := sorted({str(trip.date) for trip in trips if not rider.is_eligible(trip.date)}):
        found.append(f"Trips stay booked on days when the rider may not ride: {listed(days)}.")
    return found


def usual_places(session: Session, found: Sequence[Rider]) -> list[list[Location]]:
    """For each rider, where they go apart from home, the most used first."""
    used = places.places_of(session, [rider.id for rider in found])
    return [[place for place in used[rider.id] if not same_point(place, rider.home)] for rider in found]
