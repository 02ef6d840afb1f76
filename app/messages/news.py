"""What is news to a rider, given a trip as it stands and as they last heard of it.

Only that difference counts. So a plan that changes and changes back says nothing, and a message that has
waited says what is true when it goes.
"""

import datetime as dt
from collections.abc import Callable
from typing import Literal, NamedTuple, Self

from pydantic import BaseModel

from app.directory.rider import Topic
from app.messages.senders import Senders
from app.trips.tables import TripRow
from solver.documents.zones import Zone

Kind = Literal[
    "arrived",
    "near",
    "late",
    "no_vehicle",
    "cancelled",
    "referred",
    "van_found",
    "time_set",
    "changed",
    "booked",
    "reminder",
]
"""The most pressing comes first."""
TOPICS: dict[Kind, Topic] = {
    "booked": "confirmation",
    "reminder": "reminder",
    "near": "near",
    "arrived": "near",
    "time_set": "change",
    **dict.fromkeys(("late", "no_vehicle", "cancelled", "referred", "van_found", "changed"), "change"),
}
_MINUTE = dt.timedelta(minutes=1)
_MOVED, _LATE, _AT_THE_DOOR = 5 * _MINUTE, 10 * _MINUTE, 5 * _MINUTE
_STILL_WAITING, _WILL_CALL_WITHIN = 60 * _MINUTE, 12 * 60 * _MINUTE
_LATE_WITHIN = 90 * _MINUTE
"""Earlier than this before a pickup, a delay may well be made up."""
_REMINDED_WITHIN, _AS_GOOD_AS_A_REMINDER = 180 * _MINUTE, 60 * _MINUTE
_SAME_PLACE_DIGITS = 4


class Van(NamedTuple):
    """As people call them."""

    vehicle: str | None
    driver: str | None


class NewsContext(NamedTuple):
    at: dt.datetime
    senders: Senders
    van_of: Callable[[TripRow], Van]
    in_calendar: bool


class Known(BaseModel):
    """A trip as its rider sees it. Times are local."""

    status: Literal["booked", "no_vehicle", "referred", "cancelled"]
    time: dt.datetime
    """As it was asked for. A will-call has the time of the leg before it."""
    is_arrival: bool
    will_call: bool
    window: tuple[dt.datetime, dt.datetime] | None
    pickup: str | None
    dropoff: str | None
    points: list[float]
    order_id: str | None
    provider: str | None
    provider_phone: str | None
    expected: dt.datetime | None = None
    """The pickup's time, once the van has been said to be late or near."""
    reminded: bool = False
    near: Van | None = None
    """The van that has been said to be near."""
    arrived: bool = False

    @classmethod
    def of(cls, trip: TripRow) -> Self:
        zone, pickup, dropoff = Zone(trip.timezone), trip.document["pickup"], trip.document["dropoff"]
        leaves = pickup.get("earliest") or pickup.get("latest")
        asked = leaves or dropoff.get("latest")
        promise = [time.astimezone(zone) for time in (trip.promised_from, trip.promised_until) if time]
        return cls(
            status="referred" if trip.state == "referred" else "booked",
            time=(dt.datetime.fromisoformat(asked) if asked else trip.time).astimezone(zone),
            is_arrival=bool(asked and not leaves),
            will_call=bool(trip.document.get("will_call")),
            window=(promise[0], promise[-1]) if promise else None,
            pickup=pickup.get("label"),
            dropoff=dropoff.get("label"),
            points=[
                round(s.get(k, 0), _SAME_PLACE_DIGITS) for s in (pickup, dropoff) for k in ("lat", "lon")
            ],
            order_id=trip.order_id,
            provider=trip.details.get("provider"),
            provider_phone=trip.details.get("provider_phone"),
        )

    def but(self, **changes: object) -> Self:
        return self.model_copy(update=changes)

    @property
    def starts(self) -> dt.datetime:
        return self.window[0] if self.window else self.time

    @property
    def ends(self) -> dt.datetime:
        """The latest that the rider expects to be picked up."""
        if self.will_call:
            return self.time + _WILL_CALL_WITHIN
        return max(self.window[1] if self.window else self.time, self.expected or self.starts)

    @property
    def until(self) -> dt.datetime:
        return self.ends + _STILL_WAITING


