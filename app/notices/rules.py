"""Which messages a pickup calls for, given what an endpoint was last told of it."""

from datetime import datetime, timedelta
from typing import NamedTuple, Self

from app.notices.message_types import MessageType
from app.notices.tables import EndpointRow
from app.rounds.pickups import RiderPickup
from solver.model.day import Day
from solver.report.plan import PENDING

OVER = ("on_board", "done", "no_show")
"""The states in which a rider waits for no pickup."""
_OF_REPORT = {
    "picked_up": MessageType.PICKED_UP,
    "dropped_off": MessageType.DROPPED_OFF,
    "no_show": MessageType.NO_SHOW,
}


class Told(NamedTuple):
    rider_id: str | None
    vehicle: str | None
    pickup_time: datetime | None
    promised_from: datetime | None
    promised_until: datetime | None
    approaching: bool
    arrived: bool

    @classmethod
    def of(cls, pickup: RiderPickup, *, approaching: bool = False) -> Self:
        times = pickup.pickup_time, pickup.promised_from, pickup.promised_until
        return cls(pickup.rider_id, pickup.vehicle, *times, approaching, pickup.arrived_at is not None)


def news(
    endpoint: EndpointRow, pickup: RiderPickup, told: Told | None, now: datetime | None
) -> tuple[list[MessageType], Told | None]:
    """The messages to send, and what the endpoint knows after them."""
    if pickup.state in OVER:
        return [], told
    types = [change] if (change := _change(endpoint, pickup, told)) else []
    ahead = timedelta(minutes=endpoint.ahead_min)
    # A small delay must not announce the vehicle twice, but a trip that is put off is announced again.
    approaching = bool(told and told.approaching) and not (change and _is_put_off(pickup, now, 2 * ahead))
    if pickup.arrived_at:
        types += [] if told and told.arrived else [MessageType.ARRIVED]
    elif not approaching and MessageType.APPROACHING in endpoint.types and _is_within(pickup, now, ahead):
        types.append(MessageType.APPROACHING)
        approaching = True
    if types:
        return types, Told.of(pickup, approaching=approaching)
    return [], told and told._replace(arrived=pickup.arrived_at is not None)


def outcomes_of(old: Day, new: Day, *, was_provisional: bool) -> list[tuple[str, MessageType]]:
    """The requests that a change has reported on, or left without a vehicle."""
    reports = () if new.events is old.events else new.events.keys() - old.events.keys()
    found = [
        (name, type_)
        for kind, type_ in _OF_REPORT.items()
        for name, reported in sorted(reports)
        if reported == kind and name in old.requests
    ]
    if new.plan is None or new.plan is old.plan:
        return found
    # Nobody has heard of a provisional plan.
    before = old.plan.unserved if old.plan and not was_provisional else ()
    known = {entry.request for entry in before if entry.reason != PENDING}
    for entry in new.plan.unserved:
        name = entry.request
        lost = name in old.carriers and not was_provisional if entry.reason == PENDING else name not in known
        if lost and not new.requests[name].will_call and not new.reports(name):
            found.append((name, MessageType.UNSERVED))
    return found


def _change(endpoint: EndpointRow, pickup: RiderPickup, told: Told | None) -> MessageType | None:
    renewed = told is None or _promise(told) != _promise(pickup)
    if renewed and pickup.vehicle and (pickup.promised_from or pickup.promised_until):
        return MessageType.PROMISED
    if told is None:
        return None
    if renewed or told.vehicle != pickup.vehicle:
        return MessageType.CHANGED
    # Once the time has passed, or the vehicle stands at the door, another time is no news to the rider.
    if pickup.assumed or pickup.arrived_at or not (told.pickup_time and pickup.pickup_time):
        return None
    moved = abs(pickup.pickup_time - told.pickup_time) >= timedelta(minutes=endpoint.moved_min)
    return MessageType.CHANGED if moved else None


def _promise(of: Told | RiderPickup) -> tuple[object, ...]:
    return of.rider_id, of.promised_from, of.promised_until


def _is_within(pickup: RiderPickup, now: datetime | None, span: timedelta) -> bool:
    return bool(now and pickup.pickup_time and now <= pickup.pickup_time <= now + span)


def _is_put_off(pickup: RiderPickup, now: datetime | None, span: timedelta) -> bool:
    return bool(now and pickup.pickup_time and pickup.pickup_time > now + span)
