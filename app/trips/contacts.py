"""Who rides each trip of a round, for those who may know: from the rider's record, or from a booking file."""

from collections.abc import Collection

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.directory.riders import read_riders
from app.trips.tables import IN_ROUND, TripRow
from solver.formats.exports.sheets import RiderDetails

PERSONAL = ("notes", "rider_name", "rider_phone")
"""Those of a trip's details that tell of its rider."""


def read_contacts(
    session: Session, round_id: str, requests: Collection[str] | None = None
) -> dict[str, RiderDetails]:
    """By request; by default, of all. A record comes first, since the office keeps that up to date."""
    query = (
        select(TripRow.request_id, TripRow.rider_id, TripRow.details)
        .filter_by(round_id=round_id)
        .where(IN_ROUND)
    )
    trips = session.execute(
        query if requests is None else query.where(TripRow.request_id.in_(requests))
    ).all()
    records = read_riders(session, {trip.rider_id for trip in trips if trip.rider_id})
    contacts = {}
    for request, rider_id, details in trips:
        record = records.get(rider_id or "")
        contacts[request] = RiderDetails(
            name=record.name if record else details.get("rider_name"),
            phone=(record and record.phone) or details.get("rider_phone"),
            rider_notes=record.notes if record else None,
            trip_notes=details.get("notes"),
            fare=details.get("fare"),
        )
    return contacts