class RiderNews(NamedTuple):
    kind: Kind | None
    """None for what is only noted."""
    known: Known
    """What the rider knows once they have heard it."""


def news_of(trip: TripRow, told: Known | None, situation: NewsContext) -> RiderNews | None:
    """For a trip whose rider has neither boarded nor failed to come."""
    at = situation.at
    if trip.state in ("cancelled", "denied"):
        return news_of_loss(told, at)
    known = Known.of(trip)
    # A round outside the calendar may be only a study, until it promises something.
    if not (told or situation.in_calendar or known.window):
        return None
    if at > max(known.until, (told or known).until, trip.pickup_time or known.until):
        return None
    eve = _eve(known, trip.timezone, situation.senders)
    if trip.state == "booked" and (trip.unserved or (told and known.window)) and at >= eve:
        is_known = told and told.status == "no_vehicle"
        return None if is_known else RiderNews("no_vehicle", known.but(status="no_vehicle"))
    if kind := _change(trip, known, told, after_eve=at >= eve):
        is_ahead = at <= max(known.ends, trip.pickup_time or known.ends) or kind == "referred"
        return RiderNews(kind, known.but(reminded=at >= eve - _AS_GOOD_AS_A_REMINDER)) if is_ahead else None
    if told is None or told.status == "cancelled":
        return RiderNews(None, known) if known.order_id and at < eve else None
    if known.window and not told.window:
        return RiderNews(None, told.but(window=known.window))
    return _of_the_hour(trip, told, situation, eve)


def news_of_loss(told: Known | None, at: dt.datetime) -> RiderNews | None:
    """For a trip that is cancelled, erased or given to another rider."""
    if told and told.status != "cancelled" and at <= told.until:
        return RiderNews("cancelled", told.but(status="cancelled"))
    return None


def _change(trip: TripRow, known: Known, told: Known | None, *, after_eve: bool) -> Kind | None:
    is_planned = trip.state != "booked"
    if known.status == "referred" and not (
        told and (told.status, told.provider) == ("referred", known.provider)
    ):
        return "referred"
    if told is None or told.status == "cancelled":
        # A standing order's trips come day by day, and their reminders are news enough.
        return "booked" if is_planned and (told or not known.order_id or after_eve) else None
    if is_planned and told.status != known.status:
        return "van_found"
    if told.will_call and not known.will_call and known.points == told.points:
        return "time_set"
    # Before the reminder is due, a first promise waits for it.
    is_promised = after_eve and known.window and not told.window
    return "changed" if is_promised or _differs(known, told) else None


def _of_the_hour(trip: TripRow, told: Known, situation: NewsContext, eve: dt.datetime) -> RiderNews | None:
    at = situation.at
    if trip.arrived_at:
        is_fresh = not told.arrived and abs(at - trip.arrived_at) <= _AT_THE_DOOR
        return RiderNews("arrived", told.but(arrived=True, near=situation.van_of(trip))) if is_fresh else None
    if trip.pickup_time and at <= trip.pickup_time:
        expected = trip.pickup_time.astimezone(Zone(trip.timezone))
        is_near = expected <= at + situation.senders.near_min * _MINUTE
        if is_near and told.near != (van := situation.van_of(trip)):
            return RiderNews("near", told.but(expected=expected, near=van))
        if told.window and expected >= told.ends + _LATE and at >= told.starts - _LATE_WITHIN:
            return RiderNews("late", told.but(expected=expected, near=told.near if is_near else None))
    if not told.reminded and told.status != "no_vehicle" and eve <= at <= eve + _REMINDED_WITHIN:
        return RiderNews("reminder", told.but(reminded=True))
    return None


def _differs(known: Known, told: Known) -> bool:
    if (known.points, known.will_call) != (told.points, told.will_call):
        return True
    if known.will_call:
        return known.time.date() != told.time.date()
    if known.window and told.window:
        return any(abs(new - old) >= _MOVED for new, old in zip(known.window, told.window, strict=True))
    return known.is_arrival != told.is_arrival or abs(known.time - told.time) >= _MOVED


def _eve(known: Known, timezone: str, senders: Senders) -> dt.datetime:
    """When its reminder is due."""
    day_before = known.starts.date() - dt.timedelta(days=1)
    return dt.datetime.combine(day_before, dt.time.fromisoformat(senders.remind_at), Zone(timezone))
