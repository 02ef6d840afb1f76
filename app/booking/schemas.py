"""What a caller asks for, and the answers."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field, model_validator

from app.orders.order import LEG_NAMES, NOW, LegName, Outing, TimeOrWillCall
from app.platform.fields import Date, TimeOfDay, time_of_day
from app.platform.http.examples import day as examples
from app.rounds.dependencies import Timed
from app.rounds.pickups import Pickup
from app.trips.schemas import EXAMPLE, Details, Trip, TripWithLegs, shown_with
from solver.documents.fields import Document, Features, Minutes, Moment, Name, Note, People, VehicleName
from solver.documents.party import Seats
from solver.documents.plan import Breach, Message, Move, Result
from solver.documents.request import Request, Stop, StopKind
from solver.wording import Values

TimeOrNow = Annotated[str, AfterValidator(lambda text: text if text == NOW else time_of_day(text))]


class Promise(Document):
    promised_from: Moment
    promised_until: Moment


class PhoneBooking(Details, Outing):
    exact: LegName | None = None
    """For a time that was offered: this trip's promise opens at it."""
    promised: Annotated[list[Promise], Field(max_length=len(LEG_NAMES))] = Field(default=[])
    """What a dry run's `pickups` promised, and the caller was told. It is booked so, or refused."""
    now: Moment | None = None
    """By default, the clock's time."""


class DatedBooking(PhoneBooking):
    date: Date
    """Of its first time."""
    soonest: bool = False
    """Its `pickup_time` is the clock's, and the earliest pickup from then on will do."""


class NewTrip(PhoneBooking):
    """A rider's token or app may not send `fare`, `funder`, `purpose`, `now` or what else is the staff's."""

    rider_id: Name = Field(default_factory=str)
    """A rider's token needs none."""
    date: Date | None = None
    """Of its first time. A ride that is wanted `now` needs none."""
    pickup_time: TimeOrNow | None = None
    """Such as `07:30`, or `now` for the earliest pickup that a vehicle can make."""


class Verdict(Result):
    accepted: bool
    reason: str | None = None
    change: int | None = None
    """Its id in the round's log, by which it can be undone."""
    notices: list[str] = []  # noqa: RUF012
    """Such as that the rider has another trip at that time."""
    messages: list[Message] = []  # noqa: RUF012
    """The notices, with their codes and values."""
    detail: str | None = None
    code: str | None = None
    values: Values = {}  # noqa: RUF012
    """With the `code`, they let an app word the `detail` in its own language."""
    overridable: bool = False
    """A dispatcher may repeat the call with `?override=true`."""
    earlier_time: str | None = None
    later_time: str | None = None
    """The nearest pickup times that would work for the refused trip, within `policy.offer_within_min`."""
    at_any_time: bool = False
    """No vehicle of that day could take the party, so another time is no help."""
    misplaced: StopKind | None = None
    """The stop whose position looks mistyped."""
    vans: dict[str, str] = {}  # noqa: RUF012
    """Where a trip's `vehicle` is a run: what people call that run's van."""


class Offer(Verdict):
    trips: list[Trip] = []  # noqa: RUF012
    """The legs that were booked, in their order."""
    requests: list[Request] = []  # noqa: RUF012
    pickups: list[Pickup] = []  # noqa: RUF012
    """One for each trip that has a time, once the round has a plan."""
    refused: LegName | None = None
    denied_trip: str | None = None
    """The id under which the refused trip is stored."""


class Patch(Document):
    """Changes to a booking. Only the fields that are given change, and a null restores a field's default."""

    @model_validator(mode="before")
    @classmethod
    def _given_fields(cls, data: Any) -> Any:
        return data


class StopChanges(Patch, Stop):
    precision: Name | None = Field(default=None, exclude=True)
    source: Name | None = Field(default=None, exclude=True)
    """Like `precision` it is not kept, but any item of a search for places can be sent as it is."""


class TripChanges(Patch, Details, Timed):
    date: Date | None = None
    """Another one moves the trip to that date's round, at the same times unless others are given."""
    pickup_time: TimeOrWillCall | None = None
    appointment_time: TimeOfDay | None = None
    """Like `pickup_time`, by the local clock, as in a booking."""
    exact: bool = False
    """For a `pickup_time` that was offered: the promise opens at it."""
    promised: Promise | None = None
    """What a dry run promised, and the caller was told. It is changed so, or refused."""
    later_legs: bool = False
    """The legs after it get its new date and party too, or are reinstated with it."""
    rider_id: Name | None = None
    pickup: StopChanges | None = None
    dropoff: StopChanges | None = None
    load: Seats | None = None
    wheelchairs: People | None = None
    needs: Features | None = None
    will_call: bool | None = None
    """False, with no time, asks for the earliest ride from now."""
    vehicle: VehicleName | None = None
    """Pins it to the one vehicle that may carry it."""
    private: bool | None = None
    max_ride_min: Minutes | None = None

    @property
    def of_party(self) -> dict[str, Any]:
        return self.model_dump(exclude_unset=True, include={"load", "wheelchairs", "needs"})

    @property
    def of_request(self) -> dict[str, Any]:
        """Those that are fields of a request."""
        given = self.model_dump(exclude_unset=True, include=set(Request.model_fields))
        return {name: value for name, value in given.items() if value or name not in ("pickup", "dropoff")}


class Cancellation(Timed):
    reason: Note | None = None
    later_legs: bool = False
    """The legs after it are cancelled with it."""


class TripChanged(Verdict, TripWithLegs):
    """The trip as it now is, and what the call did. After a refusal it is as it was."""

    model_config = shown_with(EXAMPLE | {"legs": [], "accepted": True, "change": examples.CHANGED["change"]})

    reason: str | None
    """Why the call was refused. Otherwise, why the trip was cancelled or denied."""
    refused: str | None = None
    """The id of the leg that was refused."""
    moves: list[Move] = []  # noqa: RUF012
    """The riders whose vehicle or times it changed."""
    breaches: list[Breach] = []  # noqa: RUF012
    """Every rule and promise that the round's plan now has to break."""
