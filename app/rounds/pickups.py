"""What a rider may know of their own requests, read through indexes."""

from collections.abc import Collection, Sequence
from typing import Literal

from pydantic import AwareDatetime
from sqlalchemy import and_, bindparam, case, select
from sqlalchemy.orm import Session

from app.platform.batches import batches
from app.platform.callers import Caller
from app.platform.columns import now
from app.platform.fast_reads import FastReads, Record
from app.rounds.events import NO_SUCH_REQUEST
from app.rounds.tables import AssignmentRow, EventRow, PlanRow, RequestRow, RoundRow
from solver.documents.clock import localize
from solver.documents.plan import Result
from solver.documents.zones import Zone
from solver.errors import NotFoundError

_TIMES = ("pickup_time", "dropoff_time", "promised_from", "promised_until", "arrived_at")


class Pickup(Result):
    round: str
    request: str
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


class RiderPickup(Pickup):
    rider_id: str | None


_its_event = and_(EventRow.round_id == RequestRow.round_id, EventRow.request_id == RequestRow.id)
# Events may arrive in any order, so the furthest one decides.
_state_by_events = (
    select(case({"dropped_off": "done", "picked_up": "on_board"}, value=EventRow.kind, else_="no_show"))
    .where(_its_event, EventRow.kind != "arrived")
    .order_by(case({"dropped_off": 0, "picked_up": 1}, value=EventRow.kind, else_=2))
    .limit(1)
    .scalar_subquery()
)
_vehicle = EventRow.document["vehicle"].as_string()
_arrival = (
    select(EventRow.time)
    .where(_its_event, EventRow.kind == "arrived", _vehicle == AssignmentRow.vehicle)
    .scalar_subquery()
)
_assignment = and_(AssignmentRow.round_id == RequestRow.round_id, AssignmentRow.request_id == RequestRow.id)
_PICKUPS = (
    select(RequestRow.round_id.label("round"), RequestRow.id.label("request"), RequestRow.rider_id)
    .add_columns(RequestRow.promised_from, RequestRow.promised_until, RoundRow.timezone)
    .add_columns(RoundRow.now, RoundRow.end, _arrival.label("arrived_at"))
    .add_columns(AssignmentRow.vehicle, AssignmentRow.pickup_time, AssignmentRow.dropoff_time)
    .add_columns(AssignmentRow.request_id.label("planned"), _state_by_events.label("state"))
    .add_columns((PlanRow.round_version != RoundRow.version).label("stale"))
    .select_from(RequestRow)
    .join(RoundRow, RoundRow.id == RequestRow.round_id)
    .outerjoin(AssignmentRow, _assignment)
    .outerjoin(PlanRow, PlanRow.round_id == RequestRow.round_id)
)
_OF_REQUEST = _PICKUPS.where(RequestRow.round_id == bindparam("round"), RequestRow.id == bindparam("request"))
_OF_REQUESTS = _PICKUPS.where(
    RequestRow.round_id == bindparam("round"), RequestRow.id.in_(bindparam("requests", expanding=True))
)
_OF_RIDER = (
    _PICKUPS.where(RequestRow.rider_id == bindparam("rider"))
    .order_by(RoundRow.start.desc(), RoundRow.id, AssignmentRow.pickup_time.nulls_last(), RequestRow.position)
    .offset(bindparam("skip"))
    .limit(bindparam("limit"))
)


def read_pickup(session: Session, *, round_id: str, request_id: str, caller: Caller) -> Pickup:
    session.flush()
    result = session.connection().execute(_OF_REQUEST, {"round": round_id, "request": request_id})
    return _own_pickup(result.mappings().all(), caller)


def read_pickups(session: Session, *, round_id: str, request_ids: Collection[str]) -> list[RiderPickup]:
    """Of whichever riders. Requests that do not exist are left out."""
    session.flush()
    scopes = ({"round": round_id, "requests": batch} for batch in batches(request_ids))
    results = (session.connection().execute(_OF_REQUESTS, scope).mappings() for scope in scopes)
    return [
        RiderPickup(**dict(_pickup(found)), rider_id=found["rider_id"]) for rows in results for found in rows
    ]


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
    zone = Zone(found["timezone"])
    by_plan = "assigned" if found["vehicle"] else "unserved" if found["planned"] else "pending"
    times = {name: found[name] and localize(found[name], zone) for name in _TIMES}
    state, clock = found["state"] or by_plan, now()
    passed = [time for time in (found["now"], clock if clock <= found["end"] else None) if time]
    assumed = state == "assigned" and any(found["pickup_time"] < time for time in passed)
    fields = {"state": state, "stale": bool(found["stale"]), "assumed": assumed}
    return Pickup.model_validate({**found, **times, **fields})
