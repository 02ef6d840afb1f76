"""Finds trips, however they were booked and whatever has become of them."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from sqlalchemy import ColumnElement, Select, func, literal, select, tuple_
from sqlalchemy.orm import Session

from app.directory.tables import RiderRow
from app.log.changes import HistoryItem, history
from app.platform.callers import Caller
from app.platform.words import each_word, has_number, has_word
from app.trips.contacts import PERSONAL
from app.trips.schemas import REFERRAL, Details, Trip, TripWithLegs
from app.trips.tables import TripRow, TripState
from solver.documents.clock import localize
from solver.documents.request import Request
from solver.documents.zones import Zone
from solver.errors import Fault, InputError, NotFoundError

NO_SUCH_TRIP = Fault("", "There is no such trip.")
_TIMES = ("time", "promised_from", "promised_until", "pickup_time", "dropoff_time", "arrived_at")
_BOOKED = ("pickup", "dropoff", "load", "wheelchairs", "needs", "will_call")
_STORED = ("id", "rider_id", "date", "timezone", "state", "unserved", "reason", "round_id", "request_id")
_STORED_TOO = ("vehicle", "order_id", "previous_leg")
_ORDER = TripRow.date, TripRow.time, TripRow.id
_FRESH = select(TripRow).execution_options(populate_existing=True)
"""Commands write trips past the session's objects."""


class Cursor(NamedTuple):
    """A trip's place in the list. Trips that are booked or cancelled meanwhile shift no page."""

    date: dt.date
    time: dt.datetime
    id: str

    @classmethod
    def read(cls, text: str) -> Self:
        try:
            date, time, trip_id = text.split("_")
            return cls(dt.date.fromisoformat(date), dt.datetime.fromisoformat(f"{time}Z"), trip_id)
        except ValueError as error:
            raise InputError(Fault("cursor", "must be the `next` of the page before")) from error

    def __str__(self) -> str:
        return f"{self.date:%Y%m%d}_{self.time:%Y%m%dT%H%M%S.%f}_{self.id}"


@dataclass(frozen=True)
class TripFilter:
    rider_id: str | None = None
    first: dt.date | None = None
    last: dt.date | None = None
    states: Sequence[TripState] = ()
    round_id: str | None = None
    order_id: str | None = None
    text: str = ""
    by_name: bool = False
    """The text may be about the rider's record too."""
    funder: str | None = None
    purpose: str | None = None

    def query(self, *, after: Cursor | None = None, latest_first: bool = False) -> Select[TripRow]:
        if self.first and self.last and self.last < self.first:
            raise InputError(Fault("until", "is before from"))
        ids = {"rider_id": self.rider_id, "round_id": self.round_id, "order_id": self.order_id}
        query = _FRESH.filter_by(**{name: value for name, value in ids.items() if value is not None})
        if self.first:
            query = query.where(TripRow.date >= self.first)
        if self.last:
            query = query.where(TripRow.date <= self.last)
        if self.states:
            query = query.where(TripRow.state.in_(self.states))
        for name, value in (("funder", self.funder), ("purpose", self.purpose)):
            if value:
                stored = func.lower(func.trim(TripRow.details[name].as_string()))
                query = query.where(stored == func.lower(value.strip()))
        if text := self.text.strip():
            found = each_word(text, self._has_word)
            if self.by_name:
                found |= _of_riders(has_number(RiderRow.words, text))
            query = query.where(found)
        if after:
            place = tuple_(
                *(literal(value, column.type) for value, column in zip(after, _ORDER, strict=True))
            )
            query = query.where(tuple_(*_ORDER) < place if latest_first else tuple_(*_ORDER) > place)
        return query.order_by(*(column.desc() if latest_first else column for column in _ORDER))

    def _has_word(self, start: str) -> ColumnElement[bool]:
        own = has_word(TripRow.words, start) | TripRow.id.like(f"{start}%")
        return own | _of_riders(has_word(RiderRow.words, start)) if self.by_name else own


def _of_riders(condition: ColumnElement[bool]) -> ColumnElement[bool]:
    """The riders are found once, where a join would look one up for each trip."""
    return TripRow.rider_id.in_(select(RiderRow.id).where(condition))


