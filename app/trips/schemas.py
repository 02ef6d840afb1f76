"""A trip as the API shows it."""

import datetime as dt
from typing import Any, Literal

from pydantic import AwareDatetime, ConfigDict

from app.directory.rider import Billing
from app.log.changes import HistoryItem
from app.platform.http.examples import day as examples
from app.platform.http.pages import Items, Page
from app.trips.tables import TripState
from solver.documents.fields import Note
from solver.documents.load import Load
from solver.documents.plan import Result
from solver.documents.request import Stop

_PLANNED = ("vehicle", "pickup_time", "dropoff_time", "promised_from", "promised_until")
EXAMPLE: dict[str, Any] = (
    {name: examples.REQUEST[name] for name in ("rider_id", "pickup", "dropoff", "load")}
    | {name: examples.PICKUP[name] for name in _PLANNED}
    | {"id": examples.PICKUP["trip"], "round_id": examples.PICKUP["round"], "request_id": "r2"}
    | {"date": "2027-03-02", "time": examples.PICKUP["promised_from"], "timezone": "America/Chicago"}
    | {"state": "assigned", "wheelchairs": 0, "needs": [], "will_call": False, "unserved": False}
)
_BOOKED = {"change": 7, "at": examples.NOW, "by": "front desk", "kind": "booked", "cause": "book"}
_BOOKED |= {"undone": False, "before": {"state": None}, "after": {"state": "assigned"}}


def shown_with(example: dict[str, Any]) -> ConfigDict:
    return ConfigDict(json_schema_extra={"examples": [example]})


class Details(Billing):
    """What is kept with a trip, and plays no part in planning."""

    notes: Note | None = None

    @property
    def details(self) -> dict[str, Any]:
        """Those that were given."""
        return {name: getattr(self, name) for name in Details.model_fields if name in self.model_fields_set}


ReferralResult = Literal["done", "no_show", "missed"]
REFERRAL = ("provider", "provider_phone", "cost", "referred_km", "referral_result")
"""What a trip's details hold of its referral."""


class Trip(Result):
    """One leg of a rider's journey. Times are on the clock of its `timezone`."""

    model_config = shown_with(EXAMPLE)

    id: str
    rider_id: str | None
    rider_name: str | None
    """From the rider's record, or else from a booking file."""
    rider_phone: str | None = None
    """As a booking file gave it. The rider's record may have another."""
    date: dt.date
    time: AwareDatetime
    """When it is wanted, or promised. A will-call has the time of the leg before it."""
    timezone: str
    state: TripState
    unserved: bool
    """It is `booked`, and a solve has found no vehicle for it."""
    reason: str | None
    """Why it was cancelled or denied."""
    pickup: Stop
    dropoff: Stop
    load: Load
    wheelchairs: int
    needs: list[str]
    will_call: bool
    promised_from: AwareDatetime | None
    promised_until: AwareDatetime | None
    round_id: str | None
    request_id: str
    """What that round calls it."""
    vehicle: str | None
    pickup_time: AwareDatetime | None
    dropoff_time: AwareDatetime | None
    """As planned, or as reported."""
    arrived_at: AwareDatetime | None
    order_id: str | None
    """The standing order that made it."""
    previous_leg: str | None
    next_leg: str | None
    """The trips that it was booked with, whatever has become of them."""
    notes: str | None
    fare: float | None
    funder: str | None
    purpose: str | None
    provider: str | None
    provider_phone: str | None
    """Who carries a trip that is `referred`, or was to before it was cancelled."""
    cost: float | None
    """What that provider charges the agency. Only staff are told."""
    referred_km: float | None
    """The direct drive that its fare was worked out for."""
    referral_result: ReferralResult | None


class TripWithLegs(Trip):
    model_config = shown_with(EXAMPLE | {"legs": []})

    legs: list[Trip]
    """Every leg of its journey in order, itself and cancelled ones too."""


class Trips(Page[Trip]):
    model_config = shown_with({"items": []})


class TripHistory(Items[HistoryItem]):
    model_config = shown_with({"items": [_BOOKED]})
