"""The past trips that drivers' reports have recorded, in any round that is still stored."""

from sqlalchemy import and_, select
from sqlalchemy.orm import Session

from app.rounds.tables import EventRow, RoundRow
from app.trips.tables import IN_ROUND, TripRow
from solver.documents.zones import Zone
from solver.history.trips import PastTrip

MAX_TRIPS = 100_000


def recorded_trips(session: Session) -> list[PastTrip]:
    """The latest trips whose party was counted."""
    request = TripRow.document
    query = (
        select(
            EventRow.round_id,
            EventRow.request_id,
            EventRow.time,
            RoundRow.timezone,
            EventRow.document["booked"].as_integer(),
            EventRow.party,
            request["wheelchairs"].as_integer(),
            request["pickup", "lat"].as_float(),
            request["pickup", "lon"].as_float(),
        )
        .join_from(
            EventRow,
            TripRow,
            and_(TripRow.round_id == EventRow.round_id, TripRow.request_id == EventRow.request_id, IN_ROUND),
        )
        .join(RoundRow, RoundRow.id == EventRow.round_id)
        .where(EventRow.party.is_not(None), EventRow.kind.in_(["picked_up", "dropped_off"]))
        .order_by(EventRow.time.desc())
        .limit(MAX_TRIPS)
    )
    # Where both ends of a trip report its party, the pickup comes last and stands.
    trips = {
        (round_id, request_id): PastTrip(
            booked + chairs, party + chairs, lat, lon, time.astimezone(Zone(zone)).hour
        )
        for round_id, request_id, time, zone, booked, party, chairs, lat, lon in session.execute(query)
    }
    return list(trips.values())
