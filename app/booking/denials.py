"""A ride that was refused is stored as a trip in the state `denied`, from which the report counts it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Self

from sqlalchemy import delete, exists, select
from sqlalchemy.orm import Session

from app.booking.retiming import on_local_clock
from app.directory.riders import read_riders
from app.log.changes import Author, Entry, add_change
from app.log.tables import ChangeRow, EntryRow
from app.platform.columns import Json
from app.platform.fields import new_id
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext
from app.trips.store import booking_columns, new_trip_id
from app.trips.tables import TripRow
from solver.dispatch.clock import local_moment
from solver.dispatch.on_demand import Refusal
from solver.documents.clock import localize
from solver.documents.request import Request, Stop
from solver.documents.zones import Zone
from solver.report.figures.tallies import denial
from solver.report.figures.trips import time_wanted

_AT_ONCE, _SAME_CALL = timedelta(minutes=2), timedelta(minutes=15)
"""A ride that is wanted at once is wanted a little later with each repeat of the call."""
_NOT_COUNTED = ("closed", "notice", "outside_hours", "outside_area", "not_eligible")
"""The service does not offer such a ride, so the refusal says nothing of its capacity."""
_KIND = "deny"


@dataclass(frozen=True)
class Denials:
    """Those of a locked round, or of the dates that have none. They change no round, ETag or solve."""

    session: Session
    author: Author
    round_id: str | None
    timezone: str
    now: datetime | None = None

    @classmethod
    def of(cls, context: RoundContext, now: datetime | None = None) -> Self:
        return cls(context.session, context.author, context.row.id, context.row.timezone, now)

    def refused(self, request: Request, refusal: Refusal, details: Json | None = None) -> str | None:
        """Returns the trip's id. A rider who already has a ride at that time was denied none."""
        if refusal.reason == "rider_busy":
            return None
        offered = bool(refusal.earlier_pickup_time or refusal.later_pickup_time)
        return self._store(request, refusal.reason, offered, details or {})

    def turned_down(self, wanted: datetime, *, offered: bool, rider_id: str | None) -> str:
        """By a dispatcher, who has given no places."""
        request = Request(id=new_id(), rider_id=rider_id, pickup=Stop(earliest=wanted), dropoff=Stop())
        return self._store(request, "turned_down", offered, {})

    def withdraw(self, booked: Iterable[Request]) -> None:
        """A caller who gets the time they asked for was denied nothing. `booked` is as they asked."""
        if denied := self._stored():
            granted = {trip.id for request in booked for trip in denied if self._is_same_call(trip, request)}
            _erase(self.session, granted)

    def _store(self, request: Request, reason: str, offered: bool, details: Json) -> str:
        """A repeated call is the same trip, and counts as it did the first time."""
        request = on_local_clock(request.unpromised(), Zone(self.timezone)).model_copy(
            update={"return_of": None}
        )
        wanted = self._wanted(request)
        trip = next((trip for trip in self._stored() if self._is_same_call(trip, request)), None)
        trip = trip or TripRow(id=new_trip_id(), decided=[], state="denied", unserved=False)
        is_news = trip.reason != reason
        columns = booking_columns(request, wanted, self.timezone) | {"request_id": request.id}
        rider = read_riders(self.session, [request.rider_id or ""]).get(request.rider_id or "")
        details = (rider.billing if rider else {}) | (trip.details or {}) | details
        columns |= {"round_id": self.round_id, "reason": reason, "details": details}
        if trip.tally_kind is None and reason not in _NOT_COUNTED:
            columns["tally_kind"], columns["tally_hour"] = denial(wanted, offered=offered)
        for name, value in columns.items():
            setattr(trip, name, value)
        self.session.add(trip)
        self.session.flush()
        if is_news:
            entry = Entry.between("trip", trip.id, "denied", {}, {"state": "denied", "reason": reason})
            add_change(self.session, self.author, _KIND, [entry])
        return trip.id

    def _stored(self) -> Sequence[TripRow]:
        """With those of days that were closed or too far ahead, and may have a round by now."""
        outside = select(TripRow).where(TripRow.position.is_(None), TripRow.state == "denied")
        near = TripRow.round_id.is_(None) & (TripRow.time >= clock_time() - timedelta(days=1))
        query = outside.where(near | (TripRow.round_id == self.round_id))
        return self.session.scalars(query.execution_options(populate_existing=True)).all()

    def _is_same_call(self, trip: TripRow, request: Request) -> bool:
        """A caller without an id is known by the places and the party."""
        if trip.rider_id != request.rider_id:
            return False
        wanted = self._wanted(request.unpromised())
        leeway = _SAME_CALL if abs(wanted - self._now) <= _AT_ONCE else timedelta()
        if abs(trip.time - wanted) > leeway:
            return False
        return bool(request.rider_id) or _ride(request) == _ride(Request.model_validate(trip.document)) != ()

    @property
    def _now(self) -> datetime:
        return local_moment(self.now or clock_time(), Zone(self.timezone), "now")

    def _wanted(self, request: Request) -> datetime:
        return localize(time_wanted(request) or self._now, Zone(self.timezone))


def _ride(request: Request) -> tuple[object, ...]:
    """Empty where it has no places."""
    places = [(stop.lat, stop.lon, stop.index) for stop in (request.pickup, request.dropoff)]
    return (*places, request.load.booked, request.wheelchairs) if places[0] != (None,) * 3 else ()


def _erase(session: Session, trip_ids: Iterable[str]) -> None:
    for trip_id in trip_ids:
        its_changes = select(EntryRow.change_id).filter_by(subject="trip", subject_id=trip_id)
        session.execute(delete(ChangeRow).where(ChangeRow.id.in_(its_changes), ChangeRow.round_id.is_(None)))
        session.execute(delete(TripRow).filter_by(id=trip_id))


def erase_old_denials(session: Session, *, before: datetime) -> None:
    """Those that have no round to be erased with, and what the log says of trips that are gone."""
    session.execute(delete(TripRow).where(TripRow.round_id.is_(None), TripRow.time < before))
    gone = select(EntryRow.change_id).where(EntryRow.change_id == ChangeRow.id, EntryRow.subject == "trip")
    gone = gone.where(~exists().where(TripRow.id == EntryRow.subject_id))
    session.execute(
        delete(ChangeRow).where(ChangeRow.round_id.is_(None), ChangeRow.kind == _KIND, gone.exists())
    )
