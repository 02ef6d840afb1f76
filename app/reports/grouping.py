"""A report's groups, from its rounds' records and what is kept with each trip."""

from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.directory.tables import RiderRow
from app.platform.batches import batches
from app.platform.callers import Caller
from app.rounds.tables import RoundRow
from app.trips.tables import TripRow
from solver.report.figures.groups import FiledTrip, GroupBy, group_up
from solver.report.figures.record import Label
from solver.report.figures.report import GroupFigures
from solver.report.figures.totals import RoundRecord

_TRIPS = (
    select(TripRow.round_id, TripRow.request_id, TripRow.position, TripRow.state, TripRow.tally_kind)
    .add_columns(TripRow.rider_id, TripRow.details, RiderRow.document["name"].as_string().label("name"))
    .outerjoin(RiderRow, RiderRow.id == TripRow.rider_id)
    .order_by(TripRow.date, TripRow.time, TripRow.id)
)


def read_groups(
    session: Session, rows: Sequence[RoundRow], entries: Sequence[RoundRecord], by: GroupBy, caller: Caller
) -> list[GroupFigures]:
    trips = defaultdict[str, list[FiledTrip]](list)
    for batch in batches([row.id for row in rows]):
        for trip in session.execute(_TRIPS.where(TripRow.round_id.in_(batch))):
            details, label = trip.details, Label()
            if by == "rider":
                name = trip.name or details.get("rider_name")
                label = Label(trip.rider_id, name if caller.knows_riders and trip.rider_id else None)
            elif by in ("funder", "purpose"):
                label = Label(details.get(by))
            request = None if trip.position is None else trip.request_id
            cost = details.get("cost", 0) if trip.state == "referred" else 0
            trips[trip.round_id].append(
                FiledTrip(request, trip.tally_kind, label, details.get("fare", 0), cost)
            )
    return group_up([(entry, trips[row.id]) for row, entry in zip(rows, entries, strict=True)], by)
