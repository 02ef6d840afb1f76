"""What a provider is sent: the trips that it has, and those that were called off."""

import datetime as dt

from pydantic import AwareDatetime, ConfigDict
from sqlalchemy.orm import Session

from app.directory.riders import read_riders
from app.trips.finding import TripFilter
from app.trips.schemas import ReferralResult
from app.trips.tables import TripRow
from solver.documents.clock import localize
from solver.documents.plan import Result
from solver.documents.request import Request, Stop
from solver.documents.zones import Zone
from solver.formats.exports.sheets import Worksheet

_EXAMPLE = {"provider": "City Cab", "date": "2027-03-03", "trip": "9c1f4e7a2b6d8035", "state": "referred"}
_EXAMPLE |= {"pickup": "12 Elm St", "dropoff": "Dialysis Center", "needs": ""}


class ReferredTrip(Result):
    model_config = ConfigDict(
        json_schema_extra={"examples": [_EXAMPLE | {"passengers": 1, "wheelchairs": 0, "will_call": False}]}
    )

    provider: str
    date: dt.date
    state: str
    """`referred`, or `cancelled` since."""
    pickup_from: AwareDatetime | None
    pickup_until: AwareDatetime | None
    """As the rider was promised, or else as they asked."""
    appointment: AwareDatetime | None
    will_call: bool
    rider_name: str | None
    phone: str | None
    pickup: str
    dropoff: str
    passengers: int
    wheelchairs: int
    needs: str
    notes: str | None
    fare: float | None
    """What the rider pays."""
    cost: float | None
    """What the provider charges the agency."""
    result: ReferralResult | None
    trip: str


def referred_trips(
    session: Session, first: dt.date, last: dt.date, provider: str | None
) -> list[ReferredTrip]:
    """By provider, and then in order of time."""
    query = TripFilter(first=first, last=last, states=("referred", "cancelled")).query()
    found = session.scalars(query.where(TripRow.details["provider"].as_string().is_not(None)))
    trips = [
        trip for trip in found if not provider or trip.details["provider"].casefold() == provider.casefold()
    ]
    riders = read_riders(session, {trip.rider_id for trip in trips if trip.rider_id})

    def listed(trip: TripRow) -> ReferredTrip:
        request, rider = Request.model_validate(trip.document), riders.get(trip.rider_id or "")
        times = {
            "pickup_from": request.promised_from or request.pickup.earliest,
            "pickup_until": request.promised_until or request.pickup.latest,
            "appointment": request.dropoff.latest,
        }
        return ReferredTrip(
            **{name: trip.details.get(name) for name in ("provider", "fare", "cost")},
            **{name: time and localize(time, Zone(trip.timezone)) for name, time in times.items()},
            date=trip.date,
            state=trip.state,
            will_call=request.will_call,
            rider_name=rider.name if rider else trip.rider_id,
            phone=rider.phone if rider else None,
            pickup=_address(request.pickup),
            dropoff=_address(request.dropoff),
            passengers=request.load.booked,
            wheelchairs=request.wheelchairs,
            needs=", ".join(request.needs),
            notes=" ".join(filter(None, (rider.notes if rider else None, trip.details.get("notes")))) or None,
            result=trip.details.get("referral_result"),
            trip=trip.id,
        )

    return sorted(map(listed, trips), key=lambda trip: trip.provider.casefold())


def sheets(trips: list[ReferredTrip]) -> list[Worksheet]:
    """One for each provider."""
    header, names = tuple(ReferredTrip.model_fields), dict.fromkeys(trip.provider for trip in trips)
    rows = {name: [tuple(dict(trip).values()) for trip in trips if trip.provider == name] for name in names}
    return [Worksheet(name, header, own) for name, own in rows.items()] or [Worksheet("No trips", header, [])]


def _address(stop: Stop) -> str:
    return stop.label or (f"place {stop.index}" if stop.lat is None else f"{stop.lat:.5f}, {stop.lon:.5f}")
