"""Which messages a pickup calls for, given what an endpoint was last told of it."""

from datetime import datetime, timedelta
from typing import NamedTuple, Self

from app.notices.message_types import MessageType
from app.notices.tables import EndpointRow
from app.rounds.pickups import RiderPickup

OVER = ("on_board", "done", "no_show")
"""The states in which a rider waits for no pickup."""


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
