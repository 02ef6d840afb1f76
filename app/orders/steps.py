"""What a change to a rider or an order is to do to one trip, and which of the trip's parts follow it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from typing import Any, Literal, NamedTuple

from app.orders.order import LegName
from app.platform.columns import Json
from app.trips.store import STATE, document_of
from app.trips.tables import TripState
from solver.documents.differences import topic, with_values
from solver.documents.request import Request
from solver.documents.round import Round

Part = Literal["pickup", "pickup_time", "dropoff", "dropoff_time", "load", "wheelchairs", "needs"]
Action = Literal["book", "reinstate", "change", "cancel", "keep"]
KeptBecause = Literal["edited", "cancelled", "referred", "placed", "under_way", "too_late"]
_PLACE = ("lat", "lon", "label", "index")
PATHS: Mapping[Part, tuple[str, ...]] = {
    "pickup": tuple(f"pickup.{name}" for name in _PLACE),
    "pickup_time": ("pickup.earliest", "pickup.latest", "will_call"),
    "dropoff": tuple(f"dropoff.{name}" for name in _PLACE),
    "dropoff_time": ("dropoff.earliest", "dropoff.latest"),
    "load": ("load",),
    "wheelchairs": ("wheelchairs",),
    "needs": ("needs",),
}
TIMES: tuple[Part, ...] = ("pickup_time", "dropoff_time")


class OpenRound(NamedTuple):
    id: str
    settings: Round
    now: datetime | None
    """Nothing before this is booked or changed."""
    takes_orders: bool


@dataclass(frozen=True)
class StoredTrip:
    """The columns of a trip's row that say whether and how it follows."""

    id: str
    round_id: str | None
    position: int | None
    rider_id: str | None
    order_id: str | None
    order_date: date | None
    leg: LegName | None
    document: Json
    decided: list[str]
    state: TripState
    unserved: bool
    pickup_time: datetime | None
    arrived_at: datetime | None

    @cached_property
    def request(self) -> Request:
        return Request.model_validate(self.document)

    @property
    def in_round(self) -> bool:
        return self.position is not None

    @property
    def state_decided(self) -> bool:
        """A person has cancelled it, reinstated it or moved it to another round."""
        return STATE in self.decided

    @property
    def settled(self) -> set[Part]:
        return {part for part, paths in PATHS.items() if any(topic(path) in self.decided for path in paths)}

    def is_ahead(self, now: datetime | None) -> bool:
        """A vehicle that is on its way to the door, or waits there, can still be turned away."""
        if self.state in ("on_board", "done", "no_show") or self.request.first_leg:
            return False
        if self.pickup_time:
            return not now or now <= self.pickup_time or self.arrived_at is not None
        return not has_passed(self.request, now) or (self.in_round and self.request.promised)


@dataclass
class OrderStep:
    round_: OpenRound
    trip_id: str
    action: Action
    old: Request | None
    new: Request | None
    """Each is None where the trip is not in the round."""
    order_id: str | None = None
    order_date: date | None = None
    leg: LegName | None = None
    kept: list[Part] = field(default_factory=list)
    kept_because: KeptBecause | None = None
    moves_on: bool = False
    """It is cancelled only for another round to take it."""
    refused: str | None = None
    details: Json = field(default_factory=dict)
    """What its order gives a trip that is booked."""

    @property
    def round_id(self) -> str:
        return self.round_.id

    @property
    def request(self) -> Request:
        request = self.new or self.old
        assert request is not None
        return request


def has_passed(request: Request, now: datetime | None) -> bool:
    due = request.pickup.latest or request.dropoff.latest
    return bool(now and due and due < now)


def parts_of(request: Request) -> dict[Part, Json]:
    document = document_of(request)
    return {part: {path: _value(document, path) for path in paths} for part, paths in PATHS.items()}


def with_parts(request: Request, parts: Mapping[Part, Json], which: Collection[Part]) -> Request:
    values = {path: value for part in which for path, value in parts[part].items()}
    return Request.model_validate(with_values(document_of(request), values)) if values else request


def _value(document: Json, path: str) -> Any:
    name, _, inner = path.partition(".")
    return document[name].get(inner) if inner else document.get(name)
