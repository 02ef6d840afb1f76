"""Who must be told of what a change of the calendar has done to their trips."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

from pydantic import AwareDatetime, ConfigDict
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.calendar.commands import CLOSED, OUTSIDE_HOURS
from app.directory.riders import read_riders
from app.fleet.tables import TemplateRoundRow
from app.platform.columns import Json
from app.trips.tables import TripRow
from solver.documents.clock import localize
from solver.documents.plan import Result
from solver.documents.zones import Zone

_REASONS = CLOSED, OUTSIDE_HOURS
News = Literal["cancelled", "no_vehicle", "reinstated", "may_rebook"]
EXAMPLE: Json = {
    "news": "cancelled",
    "trip": "9c1f4e7a2b6d8035",
    "date": "2027-03-03",
    "time": "2027-03-03T08:30:00-06:00",
    "is_arrival": False,
    "will_call": False,
    "promised_from": "2027-03-03T08:30:00-06:00",
    "promised_until": "2027-03-03T08:45:00-06:00",
    "rider_id": "u-17",
    "name": "Mary Johnson",
    "phone": "312-555-0142",
    "pickup": "12 Elm St",
    "dropoff": "Dialysis Center",
}


class ToTell(Result):
    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE]})

    news: News
    """`may_rebook` is a trip that closing the day cancelled, and that opening it did not bring back."""
    trip: str
    date: dt.date
    time: AwareDatetime
    """When the trip is wanted."""
    is_arrival: bool
    """`time` is when the rider must be there, so the pickup is earlier."""
    will_call: bool
    promised_from: AwareDatetime | None
    promised_until: AwareDatetime | None
    rider_id: str | None
    name: str | None
    phone: str | None
    pickup: str | None
    dropoff: str | None


class Before(NamedTuple):
    """The ids of a round's trips before a change."""

    booked: set[str]
    carried: set[str]
    closed: set[str]

    @classmethod
    def read(cls, session: Session, round_id: str) -> "Before":
        trips = _trips(session, [round_id])
        return cls(
            {trip.id for trip in trips if trip.position is not None},
            {trip.id for trip in trips if trip.vehicle},
            {trip.id for trip in trips if _was_closed(trip)},
        )


def news_since(session: Session, round_id: str, before: Before, *, opened: bool) -> list[ToTell]:
    def news(trip: TripRow) -> News | None:
        if trip.position is None:
            gone: News | None = "cancelled" if trip.id in before.booked else None
            return gone or ("may_rebook" if opened and trip.id in before.closed else None)
        if trip.id in before.closed:
            return "reinstated"
        return "no_vehicle" if trip.id in before.carried and not trip.vehicle else None

    return _listed(session, [(trip, what) for trip in _trips(session, [round_id]) if (what := news(trip))])


def cancelled_by_calendar(session: Session, round_ids: Sequence[str]) -> list[ToTell]:
    return _listed(session, [(trip, "cancelled") for trip in _trips(session, round_ids) if _was_closed(trip)])


def count_cancelled(session: Session, first: dt.date, last: dt.date) -> Counter[dt.date]:
    """By the date of their round, as `cancelled_by_calendar` would list them."""
    query = select(TemplateRoundRow.day).join(TripRow, TripRow.round_id == TemplateRoundRow.round_id)
    query = query.where(
        TripRow.state == "cancelled", TripRow.reason.in_(_REASONS), TripRow.tally_kind.is_(None)
    )
    return Counter(session.scalars(query.where(TemplateRoundRow.day.between(first, last))))


def _was_closed(trip: TripRow) -> bool:
    """A person may type the same reason, but their cancellation has a tally."""
    return trip.state == "cancelled" and trip.reason in _REASONS and trip.tally_kind is None


def _trips(session: Session, round_ids: Sequence[str]) -> Sequence[TripRow]:
    query = select(TripRow).where(TripRow.round_id.in_(round_ids)).order_by(TripRow.time, TripRow.id)
    return session.scalars(query.execution_options(populate_existing=True)).all()


def _listed(session: Session, trips: Sequence[tuple[TripRow, News]]) -> list[ToTell]:
    riders = read_riders(session, {trip.rider_id for trip, _ in trips if trip.rider_id})

    def entry(trip: TripRow, news: News) -> ToTell:
        rider, zone = riders.get(trip.rider_id or ""), Zone(trip.timezone)
        pickup, dropoff = trip.document["pickup"], trip.document["dropoff"]
        leaves = trip.promised_from or pickup.get("earliest") or pickup.get("latest")
        return ToTell(
            news=news,
            trip=trip.id,
            date=trip.date,
            time=localize(trip.time.replace(microsecond=0), zone),
            is_arrival=bool(dropoff.get("latest") and not leaves),
            will_call=bool(trip.document.get("will_call")),
            promised_from=trip.promised_from and localize(trip.promised_from, zone),
            promised_until=trip.promised_until and localize(trip.promised_until, zone),
            rider_id=trip.rider_id,
            name=rider.name if rider else trip.details.get("rider_name"),
            phone=(rider and rider.phone) or trip.details.get("rider_phone"),
            pickup=pickup.get("label"),
            dropoff=dropoff.get("label"),
        )

    return [entry(*each) for each in trips]
