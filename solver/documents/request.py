"""A booking: its two stops, its party and its limits."""

from datetime import timedelta
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator

from solver.documents.fields import (
    Cost,
    Document,
    Features,
    Label,
    Minutes,
    Moment,
    Name,
    Numeric,
    People,
    Rate,
    Units,
    VehicleName,
)
from solver.documents.load import Load

StopKind = Literal["pickup", "dropoff"]
PICKUP_WINDOW, APPOINTMENT_WINDOW = timedelta(minutes=15), timedelta(minutes=30)
"""For a booking with one time: how long after it the pickup may be, or how long before it the drop-off."""


class Place(Document):
    lat: Annotated[float, Field(ge=-90, le=90), Numeric] | None = None
    lon: Annotated[float, Field(ge=-180, le=180), Numeric] | None = None
    label: Label | None = None
    index: Annotated[int, Field(ge=0, le=10**6), Numeric] | None = None
    """The place's row in the travel matrices."""


class Stop(Place):
    earliest: Moment | None = None
    latest: Moment | None = None
    window: Literal["hard", "soft"] = "hard"
    """Service at a soft stop may start after `latest`, at a cost."""
    max_late_min: Minutes | None = None
    service_min: Minutes | None = None


class FirstLeg(Document):
    """How a ride began that another vehicle has to finish."""

    vehicle: VehicleName
    pickup: Stop
    time: Moment
    reported: bool = False
    promised_from: Moment | None = None
    promised_until: Moment | None = None


class Request(Document):
    id: Name
    rider_id: Name | None = None
    pickup: Stop
    dropoff: Stop
    load: Load = Field(default_factory=lambda: Load(booked=1))
    wheelchairs: People = 0
    needs: Features = Field(default=[])
    """The features that its vehicle must have."""
    vehicle: VehicleName | None = None
    """The one vehicle that may carry it, such as `van-3`."""
    private: bool = False
    """Nobody else is on board during its ride."""
    return_of: Name | None = None
    """The id of the leg before, which may be a return too. All legs are served in order, or none is."""
    will_call: bool = False
    """The rider will phone. It is not planned until this is false."""
    first_leg: FirstLeg | None = None
    """Filled in where the rider is collected from a vehicle that broke down."""
    max_ride_min: Minutes | None = None
    late_cost_per_min: Rate | None = None
    unserved_cost: Cost | None = None
    promised_from: Moment | None = None
    promised_until: Moment | None = None

    @field_validator("load", mode="before", json_schema_input_type=Units | Load)
    @classmethod
    def _document_both_forms(cls, value: object) -> object:
        return value

    @property
    def promised(self) -> bool:
        return self.promised_from is not None or self.promised_until is not None

    def unpromised(self) -> Self:
        return self.model_copy(update={"promised_from": None, "promised_until": None})

    def stop(self, kind: StopKind) -> Stop:
        return self.pickup if kind == "pickup" else self.dropoff