def find_trip(session: Session, trip_id: str, *, rider_id: str | None = None, lock: bool = False) -> TripRow:
    """Where a rider is named, another's trip is answered exactly like one that does not exist."""
    query = _FRESH.filter_by(id=trip_id)
    query = query.filter_by(rider_id=rider_id) if rider_id else query
    if trip := session.scalar(query.with_for_update() if lock else query):
        return trip
    raise NotFoundError(NO_SUCH_TRIP)


def behind(session: Session, round_id: str, request_ids: Sequence[str]) -> list[TripRow]:
    """The trips behind a few of a round's requests."""
    query = _FRESH.filter_by(round_id=round_id).where(TripRow.position.is_not(None))
    found = {
        trip.request_id: trip for trip in session.scalars(query.where(TripRow.request_id.in_(request_ids)))
    }
    return [found[name] for name in request_ids]


def legs_of(session: Session, trip: TripRow) -> list[TripRow]:
    """Its journey in order. Where a cancelled leg has been replaced, it is the new one."""
    legs = [trip]
    while legs[0].previous_leg:
        if (leg := session.scalar(_FRESH.filter_by(id=legs[0].previous_leg))) is None or leg in legs:
            break
        legs.insert(0, leg)
    standing_first = _FRESH.order_by(TripRow.position.is_(None), TripRow.id).limit(1)
    while (leg := session.scalar(standing_first.filter_by(previous_leg=legs[-1].id))) and leg not in legs:
        legs.append(leg)
    return legs


def legs_known_to(caller: Caller, session: Session, trip: TripRow) -> list[TripRow]:
    """Staff may have given a leg to another rider."""
    return [leg for leg in legs_of(session, trip) if caller.is_staff or leg.rider_id == trip.rider_id]


def standing_neighbours(session: Session, trip: TripRow) -> tuple[str | None, str | None]:
    """The nearest legs before and after it that its round has, by their requests' ids."""
    legs = legs_of(session, trip)
    at = legs.index(trip)

    def nearest(others: Iterable[TripRow]) -> str | None:
        standing = (leg for leg in others if leg.round_id == trip.round_id and leg.position is not None)
        return next((leg.request_id for leg in standing), None)

    return nearest(reversed(legs[:at])), nearest(legs[at + 1 :])


def shown(session: Session, trips: Sequence[TripRow], caller: Caller) -> list[Trip]:
    riders = select(RiderRow.id, RiderRow.document["name"].as_string())
    names: dict[str, str] = dict(
        session.execute(riders.where(RiderRow.id.in_({trip.rider_id for trip in trips}))).all()
    )
    later = select(TripRow.previous_leg, TripRow.id).order_by(
        TripRow.position.is_not(None), TripRow.id.desc()
    )
    next_legs = dict(
        session.execute(later.where(TripRow.previous_leg.in_([trip.id for trip in trips]))).all()
    )
    found = [_shown(trip, names.get(trip.rider_id or ""), next_legs.get(trip.id)) for trip in trips]
    withheld = dict.fromkeys(PERSONAL if caller.is_staff else (*PERSONAL, "cost"))
    return found if caller.knows_riders else [trip.model_copy(update=withheld) for trip in found]


def shown_with_legs(session: Session, trip: TripRow, caller: Caller) -> TripWithLegs:
    legs = shown(session, legs_known_to(caller, session, trip), caller)
    return TripWithLegs(**dict(next(leg for leg in legs if leg.id == trip.id)), legs=legs)


def history_of(session: Session, trip: TripRow, caller: Caller) -> list[HistoryItem]:
    items = history(session, "trip", trip.id)
    for item in items:
        item.at = localize(item.at, Zone(trip.timezone))
        for values in () if caller.knows_riders else (item.before, item.after):
            for name in PERSONAL:
                values.pop(name, None)
    return items


def _shown(trip: TripRow, rider_name: str | None, next_leg: str | None) -> Trip:
    request, zone = Request.model_validate(trip.document), Zone(trip.timezone)
    times = {name: (time := getattr(trip, name)) and localize(time, zone) for name in _TIMES}
    return Trip(
        **{name: getattr(trip, name) for name in (*_STORED, *_STORED_TOO)},
        **{name: getattr(request, name) for name in _BOOKED},
        **{name: trip.details.get(name) for name in (*Details.model_fields, *REFERRAL)},
        **times | {"time": times["time"].replace(microsecond=0)},
        rider_name=rider_name or trip.details.get("rider_name"),
        rider_phone=trip.details.get("rider_phone"),
        next_leg=next_leg,
    )
