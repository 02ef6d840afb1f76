"""What a rider may know of their own requests, read through indexes."""

from collections.abc import Collection, Sequence
from typing import Any, Literal

from pydantic import AwareDatetime
from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from app.platform.batches import batches
from app.platform.callers import Caller
from app.platform.columns import now
from app.platform.fast_reads import FastReads, Record
from app.rounds.tables import PlanRow, RoundRow
from app.trips.store import NO_SUCH_REQUEST
from app.trips.tables import IN_ROUND, TripRow
from solver.documents.clock import localize
from solver.documents.plan import Result
from solver.documents.request import Place
from solver.documents.zones import Zone
from solver.errors import NotFoundError

_TIMES = ("pickup_time", "dropoff_time", "promised_from", "promised_until", "arrived_at")


class _Progress(Result):
    round: str
    request: str
    trip: str
    """The id under which the trip lasts."""
    state: Literal["pending", "assigned", "unserved", "on_board", "done", "no_show"]
    vehicle: str | None
    pickup_time: AwareDatetime | None
    dropoff_time: AwareDatetime | None
    promised_from: AwareDatetime | None
    promised_until: AwareDatetime | None
    stale: bool
    """The round has changed since its plan was made, so times outside a promise may move."""
    assumed: bool = False
    """Its pickup time has passed without a report, so the plan takes the rider to have boarded."""
    arrived_at: AwareDatetime | None = None
    """When its driver reported being at the door."""


class Pickup(_Progress):
    pickup: Place
    dropoff: Place


class RiderPickup(_Progress):
    """Messages leave the service and may wait for days, so they hold no address."""

    rider_id: str | None


_TRIPS = (
    select(TripRow.round_id.label("round"), TripRow.request_id.label("request"), TripRow.id.label("trip"))
    .add_columns(TripRow.rider_id, TripRow.state, TripRow.unserved, TripRow.vehicle, TripRow.timezone)
    .add_columns(*(getattr(TripRow, name) for name in _TIMES), RoundRow.now, RoundRow.end, PlanRow.stale)
    .join_from(TripRow, RoundRow)
    .outerjoin(PlanRow, PlanRow.round_id == TripRow.round_id)
)
_PICKUPS = _TRIPS.where(IN_ROUND)
_NAMED = (TripRow.round_id == bindparam("round")) & (TripRow.request_id == bindparam("request"))
_OF_REQUEST = _PICKUPS.add_columns(TripRow.document).where(_NAMED)
_OF_REQUESTS = _PICKUPS.where(
    TripRow.round_id == bindparam("round"), TripRow.request_id.in_(bindparam("requests", expanding=True))
)
_OF_RIDER = (
    _PICKUPS.add_columns(TripRow.document)
    .where(TripRow.rider_id == bindparam("rider"))
    .order_by(RoundRow.start.desc(), RoundRow.id, TripRow.pickup_time.nulls_last(), TripRow.position)
    .offset(bindparam("skip"))
    .limit(bindparam("limit"))
)


def read_pickup(session: Session, *, round_id: str, request_id: str, caller: Caller) -> Pickup:
    session.flush()
    result = session.connection().execute(_OF_REQUEST, {"round": round_id, "request": request_id})
    return _own_pickup(result.mappings().all(), caller)


def read_cancelled_pickup(session: Session, *, round_id: str, request_id: str, caller: Caller) -> Pickup:
    query = _TRIPS.add_columns(TripRow.document).where(_NAMED, TripRow.state == "cancelled")
    query = query.order_by(TripRow.time.desc())
    found = session.connection().execute(query, {"round": round_id, "request": request_id}).mappings()
    return _own_pickup([{**trip, "state": "unserved"} for trip in found], caller)


def read_pickups(session: Session, *, round_id: str, request_ids: Collection[str]) -> list[RiderPickup]:
    """Of whichever riders. Requests that do not exist are left out."""
    session.flush()
    scopes = ({"round": round_id, "requests": batch} for batch in batches(request_ids))
    results = (session.connection().execute(_OF_REQUESTS, scope).mappings() for scope in scopes)
    return [RiderPickup.model_validate(_progress(found)) for rows in results for found in rows]


async def fast_pickup(fast_reads: FastReads, *, round_id: str, request_id: str, caller: Caller) -> Pickup:
    return _own_pickup(await fast_reads.read(_OF_REQUEST, round=round_id, request=request_id), caller)


async def list_pickups(fast_reads: FastReads, *, rider_id: str, skip: int, limit: int) -> list[Pickup]:
    return [
        _pickup(found) for found in await fast_reads.read(_OF_RIDER, rider=rider_id, skip=skip, limit=limit)
    ]


def _own_pickup(found: Sequence[Record], caller: Caller) -> Pickup:
    """Another rider's request is answered exactly like one that does not exist."""
    if not found or not caller.reaches(found[0]["rider_id"]):
        raise NotFoundError(NO_SUCH_REQUEST)
    return _pickup(found[0])


def _pickup(found: Record) -> Pickup:
    places = {
        kind: {name: found["document"][kind].get(name) for name in Place.model_fields}
        for kind in ("pickup", "dropoff")
    }
    return Pickup.model_validate(_progress(found) | places)


def _progress(found: Record) -> dict[str, Any]:
    zone = Zone(found["timezone"])
    waiting = "unserved" if found["unserved"] else "pending"
    times = {name: found[name] and localize(found[name], zone) for name in _TIMES}
    state, clock = waiting if found["state"] in ("booked", "will_call") else found["state"], now()
    passed = [time for time in (found["now"], clock if clock <= found["end"] else None) if time]
    assumed = state == "assigned" and any(found["pickup_time"] < time for time in passed)
    fields = {"state": state, "stale": bool(found["stale"]), "assumed": assumed}
    return {**found, **times, **fields}
