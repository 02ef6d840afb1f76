"""What a round in progress knows of its past: drivers' reports, and where each vehicle has been."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver import limits
from solver.documents.fields import Document, Moment, Name, People, Units, VehicleName, invalid, is_none
from solver.documents.load import Load
from solver.documents.request import Place

EventKind = Literal["arrived", "picked_up", "dropped_off", "no_show"]
"""In the order in which they can happen."""
EventKey = tuple[str, EventKind]
PastStopKind = Literal["pickup", "dropoff", "no_show", "waypoint", "break"]

STOP_OF_EVENT: dict[EventKind, PastStopKind] = {
    "picked_up": "pickup",
    "dropped_off": "dropoff",
    "no_show": "no_show",
}
"""The stop that a report settles. An arrival settles none: the rider may yet board, or not come."""


class Event(Document):
    """A driver's report."""

    request: Name
    kind: EventKind
    time: Moment
    party: People | None = None
    """The seats that the party really took. It becomes the request's load."""
    booked: Units | None = None
    """The seats that it had booked; filled in where `party` is given."""
    booked_load: Load | None = None
    """The load that `party` replaced, which comes back if the report is taken back."""
    vehicle: VehicleName | None = None
    planned: Moment | None = None
    """When the plan had the stop, as the report came."""
    off_plan: bool | None = None
    """The plan had the rider on another vehicle, which is the `planned_vehicle`, or on none."""
    planned_vehicle: VehicleName | None = None
    after_cancellation: bool | None = None
    """The trip had been cancelled, and this report brought it back."""

    @property
    def counts_party(self) -> bool:
        return self.kind in ("picked_up", "dropped_off")

    @property
    def key(self) -> EventKey:
        """A round holds one event at most with each key."""
        return self.request, self.kind


class PastStop(Document):
    """A stop that can no longer change. A waypoint is a place reached without serving anyone there.

    A break is taken where the vehicle stood, from `time` until `until`.
    """

    kind: PastStopKind
    request: Name | None = None
    place: Place | None = None
    sets_off: Moment | None = Field(default=None, exclude_if=is_none)
    """Of a waypoint that the vehicle is still driving to. By default it set off just in time."""
    arrival: Moment | None = None
    time: Moment
    until: Moment | None = None
    reported: bool | None = None
    """Of a break: its driver has reported it. Other calls have events to say so."""

    @model_validator(mode="after")
    def _names_its_place(self) -> Self:
        if (self.until is not None) != (self.kind == "break"):
            raise invalid("a break has an until, and no other call does")
        if self.kind == "break":
            if self.place is not None or self.request is not None:
                raise invalid("a break has no place and no request")
            return self
        if self.reported is not None:
            raise invalid("only a break is marked as reported; any other call has an event")
        waypoint = self.kind == "waypoint"
        if (self.place is not None) != waypoint or (self.request is None) != waypoint:
            raise invalid("a waypoint has a place and no request; any other call has a request and no place")
        return self


class Journey(Document):
    """What a vehicle has done, up to the end of the leg that it is driving."""

    vehicle: VehicleName
    start_time: Moment | None = None
    """When it left its depot; by default, just in time for the first call."""
    calls: Annotated[list[PastStop], Field(min_length=1, max_length=4 * limits.MAX_REQUESTS)]
