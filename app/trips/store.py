"""Reads the trips that a round plans, and writes what a change of its Day has done to them."""

import secrets
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from sqlalchemy import bindparam, func, select, update
from sqlalchemy.orm import Session

from app.directory.rider import Rider
from app.directory.riders import read_riders
from app.log.changes import Entry
from app.platform.batches import batches, insert_rows
from app.platform.columns import Json
from app.platform.words import searchable
from app.trips.progress import Progresses, TripProgress, wanted_at
from app.trips.schemas import REFERRAL
from app.trips.tables import IN_ROUND, TripRow
from solver.dispatch.effects import Effect
from solver.documents.differences import differences, topic, with_values
from solver.documents.request import Request
from solver.errors import Fault, NotFoundError
from solver.model.day import Day
from solver.report.figures.tallies import Tally

NO_SUCH_REQUEST = Fault("", "There is no such request.")
STATE = "state"
"""The topic that is decided by cancelling or reinstating a trip."""
_PROMISE = {"promised_from", "promised_until"}
_NOT_DECIDED = {*_PROMISE, "id", "return_of"}
_OF_ROUND = TripRow.round_id == bindparam("round"), IN_ROUND
_UPDATE = update(TripRow).where(*_OF_ROUND, TripRow.request_id == bindparam("request"))
_LAST_POSITION = select(func.max(TripRow.position)).filter_by(round_id=bindparam("round"))
_UPDATE_BY_ID = update(TripRow).where(TripRow.id == bindparam("trip"))
_STORED = select(TripRow.id, TripRow.round_id, TripRow.request_id, TripRow.details, TripRow.decided)
ENDING = ("state", "reason", "tally_kind", "tally_hour")
"""The columns that say how a trip left its round. The log keeps them when it comes back."""
_RETURNING = _STORED.add_columns(TripRow.document, *(getattr(TripRow, name) for name in ENDING))
_STORED_IN_ROUND = _STORED.where(*_OF_ROUND, TripRow.request_id.in_(bindparam("requests", expanding=True)))


@dataclass(frozen=True)
class Filing:
    """What a command says of a trip, beyond its request."""

    trip_id: str | None = None
    """For a request that comes into the round. Where such a trip is stored, it is that one again."""
    details: Json = field(default_factory=dict)
    """Those to set. None takes one away."""
    decides: bool = False
    """A person has settled whatever the change does to the booking."""
    decided: Sequence[str] | None = None
    """The settled topics in full, in place of those stored."""
    columns: Json = field(default_factory=dict)
    """Further ones of a request that comes into the round."""
    reason: str | None = None
    tally: Tally | None = None
    ending: Json = field(default_factory=dict)
    """Its `ENDING`, where it is not simply cancelled: it is referred, or its reinstatement is undone."""
    overrode: Sequence[str] = ()
    """The reasons for which the agency's rules would have refused it."""
    moves_on: bool = False
    """The request leaves for another round, whose change tells of the move."""


_PLAIN = Filing()


def new_trip_id() -> str:
    return secrets.token_hex(8)


def read_documents(session: Session, *, round_id: str) -> Sequence[Json]:
    query = select(TripRow.document).where(*_OF_ROUND).order_by(TripRow.position)
    return session.scalars(query, {"round": round_id}).all()


def find_in_round(session: Session, *, round_id: str, request_id: str) -> TripRow:
    query = select(TripRow).where(*_OF_ROUND, TripRow.request_id == request_id)
    if trip := session.scalar(query.execution_options(populate_existing=True), {"round": round_id}):
        return trip
    raise NotFoundError(NO_SUCH_REQUEST)


