"""A rider follows their vehicle. Many phones ask every few seconds, so all of it is read through indexes."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from pydantic import AwareDatetime
from sqlalchemy import bindparam, or_, select

from app.driving.tables import PositionRow
from app.platform.fast_reads import FastReads, Record
from app.platform.http.access import VIEWER_OR_RIDER
from app.platform.http.dependencies import ThisService
from app.platform.http.examples import day as examples
from app.platform.http.routing import WITHOUT_TURN, v1_router
from app.rounds.clock import OVERTIME, clock_time
from app.rounds.tables import FormerVehicleRow, RoundRow, TimetableRow
from app.trips.finding import NO_SUCH_TRIP
from app.trips.reach import NamedRider
from app.trips.schemas import shown_with
from app.trips.tables import TripRow, TripState
from solver.documents.clock import localize
from solver.documents.plan import Result
from solver.documents.request import Place
from solver.documents.zones import Zone
from solver.errors import NotFoundError
from solver.travel.estimate import Estimate

router = v1_router("trips")
SHOWN_FROM = timedelta(minutes=15)
"""How long before the planned pickup the position is shown."""
_SHOWN_AFTER = timedelta(minutes=15)
"""How long after the planned drop-off, since a driver may forget to report it."""
_FRESH_FOR = timedelta(minutes=5)
_DOOR_KM = 0.2
"""This near to another rider's stop, the position would give their address away."""
_SINCE, _AHEAD = timedelta(hours=3), timedelta(hours=1)
"""The trips wanted this long ago, or this soon, are those at whose doors the vehicle may now stand."""
_AS_THE_CROW_FLIES = Estimate(detour=1, km_per_min=1)

_TRIP = (
    select(TripRow.rider_id, TripRow.round_id, TripRow.state, TripRow.vehicle, TripRow.timezone)
    .add_columns(TripRow.pickup_time, TripRow.dropoff_time, TripRow.arrived_at, RoundRow.now, RoundRow.end)
    .add_columns(PositionRow.lat, PositionRow.lon, PositionRow.time.label("seen_at"), TimetableRow.van)
    .outerjoin_from(TripRow, RoundRow)
    .outerjoin(
        TimetableRow, (TimetableRow.round_id == TripRow.round_id) & (TimetableRow.vehicle == TripRow.vehicle)
    )
    .outerjoin(
        PositionRow, (PositionRow.round_id == TripRow.round_id) & (PositionRow.vehicle == TripRow.vehicle)
    )
    .where(TripRow.id == bindparam("trip"))
)
_TAKEN_OFF = select(FormerVehicleRow.request_id).filter_by(
    round_id=bindparam("round"), vehicle=bindparam("vehicle")
)
_DOORS = select(TripRow.id, TripRow.rider_id, TripRow.document).where(
    TripRow.date.between(bindparam("first"), bindparam("last")),
    TripRow.time.between(bindparam("since"), bindparam("until")),
    TripRow.round_id == bindparam("round"),
    or_(
        TripRow.vehicle == bindparam("vehicle"),
        # The vehicle may stand at the door of a trip that was just cancelled.
        TripRow.vehicle.is_(None) & TripRow.request_id.in_(_TAKEN_OFF),
    ),
)


class TripVehicle(Result):
    model_config = shown_with(
        {"state": "assigned", "vehicle": "van-1", "eta": examples.PICKUP["pickup_time"], "arrived_at": None}
        | {"lat": 41.892, "lon": -87.771, "seen_at": examples.NOW}
    )

    state: TripState
    """The trip's."""
    vehicle: str | None
    van: str | None = None
    """The real van to look for, where the vehicle is a run of a roster."""
    eta: AwareDatetime | None
    """When the vehicle is expected at the pickup, or with the rider on board at the drop-off."""
    arrived_at: AwareDatetime | None
    """When its driver reported being at the door."""
    lat: float | None = None
    lon: float | None = None
    seen_at: AwareDatetime | None = None
    """When the vehicle was at `lat` and `lon`."""


@router.get("/trips/{trip_id}/vehicle", dependencies=[VIEWER_OR_RIDER, WITHOUT_TURN])
async def follow_vehicle(trip_id: str, rider_id: NamedRider, service: ThisService) -> TripVehicle:
    """When the vehicle is expected, and from 15 minutes before the pickup to the drop-off, where it is.

    The position is null if it is over five minutes old, or within 200 m of another rider's stop.
    """
    found = await service.fast_reads.read(_TRIP, trip=trip_id)
    if not found or rider_id not in (None, found[0]["rider_id"]):
        raise NotFoundError(NO_SUCH_TRIP)
    trip = found[0]
    zone = Zone(trip["timezone"])
    expected = {"assigned": trip["pickup_time"], "on_board": trip["dropoff_time"]}.get(trip["state"])
    shown = TripVehicle(
        state=trip["state"],
        vehicle=trip["vehicle"],
        van=trip["van"],
        eta=expected and localize(expected, zone),
        arrived_at=trip["arrived_at"] and localize(trip["arrived_at"], zone),
    )
    if expected and _is_time_to_follow(trip):
        doors = await _doors(service.fast_reads, trip, zone)
        if not _is_at_anothers_door(trip_id, trip, doors):
            shown.lat, shown.lon, shown.seen_at = trip["lat"], trip["lon"], localize(trip["seen_at"], zone)
    return shown


def _is_time_to_follow(trip: Record) -> bool:
    seen_at: datetime | None = trip["seen_at"]
    if seen_at is None:
        return False
    now = max(filter(None, (seen_at, trip["now"], min(clock_time(), trip["end"] + OVERTIME))))
    begun = trip["state"] == "on_board" or trip["arrived_at"] or now >= trip["pickup_time"] - SHOWN_FROM
    return bool(begun and now <= trip["dropoff_time"] + _SHOWN_AFTER and now - seen_at <= _FRESH_FOR)


async def _doors(fast_reads: FastReads, trip: Record, zone: Zone) -> Sequence[Record]:
    since, until = localize(trip["seen_at"] - _SINCE, zone), localize(trip["seen_at"] + _AHEAD, zone)
    span = {"since": since, "until": until, "first": since.date(), "last": until.date()}
    return await fast_reads.read(_DOORS, round=trip["round_id"], vehicle=trip["vehicle"], **span)


def _is_at_anothers_door(trip_id: str, trip: Record, doors: Sequence[Record]) -> bool:
    """Where riders share a stop, or the rider's own is the nearer, there is nothing to give away."""
    here, near = Place(lat=trip["lat"], lon=trip["lon"]), []
    for other in doors:
        is_own = other["id"] == trip_id or (trip["rider_id"] and other["rider_id"] == trip["rider_id"])
        for stop in (other["document"]["pickup"], other["document"]["dropoff"]):
            km = _AS_THE_CROW_FLIES.km(here, Place(lat=stop.get("lat"), lon=stop.get("lon")))
            near += [(km, not is_own)] if km <= _DOOR_KM else []
    return bool(near) and min(near)[1]
