"""Has coming trips follow the fare, funder, purpose and notes of their rider or their order."""

from collections.abc import Iterator, Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.directory.rider import Rider
from app.log.changes import Entry
from app.orders.following import OrderChange, RiderChange
from app.orders.order import StandingOrder
from app.platform.batches import batches
from app.platform.columns import Json
from app.rounds.clock import clock_time
from app.rounds.tables import RoundRow
from app.trips.tables import TripRow
from solver.documents.differences import with_values

_OPEN_STATES = ("booked", "will_call", "assigned", "cancelled", "referred")


def usual_details(rider: Rider, order: StandingOrder | None = None) -> Json:
    return rider.billing | (order.details if order else {})


def follow_details(
    session: Session, rounds: Sequence[RoundRow], riders: Sequence[RiderChange], orders: Sequence[OrderChange]
) -> Iterator[Entry]:
    """The rounds are locked. A trip keeps a value that is not the old default, since a person set that."""
    of_rider = {new.id: (usual_details(old), usual_details(new)) for old, new, _ in riders}
    of_order = {
        new.id: (usual_details(rider.old, old), usual_details(rider.new, new))
        for old, new, rider in orders
        if old and new
    }
    owners = {name for name, (was, now) in of_rider.items() if was != now}
    owners |= {new.rider_id for old, new, _ in orders if old and new and old.details != new.details}
    ahead = (TripRow.time >= clock_time()) | (TripRow.state == "will_call")
    coming = select(TripRow).where(TripRow.round_id.in_([row.id for row in rounds]), ahead)
    coming = coming.where(TripRow.state.in_(_OPEN_STATES)).execution_options(populate_existing=True)
    for batch in batches(owners):
        for trip in session.scalars(coming.where(TripRow.rider_id.in_(batch))).all():
            was, now = of_order.get(trip.order_id or "") or of_rider.get(trip.rider_id or "") or ({}, {})
            usual = {name: now.get(name) for name in was | now if trip.details.get(name) == was.get(name)}
            if (details := with_values(trip.details, usual)) != trip.details:
                yield Entry.between("trip", trip.id, "changed", trip.details, details, trip.rider_id)
                trip.details = details
    session.flush()
