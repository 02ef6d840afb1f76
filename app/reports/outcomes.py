"""What came of each trip, for the lists that name riders."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from sqlalchemy import Select, select

from app.directory.rider import Rider
from app.directory.riders import read_riders
from app.platform.http.routing import Call
from app.reports import service as reports
from app.rounds.tables import RoundRow
from app.trips.tables import TripRow
from solver.report.figures.record import TripRecord
from solver.report.figures.tallies import TallyKind

Outcome = Literal[
    "completed",
    "no_show",
    "missed",
    "late_cancellation",
    "excused_cancellation",
    "cancellation",
    "denied",
    "unserved",
    "unreported",
    "pending",
]
_OF_TALLY: dict[TallyKind | None, Outcome] = {
    "no_show": "no_show",
    "missed_trip": "missed",
    "late_cancellation": "late_cancellation",
    "excused_cancellation": "excused_cancellation",
    "referral": "pending",
    "referral_done": "completed",
    "referral_no_show": "no_show",
    "referral_missed": "missed",
}
_OF_FIGURE: dict[str, Outcome] = {
    "completed": "completed",
    "missed_trips": "missed",
    "no_shows": "no_show",
    "unserved": "unserved",
    "unreported": "unreported",
}
"""The first of them that a trip counts for decides."""


class Ending(NamedTuple):
    trip: TripRow
    record: TripRecord
    rider: Rider | None

    @property
    def outcome(self) -> Outcome:
        if self.trip.position is None:
            return _OF_TALLY.get(
                self.trip.tally_kind, "denied" if self.trip.state == "denied" else "cancellation"
            )
        return next(
            (outcome for name, outcome in _OF_FIGURE.items() if self.record.sums.get(name)), "pending"
        )

    @property
    def rider_name(self) -> str | None:
        return self.rider.name if self.rider else self.trip.details.get("rider_name")


def read_endings(call: Call, query: Select[TripRow]) -> Sequence[Ending]:
    """Of the trips that the query finds, in its order."""
    their_rounds = select(query.order_by(None).subquery().c.round_id)
    rows = call.session.scalars(select(RoundRow).where(RoundRow.id.in_(their_rounds))).all()
    records = reports.read_records(call, rows, with_trips=True)
    trips = call.session.scalars(query).all()
    riders = read_riders(call.session, {trip.rider_id for trip in trips if trip.rider_id})

    def record_of(trip: TripRow) -> TripRecord:
        record = records.get(trip.round_id or "") if trip.position is not None else None
        return (record and record.trips.get(trip.request_id)) or TripRecord({})

    return [Ending(trip, record_of(trip), riders.get(trip.rider_id or "")) for trip in trips]
