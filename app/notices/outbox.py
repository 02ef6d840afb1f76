"""Stores messages in the transaction that causes them. The caller holds the round's lock."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, and_, bindparam, delete, func, insert, or_, select, update
from sqlalchemy.orm import Session

from app.notices.deliveries import new_message_id
from app.notices.message_types import MessageType
from app.notices.rules import OVER, Told, news, outcomes_of
from app.notices.tables import EndpointRow, MessageRow, ToldRow
from app.platform.batches import batches, upsert
from app.platform.columns import Json, now
from app.rounds.pickups import RiderPickup, read_pickups
from app.rounds.saving import Change
from app.rounds.solve_tables import SolveRow
from app.rounds.status import read_status
from app.rounds.tables import PlanRow, RoundRow
from app.trips.tables import TripRow
from solver.model.day import Day

_OF_STATE = {"solved": MessageType.SOLVED, "failed": MessageType.FAILED}
_WEBHOOKS = ~EndpointRow.disabled & ~EndpointRow.is_channel
# The lock makes the removal of an endpoint wait, which would otherwise fail the change.
_ENDPOINTS = select(EndpointRow).where(_WEBHOOKS).with_for_update(read=True, key_share=True)
_told = and_(
    ToldRow.round_id == TripRow.round_id,
    ToldRow.request_id == TripRow.request_id,
    ToldRow.endpoint_id == bindparam("endpoint"),
)
_PLANNED = select(TripRow.request_id).outerjoin(ToldRow, _told).where(TripRow.round_id == bindparam("round"))
_DUE = _PLANNED.where(
    TripRow.pickup_time.between(bindparam("now"), bindparam("until")), ToldRow.approaching.is_not(True)
)
_promised = or_(TripRow.promised_from.is_not(None), TripRow.promised_until.is_not(None))
_NEVER_TOLD = _PLANNED.where(_promised, TripRow.vehicle.is_not(None), ToldRow.request_id.is_(None))
_TOLD = select(ToldRow.request_id, *(getattr(ToldRow, field) for field in Told._fields)).where(
    ToldRow.round_id == bindparam("round"),
    ToldRow.endpoint_id == bindparam("endpoint"),
    ToldRow.request_id.in_(bindparam("requests", expanding=True)),
)


@contextmanager
def telling_of_change(session: Session, row: RoundRow, change: Change) -> Iterator[None]:
    """Goes around the storing of a change, since a cancelled booking can be read only before it."""
    old, new = change.old, change.new
    if change.starts_afresh or change.provisional or not (outbox := _Outbox(session, row)).endpoints:
        yield
        return
    gone = () if new.requests is old.requests else old.requests.keys() - new.requests.keys()
    touched = _touched(old, new)
    given_away = [name for name in touched if _is_given_away(old, new, name)]
    lost = read_pickups(session, round_id=row.id, request_ids=[*gone, *given_away])
    plan = session.get(PlanRow, row.id)
    outcomes = outcomes_of(old, new, was_provisional=bool(plan and plan.provisional))
    yield
    referred = {name for name, filing in change.filings.items() if filing.ending.get("state") == "referred"}
    outbox.add_cancelled((p for p in lost if p.request in gone or p.state not in OVER), referred)
    for batch in batches([*gone, *given_away]):  # Its next rider has been told nothing.
        session.execute(delete(ToldRow).where(ToldRow.round_id == row.id, ToldRow.request_id.in_(batch)))
    outbox.add_pickups(touched)
    outbox.add_outcomes(outcomes)
    outbox.store()


def tell_of_erased_round(session: Session, *, row: RoundRow) -> None:
    """Before it is erased. Whoever still counts on one of its vehicles is told that none will come."""
    its_messages = MessageRow.round_id == row.id
    if row.end < now():
        session.execute(delete(MessageRow).where(its_messages))
        return
    _withdraw(session, its_messages)
    told = select(ToldRow.request_id).filter_by(round_id=row.id)
    owed = select(TripRow.request_id).where(
        TripRow.round_id == row.id, _promised | TripRow.request_id.in_(told)
    )
    outbox = _Outbox(session, row)
    pickups = read_pickups(session, round_id=row.id, request_ids=session.scalars(owed).all())
    time = max(now(), row.now or now())
    outbox.add_cancelled(p for p in pickups if p.state not in OVER and (p.dropoff_time or time) >= time)
    outbox.store()


def forget_rider(session: Session, *, rider_id: str) -> None:
    """All that is still sent is that their pickups are cancelled, and that without their id."""
    theirs = _holds("rider_id", rider_id)
    session.execute(delete(MessageRow).where(theirs, MessageRow.round_id == ""))
    _withdraw(session, theirs)
    nameless = func.replace(MessageRow.body, _as_in_body("rider_id", rider_id), _as_in_body("rider_id", None))
    session.execute(update(MessageRow).where(theirs).values(body=nameless))
    session.execute(update(ToldRow).filter_by(rider_id=rider_id).values(rider_id=None))


def tell_of_solve(session: Session, *, run: SolveRow) -> None:
    """For one that has ended. Nobody has been told of its plan, if that was provisional until now."""
    outbox = _Outbox(session, session.get_one(RoundRow, run.round_id))
    if outbox.endpoints and run.state in _OF_STATE:
        status = read_status(session, round_id=run.round_id)
        outbox.add(outbox.endpoints, _OF_STATE[run.state], status.model_dump(mode="json"))
    scopes = [{"round": run.round_id, "endpoint": endpoint.id} for endpoint in outbox.endpoints]
    outbox.add_pickups({name for scope in scopes for name in session.scalars(_NEVER_TOLD, scope)})
    outbox.store()


def rounds_with_near_pickups(session: Session) -> list[str]:
    """Those that may have some of which an endpoint wants to hear. It needs no lock."""
    endpoints = session.scalars(select(EndpointRow).where(_WEBHOOKS))
    if not (minutes := [e.ahead_min for e in endpoints if MessageType.APPROACHING in e.types]):
        return []
    until = now() + timedelta(minutes=max(minutes))
    near = select(TripRow.id).where(
        TripRow.round_id == RoundRow.id, TripRow.pickup_time.between(now(), until)
    )
    return list(session.scalars(select(RoundRow.id).where(RoundRow.end >= now(), near.exists())))


def tell_of_time(session: Session, *, row: RoundRow) -> None:
    """The pickups that the clock has brought near."""
    outbox = _Outbox(session, row)
    outbox.add_pickups(())
    outbox.store()


def take_as_told(session: Session, *, row: RoundRow, endpoint_id: str) -> None:
    """For a new endpoint, which is to hear of changes and not of the promises made before it."""
    promised = session.scalars(select(TripRow.request_id).where(TripRow.round_id == row.id, _promised)).all()
    pickups = read_pickups(session, round_id=row.id, request_ids=promised)
    upsert(session, ToldRow, [_told_row(endpoint_id, p, Told.of(p)) for p in pickups if p.vehicle])


class _Outbox:
    def __init__(self, session: Session, row: RoundRow) -> None:
        self._session, self._row, self._clock = session, row, now()
        self.endpoints = session.scalars(_ENDPOINTS).all()
        self._messages: list[Json] = []
        self._told: list[Json] = []

    def add(self, endpoints: Sequence[EndpointRow], type_: MessageType, data: Json) -> None:
        body = json.dumps({"type": type_, "timestamp": self._clock.isoformat(), "data": data})
        subject = {"round_id": self._row.id, "request_id": data.get("request", "")}
        self._messages += (
            {"webhook_id": new_message_id(), "endpoint_id": endpoint.id, "body": body}
            | {"created_at": self._clock, "due_at": self._clock, **subject}
            for endpoint in endpoints
            if type_ in endpoint.types
        )

    def add_cancelled(self, pickups: Iterable[RiderPickup], referred: Collection[str] = ()) -> None:
        for pickup in pickups:
            state = "referred" if pickup.request in referred else "cancelled"
            data = pickup.model_dump(mode="json") | {"state": state}
            self.add(self.endpoints, MessageType.CANCELLED, data)

    def add_outcomes(self, outcomes: Sequence[tuple[str, MessageType]]) -> None:
        names = {name for name, _ in outcomes}
        pickups = {
            p.request: p for p in read_pickups(self._session, round_id=self._row.id, request_ids=names)
        }
        for name, type_ in outcomes:
            self.add(self.endpoints, type_, pickups[name].model_dump(mode="json"))

    def add_pickups(self, touched: Collection[str]) -> None:
        """Whatever is new of these requests, and of those whose pickup is near. The soonest go first."""
        time = self._time() if self.endpoints else None
        names = {*touched, *(name for endpoint in self.endpoints for name in self._due(endpoint, time))}
        pickups = read_pickups(self._session, round_id=self._row.id, request_ids=names)
        pickups.sort(key=lambda pickup: (pickup.pickup_time or self._clock, pickup.request))
        for endpoint in self.endpoints:
            known = self._read_told(endpoint, names)
            for pickup in pickups:
                types, told = news(endpoint, pickup, known.get(pickup.request), time)
                for type_ in types:
                    self.add([endpoint], type_, pickup.model_dump(mode="json"))
                if told and told != known.get(pickup.request):
                    self._told.append(_told_row(endpoint.id, pickup, told))

    def store(self) -> None:
        upsert(self._session, ToldRow, self._told)
        if self._messages:
            self._session.connection().execute(insert(MessageRow), self._messages)

    def _time(self) -> datetime | None:
        """The round's time or the clock's, whichever is later. Nothing is near in a provisional plan."""
        plan, row = self._session.get(PlanRow, self._row.id), self._row
        times = [row.now, self._clock if self._clock <= row.end else None]
        return max(filter(None, times), default=None) if plan and not plan.provisional else None

    def _due(self, endpoint: EndpointRow, time: datetime | None) -> Sequence[str]:
        if time is None or MessageType.APPROACHING not in endpoint.types:
            return ()
        until = time + timedelta(minutes=endpoint.ahead_min)
        scope = {"round": self._row.id, "endpoint": endpoint.id, "now": time, "until": until}
        return self._session.connection().scalars(_DUE, scope).all()

    def _read_told(self, endpoint: EndpointRow, names: Collection[str]) -> dict[str, Told]:
        connection, scope = self._session.connection(), {"round": self._row.id, "endpoint": endpoint.id}
        found = (connection.execute(_TOLD, scope | {"requests": batch}) for batch in batches(names))
        return {name: Told(*fields) for rows in found for name, *fields in rows}


def _withdraw(session: Session, condition: ColumnElement[bool]) -> None:
    """Cancellations stay. So does a message that may be on its way, which none of them must overtake."""
    cancellation = _holds("type", MessageType.CANCELLED)
    session.execute(delete(MessageRow).where(condition, ~cancellation, MessageRow.attempts == 0))


def _holds(field: str, value: str) -> ColumnElement[bool]:
    """Not by LIKE, which in SQLite ignores case."""
    return func.replace(MessageRow.body, _as_in_body(field, value), "") != MessageRow.body


def _as_in_body(field: str, value: str | None) -> str:
    return json.dumps({field: value})[1:-1]


def _is_given_away(old: Day, new: Day, request: str) -> bool:
    was, booked = old.requests.get(request), new.requests.get(request)
    return bool(was and booked and was.rider_id not in (None, booked.rider_id))


def _told_row(endpoint_id: str, pickup: RiderPickup, told: Told) -> Json:
    return {
        "round_id": pickup.round,
        "request_id": pickup.request,
        "endpoint_id": endpoint_id,
    } | told._asdict()


def _touched(old: Day, new: Day) -> set[str]:
    """The requests whose booking, reports, vehicle or pickup time differ."""
    touched: set[str] = set()
    if new.requests is not old.requests:
        touched |= {name for name, request in new.requests.items() if old.requests.get(name) is not request}
    if new.events is not old.events:
        touched |= {key[0] for key, event in new.events.items() if old.events.get(key) is not event}
        touched |= {name for name, _ in old.events.keys() - new.events.keys()}
    before, after = ({r.vehicle: r for r in day.plan.routes} if day.plan else {} for day in (old, new))
    changed = {name for name in before | after if before.get(name) is not after.get(name)}
    were, are = (
        {
            (s.request, name, s.time)
            for name in changed & {*routes}
            for s in routes[name].stops
            if s.kind == "pickup"
        }
        for routes in (before, after)
    )
    return touched | {name for name, _, _ in were ^ are}