class TripWriter:
    """For one change of a locked round. It gathers the log's `entries` as it goes."""

    def __init__(
        self,
        session: Session,
        round_id: str,
        old: Day,
        new: Day,
        effect: Effect,
        filings: Mapping[str, Filing],
    ) -> None:
        self._session, self._round_id, self._new = session, round_id, new
        self._effect, self._filings = effect, filings
        self._before, self._after = Progresses(old), Progresses(new)
        self._old = old
        self.entries: list[Entry] = []
        self.left_vehicles: dict[str, str] = {}
        """The vehicle that each request has been taken off."""

    def write(self, *, logs_moves: bool) -> None:
        """A solve may shuffle a coming day many times, and without `logs_moves` histories leave that out."""
        requests, old, new = self._effect.requests, self._old.requests, self._new.requests
        reported = {request for request, _ in self._effect.events}
        touched = {*requests, *reported, *self._filings, *self._after.differing_from(self._before)}
        staying = {
            name: (self._before.of(name), self._after.of(name))
            for name in touched
            if name in old and name in new
        }
        left = [name for name in requests if name not in new]

        def is_news(name: str, before: TripProgress, after: TripProgress) -> bool:
            moved = before.vehicle != after.vehicle and (logs_moves or before.state != after.state)
            return name in requests or name in reported or name in self._filings or moved

        news = [name for name, pair in staying.items() if is_news(name, *pair)]
        stored = self._stored([*news, *left])
        self._update([self._left(stored[name]) for name in left], by_id=True)
        self._update([self._changed(stored[name], *staying[name]) for name in news], by_id=True)
        others = (name for name, (before, after) in staying.items() if before != after and name not in stored)
        self._update([staying[name][1]._asdict() | {"request": name} for name in others], by_id=False)
        added = self._add([name for name in requests if name not in old])
        self._link_legs([*added, *(name for name in requests if name in staying and self._is_relinked(name))])
        edited = (name for name in requests if name in staying)
        self._update([row for name in edited for row in self._will_calls_after(name)], by_id=False)
        vehicles = {name: (before.vehicle, after.vehicle) for name, (before, after) in staying.items()}
        vehicles |= {name: (self._before.of(name).vehicle, None) for name in left}
        self.left_vehicles = {name: was for name, (was, now) in vehicles.items() if was and was != now}

    def _stored(self, requests: Collection[str]) -> dict[str, Any]:
        scopes = ({"round": self._round_id, "requests": batch} for batch in batches(requests))
        connection = self._session.connection()
        return {
            row.request_id: row for scope in scopes for row in connection.execute(_STORED_IN_ROUND, scope)
        }

    def _update(self, rows: Sequence[Json], *, by_id: bool) -> None:
        if rows:
            scoped = rows if by_id else [row | {"round": self._round_id} for row in rows]
            self._session.connection().execute(_UPDATE_BY_ID if by_id else _UPDATE, scoped)

    def _left(self, stored: Any) -> Json:
        name = stored.request_id
        filing, before = self._filings.get(name, _PLAIN), self._before.of(name)
        decided = _decided(stored.decided, filing, [STATE])
        kind, hour = filing.tally or (None, None)
        ending = dict(zip(ENDING, ("cancelled", filing.reason, kind, hour), strict=True)) | filing.ending
        details = with_values(stored.details, filing.details)
        if filing.moves_on:
            ending["state"] = before.state
        else:
            old = {"state": before.state, "planned_vehicle": before.vehicle, "decided": stored.decided}
            new = {"state": ending["state"], "reason": ending["reason"], "decided": decided}
            deed = "referred" if ending["state"] == "referred" else "cancelled"
            self._log(stored.id, deed, self._old.requests[name], old | stored.details, new | details)
        return (
            TripProgress("cancelled")._asdict()
            | ending
            | {"trip": stored.id, "position": None, "details": details, "decided": decided}
        )

    def _changed(self, stored: Any, before: TripProgress, after: TripProgress) -> Json:
        name, filing = stored.request_id, self._filings.get(stored.request_id, _PLAIN)
        was, booking = self._old.requests[name], self._booking(name)
        old_document = document_of(was) if name in self._effect.requests else booking["document"]
        edited = differences(old_document, booking["document"]).keys()
        handed_on = self._old.requests[name].rider_id not in (None, self._new.requests[name].rider_id)
        others = dict.fromkeys(("rider_name", "rider_phone")) if handed_on else {}
        details = with_values(stored.details, others | filing.details)
        decided = _decided(stored.decided, filing, edited - _PROMISE)
        old = old_document | stored.details | _logged(before) | {"decided": stored.decided}
        new = booking["document"] | details | _logged(after) | {"decided": decided}
        reports = [(key[1], *pair) for key, pair in self._effect.events.items() if key[0] == name]
        kind: str
        if made := next((event for _, _, event in reversed(reports) if event), None):
            kind, new = made.kind, new | {"time": made.time.isoformat()}
        elif reports and not edited - {"load"}:
            kind, old = "report_taken_back", old | {"report": reports[0][0]}
        elif edited - _PROMISE or details != stored.details:
            kind = "changed"
        elif edited:
            kind = "promised" if self._new.requests[name].promised else "promise_dropped"
        else:
            kind = "assigned" if after.vehicle else "unassigned"
        if old != new:
            self._log(stored.id, kind, was, old, new)
        return booking | after._asdict() | {"trip": stored.id, "details": details, "decided": decided}

    def _add(self, requests: Sequence[str]) -> list[str]:
        """Returns those that are new trips, and follow another."""
        if not requests:
            return []
        connection = self._session.connection()
        trip_ids = {name: self._filings.get(name, _PLAIN).trip_id for name in requests}
        queries = (
            _RETURNING.where(TripRow.id.in_(batch)) for batch in batches([*filter(None, trip_ids.values())])
        )
        stored = {row.id: row for query in queries for row in connection.execute(query)}
        last = connection.scalar(_LAST_POSITION, {"round": self._round_id})
        riders = read_riders(self._session, {r for n in requests if (r := self._new.requests[n].rider_id)})
        added, returned = [], []
        for position, (name, trip_id) in enumerate(trip_ids.items(), 0 if last is None else last + 1):
            row: Json = {"round_id": self._round_id, "request_id": name, "position": position}
            row |= dict.fromkeys(ENDING) | self._booking(name) | self._after.of(name)._asdict()
            if trip_id in stored:
                returned.append(row | self._returned(name, row["document"], stored[trip_id]))
            else:
                added.append(row | self._booked(name, row["document"], riders.get(row["rider_id"])))
        insert_rows(self._session, TripRow, added)
        self._update(returned, by_id=True)
        return [row["request_id"] for row in added if "return_of" in row["document"]]

    def _booked(self, name: str, document: Json, rider: Rider | None) -> Json:
        filing = self._filings.get(name, _PLAIN)
        trip_id, promise = filing.trip_id or new_trip_id(), {key: document.get(key) for key in _PROMISE}
        self._log(trip_id, "booked", self._new.requests[name], {}, _logged(self._after.of(name)) | promise)
        own = {
            "id": trip_id,
            "details": with_values(rider.billing if rider else {}, filing.details),
            "decided": list(filing.decided or ()),
        }
        return dict.fromkeys(("order_id", "order_date", "leg")) | filing.columns | own

    def _returned(self, name: str, document: Json, stored: Any) -> Json:
        filing = self._filings[name]
        edited = differences(stored.document, document).keys() - _NOT_DECIDED
        details, decided = (
            with_values(stored.details, filing.details | dict.fromkeys(REFERRAL)),
            _decided(stored.decided, filing, [STATE, *edited]),
        )
        old = stored.document | stored.details | {column: getattr(stored, column) for column in ENDING}
        old |= {"round_id": stored.round_id, "decided": stored.decided}
        new = (
            document
            | details
            | _logged(self._after.of(name))
            | {"round_id": self._round_id, "decided": decided}
        )
        for report in self._new.reports(name):
            new |= {"report": report.kind, "time": report.time.isoformat()}
        kind = "reinstated" if stored.state in ("cancelled", "denied", "referred") else "moved"
        self._log(stored.id, kind, self._new.requests[name], old, new)
        return filing.columns | {"trip": stored.id, "details": details, "decided": decided}

    def _will_calls_after(self, name: str) -> Iterator[Json]:
        """They are listed at the time of the leg before them."""
        while (name := self._new.returns.get(name, "")) and self._new.requests[name].will_call:
            time = wanted_at(self._new, name)
            yield {"request": name, "date": time.date(), "time": time}

    def _is_relinked(self, name: str) -> bool:
        """On purpose, and not just because the leg before it has left the round or come back."""
        was, now = self._old.requests[name].return_of, self._new.requests[name].return_of
        left = was is not None and was not in self._new.requests
        came_back = now not in self._old.requests and self._filings.get(now or "", _PLAIN).trip_id
        return was != now and not left and not came_back

    def _link_legs(self, requests: Sequence[str]) -> None:
        before = {name: self._new.requests[name].return_of for name in requests}
        stored = self._stored({*filter(None, before.values())})
        links = [{"request": name, "previous_leg": leg and stored[leg].id} for name, leg in before.items()]
        self._update(links, by_id=False)

    def _booking(self, name: str) -> Json:
        return booking_columns(
            self._new.requests[name], wanted_at(self._new, name), self._new.settings.timezone
        )

    def _log(self, trip_id: str, kind: str, request: Request, old: Json, new: Json) -> None:
        if overrode := self._filings.get(request.id, _PLAIN).overrode:
            new = new | {"overrode": overrode}
        self.entries.append(Entry.between("trip", trip_id, kind, old, new, request.rider_id))


def booking_columns(request: Request, time: datetime, timezone: str) -> Json:
    """The request, and the columns that follow from it. `time` is when it is wanted, by the local clock."""
    searched = (request.pickup.label, request.dropoff.label, request.id, request.rider_id)
    return {
        "document": document_of(request),
        "rider_id": request.rider_id,
        "words": searchable(" ".join(filter(None, searched))),
        "timezone": timezone,
        "date": time.date(),
        "time": time,
        "promised_from": request.promised_from,
        "promised_until": request.promised_until,
    }


def document_of(request: Request) -> Json:
    return request.model_dump(mode="json", exclude_none=True)


def _logged(progress: TripProgress) -> Json:
    return {"state": progress.state, "planned_vehicle": progress.vehicle}


def _decided(stored: Sequence[str], filing: Filing, paths: Collection[str]) -> list[str]:
    if filing.decided is not None:
        return list(filing.decided)
    return sorted({*stored, *map(topic, paths)}) if filing.decides else list(stored)
